import { expect, test } from "vitest";
import { csvHeadings, csvPieces } from "../../reports/csv.js";
import { digestOf, foldWorklists } from "../../reports/digest.js";
import { finding, report } from "./fixtures.js";

const renderCsv = (some) => [...csvPieces(some)].join("");
/** Each item is a policy's name, its text and its severity. */
function accountWith(accountId, ...items) {
  const findings = items.map(([name, , severity]) => finding({ subject: `policy/${name}`, severity }));
  return report({
    run: { accountId },
    policies: items.map(([name, document]) => ({ subject: `policy/${name}`, document })),
    findings,
    worklist: findings.map(({ id, subject, severity }) => ({
      subject,
      summary: "s",
      severity,
      risk: 10,
      findings: [id],
    })),
  });
}

const reports = [
  accountWith("11", ["own", "a", "high"], ["sso", "acs:ram::11:*", "high"], ["ops", "ecs:*", "low"]),
  accountWith("22", ["ops", "*", "critical"], ["sso", " acs:ram::22:*", "medium"]),
];

test("one policy in several accounts is one item, and two that only share a name are two", () => {
  const rows = foldWorklists(reports.map(digestOf)).map(({ severity, subject, findings, accounts }) =>
    [severity, subject, findings, ...accounts.map(({ accountId, item }) => `${accountId}#${item}`)].join(" "),
  );
  expect(rows).toEqual([
    "critical policy/ops 1 22#1",
    "high policy/sso 2 11#2 22#2",
    "high policy/own 1 11#1",
    "low policy/ops 1 11#3",
  ]);
});

test("a digest has the rows of the account's own CSV, without the headings", () => {
  expect(csvHeadings("en") + digestOf(reports[0]).csvRows).toBe(renderCsv(reports[0]));
});

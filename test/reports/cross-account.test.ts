import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { csvHeadings, summaryCsvRows } from "../../reports/csv.js";
import { sarifRun } from "../../reports/sarif.js";
import { renderSummarySarif } from "../../reports/summary-sarif.js";
import { renderAccountsSummary, renderRunSummary } from "../../reports/terminal/summary.js";
import { assume, CI, company, DEV, DOOR, PROD, pathFinding } from "./company.js";
import { report } from "./fixtures.js";

const style = { colour: false, location: `out/${PROD}/R/report.html` };
const locations = [{ policy: "deploy", subject: DOOR, statement: 0, line: 3, column: 5, length: 2 }];
const summary = company({ findings: [pathFinding({ locations: [...assume("", "").locations, ...locations] })] });

test("a CSV row has the account that is entered, every hop and the summary's item", () => {
  expect(parse([csvHeadings("en"), ...summaryCsvRows(summary)].join(""), { bom: true, columns: true })).toMatchObject([
    {
      Rule: "cross-account-path",
      Subject: DOOR,
      Account: `acs:ram::${PROD}:root`,
      Location: `${DEV}:policy/any-role:5:9, ${DOOR}:3:5`,
      "Worklist item": "1",
      "Escalation path": expect.stringMatching(/^sso-user\/amy → \S+ \(sign-in\), .*role\/deploy \(sts:AssumeRole\)$/),
    },
  ]);
});

test.each([
  [[DEV, PROD], PROD],
  [[DEV], "summary"],
])("with reports of %j, SARIF has the path in the run of %s", (ids, category) => {
  const accountRuns = new Map(ids.map((accountId) => [accountId, sarifRun(report({ run: { accountId } }))]));
  const runs = JSON.parse(renderSummarySarif(summary, accountRuns)).runs.filter(({ results }) => results.length);
  expect(runs.map(({ automationDetails }) => automationDetails.id.split("/")[1])).toEqual([category]);
  const [{ ruleIndex, message, locations }] = runs[0].results;
  expect(runs[0].tool.driver.rules[ruleIndex].id).toBe("cross-account-path");
  expect(message.text).toContain(`${CI}:role/runner → ${DOOR}`);
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe(`${PROD}/role/deploy.json`);
});

const HOPS = [
  "  sso-user/amy",
  `→ ${DEV}:role/AliyunReservedSSO-Developer (dev)  signs in through CloudSSO`,
  `→ ${CI}:role/runner (ci)  sts:AssumeRole`,
  `→ ${DOOR} (prod)  sts:AssumeRole`,
  "  leads to an administrator",
];

test("the terminal has the summary's news, and the first path under its item", () => {
  const findings = [pathFinding(), pathFinding({ subject: `${CI}:role/runner` })];
  const news = [{ kind: "door", subject: DOOR, summary: "amy now gets in." }];
  const output = renderAccountsSummary(company({ findings, news }), style);
  expect(output).toContain("Needs attention\n  amy now gets in.\n");
  expect(output).toContain(`${HOPS.map((hop) => `     ${hop}\n`).join("")}  2. `);
  expect(output.match(/signs in/g)).toHaveLength(1);
  expect(output).toContain("across accounts  2 critical");
});

test("the path is shown even when other items fill the list", () => {
  const [across, own] = summary.worklist;
  const output = renderAccountsSummary({ ...summary, worklist: [...Array(5).fill(own), across] }, style);
  expect(output).toContain(HOPS.map((hop) => `  ${hop}\n`).join(""));
});

test("no name on a path drives the terminal", () => {
  const findings = [pathFinding({ holders: ["\u001b[2J"], path: [assume("\u001b[2J", `${CI}:\u001b[2J`)] })];
  expect(renderAccountsSummary(company({ findings }), style)).not.toContain("\u001b");
});

test("an account's terminal summary names its doors and the summary that judges them", () => {
  const run = { accountId: PROD };
  expect(renderRunSummary(report({ run, doors: ["role/deploy"] }), style)).toContain(
    "judges who gets in\n  role/deploy\n  Summary: out/summary/R/report.html\n",
  );
  expect(renderRunSummary(report({ run, doors: [] }), style)).not.toContain("ummary");
});

import { expect, test } from "vitest";
import { renderFindings } from "../../../reports/terminal/findings.js";
import { renderRunSummary } from "../../../reports/terminal/summary.js";
import { finding, report } from "../fixtures.js";
import { smallAccount } from "../html/small-account.js";

const style = { colour: false, location: "out/report.html" };

test("a scan's summary leads with what was not read, then the news and the worklist", () => {
  expect(renderRunSummary(smallAccount(), style)).toMatch(
    /^INCOMPLETE.*Sources: buckets read, credentials unavailable\n {2}grant the report\n\nNeeds attention\n {2}became one\n\nDo these first\n {2}1\. critical {2}policy\/ops {2}clears 3 findings: privilege-escalation, full-control, missing-deny-guard\n {5}narrow it\n/s,
  );
});

test("no text of an account drives the terminal", () => {
  expect(
    renderRunSummary(
      smallAccount((text) => `${text}\u001b[2J`),
      style,
    ),
  ).not.toContain("\u001b");
});

test("a finding says what its path needs and what its fix would break", () => {
  expect(renderFindings(smallAccount(), style)).toMatch(
    /conditions: Bool acs:MFAPresent true\n.*would break: the clean-up job/s,
  );
});

test("a declared policy is underlined in its own file, and what was not checked is said", () => {
  const subject = "policy/main.tf#alicloud_ram_policy.ops";
  const at = (file, line) => ({ policy: "ops", subject, statement: 0, file, line, column: 10, length: 3 });
  const checked = report({
    findings: [finding({ subject, locations: [at("main.tf", 4), at("main.tf", 5), at("locals.tf", 2)] })],
    policies: [
      { subject, name: "ops", document: "{}" },
      { subject: "policy/.#Elsewhere", name: "Elsewhere", document: null },
    ],
    documents: [
      { file: "main.tf", line: 9, address: "alicloud_ram_policy.given", kind: "identity", state: "input" },
      { file: "main.tf", line: 12, address: "alicloud_ram_role.ci", kind: "trust", state: "read" },
    ],
  });
  const lines = renderFindings(checked, { ...style, sourceLine: () => 'Action = "*"' }).split("\n");
  expect(lines.slice(0, 5)).toEqual([
    "high  full-control  main.tf:4:10",
    '  4 | Action = "*"',
    "    |          ^^^ allows every action of oss",
    "  also at: 5:10, locals.tf:2:10",
    `  subject: ${subject}`,
  ]);
  expect(lines.slice(-3)).toEqual([
    "supplied by the caller, not checked: main.tf:9 alicloud_ram_policy.given",
    "attached but not read: Elsewhere",
    "2 policies checked: 1 high",
  ]);
});

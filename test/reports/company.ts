// A summary with one path across accounts: a person, through dev and ci, to prod's administrator.
import type { Finding, Step } from "../../shared/formats/finding.js";
import type { Summary } from "../../shared/formats/summary.js";
import { account, counts, finding, TIME } from "./fixtures.js";

export const [MANAGEMENT, DEV, CI, PROD] = [1, 2, 3, 4].map((last) => `100000000000000${last}`);
export const DOOR = `${PROD}:role/deploy`;

export function assume(from: string, to: string): Step {
  const request = { action: "sts:AssumeRole", resource: `acs:ram::${to}`, context: {} };
  const locations = [
    { policy: "any-role", subject: `${DEV}:policy/any-role`, statement: 0, line: 5, column: 9, length: 3 },
  ];
  return {
    from,
    to,
    technique: "assume-role",
    summary: `${from} assumes ${to}.`,
    ...request,
    requests: [request],
    locations,
  };
}

export function pathFinding(some: Partial<Finding> = {}): Finding {
  const [person, developer, runner] = ["sso-user/amy", `${DEV}:role/AliyunReservedSSO-Developer`, `${CI}:role/runner`];
  const signIn = { ...assume(person, developer), technique: "sign-in", summary: `${person} signs in.` };
  return finding({
    rule: "cross-account-path",
    severity: "critical",
    subject: DOOR,
    message: "sso-user/amy gets in through a wildcard.",
    holders: [developer, runner, person],
    example: undefined,
    path: [
      { ...signIn, action: "", resource: "", requests: [], locations: [] },
      assume(developer, runner),
      assume(runner, DOOR),
    ],
    fix: { summary: "Name the roles that may assume it.", statements: [] },
    ...some,
  });
}

export function company(some: Partial<Summary> = {}, language = "en"): Summary {
  const { findings = [pathFinding()] } = some;
  const names = { [MANAGEMENT]: "management", [DEV]: "dev", [CI]: "ci", [PROD]: "prod" };
  const item = { summary: "Narrow it.", findings: 1 };
  return {
    schemaVersion: 1,
    run: { id: "R", complete: true, time: TIME, language, timeZone: "UTC" },
    counts: counts({ critical: 1, high: 4, new: 1 }),
    gaps: [],
    accounts: Object.entries(names).map(([accountId, name]) =>
      account({ accountId, name, counts: counts({ high: 1 }), top: [] }),
    ),
    worklist: [
      ...findings
        .filter(({ waiver }) => !waiver)
        .map(({ id, subject, severity }) => ({
          ...item,
          subject,
          severity,
          accounts: [{ accountId: PROD, item: 0 }],
          findingIds: [id],
        })),
      { ...item, subject: "policy/ops", severity: "high", accounts: [{ accountId: DEV, item: 1 }] },
    ],
    findings,
    fixed: [],
    news: [],
    doors: [
      { subject: DOOR, leadsTo: "administrator", from: [CI], entrants: [`${CI}:role/runner`, "sso-user/amy"] },
      { subject: `${CI}:role/runner`, leadsTo: "administrator", from: [DEV], entrants: ["sso-user/amy"] },
    ],
    people: [
      { name: "sso-user/amy", assigned: [DEV], administers: [], canAdminister: [PROD] },
      { name: "sso-user/bo", assigned: [MANAGEMENT, PROD], administers: [MANAGEMENT], canAdminister: [] },
    ],
    ...some,
  };
}

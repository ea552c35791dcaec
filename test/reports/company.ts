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

/** Accounts in a ring, each entered from its three neighbours, and people who are assigned to a few each. */
export function largeCompany(accountCount = 200, peopleCount = 2000): Summary {
  const id = (index: number): string => String(1000000000000001 + (index % accountCount));
  const ids = Array.from({ length: accountCount }, (_, index) => id(index));
  const doors = ids.flatMap((accountId, index) =>
    [1, 2, 3].map((step) => ({
      subject: `${accountId}:role/peer-${step}`,
      leadsTo: "data" as const,
      from: [id(index + step)],
      entrants: ["sso-user/amy"],
    })),
  );
  return company({
    accounts: ids.map((accountId, index) => account({ accountId, name: `team-${index}` })),
    findings: doors.map(({ subject }, index) => pathFinding({ subject, severity: index < 4 ? "critical" : "low" })),
    doors,
    people: Array.from({ length: peopleCount }, (_, index) => ({
      name: `sso-user/person-${index}`,
      assigned: [id(index), id(Math.floor(index / 20))],
      administers: index % 50 === 0 ? [id(index)] : [],
      canAdminister: index % 10 === 0 ? ids : [],
    })),
  });
}

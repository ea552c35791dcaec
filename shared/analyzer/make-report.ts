import type { AccountPolicy } from "../account/account.js";
import type { Finding } from "../formats/finding.js";
import type { Counts, Report } from "../formats/report.js";
import { RULE_IDS } from "../formats/rule-ids.js";
import { type Settings, withDefaults } from "../formats/settings.js";
import { compareText } from "../formats/text-order.js";
import { compareSeverity } from "../formats/vocabulary.js";
import type { Audit } from "../rules/audit.js";
import { reportPolicy } from "./inventory.js";
import { newsOfWaivers } from "./nights/news.js";
import { rulesOffIn } from "./run-rules.js";
import { applyWaivers } from "./waivers.js";
import { makeWorklist } from "./worklist/worklist.js";

export interface RunOptions {
  runId: string;
  /** ISO 8601. Date conditions and waivers are read against it. */
  time: string;
  settings?: Partial<Settings>;
}

type Worked = "schemaVersion" | "run" | "counts" | "policies" | "waivers" | "worklist";

interface Parts extends Partial<Omit<Report, Worked>> {
  run: Pick<Report["run"], "accountId" | "source" | "previous"> & Partial<Report["run"]>;
  gaps: Report["gaps"];
  policies: readonly AccountPolicy[];
  guardedBy?: Audit["guardedBy"];
  identities: Report["identities"];
  findings: Finding[];
  previousFindings?: Finding[];
}

export function sortFindings<Each extends Finding>(findings: Each[]): Each[] {
  return findings.toSorted(
    (a, b) =>
      compareSeverity(a.severity, b.severity) ||
      (b.stake ?? 0) - (a.stake ?? 0) ||
      RULE_IDS.indexOf(a.rule) - RULE_IDS.indexOf(b.rule) ||
      compareText(a.subject, b.subject),
  );
}

export function countFindings(findings: Finding[], fixed: Finding[]): Counts {
  const counts: Counts = {
    critical: 0,
    high: 0,
    medium: 0,
    low: 0,
    info: 0,
    new: 0,
    worse: 0,
    unread: 0,
    fixed: fixed.length,
    waived: 0,
  };
  for (const { waiver, severity, status, reassessed } of findings) {
    counts[waiver ? "waived" : severity]++;
    if (!waiver && !reassessed && status !== "unchanged") counts[status]++;
  }
  return counts;
}

/** Applies the waivers, counts, and puts everything in the report's order. */
export function makeReport(options: RunOptions, parts: Parts): Report {
  const { run, gaps, policies, guardedBy, identities, findings: found, previousFindings, ...optional } = parts;
  const { fixed = [], closed = [], changes = [], history = [], news = [], ...rest } = optional;
  const { runId: id, time } = options;
  const settings = withDefaults(options.settings);
  const { language, timeZone, protectedActions, usageDays } = settings;
  const { findings, expired, unused } = applyWaivers(
    sortFindings(found),
    // The summary judges that rule, and says which of its waivers are unused.
    settings.waivers.filter(({ rule }) => rule !== "cross-account-path"),
    time,
    timeZone,
    previousFindings,
  );
  const listed = policies.map((policy) => reportPolicy(policy, guardedBy?.get(policy)));
  const knowsHolders = run.source === "account" && !gaps.some(({ kind }) => kind === "attachments");
  const unheld = new Set(
    policies.filter(({ holders }) => knowsHolders && holders.length === 0).map(({ subject }) => subject),
  );
  const rulesOff = rulesOffIn(settings);

  return {
    schemaVersion: 1,
    run: { id, complete: gaps.length === 0, time, language, timeZone, rulesOff, protectedActions, usageDays, ...run },
    counts: countFindings(findings, fixed),
    gaps,
    news: [...news, ...newsOfWaivers(findings, language)],
    worklist: makeWorklist({ findings, policies: listed, identities }, unheld, language),
    policies: listed,
    identities,
    findings,
    fixed: sortFindings(fixed),
    closed: sortFindings(closed),
    changes,
    history,
    waivers: { expired, unused },
    ...rest,
  };
}

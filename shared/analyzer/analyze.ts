import { doorsOpenTo } from "../access/doors.js";
import type { ParsedTexts } from "../account/document-reader.js";
import { readAccount } from "../account/from-snapshot.js";
import type { Report } from "../formats/report.js";
import { withDefaults } from "../formats/settings.js";
import type { Snapshot } from "../formats/snapshot.js";
import { gapsInWords, type OpenGap } from "../formats/words/gaps.js";
import { createAudit } from "../rules/audit.js";
import { reportIdentities, reportSurroundings } from "./inventory.js";
import { makeReport, type RunOptions } from "./make-report.js";
import { isUpgrade, judgedBy } from "./nights/baseline.js";
import { compareNights } from "./nights/compare-nights.js";
import { underTonightsNames } from "./nights/renames.js";
import { withReplacements } from "./replacements.js";
import { runRules } from "./run-rules.js";
import { weighSources } from "./sources/sources.js";

/** The run that `latest.json` names. `problem` says why its report, or only its snapshot, is not there. */
export type PreviousRun =
  | { report: Report; snapshot?: Snapshot; problem?: string }
  | { report?: undefined; snapshot?: undefined; problem: string };

export interface AnalyzeOptions extends RunOptions {
  previous?: PreviousRun;
  /** The other accounts of the same scan, which roles may trust. */
  scanAccounts?: string[];
  /** Failures outside the snapshot that are known by now, such as a previous run that could not be fetched. */
  gaps?: OpenGap[];
}

const MAX_HISTORY = 90;

/** Audits a snapshot. Pure: equal input gives an equal report. */
export function analyze(snapshot: Snapshot, options: AnalyzeOptions): Report {
  const { time, scanAccounts } = options;
  const previous = options.previous?.report ? underTonightsNames(options.previous, snapshot) : options.previous;
  const settings = withDefaults(options.settings);
  const earlier = previous?.report;

  const coverage = weighSources(snapshot, settings, earlier);
  // Most texts are the same on both nights, and are parsed once.
  const texts: ParsedTexts = new Map();
  const linked = readAccount(coverage.snapshot, earlier, texts);
  const account = { ...linked, gaps: [...linked.gaps, ...(options.gaps ?? [])] };
  const audit = createAudit(account, settings, time, scanAccounts);
  const found = withReplacements(runRules(audit, time), audit);
  const identities = reportIdentities(audit, coverage);
  const compared = previous?.report ? compareNights(found, audit, coverage, previous, texts) : { findings: found };

  return makeReport(options, {
    run: {
      accountId: account.id,
      source: "account",
      collectedAt: snapshot.collectedAt,
      judgedBy: judgedBy(audit),
      previous: describePrevious(previous),
    },
    gaps: gapsInWords(audit.permissions.gaps, audit.language),
    policies: account.policies,
    guardedBy: audit.guardedBy,
    identities,
    ...compared,
    ...reportSurroundings(snapshot, coverage),
    ...(scanAccounts?.some((id) => id !== account.id) && { doors: doorsOpenTo(scanAccounts, account) }),
    history: earlier ? [...earlier.history, historyEntry(earlier)].slice(-MAX_HISTORY) : [],
    previousFindings: earlier?.findings,
  });
}

function describePrevious(previous: PreviousRun | undefined): Report["run"]["previous"] {
  if (!previous) return { state: "none" };
  const detail = previous.problem ? { detail: previous.problem } : {};
  if (!previous.report) return { state: "damaged", ...detail };
  const upgraded = isUpgrade(previous.report) ? { upgraded: true } : {};
  return { state: "compared", runId: previous.report.run.id, ...detail, ...upgraded };
}

function historyEntry({ run, counts }: Report): Report["history"][number] {
  return { runId: run.id, time: run.time, complete: run.complete, counts };
}

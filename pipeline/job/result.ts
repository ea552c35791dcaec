import { highlightsOf } from "../../reports/highlights.js";
import type { Report } from "../../shared/formats/report.js";
import type { AccountResult, Summary } from "../../shared/formats/summary.js";
import { RUN_FILES, SUMMARY_FOLDER } from "../store/run-folder.js";
import type { Outcome } from "../store/store-once.js";
import type { Job } from "./job.js";

/** A finished run, of one account or of several. */
export interface Scan extends Outcome<Report | Summary> {
  runId: string;
  complete: boolean;
  accounts: AccountResult[];
  /** Where the HTML report is. */
  location: string;
  /** The first thing that made the run incomplete. */
  error?: string;
  /** Why a chat message, of this run or an earlier one, has not reached its readers. */
  undelivered?: string;
}

export function scanOfAccount(job: Job, outcome: Outcome<Report>): Scan {
  return scanOf(job, outcome.report.run.accountId, outcome, [resultOf(outcome)]);
}

export function scanOfSummary(job: Job, outcome: Outcome<Summary>): Scan {
  return scanOf(job, SUMMARY_FOLDER, outcome, outcome.report.accounts);
}

function scanOf(
  { run, store }: Job,
  folder: string,
  outcome: Outcome<Report | Summary>,
  accounts: AccountResult[],
): Scan {
  const { report, problem } = outcome;
  return {
    ...outcome,
    runId: run.id,
    complete: report.run.complete,
    accounts,
    location: store.locate(`${folder}/${run.id}/${RUN_FILES.page}`),
    error: problem ?? report.gaps[0]?.message,
  };
}

export function resultOf({ report, stored, problem }: Outcome<Report>): AccountResult {
  const { accountId, id, complete } = report.run;
  return {
    accountId,
    complete,
    gaps: report.gaps.length,
    ...(stored && { counts: report.counts, report: `${accountId}/${id}/${RUN_FILES.page}` }),
    ...highlightsOf(report),
    error: problem ?? report.gaps[0]?.message,
  };
}

export function failedResult(accountId: string, error: string): AccountResult {
  return { accountId, complete: false, gaps: 1, top: [], error };
}

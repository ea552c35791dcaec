import { total } from "../../reports/chat.js";
import { byUrgency } from "../../reports/digest.js";
import { countFindings } from "../../shared/analyzer/make-report.js";
import type { CompanyVerdict } from "../../shared/company/company.js";
import { countsSchema } from "../../shared/formats/report.js";
import { type AccountResult, type Summary, summarySchema } from "../../shared/formats/summary.js";
import { SEVERITIES } from "../../shared/formats/vocabulary.js";
import { gapInWords, type OpenGap } from "../../shared/formats/words/gaps.js";
import { failureOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import { latestSummaryPage, renderSummary } from "../render.js";
import { RUN_FILES, readStored, SUMMARY_FOLDER } from "../store/run-folder.js";
import { withSpool } from "../store/spool.js";
import { type Outcome, storeOnce } from "../store/store-once.js";
import { judgeAcrossAccounts } from "./across-accounts.js";
import { type Digests, startDigests } from "./digests.js";

/** The accounts of a scan, once each has been audited or has failed. */
export interface Audited extends Pick<Summary, "notCovered" | "controlPoliciesRead"> {
  results: AccountResult[];
  /** Why there may be more accounts than these. */
  problems: string[];
}

/** Audits the accounts, and tells `onResult` of each as it ends. */
export type AuditAll = (onResult: Digests["add"], hadControlPolicies: boolean) => Promise<Audited>;

const remembered = summarySchema.pick({ controlPoliciesRead: true, findings: true, doors: true });

/** Has every account audited, judges the ways between them, and stores the summary. */
export function storeSummary(job: Job, auditAll: AuditAll): Promise<Outcome<Summary>> {
  const folder = { store: job.store, name: SUMMARY_FOLDER };
  return withSpool((spool) =>
    storeOnce(folder, job.run, {
      shape: summarySchema,
      async produce(latest) {
        const previous = latest.value && (await readStored(folder, [latest.value.runId, RUN_FILES.report], remembered));
        const digests = startDigests(job, spool);
        const audited = await auditAll(digests.add, previous?.value?.controlPoliciesRead ?? false);
        let summary = summarize(
          job,
          audited,
          digests,
          await judgeAcrossAccounts(job, audited.results, previous?.value),
        );
        // A timer's run may be late, so it will not replace a latest.json that it cannot read.
        const withheld = latest.state === "unreadable" && job.run.scheduled ? latest : previous;
        if (withheld?.state === "unreadable")
          summary = withGap(summary, { kind: "previous", ...failureOf(withheld.error) });
        return { report: summary, files: renderSummary(summary, await digests.csv(summary)) };
      },
      latestPage: latestSummaryPage,
      withGap,
    }),
  );
}

function withGap(summary: Summary, gap: OpenGap): Summary {
  const { message } = gapInWords(gap, summary.run.language);
  return { ...summary, run: { ...summary.run, complete: false }, gaps: [...summary.gaps, { message }] };
}

function summarize({ run, config }: Job, audited: Audited, digests: Digests, verdict: CompanyVerdict): Summary {
  const { gaps: ownGaps, notCovered: ownNotes, worklist: ownItems, ...across } = verdict;
  const accounts = audited.results.toSorted(byRisk);
  const leftOut = (withheld: boolean): { message: string }[] =>
    digests.leftOut.filter((each) => each.withheld === withheld).map(({ message }) => ({ message }));
  const gaps = [
    ...audited.problems.map((message) => ({ message })),
    ...accounts.filter(({ complete }) => !complete).map(({ accountId, error = "" }) => ({ accountId, message: error })),
    ...leftOut(true),
    ...ownGaps,
  ];
  const notCovered = [...(audited.notCovered ?? []), ...leftOut(false), ...ownNotes];
  const own = countFindings(across.findings, across.fixed);
  const totals = countsSchema.keyof().options.map((key) => [key, total(accounts, key) + own[key]]);
  const { language, timeZone } = config;
  return {
    schemaVersion: 1,
    run: { id: run.id, complete: gaps.length === 0, time: run.time, language, timeZone },
    counts: countsSchema.parse(Object.fromEntries(totals)),
    gaps,
    ...(notCovered.length > 0 && { notCovered }),
    accounts,
    worklist: [...ownItems, ...digests.worklist(across.doors)].sort(byUrgency),
    controlPoliciesRead: audited.controlPoliciesRead,
    ...across,
  };
}

/** One critical finding outranks any number of high ones. Accounts without a report come last; `gaps` names them. */
function byRisk(a: AccountResult, b: AccountResult): number {
  const differences = SEVERITIES.map((severity) => (b.counts?.[severity] ?? -1) - (a.counts?.[severity] ?? -1));
  return differences.find((difference) => difference !== 0) ?? a.accountId.localeCompare(b.accountId);
}

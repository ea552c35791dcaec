import pLimit from "p-limit";
import { total } from "../../reports/chat.js";
import { countsSchema, reportSchema } from "../../shared/formats/report.js";
import { type AccountResult, type Summary, summarySchema } from "../../shared/formats/summary.js";
import { SEVERITIES } from "../../shared/formats/vocabulary.js";
import { gapInWords, type OpenGap } from "../../shared/formats/words/gaps.js";
import type { Connection } from "../cloud/connection.js";
import { failureOf, messageOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import { failedResult, resultOf } from "../job/result.js";
import { latestSummaryPage, renderSummary } from "../render.js";
import type { Latest } from "../store/latest.js";
import { RUN_FILES, readStored, SUMMARY_FOLDER } from "../store/run-folder.js";
import { withSpool } from "../store/spool.js";
import { type Outcome, storeOnce } from "../store/store-once.js";
import { type Digests, startDigests } from "./digests.js";
import { type Scope, scopeOf } from "./scope.js";
import { inTonightsOrder, shareUsageTime } from "./usage-time.js";
import type { Worker } from "./worker.js";

export interface Dispatcher {
  connection: Connection;
  ownAccountId: string;
  worker: Worker;
}

/** Has every account audited, and stores the summary. One account's failure is one gap. */
export function fanOut(job: Job, dispatcher: Dispatcher): Promise<Outcome<Summary>> {
  return withSpool((spool) =>
    storeOnce({ store: job.store, name: SUMMARY_FOLDER }, job.run, {
      shape: summarySchema,
      async produce(latest) {
        const scope = await scopeOf(job, dispatcher, await hadControlPolicies(job, latest));
        const digests = startDigests(job, spool);
        const results = await auditEach(job, dispatcher, scope, digests);
        let summary = summarize(job, scope, results, digests);
        // A timer's run may be late, so it will not replace a latest.json that it cannot read.
        if (latest.state === "unreadable" && job.run.scheduled) {
          summary = withGap(summary, { kind: "previous", ...failureOf(latest.error) });
        }
        return { report: summary, files: renderSummary(summary, await digests.csv(summary)) };
      },
      latestPage: latestSummaryPage,
      withGap,
    }),
  );
}

async function hadControlPolicies({ store }: Job, latest: Latest): Promise<boolean> {
  if (latest.state !== "found") return false;
  const shape = summarySchema.pick({ controlPoliciesRead: true });
  const previous = await readStored({ store, name: SUMMARY_FOLDER }, [latest.value.runId, RUN_FILES.report], shape);
  return previous.value?.controlPoliciesRead ?? false;
}

function withGap(summary: Summary, gap: OpenGap): Summary {
  const { message } = gapInWords(gap, summary.run.language);
  return { ...summary, run: { ...summary.run, complete: false }, gaps: [...summary.gaps, { message }] };
}

function auditEach(
  job: Job,
  { worker, ownAccountId }: Dispatcher,
  scope: Scope,
  digests: Digests,
): Promise<AccountResult[]> {
  const { members, placements, notCovered = [] } = scope;
  // Members trust the auditing account and the management account, even where these are not themselves audited.
  const others = [...members, ...notCovered].flatMap(({ accountId }) => accountId ?? []);
  const scanAccounts = [...new Set([ownAccountId, ...others])];
  for (const _ of members) job.progress?.("found");

  const workers = pLimit(worker.accountsAtOnce);
  const usageUntil = shareUsageTime(members.length, worker.accountsAtOnce, job.deadline);
  const queue = job.config.read.usage === false ? members : inTonightsOrder(members, job.run.time);
  return Promise.all(
    queue.map(async ({ accountId, name }, place) => {
      const assignment = {
        accountId,
        scanAccounts,
        placement: placements.get(accountId),
        cloudSso: scope.cloudSsoFor(accountId),
      };
      const audit = workers(() => worker.audit({ ...assignment, usageUntil: usageUntil(queue.length - place - 1) }));
      const result = await audit.catch((error: unknown) => storedResult(job, accountId, error));
      job.progress?.("read");
      await digests.add(result);
      return { ...result, name };
    }),
  );
}

/** A worker whose answer was lost may have stored its run. The next night would find nothing new in it, so this one tells. */
async function storedResult({ store, run }: Job, accountId: string, error: unknown): Promise<AccountResult> {
  const { value: report } = await readStored({ store, name: accountId }, [run.id, RUN_FILES.report], reportSchema);
  return report ? resultOf({ report, stored: true, repeated: false }) : failedResult(accountId, messageOf(error));
}

function summarize({ run, config }: Job, scope: Scope, results: AccountResult[], digests: Digests): Summary {
  const accounts = results.toSorted(byRisk);
  const leftOut = (withheld: boolean): { message: string }[] =>
    digests.leftOut.filter((each) => each.withheld === withheld).map(({ message }) => ({ message }));
  const gaps = [
    ...scope.problems.map((message) => ({ message })),
    ...accounts.filter(({ complete }) => !complete).map(({ accountId, error = "" }) => ({ accountId, message: error })),
    ...leftOut(true),
  ];
  const notCovered = [...(scope.notCovered ?? []), ...leftOut(false)];
  const totals = countsSchema.keyof().options.map((key) => [key, total(accounts, key)]);
  const { language, timeZone } = config;
  return {
    schemaVersion: 1,
    run: { id: run.id, complete: gaps.length === 0, time: run.time, language, timeZone },
    counts: countsSchema.parse(Object.fromEntries(totals)),
    gaps,
    ...(notCovered.length > 0 && { notCovered }),
    accounts,
    worklist: digests.worklist(),
    controlPoliciesRead: scope.controlPoliciesRead,
  };
}

/** One critical finding outranks any number of high ones. Accounts without a report come last; `gaps` names them. */
function byRisk(a: AccountResult, b: AccountResult): number {
  const differences = SEVERITIES.map((severity) => (b.counts?.[severity] ?? -1) - (a.counts?.[severity] ?? -1));
  return differences.find((difference) => difference !== 0) ?? a.accountId.localeCompare(b.accountId);
}

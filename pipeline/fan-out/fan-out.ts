import pLimit from "p-limit";
import { reportSchema } from "../../shared/formats/report.js";
import type { AccountResult, Summary } from "../../shared/formats/summary.js";
import type { Connection } from "../cloud/connection.js";
import { messageOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import { failedResult, resultOf } from "../job/result.js";
import { RUN_FILES, readStored } from "../store/run-folder.js";
import type { Outcome } from "../store/store-once.js";
import { type Scope, scopeOf } from "./scope.js";
import { storeSummary } from "./summary.js";
import { inTonightsOrder, shareUsageTime } from "./usage-time.js";
import type { Worker } from "./worker.js";

export interface Dispatcher {
  connection: Connection;
  ownAccountId: string;
  worker: Worker;
}

/** Usage jobs leave this much of the time for judging the ways between the accounts, which comes last. */
const SHARE_FOR_JOINING = 0.05;

/** Has every account audited, and stores the summary. One account's failure is one gap. */
export function fanOut(job: Job, dispatcher: Dispatcher): Promise<Outcome<Summary>> {
  return storeSummary(job, async (onResult, hadControlPolicies) => {
    const scope = await scopeOf(job, dispatcher, hadControlPolicies);
    return { ...scope, results: await auditEach(job, dispatcher, scope, onResult) };
  });
}

function auditEach(
  job: Job,
  { worker, ownAccountId }: Dispatcher,
  scope: Scope,
  onResult: (result: AccountResult) => Promise<void>,
): Promise<AccountResult[]> {
  const { members, placements, notCovered = [] } = scope;
  // Members trust the auditing account and the management account, even where these are not themselves audited.
  const others = [...members, ...notCovered].flatMap(({ accountId }) => accountId ?? []);
  const scanAccounts = [...new Set([ownAccountId, ...others])];
  for (const _ of members) job.progress?.("found");

  const workers = pLimit(worker.accountsAtOnce);
  const usageUntil = shareUsageTime(
    members.length,
    worker.accountsAtOnce,
    job.deadline && job.deadline - (job.deadline - Date.now()) * SHARE_FOR_JOINING,
  );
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
      await onResult(result);
      return { ...result, name };
    }),
  );
}

/** A worker whose answer was lost may have stored its run. The next night would find nothing new in it, so this one tells. */
async function storedResult({ store, run }: Job, accountId: string, error: unknown): Promise<AccountResult> {
  const { value: report } = await readStored({ store, name: accountId }, [run.id, RUN_FILES.report], reportSchema);
  return report ? resultOf({ report, stored: true, repeated: false }) : failedResult(accountId, messageOf(error));
}

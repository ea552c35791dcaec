import { auditAccount, resultOf } from "./audit-account.js";
import type { Connection } from "./cloud/connection.js";
import { callerAccountId } from "./cloud/sts.js";
import { collect } from "./collect/collect.js";
import { auditAccounts, SUMMARY_FOLDER } from "./fan-out/accounts.js";
import { localWorker, type Worker } from "./fan-out/member.js";
import type { Job } from "./job.js";
import { conclude, type Scan } from "./scan.js";

/** Audits the caller's own account, or with `accounts` set has `worker` audit each of those. */
export async function scanCloud(job: Job, connection: Connection, accountId: string, worker: Worker): Promise<Scan> {
  const { accounts } = job.config;
  if (accounts) {
    const outcome = await auditAccounts(job, { connection, ownAccountId: accountId, accounts, worker });
    return conclude(job, SUMMARY_FOLDER, outcome, outcome.report.accounts);
  }
  const { run, deadline, progress } = job;
  const outcome = await auditAccount(job, {
    accountId,
    read: (previous) => collect(connection, { accountId, time: run.time, previous, deadline, progress }),
  });
  return conclude(job, accountId, outcome, [resultOf(outcome)]);
}

export async function scanInProcess(job: Job, connection: Connection): Promise<Scan> {
  const accountId = await callerAccountId(connection);
  return scanCloud(job, connection, accountId, localWorker(job, connection, accountId));
}

// The way into the pipeline. What talks to the cloud is imported late, so that a scan of a snapshot loads no SDK.
import type { Snapshot } from "../shared/formats/snapshot.js";
import { auditAccount } from "./audit-account.js";
import type { Connection } from "./cloud/connection.js";
import type { Worker } from "./fan-out/worker.js";
import type { Job } from "./job/job.js";
import { type Scan, scanOfAccount, scanOfSummary } from "./job/result.js";
import { announce } from "./notify/announce.js";

/** What a function knows of itself. The command asks for its account, and audits the others in its own process. */
export interface Host {
  accountId: string;
  worker: Worker;
}

export async function scanSnapshot(job: Job, snapshot: Snapshot): Promise<Scan> {
  // A file may have been edited, so no later live run may take its documents for ones that RAM gave.
  const policies = snapshot.policies.map(({ readAt: _, ...policy }) => policy);
  const outcome = await auditAccount(job, {
    accountId: snapshot.accountId,
    collect: async () => ({ ...snapshot, policies, ...(snapshot.usage && { fromFile: true }) }),
  });
  return announce(job, scanOfAccount(job, outcome), snapshot.accountId);
}

/** Audits the caller's own account, or with `accounts` set each of those. */
export async function scanCloud(job: Job, connection: Connection, host?: Host): Promise<Scan> {
  const { accountId, worker } = host ?? (await thisProcess(job, connection));
  const { run, config, full, deadline, progress } = job;

  if (config.accounts) {
    const { fanOut } = await import("./fan-out/fan-out.js");
    const outcome = await fanOut(job, { connection, ownAccountId: accountId, worker });
    return announce(job, scanOfSummary(job, outcome), accountId);
  }

  const { collect } = await import("./collect/collect.js");
  const outcome = await auditAccount(job, {
    accountId,
    collect: (previous) =>
      collect(connection, { accountId, time: run.time, read: config.read, previous, full, deadline, progress }),
  });
  return announce(job, scanOfAccount(job, outcome), accountId);
}

async function thisProcess(job: Job, connection: Connection): Promise<Host> {
  const { callerAccountId } = await import("./cloud/sts.js");
  const { localWorker } = await import("./fan-out/worker.js");
  const accountId = await callerAccountId(connection);
  return { accountId, worker: localWorker(job, connection, accountId) };
}

// The way into the pipeline. What talks to the cloud is imported late, so that a scan of a snapshot loads no SDK.

import type { Report } from "../shared/formats/report.js";
import type { Snapshot, SourceStatus } from "../shared/formats/snapshot.js";
import type { AccountResult } from "../shared/formats/summary.js";
import { auditAccount } from "./audit-account.js";
import type { Connection } from "./cloud/connection.js";
import type { Worker } from "./fan-out/worker.js";
import type { SnapshotSource } from "./input/snapshots.js";
import type { Job } from "./job/job.js";
import { resultOf, type Scan, scanOfAccount, scanOfSummary } from "./job/result.js";
import { announce } from "./notify/announce.js";
import type { Outcome } from "./store/store-once.js";

/** What a function knows of itself. The command asks for its account, and audits the others in its own process. */
export interface Host {
  accountId: string;
  worker: Worker;
}

export async function scanSnapshot(job: Job, snapshot: Snapshot): Promise<Scan> {
  return announce(job, scanOfAccount(job, await auditSnapshot(job, snapshot)), snapshot.accountId);
}

/** Audits saved snapshots as the accounts of one scan, one at a time. */
export async function scanSnapshots(job: Job, sources: SnapshotSource[]): Promise<Scan> {
  const { storeSummary } = await import("./fan-out/summary.js");
  const scanAccounts = sources.map(({ accountId }) => accountId);
  let auditor = scanAccounts.toSorted()[0] ?? "";
  const outcome = await storeSummary(job, async (onResult) => {
    const results: AccountResult[] = [];
    const cloudSso = await cloudSsoStatusAmong(sources);
    for (const source of sources) {
      const snapshot = await source.read();
      auditor = snapshot.directory?.managementAccountId ?? auditor;
      const result = resultOf(await auditSnapshot(job, withStatus(snapshot, cloudSso), scanAccounts));
      await onResult(result);
      results.push(result);
    }
    return { results, problems: [] };
  });
  return announce(job, scanOfSummary(job, outcome), auditor);
}

/** One snapshot holds CloudSSO's people for all the accounts. */
async function cloudSsoStatusAmong(sources: SnapshotSource[]): Promise<SourceStatus | undefined> {
  for (const source of sources) {
    const { cloudSso, sources: statuses } = await source.read();
    if (cloudSso) return statuses?.cloudSso ?? { state: "read" };
  }
  return undefined;
}

function withStatus(snapshot: Snapshot, cloudSso: SourceStatus | undefined): Snapshot {
  return cloudSso ? { ...snapshot, sources: { cloudSso, ...snapshot.sources } } : snapshot;
}

function auditSnapshot(job: Job, snapshot: Snapshot, scanAccounts?: string[]): Promise<Outcome<Report>> {
  // A file may have been edited, so no later live run may take its documents for ones that RAM gave.
  const policies = snapshot.policies.map(({ readAt: _, ...policy }) => policy);
  return auditAccount(job, {
    accountId: snapshot.accountId,
    scanAccounts,
    collect: async () => ({ ...snapshot, policies, ...(snapshot.usage && { fromFile: true }) }),
  });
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

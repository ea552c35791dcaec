import type { AccountResult } from "../../shared/formats/summary.js";
import { auditAccount } from "../audit-account.js";
import { type Connection, connectAs } from "../cloud/connection.js";
import { messageOf } from "../cloud/failure.js";
import { lacksRole, roleSession } from "../cloud/sts.js";
import { collect } from "../collect/collect.js";
import type { Placement } from "../collect/sources/directory.js";
import type { SsoReading } from "../collect/sources/sso-reading.js";
import type { Job } from "../job/job.js";
import { failedResult, resultOf } from "../job/result.js";
import type { Auditor } from "./scope.js";

export interface Assignment {
  accountId: string;
  scanAccounts: string[];
  /** Absent where the dispatcher does not know it. */
  placement?: Placement;
  cloudSso?: SsoReading;
  /** When usage jobs must stop, because other accounts wait for their audit. */
  usageUntil?: number;
}

/** Audits the accounts of a scan, in this process or in another function. */
export interface Worker {
  accountsAtOnce: number;
  audit(assignment: Assignment): Promise<AccountResult>;
}

/** Fewer than functions take: here they share one process's memory. */
const ACCOUNTS_AT_ONCE = 8;

export function localWorker(job: Job, connection: Connection, ownAccountId: string): Worker {
  return {
    accountsAtOnce: ACCOUNTS_AT_ONCE,
    audit: (assignment) => auditMember(job, connection, ownAccountId, assignment),
  };
}

/** Reads an account through its `accountRole`, and stores the report with the caller's own credentials. */
export async function auditMember(
  job: Job,
  connection: Connection,
  ownAccountId: string,
  { accountId, scanAccounts, placement, cloudSso, usageUntil }: Assignment,
): Promise<AccountResult> {
  const { run, deadline, config, full } = job;
  const options = { accountId, time: run.time, read: config.read, full, deadline, placement, cloudSso, usageUntil };
  try {
    const outcome = await auditAccount(job, {
      accountId,
      scanAccounts,
      collect: async (previous) =>
        collect(await enterAccount(job, { connection, ownAccountId }, accountId), { ...options, previous }),
    });
    return resultOf(outcome);
  } catch (error) {
    return failedResult(accountId, messageOf(error));
  }
}

/** Connects as the account's `accountRole`. The auditing account needs no role to read itself. */
export async function enterAccount(
  { config, deadline }: Pick<Job, "config" | "deadline">,
  { connection, ownAccountId }: Auditor,
  accountId: string,
): Promise<Connection> {
  const session = roleSession(connection, { accountId, name: config.accountRole }, deadline);
  try {
    await session.credentials();
    return connectAs(connection, session);
  } catch (error) {
    if (accountId === ownAccountId && lacksRole(error)) return connection;
    throw error;
  }
}

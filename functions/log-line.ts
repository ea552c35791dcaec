import { messageOf } from "../pipeline/cloud/failure.js";
import type { Scan } from "../pipeline/job/result.js";
import type { FunctionContext } from "./context.js";

/** `failed` means that no report was stored. A message that no robot took makes a run `incomplete` here, and only here. */
export interface LogFields {
  outcome: "complete" | "incomplete" | "failed";
  [field: string]: string | number | boolean | undefined;
}

/** Does the work and logs exactly one line of JSON about it, whether it returns or throws. */
export async function logged<T>(
  heading: { event: string; runId: string; context: FunctionContext; log(line: string): void },
  work: () => Promise<T>,
  describe: (result: T) => LogFields,
): Promise<T> {
  const { event, runId, context, log } = heading;
  const start = Date.now();
  function write(fields: LogFields): void {
    const seconds = (Date.now() - start) / 1000;
    const complete = fields.outcome === "complete";
    log(JSON.stringify({ event, runId, complete, ...fields, seconds, requestId: context.requestId }));
  }
  try {
    const result = await work();
    write(describe(result));
    return result;
  } catch (error) {
    write({ outcome: "failed", error: messageOf(error) });
    throw error;
  }
}

export function describeScan({ report, complete, repeated, accounts, location, error, undelivered }: Scan): LogFields {
  return {
    outcome: complete && !undelivered ? "complete" : "incomplete",
    repeated,
    accounts: accounts.length,
    incompleteAccounts: accounts.filter((account) => !account.complete).length,
    gaps: report.gaps.length,
    ...report.counts,
    location,
    error,
    undelivered,
  };
}

export function describeCheckup({ checks }: { checks: { name: string; state: string; message: string }[] }): LogFields {
  const failures = checks.filter(({ state }) => state === "failed");
  const error = failures[0] && `${failures[0].name}: ${failures[0].message}`;
  return { outcome: error ? "incomplete" : "complete", checks: checks.length, failedChecks: failures.length, error };
}

export function describeAccount({ accountId, complete, gaps, counts, error }: Scan["accounts"][number]): LogFields {
  const outcome = complete ? "complete" : "incomplete";
  return { outcome: counts ? outcome : "failed", accountId, gaps, ...counts, error };
}

import * as z from "zod";
import { accountResultSchema } from "../../shared/formats/summary.js";
import type { Connection } from "../cloud/connection.js";
import { type FunctionAddress, invoke } from "../cloud/fc.js";
import { placementSchema } from "../collect/sources/directory.js";
import { ssoReadingSchema } from "../collect/sources/sso-reading.js";
import type { Job } from "../job/job.js";
import { runSchema } from "../job/run.js";
import { workerMarkKey } from "../store/work-mark.js";
import type { Worker } from "./worker.js";

const ACCOUNTS_AT_ONCE = 16;
const accountId = z.string().regex(/^\d+$/, "expected an account id as a string of digits");

/** What `scan` sends to `scanAccount`. Where reports go and the configuration come from the worker's own settings. */
export const workerEventSchema = z.object({
  accountId,
  scanAccounts: z.array(accountId).default([]),
  placement: placementSchema.optional(),
  cloudSso: ssoReadingSchema.optional(),
  run: runSchema.optional(),
  full: z.boolean().default(false),
  /** When the dispatcher stops waiting, in milliseconds since 1970. */
  answerBy: z.number().optional(),
  usageUntil: z.number().optional(),
});

/** Hands each account to the worker function, and waits for its counts. */
export function functionWorker(
  job: Job & { deadline: number },
  connection: Connection,
  worker: FunctionAddress,
): Worker {
  const { run, full, deadline, store } = job;
  return {
    accountsAtOnce: ACCOUNTS_AT_ONCE,
    audit(assignment) {
      const event: z.infer<typeof workerEventSchema> = { ...assignment, run, full, answerBy: deadline };
      return invoke(connection, worker, event, {
        result: accountResultSchema.refine((result) => result.accountId === assignment.accountId, {
          path: ["accountId"],
        }),
        deadline,
        isRunning: () => store.read(workerMarkKey(run.id, assignment.accountId)).then(Boolean, () => false),
      });
    },
  };
}

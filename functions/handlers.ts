import { locateFunction } from "../pipeline/cloud/fc.js";
import { doctor } from "../pipeline/doctor/doctor.js";
import { functionWorker, workerEventSchema } from "../pipeline/fan-out/function-worker.js";
import { auditMember } from "../pipeline/fan-out/worker.js";
import { InputError } from "../pipeline/input/input-error.js";
import { replyOf, type ScanReply } from "../pipeline/job/reply.js";
import type { Scan } from "../pipeline/job/result.js";
import { onDemandRun } from "../pipeline/job/run.js";
import { announceFailure } from "../pipeline/notify/announce.js";
import { scanCloud } from "../pipeline/scan.js";
import { SUMMARY_FOLDER } from "../pipeline/store/run-folder.js";
import { runMarkKey, type WorkMark, withWorkMark, workerMarkKey } from "../pipeline/store/work-mark.js";
import { type FunctionContext, type Invocation, prepare, type Site, type Surroundings, siteOf } from "./context.js";
import { decodeScanEvent, fieldsOf, type ScanEvent } from "./event.js";
import { describeAccount, describeCheckup, describeScan, logged } from "./log-line.js";

type AccountResult = Scan["accounts"][number];
type Checkup = Omit<Awaited<ReturnType<typeof doctor>>, "language">;

export interface Handlers {
  scan(event: unknown, context: FunctionContext): Promise<ScanReply | Checkup>;
  scanAccount(event: unknown, context: FunctionContext): Promise<AccountResult | { ready: true }>;
}

export function createHandlers(surroundings: Surroundings): Handlers {
  const { log, warn } = surroundings;
  const failuresTold = new Set<string>();
  return {
    async scan(event, context) {
      const request = decodeScanEvent(event, warn);
      const site = siteOf(context, surroundings);
      const heading = { runId: request.run.id, context, log };
      if (request.doctor) {
        const examine = (): ReturnType<typeof doctor> => doctor({ ...site, notify: request.notify });
        const { checks, policy } = await logged({ ...heading, event: "ram-audit.doctor" }, examine, describeCheckup);
        return { checks, policy };
      }
      const work = (): Promise<Scan> => audit({ ...site, messenger: { ...site.messenger, failuresTold } }, request);
      return replyOf(await logged({ ...heading, event: "ram-audit.run" }, work, describeScan));
    },

    async scanAccount(event, context) {
      const fields = fieldsOf(event, "the event", warn);
      if (fields.doctor === true) {
        await prepare(siteOf(context, surroundings), { run: onDemandRun(), full: false });
        return { ready: true };
      }
      const { data, error } = workerEventSchema.safeParse(fields);
      if (error) {
        throw new InputError(error.issues.map(({ path, message }) => `the event's ${path.join(".")}: ${message}`));
      }
      const request = { ...data, run: data.run ?? onDemandRun() };
      async function work(): Promise<AccountResult> {
        const invocation = await prepare(siteOf(context, surroundings, request.answerBy), request);
        const { job, connection, accountId } = invocation;
        const mark = { ...markOf(invocation), key: workerMarkKey(job.run.id, request.accountId), atOnce: false };
        return withWorkMark(mark, () => auditMember(job, connection, accountId, request));
      }
      return logged({ event: "ram-audit.account", runId: request.run.id, context, log }, work, describeAccount);
    },
  };
}

async function audit(site: Site, request: ScanEvent): Promise<Scan> {
  let invocation: Invocation | undefined;
  let scan: Scan;
  try {
    invocation = await prepare(site, request);
    scan = await scanOnce(invocation, site.host.workerName, request.named);
  } catch (error) {
    const known = { auditor: site.host.accountId, language: invocation?.job.config.language };
    await announceFailure(site.messenger, request.run, error, known);
    throw error;
  }
  // Function Compute runs a timer's event again after an error, which is wanted for nothing less than this.
  if (!scan.stored) throw new Error(scan.problem);
  return scan;
}

/** A run that its sender named may be sent again while it is under way. */
async function scanOnce(invocation: Invocation, workerName: string, isNamed: boolean): Promise<Scan> {
  const { job, connection, accountId } = invocation;
  const worker = functionWorker(job, connection, await locateFunction(connection, workerName, async () => accountId));
  const scan = (): Promise<Scan> => scanCloud(job, connection, { accountId, worker });
  const key = runMarkKey(job.config.accounts ? SUMMARY_FOLDER : accountId, job.run.id);
  return isNamed ? withWorkMark({ ...markOf(invocation), key, atOnce: true }, scan) : scan();
}

function markOf({ job, connection }: Invocation): Omit<WorkMark, "key" | "atOnce"> {
  return { store: job.store, timing: connection.timing, waitUntil: connection.endsAt };
}

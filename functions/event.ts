import { onDemandRun, type Run, runNamed, scheduledRun } from "../pipeline/job/run.js";

type Fields = Record<string, unknown>;

export interface ScanEvent {
  run: Run;
  full: boolean;
  /** Try what a scan needs, in place of a scan. With `notify`, also send a test message. */
  doctor: boolean;
  notify: boolean;
  /** Its sender named the run, and may send it again while it is under way. */
  named: boolean;
}

/** As far as Alibaba Cloud lets a caller's clock be wrong. A run from further ahead would stay the latest too long. */
const MAX_CLOCK_LEAD = 15 * 60_000;

/** A timer's envelope, a bare JSON object or nothing. No event is so odd that the night's audit is dropped for it. */
export function decodeScanEvent(event: unknown, warn: (line: string) => void): ScanEvent {
  const fields = fieldsOf(event, "the event", warn);
  const options = "payload" in fields ? fieldsOf(fields.payload, "the timer's payload", warn) : fields;
  function isOn(name: string): boolean {
    const { [name]: value = false } = options;
    if (typeof value !== "boolean") warn(`the event's \`${name}\` is neither true nor false, and is ignored`);
    return value === true;
  }
  const switches = { full: isOn("full"), doctor: isOn("doctor"), notify: isOn("notify") };
  const named = fields.runId === undefined ? undefined : namedRun(fields.runId, warn);
  return { run: named ?? runOf(fields.triggerTime, warn), ...switches, named: named !== undefined };
}

function namedRun(runId: unknown, warn: (line: string) => void): Run | undefined {
  const run = runNamed(String(runId));
  if (run && Date.parse(run.time) <= Date.now() + MAX_CLOCK_LEAD) return run;
  warn("the event's `runId` is not the id of a run that starts now, and is ignored");
  return undefined;
}

function runOf(triggerTime: unknown, warn: (line: string) => void): Run {
  if (triggerTime === undefined) return onDemandRun();
  const time = new Date(typeof triggerTime === "string" && /^\d{4}-\d\d-\d\dT/.test(triggerTime) ? triggerTime : "");
  if (!Number.isNaN(time.getTime())) return scheduledRun(time);
  warn("the event's `triggerTime` is no time, so this is a run on demand");
  return onDemandRun();
}

/** The runtime passes a Buffer; a string or an object that is already parsed is taken too. */
export function fieldsOf(event: unknown, name: string, warn: (line: string) => void): Fields {
  let value = event instanceof Uint8Array ? new TextDecoder().decode(event) : (event ?? {});
  if (typeof value === "string") value = parsed(value.trim() || "{}");
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  warn(`${name} is no JSON object, and is ignored`);
  return {};
}

function parsed(text: string): NonNullable<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

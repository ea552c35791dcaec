import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { InputError } from "../input/input-error.js";
import { type Call, CloudError, classify, describeCall, hasCode, NoAnswer } from "./failure.js";
import { createPacer, type Pacer } from "./pacer.js";
import type { Timing } from "./timing.js";

/** One API may not take every slot, so that its hanging holds up no other. */
const CALLS_AT_ONCE = { perApi: 16, inAll: 24 };
const MAX_RENEWALS = 3;

export interface Attempt {
  /** From 1. */
  number: number;
  timeout: number;
  /** Until the call's deadline, for an attempt that needs longer than `timeout`. */
  timeLeft: number;
}

/** Bounds, paces and retries calls. It rejects with a CloudError, or an InputError when there are no credentials. */
export type Caller = <T>(call: Call, attempt: (attempt: Attempt) => Promise<T>) => Promise<T>;

/** An unbroken run of failed attempts. */
interface Outage {
  since: number;
  last: CloudError;
}

/** The calls of one API. */
interface Lane {
  timing: Timing;
  slots: LimitFunction;
  pacer: Pacer;
  /** Calls that failed for good. */
  callsLost: number;
  outage?: Outage;
}

export interface CallerOptions {
  timing: Timing;
  /** No call outlasts this time. */
  endsAt: number;
  /** A call that is refused for an expired token is made again, after this has been told when it was sent. */
  expired?(sentAt: number): void;
}

export function createCaller({ timing: usual, endsAt, expired }: CallerOptions): Caller {
  const { timeout, patience, briefly } = usual;
  const briefTiming = { ...usual, timeout: Math.min(timeout, briefly), patience: Math.min(patience, briefly) };
  const allSlots = pLimit(CALLS_AT_ONCE.inAll);
  const lanes = new Map<string, Lane>();
  /** When the first attempt of any API failed, with nothing answered since. */
  let silentSince: number | undefined;
  let answeredAt = 0;

  function laneOf({ api, action, region, brief }: Call): Lane {
    const name = JSON.stringify([action ?? api, region, Boolean(brief)]);
    const lane = lanes.get(name) ?? {
      timing: brief ? briefTiming : usual,
      slots: pLimit(CALLS_AT_ONCE.perApi),
      pacer: createPacer(usual.paceWindow),
      callsLost: 0,
    };
    lanes.set(name, lane);
    return lane;
  }

  /**
   * Each call gets one attempt once its API has been out for as long as one call would wait, or once waiting has been in
   * vain for a full set of calls. When no API has answered for that long, it gets a few seconds: the report may yet be
   * stored, but a run's steps must not each wait in full.
   */
  function isHopeless({ timing, callsLost }: Lane, outage: Outage, spent: number): boolean {
    if (callsLost >= CALLS_AT_ONCE.perApi && outage.last.kind !== "throttled") return true;
    const since = spent >= timing.timeout / 2 ? Math.min(outage.since, silentSince ?? outage.since) : outage.since;
    return Date.now() - since >= timing.patience;
  }

  /** When those single attempts all fail as well, the rest of the queue gets none. */
  function refusal(call: Call, { timing, outage, callsLost }: Lane, deadline: number): CloudError | undefined {
    if (Date.now() >= deadline) return outOfTime(call);
    if (!outage || callsLost < CALLS_AT_ONCE.perApi) return undefined;
    if (Date.now() - outage.since < timing.patience * 1.25) return undefined;
    const detail = `${describeCall(call)}: given up, as every such call fails (${outage.last.detail})`;
    return new CloudError({ kind: outage.last.kind, detail });
  }

  function answered(lane: Lane): void {
    answeredAt = Date.now();
    silentSince = undefined;
    lane.outage = undefined;
    lane.pacer.record("answered");
  }

  async function persist<T>(
    call: Call,
    lane: Lane,
    deadline: number,
    attempt: (attempt: Attempt) => Promise<T>,
  ): Promise<T> {
    const { timing } = lane;
    let spent = 0;
    for (let number = 1; ; number += 1) {
      await lane.pacer.turn(() => !refusal(call, lane, deadline));
      let startedAt = 0;
      try {
        const result = await allSlots(() => {
          const refused = refusal(call, lane, deadline);
          if (refused) throw refused;
          startedAt = Date.now();
          const timeLeft = Math.max(1, deadline - startedAt);
          return within(timeLeft, attempt({ number, timeout: Math.min(timing.timeout, timeLeft), timeLeft }));
        });
        answered(lane);
        return result;
      } catch (thrown) {
        // Already final: a refusal from above, a function's own error, or credentials that could not be had.
        if (thrown instanceof CloudError || thrown instanceof InputError) throw thrown;
        const failure = classify(thrown, call);
        if (expired && hasCode(failure, /Token\.?Expired$/) && number <= MAX_RENEWALS) {
          expired(startedAt);
          continue;
        }
        if (failure.isFinal) {
          answered(lane);
          throw failure;
        }
        if (Date.now() >= deadline) throw outOfTime(call, failure);
        if (failure.kind === "throttled") lane.pacer.record("throttled");
        silentSince ??= Math.max(startedAt, answeredAt);
        lane.outage ??= { since: startedAt, last: failure };
        lane.outage.last = failure;
        spent += Date.now() - startedAt;
        if (spent >= timing.patience || isHopeless(lane, lane.outage, spent)) {
          lane.callsLost += 1;
          throw failure;
        }
        const jittered = timing.backoff * 2 ** Math.min(number - 1, 4) * (0.5 + Math.random() / 2);
        const wait = Math.min(Math.max(jittered, failure.retryAfter ?? 0), timing.patience - spent);
        if (Date.now() + wait >= deadline) throw outOfTime(call, failure);
        spent += wait;
        await sleep(wait);
      }
    }
  }

  return (call, attempt) => {
    const lane = laneOf(call);
    return lane.slots(() => persist(call, lane, Math.min(call.deadline ?? endsAt, endsAt), attempt));
  };
}

/** The SDKs time connecting, the reply's head and its body apart, so their own timeouts do not bound the whole. */
function within<T>(timeLeft: number, attempt: Promise<T>): Promise<T> {
  if (!Number.isFinite(timeLeft)) return attempt;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new NoAnswer()), timeLeft);
    attempt.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function outOfTime(call: Call, last?: CloudError): CloudError {
  const detail = `${last?.detail ?? describeCall(call)}: the function's time limit was near`;
  return new CloudError({ kind: "deadline", detail });
}

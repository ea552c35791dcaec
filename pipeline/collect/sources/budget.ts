// What takes calls for each user or role is read within a budget for the night.
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { CloudError, settled } from "../../cloud/failure.js";
import type { Timing } from "../../cloud/timing.js";
import { isUnknownValue } from "../../cloud/values.js";

export interface Budget {
  subjects: number;
  milliseconds: number;
  atOnce: number;
}

export interface Spent<T> {
  read: Map<string, T>;
  /** Several subjects share a failure where it was met so often that the rest were not tried. */
  failed: { subjects: string[]; error: CloudError }[];
  /** For another night. */
  left: string[];
}

const FAILURES_BEFORE_GIVING_UP = 8;
/** The longest wait between two polls, in backoffs. */
const LONGEST_POLL = 32;

/** The time at which reading stops, for its budget or for the function's time limit. */
export function endOf({ milliseconds }: Budget, deadline = Number.POSITIVE_INFINITY): number {
  return Math.min(Date.now() + milliseconds, deadline);
}

/** Reads the subjects in their order. One whose call meets the deadline is left, like those after it. */
export async function spend<T>(
  budget: Budget,
  subjects: string[],
  read: (subject: string) => Promise<T>,
): Promise<Spent<T>> {
  const answers = new Map<string, T>();
  const errors = new Map<string, CloudError>();
  // An unknown value is an answer all the same, and says nothing of the next subject.
  let isAnswering = false;
  const isHopeless = (): boolean => !isAnswering && errors.size >= FAILURES_BEFORE_GIVING_UP;

  const chosen = subjects.slice(0, budget.subjects);
  await pLimit(budget.atOnce).map(chosen, async (subject) => {
    if (isHopeless()) return;
    const answer = await settled(read(subject));
    isAnswering ||= !(answer instanceof CloudError) || isUnknownValue(answer);
    if (!(answer instanceof CloudError)) answers.set(subject, answer);
    else if (answer.kind !== "deadline") errors.set(subject, answer);
  });

  const unread = subjects.filter((subject) => !answers.has(subject));
  const failed = unread.flatMap((subject) => {
    const error = errors.get(subject);
    return error ? [{ subjects: [subject], error }] : [];
  });
  if (failed[0] && isHopeless()) return { read: answers, failed: [{ ...failed[0], subjects: unread }], left: [] };
  return { read: answers, failed, left: unread.filter((subject) => !errors.has(subject)) };
}

/** Asks until there is an answer, ever less often. Undefined when `until` comes first. */
export async function poll<T>(
  { backoff }: Timing,
  until: number,
  ask: () => Promise<T | undefined>,
): Promise<T | undefined> {
  for (let backoffs = 1; ; backoffs = Math.min(backoffs * 2, LONGEST_POLL)) {
    const answer = await ask();
    const wait = backoff * backoffs;
    if (answer !== undefined || Date.now() + wait >= until) return answer;
    await sleep(wait);
  }
}

// Tries calls with one identity, and keeps a check for each action.
import type { Check } from "../../shared/formats/checkup.js";
import type { Action } from "../cloud/actions.js";
import { isOssDisabled } from "../cloud/buckets.js";
import { CloudError, hasCode, isRefusal, settled } from "../cloud/failure.js";
import type { Listing } from "../cloud/paging.js";
import { isUnknownValue } from "../cloud/values.js";
import type { Words } from "./words.js";

/** What a call gave. With neither a value nor a failure, there is nothing to try the next call on. */
export interface Tried<T> {
  value?: T;
  failure?: CloudError;
}

export interface Trial {
  first<T>(action: Action, call: () => Promise<T>): Promise<Tried<T>>;
  /** For a call that needs what an earlier one gave. */
  next<Given, T>(action: Action, earlier: Tried<Given>, call: (given: Given) => Promise<T>): Promise<Tried<T>>;
  /** One for each of the actions. One that was never tried is skipped. */
  checks(actions: readonly Action[]): Check[];
}

/** Whose rights are tried. */
export interface Caller {
  identity: string;
  words: Words;
}

/** The call was allowed, and failed for the one thing that it was tried on. A scan passes over that. */
const ABOUT_THE_SAMPLE = /^(EntityNotExists?\.(Policy|Group|Role|User)|NoSuchBucket$|JobFailed$|\w+\.Policy\b)/;
const WORST_FIRST: Check["state"][] = ["failed", "ok", "skipped"];

export function startTrial(caller: Caller): Trial {
  const { words } = caller;
  const checks = new Map<Action, Check>();

  function note(action: Action, check: Omit<Check, "name">): void {
    const rank = (state: Check["state"] = "skipped"): number => WORST_FIRST.indexOf(state);
    if (!checks.has(action) || rank(check.state) < rank(checks.get(action)?.state))
      checks.set(action, { name: action, ...check });
  }

  async function first<T>(action: Action, call: () => Promise<T>): Promise<Tried<T>> {
    const answer = await settled(call());
    if (isOssDisabled(answer)) {
      note(action, { state: "skipped", message: words.noOss });
      return {};
    }
    if (answer instanceof CloudError && !isUnknownValue(answer) && !hasCode(answer, ABOUT_THE_SAMPLE)) {
      note(action, failedCall(answer, caller));
      return { failure: answer };
    }
    note(action, { state: "ok", message: words.works });
    return answer instanceof CloudError ? {} : { value: answer };
  }

  return {
    first,
    async next(action, { value, failure }, call) {
      if (value !== undefined) return first(action, () => call(value));
      if (failure) note(action, waitingOn(failure, [action], caller));
      return { failure };
    },
    checks: (actions) =>
      actions.map((name) => checks.get(name) ?? { name, state: "skipped", message: words.nothingToTry }),
  };
}

export function failedCall(error: CloudError, { identity, words }: Caller, resources = ["*"]): Omit<Check, "name"> {
  const { action, checkedAction, detail } = error;
  if (!action) return { state: "failed", message: detail };
  const missing = { actions: checkedAction ? [action, checkedAction] : [action], resources, identity };
  return { state: "failed", message: words.refused(detail, action, identity), missing };
}

/** For calls that cannot be tried. Behind a refusal they count as missing, so that one round of granting is enough. */
export function waitingOn(
  failure: CloudError,
  actions: Action[],
  { identity, words }: Caller,
  resources = ["*"],
): Omit<Check, "name"> {
  const { action = "", detail } = failure;
  if (!isRefusal(failure)) return { state: "skipped", message: words.waitsOnFailed(detail) };
  return { state: "failed", message: words.waitsOnRefused(action), missing: { actions, resources, identity } };
}

/** A part of what a call gave, for the next call. */
export function pick<T, Part>({ value, failure }: Tried<T>, part: (value: T) => Part | undefined): Tried<Part> {
  return { value: value === undefined ? undefined : part(value), failure };
}

/** The first that gave something, or else the first that failed. */
export function either<T>(...tried: Tried<T>[]): Tried<T> {
  return tried.find(({ value }) => value !== undefined) ?? tried.find(({ failure }) => failure) ?? {};
}

/** An entry that is not understood costs a scan that entry, and shows that the call works. */
export async function itemsOf<T>(listing: Promise<Listing<T>>): Promise<T[]> {
  const { items, failure } = await listing;
  if (failure && !isUnknownValue(failure)) throw failure;
  return items;
}

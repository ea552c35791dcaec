import { boundedCache, cached } from "../collections/cached.js";
import { type Glob, wildcard } from "./glob.js";
import { keyOfList, StringSet } from "./string-set.js";

/** Lower-casing gives the same answers as the globs do only for these characters. */
const PLAIN_TEXT = /^[\x20-\x7e\uffff]*$/;
const EVERY_ACTION = /^\*+(:\*+)?$/;

const actionGlobs = boundedCache<Glob>();
const actionSets = boundedCache<ActionSet>();

export function actionGlob(pattern: string): Glob {
  return cached(actionGlobs, pattern, () => wildcard(EVERY_ACTION.test(pattern) ? "*" : pattern, true));
}

/** Equal lists give one set. */
export function actionSet(patterns: string[], negated = false): ActionSet {
  return cached(actionSets, keyOfList(patterns, negated), () => new ActionSet([...patterns], negated));
}

export function actionsMatching(pattern: string): ActionSet {
  return actionSet([pattern]);
}

/** A set of actions. Nearly every pattern is a name, or plain text between stars, and is matched without its glob. */
export class ActionSet extends StringSet {
  /** One of its patterns is `*`, however that is spelt. */
  readonly spellsEveryAction: boolean;
  readonly #names = new Set<string>();
  /** Each pattern with a star, as the parts between its stars. */
  readonly #starred: string[][] = [];
  readonly #isPlain: boolean;

  constructor(patterns: string[], negated: boolean) {
    super(() => patterns.map(actionGlob), negated);
    this.#isPlain = patterns.every((pattern) => PLAIN_TEXT.test(pattern) && !pattern.includes("?"));
    this.spellsEveryAction = patterns.some((pattern) => EVERY_ACTION.test(pattern));
    for (const pattern of patterns) {
      if (!pattern.includes("*")) this.#names.add(pattern.toLowerCase());
      else this.#starred.push(EVERY_ACTION.test(pattern) ? ["", ""] : pattern.toLowerCase().split("*"));
    }
  }

  override has(action: string): boolean {
    return PLAIN_TEXT.test(action) ? this.hasKey(action.toLowerCase()) : super.has(action);
  }

  /** `has`, for a name that is in lower case already. */
  override hasKey(key: string): boolean {
    if (!this.#isPlain) return super.has(key);
    const matches = this.spellsEveryAction || this.#names.has(key) || this.#starred.some((parts) => fits(parts, key));
    return matches !== this.negated;
  }

  /** Whether the set lists an action by its name, given in lower case. */
  spellsOut(key: string): boolean {
    return !this.negated && this.#names.has(key);
  }

  override mayMeet(other: StringSet): boolean {
    if (this.negated || other.negated) return true;
    if (!(other instanceof ActionSet && this.#isPlain && other.#isPlain)) return super.mayMeet(other);
    for (const left of this.#starred) {
      for (const right of other.#starred) if (startAlike(left[0] as string, right[0] as string)) return true;
    }
    return this.#namesOneOf(other) || other.#namesOneOf(this);
  }

  #namesOneOf(other: ActionSet): boolean {
    for (const name of this.#names) if (other.hasKey(name)) return true;
    return false;
  }
}

function startAlike(left: string, right: string): boolean {
  return left.startsWith(right) || right.startsWith(left);
}

/** Taking each middle part at its first place never loses a match. */
function fits(parts: string[], text: string): boolean {
  const first = parts[0] as string;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts.slice(1, -1)) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  const last = parts.at(-1) as string;
  return text.length - last.length >= at && text.endsWith(last);
}

import { boundedCache, cached } from "../collections/cached.js";
import { type Glob, wildcard } from "./glob.js";
import { ALL_SERVICES, keyOfList, StringSet } from "./string-set.js";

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

const singlePatterns = boundedCache<ActionSet>();

export function actionsMatching(pattern: string): ActionSet {
  return singlePatterns.get(pattern) ?? cached(singlePatterns, pattern, () => actionSet([pattern]));
}

/** One of 30 bits, the same for every action of a service; all of them where the service is not plainly spelt. */
export function serviceBit(action: string): number {
  let hash = 0;
  for (let place = 0; place < action.length; place++) {
    const char = action.charAt(place);
    if (char === ":") break;
    if (char === "*" || char > "~") return ALL_SERVICES;
    // Bit 32 is all that tells the two cases of a letter apart.
    hash = (hash * 31 + (action.charCodeAt(place) | 32)) % 1009;
  }
  return 1 << (hash % 30);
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
    if (this.#isPlain && !negated) this.serviceBits = patterns.reduce((bits, each) => bits | serviceBit(each), 0);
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
    if (this.spellsEveryAction || (this.#names.size > 0 && this.#names.has(key))) return !this.negated;
    const starred = this.#starred;
    for (let place = 0; place < starred.length; place++)
      if (fits(starred[place] as string[], key)) return !this.negated;
    return this.negated;
  }

  override mayMeet(other: StringSet): boolean {
    if (this.negated || other.negated) return true;
    if ((this.serviceBits & other.serviceBits) === 0) return false;
    if (!(other instanceof ActionSet && this.#isPlain && other.#isPlain)) return super.mayMeet(other);
    for (const left of this.#starred) {
      for (const right of other.#starred) if (startAlike(left[0] as string, right[0] as string)) return true;
    }
    return this.#namesOneOf(other) || other.#namesOneOf(this);
  }

  #namesOneOf(other: ActionSet): boolean {
    if (this.#names.size === 0) return false;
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
  // Names that share a service differ at the far end of the start, and one character is quicker to compare than all.
  const end = first.length - 1;
  if (end >= 0 && (end >= text.length || text.charCodeAt(end) !== first.charCodeAt(end) || !text.startsWith(first)))
    return false;
  let at = first.length;
  for (let index = 1; index < parts.length - 1; index++) {
    const part = parts[index] as string;
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  const last = parts[parts.length - 1] as string;
  return text.length - last.length >= at && text.endsWith(last);
}

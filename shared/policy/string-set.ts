import { boundedCache, cached } from "../collections/cached.js";
import { type Glob, globOf, mayOverlap, type Piece, wildcard, wildcardPieces } from "./glob.js";
import { matchesAny } from "./glob-matcher.js";

export const RAM_ARN_PREFIX = "acs:ram:";

const EVERY_ARN = /^(acs|\*+)(:\*+){4}$/;

let lastId = 0;

/** The strings that match any of some globs, or none of them when negated. */
export class StringSet {
  readonly id = ++lastId;
  #globs: Glob[] | (() => Glob[]);

  /** Most sets are never searched, so their globs may be given as a function. */
  constructor(
    globs: Glob[] | (() => Glob[]),
    readonly negated = false,
  ) {
    this.#globs = globs;
  }

  get globs(): Glob[] {
    if (typeof this.#globs === "function") this.#globs = this.#globs();
    return this.#globs;
  }

  has(text: string): boolean {
    return matchesAny(this.globs, text) !== this.negated;
  }

  /** For a set that ignores case: `has`, for a text that is in lower case already. */
  hasKey(key: string): boolean {
    return this.has(key);
  }

  /** False only when no string is in both. */
  mayMeet(other: StringSet): boolean {
    if (this.negated || other.negated) return true;
    for (const left of this.globs) for (const right of other.globs) if (mayOverlap(left, right)) return true;
    return false;
  }
}

/** A set of ARNs. Names in RAM's own ARNs ignore case, so the patterns have a second reading for those. */
export class ResourceSet extends StringSet {
  readonly isEverything: boolean;
  #inRam: StringSet | undefined;

  constructor(
    readonly patterns: string[],
    negated = false,
  ) {
    super(() => patterns.map((pattern) => resourceGlob(pattern, false)), negated);
    this.isEverything = !negated && patterns.some((pattern) => pattern === "*" || EVERY_ARN.test(pattern));
  }

  get inRam(): StringSet {
    this.#inRam ??= new StringSet(() => this.patterns.map((pattern) => resourceGlob(pattern, true)), this.negated);
    return this.#inRam;
  }

  override has(arn: string): boolean {
    return this.isEverything || (arn.startsWith(RAM_ARN_PREFIX) ? this.inRam.has(arn) : super.has(arn));
  }

  override mayMeet(other: StringSet): boolean {
    return this.isEverything || (other instanceof ResourceSet && other.isEverything) || super.mayMeet(other);
  }
}

const resourceSets = boundedCache<ResourceSet>();

/** Equal lists give one set, so that what is found out about it serves every statement that spells it. */
export function resourceSet(patterns: string[], negated = false): ResourceSet {
  return cached(resourceSets, keyOfList(patterns, negated), () => new ResourceSet([...patterns], negated));
}

export function keyOfList(patterns: string[], negated: boolean): string {
  return `${negated ? "!" : ""}${JSON.stringify(patterns)}`;
}

export interface ArnFields {
  service: string;
  region: string;
  account: string;
  path: string;
}

/** The fields of an ARN, or of a pattern that has all five. */
export function arnFields(arn: string): ArnFields | undefined {
  const service = arn.indexOf(":") + 1;
  const region = service && arn.indexOf(":", service) + 1;
  const account = region && arn.indexOf(":", region) + 1;
  const path = account && arn.indexOf(":", account) + 1;
  if (!path) return undefined;
  return {
    service: arn.slice(service, region - 1),
    region: arn.slice(region, account - 1),
    account: arn.slice(account, path - 1),
    path: arn.slice(path),
  };
}

export function resourceGlob(pattern: string, caseless: boolean): Glob {
  if (EVERY_ARN.test(pattern)) return wildcard("*");
  const fields = pattern.split(":");
  if (fields.length < 5) return wildcard(pattern, caseless);
  const start = `${fields.slice(0, 4).join(":")}:`;
  return globOf([...wildcardPieces(start, false, ":"), ...pathPieces(fields.slice(4).join(":"), caseless)]);
}

function pathPieces(path: string, caseless: boolean): Piece[] {
  if (!path.startsWith("cloudbox/")) return wildcardPieces(path, caseless);
  // Stars inside a CloudBox's id stay in the id; those that end the pattern reach everything.
  const slash = path.indexOf("/", "cloudbox/".length);
  const idEnd = slash >= 0 ? slash : path.replace(/\*+$/, "").length;
  return [...wildcardPieces(path.slice(0, idEnd), caseless, "/"), ...wildcardPieces(path.slice(idEnd), caseless)];
}

// Which of the techniques' actions a statement covers, as a bit for each, since that is asked of every identity.

import type { AccountPolicy } from "../account/account.js";
import { actionNamed } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import type { StringSet } from "../policy/string-set.js";
import { TECHNIQUES, type Technique } from "./techniques.js";

export const STEP_ACTIONS = new Map(
  [...TECHNIQUES.flatMap(({ needs }) => needs.map(([name]) => name)), "ram:CreatePolicy"].map((name) => [
    name,
    actionNamed(name),
  ]),
);
const BITS = new Map([...STEP_ACTIONS.keys()].map((name, place) => [name, 1n << BigInt(place)]));
const NEEDED_BITS = TECHNIQUES.map(({ needs }) =>
  needs.reduce((bits, [name]) => bits | (BITS.get(name) as bigint), 0n),
);
const bitsOfSets = new WeakMap<StringSet, bigint>();
const MAX_REMEMBERED = 10_000;
const techniquesByBits = new Map<bigint, Candidates>();

export function bitsOf({ actions }: Clause): bigint {
  let bits: bigint | undefined;
  for (const set of actions) {
    const own = bitsOfSets.get(set) ?? bitsOfSet(set);
    bits = bits === undefined ? own : bits & own;
  }
  return bits as bigint;
}

function bitsOfSet(set: StringSet): bigint {
  let bits = 0n;
  STEP_ACTIONS.forEach(({ key, serviceBit }, name) => {
    if (set.serviceBits & serviceBit && set.hasKey(key)) bits |= BITS.get(name) as bigint;
  });
  bitsOfSets.set(set, bits);
  return bits;
}

export function servesAStep(clause: Clause): boolean {
  return bitsOf(clause) !== 0n;
}

const serving = new WeakMap<AccountPolicy, Clause[]>();

export function servingAllowsOf(policy: AccountPolicy): Clause[] {
  return serving.get(policy) ?? findServingAllows(policy);
}

function findServingAllows(policy: AccountPolicy): Clause[] {
  const allows = clausesWith("Allow", policy.parsed).filter(servesAStep);
  serving.set(policy, allows);
  return allows;
}

/** Some techniques in their order, and apart by their effect. */
export interface Candidates {
  all: Technique[];
  places: Map<Technique, number>;
  byEffect: Map<Technique["effect"], Technique[]>;
}

/** The techniques whose every action is among the bits. */
export function techniquesWithin(bits: bigint): Candidates {
  if (techniquesByBits.size >= MAX_REMEMBERED) techniquesByBits.clear();
  return cached(techniquesByBits, bits, () => {
    const lacking = ~bits;
    const all = TECHNIQUES.filter((_, place) => ((NEEDED_BITS[place] as bigint) & lacking) === 0n);
    const byEffect: Candidates["byEffect"] = new Map();
    for (const each of all) cached(byEffect, each.effect, (): Technique[] => []).push(each);
    return { all, places: new Map(all.map((each, place) => [each, place])), byEffect };
  });
}

import { cached } from "../collections/cached.js";
import { distinctSorted } from "../formats/text-order.js";
import { type Identity, isExpected } from "./account.js";

/** What findings ask of a list of holders. */
export interface Census {
  /** Sorted, and without stand-ins. */
  names: string[];
  /** How many make requests of their own: no group, and none of Alibaba Cloud's own roles. */
  callers: number;
  hasExpected: boolean;
}

const known = new WeakMap<Identity[], Census>();

/** A policy and most of its findings share one list, which is gone through once and must not change after that. */
export function censusOf(holders: Identity[]): Census {
  return holders.length > 1 ? cached(known, holders, () => count(holders)) : count(holders);
}

/** A copy, since it goes into a report, whose reader may change it. */
export function namesOf(identities: Identity[]): string[] {
  return censusOf(identities).names.slice();
}

function count(holders: Identity[]): Census {
  const names: string[] = [];
  let callers = 0;
  let hasExpected = false;
  for (let place = 0; place < holders.length; place++) {
    const holder = holders[place] as Identity;
    if (holder.kind !== "stand-in") names.push(holder.name);
    if (isExpected(holder)) hasExpected = true;
    else if (holder.kind !== "group") callers++;
  }
  return { names: distinctSorted(names), callers, hasExpected };
}

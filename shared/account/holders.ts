import { distinctSorted } from "../formats/text-order.js";
import type { Identity } from "./account.js";
import { isExpected } from "./account.js";

/** Sorted, and without stand-ins. */
export function namesOf(identities: readonly Identity[]): string[] {
  return distinctSorted(identities.filter(({ kind }) => kind !== "stand-in").map(({ name }) => name));
}

/** Those who make requests of their own: no group, and none of Alibaba Cloud's own roles. */
export function callersAmong(holders: readonly Identity[]): Identity[] {
  return holders.filter((holder) => holder.kind !== "group" && !isExpected(holder));
}

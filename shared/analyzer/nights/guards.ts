import type { Identity } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { knownText } from "../../account/document.js";
import { widenMalformedArns } from "../../catalog/malformed-arns.js";
import { actionMeant } from "../../catalog/spelling.js";
import { cached } from "../../collections/cached.js";
import { clausesWith } from "../../policy/clause.js";
import type { Policy, Statement } from "../../policy/policy.js";
import { comparePolicies } from "../../questions/compare.js";

/** Nights are compared as written, so that correcting a malformed ARN shows as the change that it is. */
export function textOf(document: Document | undefined): Policy | undefined {
  return document && (document.written ?? knownText(document));
}

/** Without the misspelt and malformed parts of its Denies. They guard nothing, so correcting one weakens nothing. */
export function withoutDeadDenies(policy: Policy): Policy {
  const spelledRight = (statement: Statement): Statement[] => {
    const { effect, actions } = statement;
    if (effect === "Allow" || actions.negated) return [statement];
    const patterns = actions.patterns.filter(({ text }) => !actionMeant(text));
    return patterns.length > 0 ? [{ ...statement, actions: { ...actions, patterns } }] : [];
  };
  const { statements } = widenMalformedArns(policy, { id: "*", source: "account" });
  return { ...policy, statements: statements.flatMap(spelledRight) };
}

export function hasDenies(policy: Policy | undefined): boolean {
  return clausesWith("Deny", policy).length > 0;
}

export function deniesAlone(policy: Policy): Policy {
  return {
    ...policy,
    statements: withoutDeadDenies(policy).statements.filter(({ effect }) => effect === "Deny"),
  };
}

/** Whether some request that can exist, and that the Denies of `before` refuse, gets past those of `after`. */
export function isWeakened(before: Policy[], after: Policy[]): boolean {
  if (!before.some(hasDenies)) return false;
  const { weakened, cannotExist, undecided } = comparePolicies(before.map(deniesAlone), after.map(deniesAlone));
  return undecided.includes("weakened") || (weakened !== undefined && !cannotExist.includes("weakened"));
}

/** The Denies that bind an identity at account scope. The same texts give the same list, on either night. */
export function createGuards(): (identity: Identity) => Policy[] {
  const numbers = new Map<string, number>();
  const lists = new Map<string, Policy[]>();
  const known = new Map<Identity, Policy[]>();

  return (identity) =>
    cached(known, identity, () => {
      const held = identity.holdings.filter(({ policy, resourceGroup }) => !resourceGroup && hasDenies(textOf(policy)));
      const policies = [...new Set(held.map(({ policy }) => textOf(policy) as Policy))];
      const texts = policies.map(({ text }) => cached(numbers, text, () => numbers.size));
      return cached(lists, String(texts.sort()), () => policies.map(deniesAlone));
    });
}

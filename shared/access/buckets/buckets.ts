import { type Account, type Bucket, clausesWith, type Identity } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Clause } from "../../policy/clause.js";
import type { Policy } from "../../policy/policy.js";
import { createLevels, type Level } from "../control-policies.js";
import type { Register } from "../tailor.js";
import type { BucketRules, BucketTerms } from "./bucket-policy.js";

/** What binds or entitles an identity without being its own: control policies, and buckets' policies and ACLs. */
export interface Outside {
  levels: Level[];
  buckets: BucketTerms[];
  /** No holder can remove these. */
  guards: Clause[];
  /** What buckets allow to the identity by name. */
  allows: Clause[];
  /** What they allow to anyone. */
  anyones: Clause[];
}

export const NOTHING_OUTSIDE: Outside = { levels: [], buckets: [], guards: [], allows: [], anyones: [] };

/** Identities that fare alike share one result. */
export function createOutside(
  account: Account,
  buckets: BucketRules[],
  register: Register,
): (identity: Identity) => Outside {
  if (!account.levels?.length && buckets.length === 0) return () => NOTHING_OUTSIDE;
  const levelsOf = createLevels(account, register);
  const numbers = new Map<object, number>();
  const numberOf = (part: object): number => cached(numbers, part, () => numbers.size);
  const [byName, byParts] = [new Map<string, Outside>(), new Map<string, Outside>()];
  // Most identities are named by no bucket, so the buckets are read once for all users and once for each role.
  const named = new Set(buckets.flatMap(({ bucket }) => principalsIn(bucket)));
  const byArn = buckets.some(({ bucket }) => /acs:principalarn/i.test(bucket.parsed?.text ?? ""));
  const namesRoles = [...named].some((principal) => principal.startsWith("arn:sts:"));
  const termsByCaller = new Map<string, { terms: BucketTerms[]; key: string }>();
  const impersonal = new Map<BucketRules, BucketTerms>();

  function termsOf(identity: Identity): { terms: BucketTerms[]; key: string } {
    const isNamed = byArn || named.has(identity.id ?? "") || (identity.kind === "role" && namesRoles);
    return cached(termsByCaller, isNamed ? identity.name : identity.kind, () => {
      const terms = buckets.map((rules) =>
        rules.isImpersonal ? cached(impersonal, rules, () => rules.forIdentity(identity)) : rules.forIdentity(identity),
      );
      return { terms, key: terms.flatMap(({ own, anyones }) => [...own, ...anyones].map(numberOf)).join() };
    });
  }

  return (identity) =>
    cached(byName, identity.name, () => {
      const levels = levelsOf(identity);
      const { terms, key } = termsOf(identity);
      return cached(byParts, `${levels.map(numberOf)} ${key}`, () => {
        const own = terms.flatMap((each) => each.own);
        const allowsIn = (policies: Policy[]): Clause[] => policies.flatMap((policy) => clausesWith("Allow", policy));
        return {
          levels,
          buckets: terms,
          guards: [...levels.flatMap((level) => level.guards), ...own.flatMap((policy) => clausesWith("Deny", policy))],
          allows: allowsIn(own),
          anyones: allowsIn(terms.flatMap((each) => each.anyones)),
        };
      });
    });
}

/** Each principal that a bucket's policy names, as it spells them. */
export function principalsIn(bucket: Bucket): string[] {
  return distinctSorted(
    bucket.parsed?.statements.flatMap(({ principals }) => principals.map(({ name }) => name.text)) ?? [],
  );
}

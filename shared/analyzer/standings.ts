import type { Clause } from "../policy/clause.js";
import { mayOverlap } from "../policy/glob.js";
import type { StringSet } from "../policy/string-set.js";
import { Access } from "./access/access.js";
import type { Reasoner } from "./access/reasoner.js";
import { type AccountPolicy, binds, clausesWith, deniesOf, type Identity } from "./account.js";

/** Holders for whom a policy means the same, because the Denies that could touch it are the same. */
export interface Standing {
  access: Access;
  holders: Identity[];
}

function setsMayOverlap(a: StringSet, b: StringSet): boolean {
  return a.negated || b.negated || a.globs.some((left) => b.globs.some((right) => mayOverlap(left, right)));
}

function mayTouch(deny: Clause, allow: Clause): boolean {
  return (
    setsMayOverlap(deny.resources, allow.resources) &&
    setsMayOverlap(deny.actions[0] as StringSet, allow.actions[0] as StringSet)
  );
}

export function standingsOf(policy: AccountPolicy, holders: Identity[], reasoner: Reasoner): Standing[] {
  const allows = clausesWith("Allow", policy.parsed);
  if (allows.length === 0) return [];
  const touching = new Map<AccountPolicy, Clause[]>();
  const touchingFrom = (other: AccountPolicy): Clause[] => {
    const denies =
      touching.get(other) ?? deniesOf(other).filter((deny) => allows.some((allow) => mayTouch(deny, allow)));
    touching.set(other, denies);
    return denies;
  };
  const standings = new Map<string, Standing>();
  for (const holder of holders) {
    const scopes = new Set(holder.holdings.filter((each) => each.policy === policy).map((each) => each.resourceGroup));
    for (const scope of scopes.has(null) ? [null] : scopes) {
      const found = holder.holdings.flatMap((each) => (binds(each, scope) ? touchingFrom(each.policy) : []));
      const denies = [...new Set(found)].sort((a, b) => a.id - b.id);
      const key = `${denies.map((deny) => deny.id)} ${scope}`;
      if (!standings.get(key)?.holders.push(holder)) {
        standings.set(key, { access: new Access(reasoner, allows, denies, scope), holders: [holder] });
      }
    }
  }
  return [...standings.values()];
}

/** All that an identity holds at account scope, or in one resource group. */
export function accessOf(
  identity: Pick<Identity, "holdings">,
  reasoner: Reasoner,
  scope: string | null = null,
): Access {
  const { holdings } = identity;
  const allows = holdings.flatMap((each) =>
    each.resourceGroup === scope ? clausesWith("Allow", each.policy.parsed) : [],
  );
  const denies = holdings.flatMap((each) => (binds(each, scope) ? deniesOf(each.policy) : []));
  return new Access(
    reasoner,
    [...new Set(allows)],
    [...new Set(denies)].sort((a, b) => a.id - b.id),
    scope,
  );
}

export function scopesHeld(identity: Identity): (string | null)[] {
  return [...new Set([null, ...identity.holdings.map((holding) => holding.resourceGroup)])];
}

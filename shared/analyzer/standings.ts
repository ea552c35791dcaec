import { cached } from "../policy/cached.js";
import { type Clause, textsOf } from "../policy/clause.js";
import { describeCondition } from "../policy/condition.js";
import { mayOverlap } from "../policy/glob.js";
import type { StringSet } from "../policy/string-set.js";
import { Access } from "./access/access.js";
import type { Reasoner } from "./access/reasoner.js";
import { type AccountPolicy, binds, clausesWith, deniesOf, type Holding, type Identity } from "./account.js";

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

const guardsHeld = new WeakMap<Identity, Holding[]>();

/** Guards are often copied from policy to policy; copies mean the same, so they get one number. */
export function createGuardNumbers(): (deny: Clause) => number {
  const [byText, byClause] = [new Map<string, number>(), new Map<Clause, number>()];
  const textOf = ({ statement: { actions, resources, conditions }, doubts }: Clause): string =>
    JSON.stringify([
      actions.negated,
      textsOf(actions),
      resources.negated,
      textsOf(resources),
      conditions.map(describeCondition),
      doubts,
    ]);
  return (deny) => cached(byClause, deny, () => cached(byText, textOf(deny), () => byText.size));
}

export function standingsOf(
  policy: AccountPolicy,
  holders: Identity[],
  reasoner: Reasoner,
  numberOf: (deny: Clause) => number,
): Standing[] {
  const allows = clausesWith("Allow", policy.parsed);
  if (allows.length === 0) return [];
  const touching = new Map<AccountPolicy, Clause[]>();
  const standings = new Map<string, Standing>();
  for (const holder of holders) {
    const guards = cached(guardsHeld, holder, () => holder.holdings.filter((each) => deniesOf(each.policy).length > 0));
    const scopes = holder.holdings.filter((each) => each.policy === policy).map((each) => each.resourceGroup);
    for (const scope of scopes.includes(null) ? [null] : new Set(scopes)) {
      const denies = guards
        .filter((guard) => binds(guard, scope))
        .flatMap(({ policy: other }) =>
          cached(touching, other, () =>
            deniesOf(other).filter((deny) => allows.some((allow) => mayTouch(deny, allow))),
          ),
        );
      const key = `${[...new Set(denies.map(numberOf))].sort()} ${scope}`;
      cached(
        standings,
        key,
        (): Standing => ({ access: new Access(reasoner, allows, inOrder(denies), scope), holders: [] }),
      ).holders.push(holder);
    }
  }
  return [...standings.values()];
}

function inOrder(clauses: Clause[]): Clause[] {
  return [...new Set(clauses)].sort((a, b) => a.id - b.id);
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
  return new Access(reasoner, [...new Set(allows)], inOrder(denies), scope);
}

export function scopesHeld(identity: Identity): (string | null)[] {
  return [...new Set([null, ...identity.holdings.map((holding) => holding.resourceGroup)])];
}

import { type AccountPolicy, clausesWith, type Holding, type Identity } from "../account/account.js";
import { deniesAmong, inOrder } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { type Clause, meaningOf } from "../policy/clause.js";
import { touching } from "../policy/clause-index.js";
import type { Statement } from "../policy/policy.js";
import { Access } from "./access.js";
import type { Reasoner } from "./reasoner.js";

/** Holders for whom a policy means the same, because the Denies that could touch it are the same. */
export interface Cohort {
  access: Access;
  holders: Identity[];
  /** Those of the Denies that come from control policies and buckets. */
  outside: Clause[];
}

/** The guards that bind a holder: the holdings with a Deny, and those from outside. */
export interface Guards {
  holdings: Holding[];
  outside: Clause[];
  /** The holdings' Denies that bind a grant at account scope, and those with the ones from outside. */
  own: Clause[];
  atAccountScope: Clause[];
}

/** Groups the holders of each policy by the Denies that could touch it. Equal guards must be one object. */
export function createCohorts(
  reasoner: Reasoner,
  guardsOf: (holder: Identity) => Guards,
): (policy: AccountPolicy, holders: Identity[]) => Cohort[] {
  // Guards are often copied from policy to policy; copies mean the same, so they get one number.
  const [numbersByMeaning, numbers] = [new Map<string | Clause, number>(), new Map<Clause, number>()];
  const numberOf = (deny: Clause): number =>
    numbers.get(deny) ??
    cached(numbers, deny, () =>
      cached(numbersByMeaning, deny.unless ? deny : meaningOf(deny), () => numbersByMeaning.size),
    );

  const touchedBy = new Map<Statement[] | undefined, Map<Clause, boolean>>();

  return (policy, holders) => {
    const allows = clausesWith("Allow", policy.parsed);
    if (allows.length === 0) return [];
    // Policies with the same text share their statements.
    const touched = cached(touchedBy, policy.parsed?.statements, () => new Map<Clause, boolean>());
    const touches = (deny: Clause): boolean =>
      touched.get(deny) ?? cached(touched, deny, () => touching(allows, deny).length > 0);
    const touchingOutside = new Map<Clause[], Clause[]>();
    const findOutside = (all: Clause[]): Clause[] => cached(touchingOutside, all, () => all.filter(touches));
    const byDenies = new Trie<Cohort>();
    const cohorts: Cohort[] = [];

    function cohortUnder(guards: Guards, scope: string | null): Cohort {
      const own = (scope === null ? guards.own : deniesAmong(guards.holdings, scope)).filter(touches);
      const outside = touchingOutside.get(guards.outside) ?? findOutside(guards.outside);
      let node = byDenies.at(scope);
      if (own.length === 1) node = node.at(numberOf(own[0] as Clause));
      if (own.length > 1) for (const number of new Set(own.map(numberOf).sort((a, b) => a - b))) node = node.at(number);
      for (const deny of outside) node = node.at(deny);
      if (!node.value) {
        node.value = {
          access: new Access(reasoner, allows, inOrder([...own, ...outside]), scope),
          holders: [],
          outside,
        };
        cohorts.push(node.value);
      }
      return node.value;
    }

    const isScoped = policy.attachments.some(({ resourceGroup }) => resourceGroup !== null);
    const atAccountScope = new Map<Guards, Cohort>();
    for (const holder of holders) {
      const guards = guardsOf(holder);
      const scopes = isScoped && resourceGroupsOnly(holder, policy);
      if (scopes) {
        for (const scope of scopes) cohortUnder(guards, scope).holders.push(holder);
        continue;
      }
      let cohort = atAccountScope.get(guards);
      if (!cohort) {
        cohort = cohortUnder(guards, null);
        atAccountScope.set(guards, cohort);
      }
      cohort.holders.push(holder);
    }
    return cohorts.sort(leastRestrictedFirst);
  };
}

/** The resource groups in which a holder has a policy, unless it has it at account scope. */
function resourceGroupsOnly({ holdings }: Identity, policy: AccountPolicy): string[] | undefined {
  const scopes: string[] = [];
  for (let place = 0; place < holdings.length; place++) {
    const { policy: held, resourceGroup } = holdings[place] as Holding;
    if (held !== policy) continue;
    if (resourceGroup === null) return undefined;
    if (!scopes.includes(resourceGroup)) scopes.push(resourceGroup);
  }
  return scopes;
}

function leastRestrictedFirst({ access: a }: Cohort, { access: b }: Cohort): number {
  return Number(a.resourceGroup !== null) - Number(b.resourceGroup !== null) || a.denies.length - b.denies.length;
}

import type { AccountPolicy, Identity } from "../account/account.js";
import { inOrder } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith, meaningOf } from "../policy/clause.js";
import { touching } from "../policy/clause-index.js";
import { Access } from "./access.js";
import type { Guards, HolderGuards } from "./guards.js";
import type { Reasoner } from "./reasoner.js";
import type { ResourcePolicy } from "./resource-policy.js";

/** Holders for whom a policy means the same, because the Denies that could touch it are the same. */
export interface Cohort {
  access: Access;
  holders: Identity[];
  /** Those of the Denies that are not the holders' own: control policies', buckets' and trust policies'. */
  imposed: Clause[];
}

/** Groups the holders of each policy by the Denies that could touch it. */
export function createCohorts(
  reasoner: Reasoner,
  guards: Guards,
): (policy: AccountPolicy, holders: Identity[]) => Cohort[] {
  // Guards are often copied from policy to policy; copies mean the same, so they get one number.
  const [numbersByMeaning, numbers] = [new Map<string, number>(), new Map<Clause, number>()];
  const numberOf = (deny: Clause): number =>
    cached(numbers, deny, () => cached(numbersByMeaning, meaningOf(deny), () => numbersByMeaning.size));

  // A Deny of all but some resources leaves an Allow nothing but those, however wide the Allow is.
  const spared = new Map<HolderGuards, ResourcePolicy[]>();
  const sparedBy = (own: HolderGuards): ResourcePolicy[] =>
    cached(spared, own, () =>
      guards.singledOutBy(own.atAccountScope.flatMap((deny) => deny.unless ?? (deny.resources.negated ? deny : []))),
    );

  return (policy, holders) => {
    const allows = clausesWith("Allow", policy.parsed);
    if (allows.length === 0) return [];
    const touched = new Map<Clause, boolean>();
    const touches = (deny: Clause): boolean => cached(touched, deny, () => touching(allows, deny).length > 0);
    const named = guards.singledOutBy(allows);
    const isImpersonal = named.every(({ isPersonal }) => !isPersonal);
    const byDenies = new Trie<Cohort>();
    const cohorts: Cohort[] = [];

    function cohortOf(holder: Identity, scope: string | null): Cohort {
      const own = guards.of(holder);
      const listed = sparedBy(own).length > 0 ? [...new Set([...named, ...sparedBy(own)])] : named;
      const imposed = [...own.control, ...listed.flatMap((each) => each.guardsOn(holder))].filter(touches);
      const denies = guards.on(holder, scope).filter((deny) => touches(deny) && !own.control.includes(deny));
      const meanings = [...new Set(denies.map(numberOf))].sort((a, b) => a - b);
      return byDenies
        .at(scope)
        .along(meanings)
        .along(imposed)
        .remember(() => {
          const all = inOrder([...denies, ...imposed]);
          const access = new Access(reasoner, allows, all, scope, guards.ofResources(holder, listed));
          const cohort: Cohort = { access, holders: [], imposed };
          cohorts.push(cohort);
          return cohort;
        });
    }

    const isScoped = policy.attachments.some(({ resourceGroup }) => resourceGroup !== null);
    const byGuards = new Map<HolderGuards, Cohort>();
    for (const holder of holders) {
      const own = guards.of(holder);
      const scopes = isScoped ? scopesOf(holder, policy) : [null];
      // A bucket or a role may tell apart holders whose own guards are the same.
      const isShared = scopes.includes(null) && isImpersonal && sparedBy(own).length === 0;
      if (isShared) cached(byGuards, own, () => cohortOf(holder, null)).holders.push(holder);
      else for (const scope of scopes) cohortOf(holder, scope).holders.push(holder);
    }
    return cohorts.sort(leastRestrictedFirst);
  };
}

/** The account scope if a holder has a policy there, and otherwise each resource group in which it has it. */
function scopesOf({ holdings }: Identity, policy: AccountPolicy): (string | null)[] {
  const scopes = holdings.filter((each) => each.policy === policy).map(({ resourceGroup }) => resourceGroup);
  return scopes.includes(null) ? [null] : [...new Set(scopes)];
}

function leastRestrictedFirst({ access: a }: Cohort, { access: b }: Cohort): number {
  return Number(a.resourceGroup !== null) - Number(b.resourceGroup !== null) || a.denies.length - b.denies.length;
}

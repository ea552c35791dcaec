import type { Access, Grant } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import { type AccountPolicy, type Identity, isExpected } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { isSubset } from "../../collections/is-subset.js";
import { Trie } from "../../collections/trie.js";
import { lowered } from "../../formats/vocabulary.js";
import type { Clause } from "../../policy/clause.js";
import type { Audit } from "../audit.js";
import { noteImposedGuards } from "./guarded-by.js";
import type { GrantRule, Risk } from "./risks.js";

/** A cohort for which the rule has risks. They are left out where a less restricted cohort has them all. */
export interface Affected<Kind> extends Cohort {
  risks: Risk<Kind>[];
}

/** What one rule keeps from policy to policy. */
export interface Memory {
  /** Whether some statements give a risk under some Denies. */
  known: Trie<boolean>;
  /** The policies of those identities for whom the rule says nothing. */
  heldBySpared: Set<AccountPolicy>;
}

export function newMemory<Kind>({ spares }: GrantRule<Kind>, audit: Audit): Memory {
  const spared = spares ? audit.account.identities.filter((identity) => spares(identity, audit)) : [];
  return {
    known: new Trie(),
    heldBySpared: new Set(spared.flatMap(({ holdings }) => holdings).map(({ policy }) => policy)),
  };
}

export function fires<Kind>(rule: GrantRule<Kind>, access: Access, audit: Audit): boolean {
  return !rule.judge(access, audit)[Symbol.iterator]().next().done;
}

/**
 * More Denies only take risks away. So the least restricted cohorts are judged in full, and of one that is under all
 * the Denies of such a cohort it is only asked whether any risk is left.
 */
export function judgeCohorts<Kind>(
  rule: GrantRule<Kind>,
  policy: AccountPolicy,
  audit: Audit,
  { known, heldBySpared }: Memory,
): Affected<Kind>[] {
  const { permissions } = audit;
  const limitedByTag = new Map<Affected<Kind>, ((holder: Identity) => boolean)[]>();
  const judgedInFull: Affected<Kind>[] = [];

  // Documents of the same text share their statements, so one answer serves them all.
  // The scope plays no part: it only weighs risks, once they are found.
  function remembered({ denies }: Access): Trie<boolean> {
    return known.at(policy.text).along(denies.map(({ statement }) => statement));
  }

  function hasRisk(access: Access): boolean {
    return remembered(access).remember(() => fires(rule, access, audit));
  }

  function risksFor(access: Access): Risk<Kind>[] {
    const answer = remembered(access);
    const risks = answer.value === false ? [] : [...rule.judge(access, audit)];
    answer.value = risks.length > 0;
    return risks;
  }

  function answersFor(fewer: Affected<Kind>, access: Access, holders: Identity[]): boolean {
    const isWider =
      (fewer.access.resourceGroup === null || fewer.access.resourceGroup === access.resourceGroup) &&
      isSubset(fewer.access.denies, access.denies);
    if (!isWider || access.asksMoreThan(fewer.access) || rule.gainsFromDenies?.(fewer.access, access)) return false;
    // A risk weighs more for a holder who can lift its tag limit, and nothing for one of Alibaba Cloud's own roles.
    const limits = cached(limitedByTag, fewer, () => tagLimitsOf(fewer).map((grant) => audit.retaggers.mayTag(grant)));
    return !fewer.holders.every(isExpected) && !limits.some((mayLift) => holders.some(mayLift));
  }

  function judge(cohort: Cohort, holders: Identity[]): Affected<Kind> | undefined {
    const { access, imposed } = cohort;
    const fewer = judgedInFull.find((each) => answersFor(each, access, holders));
    if (fewer && fewer.risks.length > 0 && hasRisk(access)) return { access, holders, imposed, risks: [] };
    if (!fewer) {
      const judged = { access, holders, imposed, risks: weighed(risksFor(access), holders, audit) };
      judgedInFull.push(judged);
      if (judged.risks.length > 0) return judged;
    }
    if (imposed.length > 0) noteImposedGuards(rule.id, policy, cohort, (each) => fires(rule, each, audit), audit);
    return undefined;
  }

  const isHeldBySpared = heldBySpared.has(policy);
  const isJudged = (holder: Identity): boolean => !rule.spares?.(holder, audit);
  return permissions.cohorts(policy).flatMap((cohort) => {
    if (cohort.imposed.length === 0 && rule.mayConcern?.(cohort.access, audit) === false) return [];
    // A stand-in is not among the account's identities.
    const maySpare = isHeldBySpared || cohort.holders[0]?.kind === "stand-in";
    const holders = maySpare ? cohort.holders.filter(isJudged) : cohort.holders;
    if (holders.length === 0) return [];
    return permissions.attempt(rule.id, policy.subject, () => judge(cohort, holders)) ?? [];
  });
}

/** One grant for each statement and service whose tag limit none of the cohort's holders can lift. */
function tagLimitsOf<Kind>({ risks }: Affected<Kind>): Grant[] {
  const limits = risks.filter(({ grant, retaggedBy }) => grant.tagged && !retaggedBy).map(({ grant }) => grant);
  const isAlike = (a: Grant, b: Grant | undefined): boolean =>
    a.clause === b?.clause && a.action.service === b.action.service;
  return limits.filter((grant, place) => !isAlike(grant, limits[place - 1]));
}

/** One severity lower in a resource group, or under a tag limit that no holder can lift. */
function weighed<Kind>(risks: Risk<Kind>[], holders: Identity[], audit: Audit): Risk<Kind>[] {
  if (!risks.some(({ grant }) => grant.tagged || grant.access.resourceGroup)) return risks;
  const retaggers = new Map<Clause, Map<string, Identity | null>>();
  const retaggerOf = (grant: Grant): Identity | null =>
    cached(
      cached(retaggers, grant.clause, () => new Map<string, Identity | null>()),
      grant.action.service,
      () => audit.retaggers.firstAmong(holders, grant) ?? null,
    );
  for (const risk of risks) {
    const { tagged, access } = risk.grant;
    if (tagged) risk.retaggedBy = retaggerOf(risk.grant) ?? undefined;
    if (access.resourceGroup || (tagged && !risk.retaggedBy)) risk.severity = lowered(risk.severity);
  }
  return risks;
}

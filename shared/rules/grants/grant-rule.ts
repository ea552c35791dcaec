import type { Access } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import { actionSpan, byDanger, exampleOf } from "../../access/example.js";
import { type AccountPolicy, type Identity, isExpected } from "../../account/account.js";
import { locate } from "../../account/document.js";
import type { Action } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import { isSubset } from "../../collections/is-subset.js";
import type { Location } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import { distinctSorted } from "../../formats/text-order.js";
import { compareSeverity } from "../../formats/vocabulary.js";
import type { Clause } from "../../policy/clause.js";
import type { Span } from "../../policy/policy.js";
import type { Audit } from "../audit.js";
import { provedFix } from "../fixes/offered-deny.js";
import { COMMON_MESSAGES } from "../messages.js";
import { aboutPolicy, advice, type Draft, type Rule } from "../rule.js";
import { type Affected, fires, judgeCohorts, newMemory } from "./judge-cohorts.js";
import type { GrantRule, Risk, Risks } from "./risks.js";

const MAX_CAUSES_PER_STATEMENT = 12;

/** A rule about what a policy grants, asked once for each set of Denies among its holders. */
export function grantRule<Kind = undefined>(rule: GrantRule<Kind>): Rule {
  return {
    guide: rule.guide,
    tracking: rule.tracking,
    task: rule.task,
    check(audit) {
      const memory = newMemory(rule, audit);
      return audit.judged.flatMap((policy) => {
        const affected = judgeCohorts(rule, policy, audit, memory);
        return audit.permissions.attempt(rule.id, policy.subject, () => draftFor(rule, policy, affected, audit)) ?? [];
      });
    },
  };
}

function draftFor<Kind>(
  rule: GrantRule<Kind>,
  policy: AccountPolicy,
  affected: Affected<Kind>[],
  audit: Audit,
): Draft | undefined {
  const { language } = audit;
  // What Alibaba Cloud's own roles hold sets neither the severity nor the words, unless nobody else holds it.
  const ordinary = affected.filter(({ holders }) => !holders.every(isExpected));
  const risks = gravestFirst(ordinary.length > 0 ? ordinary : affected, audit);
  if (!risks) return undefined;

  const [lead] = risks;
  const { holders } = affected.find(({ access }) => access === lead.grant.access) as Cohort;
  const exampleHolder =
    lead.retaggedBy ?? holders.find((each) => each.kind !== "group" && !isExpected(each)) ?? holders[0];
  const explained = rule.explain(risks, audit, {
    policy,
    holder: affected.length > 1 ? exampleHolder?.name : undefined,
  });
  const clears = (denies: Clause[]): boolean =>
    leastDenied(affected).every(
      (access) => !fires(rule, access.with({ denies: [...access.denies, ...denies] }), audit),
    );
  const offered =
    explained.offer && ordinary.length > 0 && !audit.permissions.isUnheld(policy)
      ? provedFix(explained.offer, policy, affected, clears, audit)
      : undefined;
  return aboutPolicy(audit, policy, {
    severity: lead.severity,
    message: withLimits(explained.message, lead, language),
    holders: holdersIn(affected, policy, audit),
    locations: causes(rule, risks),
    example: exampleOf(explained.example ?? lead.grant, explained.stated),
    exampleHolder,
    actions: explained.actions ?? distinctSorted(risks.map(({ grant }) => grant.action.label)),
    fix: offered ?? advice(explained.advice, explained.where),
  });
}

/** Each holder once, though it may be in a cohort for each of its resource groups. Mostly that is all the policy's. */
function holdersIn(affected: Cohort[], policy: AccountPolicy, { permissions }: Audit): Identity[] {
  const places = (cohorts: Cohort[]): number => cohorts.reduce((sum, { holders }) => sum + holders.length, 0);
  if (places(affected) === places(permissions.cohorts(policy))) return permissions.holdersOf(policy);
  return [...new Set(affected.flatMap((cohort) => cohort.holders))];
}

/** One risk for each statement and action. `cohorts` come with the least restricted first. */
function gravestFirst<Kind>(cohorts: Affected<Kind>[], { permissions }: Audit): Risks<Kind> | undefined {
  const all = cohorts.flatMap((cohort) => cohort.risks);
  if (all.length === 0) return undefined;
  const gravest = new Map<Clause, Map<Action, Risk<Kind>>>();
  for (const risk of all) {
    const { clause, action } = risk.grant;
    const byAction = cached(gravest, clause, () => new Map<Action, Risk<Kind>>());
    const known = byAction.get(action);
    if (!known || compareSeverity(risk.severity, known.severity) < 0) byAction.set(action, risk);
  }
  const places = new Map(cohorts.map(({ access }, place) => [access, place]));
  const byCohort = (a: Access, b: Access): number => (places.get(a) as number) - (places.get(b) as number);
  const order = byDanger(permissions.isProtected);
  return [...gravest.values()]
    .flatMap((byAction) => [...byAction.values()])
    .sort(
      (a, b) =>
        compareSeverity(a.severity, b.severity) ||
        byCohort(a.grant.access, b.grant.access) ||
        order(a.grant.action, b.grant.action),
    ) as Risks<Kind>;
}

function withLimits<Kind>(message: string, { grant, retaggedBy }: Risk<Kind>, language: Language): string {
  const { narrowed, retagged } = COMMON_MESSAGES[language];
  if (grant.access.resourceGroup) return narrowed(message, grant.access.resourceGroup);
  if (retaggedBy) return retagged(message, retaggedBy.name || undefined);
  return grant.tagged ? narrowed(message, null) : message;
}

/** A fix that works under some Denies works under more, so it is tried only where no other holder has fewer. */
function leastDenied(cohorts: Cohort[]): Access[] {
  const least: Access[] = [];
  for (const { access } of cohorts.toSorted((a, b) => a.access.denies.length - b.access.denies.length)) {
    if (!least.some((other) => isSubset(other.denies, access.denies))) least.push(access);
  }
  return least;
}

function causes<Kind>(rule: GrantRule<Kind>, risks: Risk<Kind>[]): Location[] {
  const found = new Map<Span, Clause>();
  const counts = new Map<Clause, number>();
  for (const risk of risks) {
    const count = counts.get(risk.grant.clause) ?? 0;
    if (count >= MAX_CAUSES_PER_STATEMENT) continue;
    counts.set(risk.grant.clause, count + 1);
    const [clause, span] = rule.cause?.(risk) ?? [risk.grant.clause, actionSpan(risk.grant)];
    found.set(span, clause);
  }
  return [...found.keys()].map((span) => locate(found.get(span) as Clause, span));
}

import type { Access, Grant } from "../../access/access.js";
import { actionSpan, byDanger, exampleOf } from "../../access/example.js";
import type { ActionFilter } from "../../access/reasoner.js";
import type { AccountPolicy, Identity } from "../../account/account.js";
import { documentOf, locate } from "../../account/document.js";
import type { UsageRecord } from "../../account/usage/record.js";
import { AccountUsage } from "../../account/usage/usage.js";
import { type Action, actionNamed } from "../../catalog/expand.js";
import { properName } from "../../catalog/names.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Clause } from "../../policy/clause.js";
import type { Audit } from "../audit.js";
import { byWhoMadeIt, type Draft, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { task } from "./task.js";

export const unusedAccess: Rule = {
  guide: GUIDE,
  task,
  tracking: { restsOn: ["holders", "holdings", "usage"] },
  check(audit) {
    const { account, permissions, settings } = audit;
    if (!account.snapshot?.usage) return [];
    const usage = new AccountUsage(account.snapshot, settings.usageDays);
    // A supposed action has no name to report.
    const isRisky: ActionFilter = (action) =>
      action.name === action.label && (action.class === "delete" || isGrave(action, audit));
    return account.identities
      .filter(({ kind, serviceLinked }) => kind !== "group" && !serviceLinked)
      .flatMap(
        (holder) => permissions.attempt("unused-access", holder.name, () => judge(holder, usage, isRisky, audit)) ?? [],
      );
  },
};

function isGrave(action: Action, { permissions }: Audit): boolean {
  return action.class === "permissions" || permissions.isProtected(action);
}

function judge(holder: Identity, usage: AccountUsage, isRisky: ActionFilter, audit: Audit): Draft | undefined {
  const record = usage.of(holder);
  if (typeof record === "string") return undefined;
  const { permissions, graph, language, settings } = audit;
  const young = holder.holdings
    .map(({ policy }) => policy)
    .filter((policy) => typeof usage.ofPolicy(holder, policy) === "string");
  const policyOf = ({ clause }: Grant): AccountPolicy => documentOf(clause) as AccountPolicy;
  // A bucket's policy has no date, so what it grants is never known to be unused.
  const all = permissions
    .inEachScope(holder)
    .flatMap((access) => unusedGrants(access, record, isRisky))
    .filter(({ clause }) => clause.policy.kind !== "bucket");
  // An action that somebody granted again lately is about to be used.
  const grantedLately = new Set(all.filter((grant) => young.includes(policyOf(grant))).map(({ action }) => action.key));
  const order = byDanger(permissions.isProtected);
  const grants = all.filter(({ action }) => !grantedLately.has(action.key)).sort((a, b) => order(a.action, b.action));
  const [gravest] = grants;
  if (!gravest) return undefined;

  const isIdle = record.usedServices.length === 0 && young.length === 0;
  const isIdleAdministrator = isIdle && graph.leadsToAdministrator(holder);
  const causes = firstOfEachStatement(grants);
  const policies = causes.map((grant) => policyOf(grant).name);
  const actions = grants.map(({ action }) => action.name);
  const words = MESSAGES[language];
  const draft: Draft = {
    subject: holder.name,
    severity: isIdleAdministrator ? "high" : grants.some(({ action }) => isGrave(action, audit)) ? "medium" : "low",
    message: (isIdleAdministrator ? words.idleAdministrator : words.unused)(settings.usageDays, actions),
    holders: [holder],
    locations: causes.map((grant) => locate(grant.clause, actionSpan(grant))),
    example: exampleOf(gravest),
    exampleHolder: holder,
    actions: distinctSorted(actions),
    fix: {
      summary: isIdle ? words.askOwner(policies) : words.tighten(policies[0] as string, holder.name),
      where: "attachments",
      statements: [],
    },
  };
  return byWhoMadeIt(draft, policyOf(gravest), audit);
}

function unusedGrants(access: Access, record: UsageRecord, isRisky: ActionFilter): Grant[] {
  const isUnused = ({ name }: Action): boolean => record.useOf(name) === "unused";
  // The data names actions that the catalog lacks.
  const unlisted = record.tracked.filter((name) => !properName(name)).map((name) => actionNamed(name));
  return [
    ...access.grants(isRisky, { skips: (action) => !isUnused(action) }),
    ...unlisted.filter((action) => isRisky(action) && isUnused(action)).flatMap((action) => access.grantsOf(action)),
  ];
}

function firstOfEachStatement(grants: Grant[]): Grant[] {
  const first = new Map<Clause, Grant>();
  for (const grant of grants) if (!first.has(grant.clause)) first.set(grant.clause, grant);
  return [...first.values()];
}

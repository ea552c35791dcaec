import type { AccountPolicy, Holding, Identity } from "../account/account.js";
import { allowsAmong } from "../account/holdings.js";
import type { Action } from "../catalog/expand.js";
import { actionNamed } from "../catalog/expand.js";
import { isStorage } from "../catalog/forms.js";
import { isTagKey } from "../catalog/spelling.js";
import { taggingActions } from "../catalog/tagging.js";
import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { type Clause, clausesWith, coversAction } from "../policy/clause.js";
import { pathStartsOf } from "../policy/clause-index.js";
import type { Test } from "../policy/condition.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { ContextValue } from "../policy/request.js";
import { contextValue } from "../policy/request.js";
import { Access, type Grant } from "./access.js";
import { callerWith } from "./callers.js";
import type { Permissions } from "./permissions.js";

const taggingAllows = new WeakMap<AccountPolicy, Map<string, Clause[]>>();
const NONE: Clause[] = [];

function taggingAllowsOf(policy: AccountPolicy, service: string): Clause[] {
  return taggingAllows.get(policy)?.get(service) ?? findTaggingAllows(policy, service);
}

function findTaggingAllows(policy: AccountPolicy, service: string): Clause[] {
  const names = taggingActions(service);
  const coversTagging = (allow: Clause): boolean => names.some((name) => coversAction(allow, name));
  const allows = clausesWith("Allow", policy.parsed).filter(coversTagging);
  cached(taggingAllows, policy, () => new Map<string, Clause[]>()).set(service, allows.length > 0 ? allows : NONE);
  return allows;
}

/** A cheap test that rules most holders out: whether any of their Allows could tag what a grant is about. */
export function mayTag({ action: { service }, clause }: Grant): (holder: Identity) => boolean {
  // An object's grant may turn on its bucket's tag, which is set on another ARN.
  const isNear = (allow: Clause): boolean =>
    allow.resources.mayMeet(clause.resources) || (isStorage(service) && mayShareABucket(allow, clause));
  return holdsPolicyWhere((policy) => taggingAllowsOf(policy, service).some(isNear));
}

/** Many holders share each policy, so it is asked about once. */
function holdsPolicyWhere(test: (policy: AccountPolicy) => boolean): (holder: Identity) => boolean {
  const known = new Map<AccountPolicy, boolean>();
  const passes = ({ policy }: Holding): boolean => known.get(policy) ?? cached(known, policy, () => test(policy));
  return ({ holdings }) => holdings.some(passes);
}

function mayShareABucket(one: Clause, other: Clause): boolean {
  const bucketsOf = (clause: Clause): string[] =>
    pathStartsOf(clause).map((start) => start.slice(0, start.indexOf("/") + 1) || start);
  const others = bucketsOf(other);
  return bucketsOf(one).some((left) => others.some((right) => left.startsWith(right) || right.startsWith(left)));
}

/** The first of the holders who can set or remove the tags that a grant depends on, so that they limit nothing. */
export function retaggerAmong(holders: Identity[], grant: Grant, permissions: Permissions): Identity | undefined {
  const { action, access } = grant;
  const isNear = mayTag(grant);
  if (!holders.some(isNear)) return undefined;
  const changes = tagChangesFor(grant);
  const taggingAllows = (policy: AccountPolicy): Clause[] => taggingAllowsOf(policy, action.service);
  // What a policy cannot do under no Deny at all, it does for none of its holders.
  const mayMakeAChange = holdsPolicyWhere((policy) => {
    const allows = taggingAllows(policy);
    return allows.length > 0 && changes.some((isAllowed) => isAllowed([access.with({ allows, denies: [] })]));
  });

  return holders.find((holder) => {
    if (!isNear(holder) || (changes.length > 0 && !mayMakeAChange(holder))) return false;
    const scopes = [...new Set([null, access.resourceGroup])].map((scope) => {
      const allows = allowsAmong(holder.holdings, scope, taggingAllows);
      return new Access(permissions.reasoner, allows, permissions.guards.on(holder, scope), scope);
    });
    return changes.every((isAllowed) => isAllowed(scopes));
  });
}

/** For each tag that limits a grant, whether someone with certain rights can change it. */
function tagChangesFor({ action, request, access, clause }: Grant): ((scopes: Access[]) => boolean)[] {
  const tests = gather([clause, ...access.deniesAgainst(clause)], (each) => each.tests).filter(({ key }) =>
    isTagKey(key),
  );
  const bucket = isStorage(action.service)
    ? request.resource.replace(/(\/bucket\/[^/]*|(?<!cloudbox))\/.*/s, "$1")
    : undefined;
  const places = [{ arn: request.resource }, ...(bucket ? [{ arn: bucket }] : []), "every" as const];
  const valueFor = ({ key, source }: Test): ContextValue | undefined =>
    contextValue(request.context, source.key.text, key);
  // Only the tags whose values the request needs are limits.
  const needed = tests.filter((test) => valueFor(test) !== undefined);

  return (needed.length > 0 ? needed : tests).map((test) => {
    const tag = test.key.slice(test.key.indexOf("/") + 1);
    const caller = callerWith({ [`acs:RequestTag/${tag}`]: valueFor(test) ?? UNNAMED_NAME, "acs:TagKeys": tag });
    const actions = taggingActions(action.service, test.key).map((name) => actionNamed(name));
    const allows = (scope: Access, tagging: Action): boolean =>
      places.some((resources) => scope.grantsOf(tagging, { resources, caller }).some(({ tagged }) => !tagged));
    return (scopes) => actions.some((tagging) => scopes.some((scope) => allows(scope, tagging)));
  });
}

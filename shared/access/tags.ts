import type { AccountPolicy, Identity } from "../account/account.js";
import { allowsAmong } from "../account/holdings.js";
import type { Action } from "../catalog/expand.js";
import { actionNamed } from "../catalog/expand.js";
import { isStorage } from "../catalog/forms.js";
import { isTagKey } from "../catalog/spelling.js";
import { taggingActions } from "../catalog/tagging.js";
import { cached } from "../collections/cached.js";
import { type Clause, clausesWith } from "../policy/clause.js";
import { pathStartsOf } from "../policy/clause-index.js";
import type { Test } from "../policy/condition.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { ContextValue } from "../policy/request.js";
import { contextValue } from "../policy/request.js";
import type { Access, Grant } from "./access.js";
import { callerWith } from "./callers.js";
import type { Permissions } from "./permissions.js";

/** Finds out who can set or remove the tags that a grant depends on, so that they limit nothing. */
export class Retaggers {
  readonly #taggingAllows = new Map<string, Map<AccountPolicy, Clause[]>>();

  constructor(private readonly permissions: Permissions) {}

  /** The policies that may tag a service's resources, each with the Allows that do. */
  #taggingIn(service: string): Map<AccountPolicy, Clause[]> {
    const { account, reasoner } = this.permissions;
    return cached(this.#taggingAllows, service, () => {
      const actions = taggingActions(service).map((name) => actionNamed(name));
      const mayTag = (allow: Clause): boolean => actions.some((action) => reasoner.covers(action, allow));
      const all = account.policies.map(
        (policy) => [policy, clausesWith("Allow", policy.parsed).filter(mayTag)] as const,
      );
      return new Map(all.filter(([, allows]) => allows.length > 0));
    });
  }

  /** A cheap test that rules most holders out: whether any of their Allows could tag what a grant is about. */
  mayTag({ action: { service }, clause }: Grant): (holder: Identity) => boolean {
    // An object's grant may turn on its bucket's tag, which is set on another ARN.
    const isNear = (allow: Clause): boolean =>
      allow.resources.mayMeet(clause.resources) || (isStorage(service) && mayShareABucket(allow, clause));
    return this.#holdsTagging(service, (allows) => allows.some(isNear));
  }

  firstAmong(holders: Identity[], grant: Grant): Identity | undefined {
    const { action, access } = grant;
    const near = holders.filter(this.mayTag(grant));
    if (near.length === 0) return undefined;
    const changes = tagChangesFor(grant);
    const tagging = this.#taggingIn(action.service);
    // What a policy cannot do under no Deny at all, it does for none of its holders.
    const mayMakeAChange = this.#holdsTagging(action.service, (allows) =>
      changes.some((isAllowed) => isAllowed([access.with({ allows, denies: [] })])),
    );

    return near.find((holder) => {
      if (changes.length > 0 && !mayMakeAChange(holder)) return false;
      const scopes = [...new Set([null, access.resourceGroup])].map((scope) =>
        this.permissions.under(
          holder,
          allowsAmong(holder.holdings, scope, (policy) => tagging.get(policy) ?? []),
          scope,
        ),
      );
      return changes.every((isAllowed) => isAllowed(scopes));
    });
  }

  /** Many holders share each policy, so its Allows are tested once. */
  #holdsTagging(service: string, test: (allows: Clause[]) => boolean): (holder: Identity) => boolean {
    const tagging = this.#taggingIn(service);
    const known = new Map<AccountPolicy, boolean>();
    return ({ holdings }) =>
      holdings.some(({ policy }) => {
        const allows = tagging.get(policy);
        return allows !== undefined && cached(known, policy, () => test(allows));
      });
  }
}

function mayShareABucket(one: Clause, other: Clause): boolean {
  const bucketsOf = (clause: Clause): string[] =>
    pathStartsOf(clause).map((start) => start.slice(0, start.indexOf("/") + 1) || start);
  const others = bucketsOf(other);
  return bucketsOf(one).some((left) => others.some((right) => left.startsWith(right) || right.startsWith(left)));
}

/** For each tag that limits a grant, whether someone with certain rights can change it. */
function tagChangesFor({ action, request, access, clause }: Grant): ((scopes: Access[]) => boolean)[] {
  const tests = [clause, ...access.deniesAgainst(clause)]
    .flatMap((each) => each.tests)
    .filter(({ key }) => isTagKey(key));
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

import type { Access, Grant, Query } from "../access/access.js";
import { type Caller, callerWith } from "../access/callers.js";
import type { ActionFilter } from "../access/reasoner.js";
import { type Action, actionNamed } from "../catalog/expand.js";
import { type Clause, clauseOf, clausesOf, coversAction } from "../policy/clause.js";
import { EVERYTHING } from "../policy/everything.js";
import { globOf, hasWildcard, wildcardPieces } from "../policy/glob.js";
import type { Effect } from "../policy/policy.js";
import { patternList } from "../policy/policy.js";
import { type ContextValue, contextValue, normalKey, RESOURCE_GROUP_KEY } from "../policy/request.js";
import { arnFields, StringSet } from "../policy/string-set.js";

export interface RequestPatterns {
  action: string;
  /** Patterns of ARNs, or one ARN that is taken as it stands. Default: any resource. */
  resources?: string[] | { arn: string };
  /** Every other key takes whichever value lets a request through. */
  context?: Record<string, ContextValue>;
  /** Leaves out some of the actions that `action` matches. */
  only?: ActionFilter;
}

/** Every text that can be an action. A pattern's `*` would also match a second colon. */
export const ONE_ACTION = new StringSet([globOf(wildcardPieces("?*:?*", false, ":"))]);

/** A statement that is in no policy, to put a question with. */
export function clauseFor(effect: Effect, actions: string[], resources: string[]): Clause {
  const [{ statement }] = clausesOf(EVERYTHING) as [Clause];
  const { at } = statement;
  return clauseOf(EVERYTHING, {
    ...statement,
    effect,
    actions: patternList(actions, at),
    resources: patternList(resources, at),
  });
}

/** The requests that a question is about. */
export class Requests {
  /** Covers them all. */
  readonly clause: Clause;
  readonly caller: Caller;
  /** Whether the question says which resources it means. */
  readonly namesResources: boolean;
  readonly #query: Query;
  readonly #action: Action | undefined;
  readonly #only: ActionFilter | undefined;
  readonly #resourceGroup: string | undefined;
  readonly #spellsOutArns: boolean;
  /** Stops every other request. */
  readonly #fence: Clause;

  constructor({ action, resources, context = {}, only }: RequestPatterns) {
    const patterns = Array.isArray(resources) ? resources : undefined;
    const exact = Array.isArray(resources) ? undefined : resources;
    this.clause = clauseFor("Allow", [action], patterns ?? [exact?.arn ?? "*"]);
    this.caller = callerWith(context);
    this.namesResources = resources !== undefined;
    this.#query = {
      caller: this.caller,
      resources: exact,
      alongside: patterns || action !== "*" ? this.clause : undefined,
    };
    this.#action = hasWildcard(action) ? undefined : actionNamed(action);
    this.#only = only;
    this.#resourceGroup = contextValue(context, RESOURCE_GROUP_KEY, normalKey(RESOURCE_GROUP_KEY))?.toString();
    this.#spellsOutArns = patterns?.some((pattern) => arnFields(pattern)) ?? false;
    this.#fence = { ...clauseFor("Deny", ["*"], ["*"]), statement: this.clause.statement, unless: [this.clause] };
  }

  includes(action: Action): boolean {
    return coversAction(this.clause, action.name) && (this.#only?.(action) ?? true);
  }

  /** Whether rights at account scope, or in one resource group, bear on these requests. */
  reaches(scope: string | null): boolean {
    return scope === null || scope === (this.#resourceGroup ?? scope);
  }

  /** A grant for each `wanted` action of these requests that the one Allow of `access` permits. */
  *grants(access: Access, wanted: ActionFilter, more: Query = {}): Generator<Grant> {
    const action = this.#action;
    if (action) {
      if (wanted(action) && !more.skips?.(action, this.clause)) yield* this.grantsOf(access, action, more);
      return;
    }
    yield* this.#fromBothSides(access, more, (each, query) => each.grants(wanted, query));
  }

  grantsOf(access: Access, action: Action, more: Query = {}): Grant[] {
    return [...this.#fromBothSides(access, more, (each, query) => each.grantsOf(action, query))];
  }

  /** Whether a Deny stops any `wanted` one of these requests that an Allow would permit without it. */
  isStoppedBy(deny: Clause, unguarded: Access, wanted: ActionFilter): boolean {
    const access = unguarded.with({ denies: [this.#fence] });
    const except = (action: Action): Clause[] => deny.unless?.filter((allow) => coversAction(allow, action.name)) ?? [];
    const query = { ...this.#query, alongside: deny, except };
    const action = this.#action;
    if (!action) return access.find(wanted, query) !== undefined;
    return wanted(action) && coversAction(deny, action.name) && access.grantsOf(action, query).length > 0;
  }

  /**
   * An Allow is tried on the account's own ARNs and on those that it spells out. The question may spell out others,
   * such as another account's role, so it is also tried as the Allow, with the real one alongside.
   */
  *#fromBothSides(
    access: Access,
    more: Query,
    ask: (access: Access, query: Query) => Iterable<Grant>,
  ): Generator<Grant> {
    const found = new Set<string>();
    for (const grant of ask(access, { ...this.#query, ...more })) {
      if (found.size < found.add(grant.action.key).size) yield grant;
    }
    if (!this.#spellsOutArns) return;
    const [clause] = access.allows as [Clause];
    const skips = (action: Action): boolean => found.has(action.key) || Boolean(more.skips?.(action, clause));
    const query = { ...this.#query, ...more, alongside: clause, skips };
    for (const grant of ask(access.with({ allows: [this.clause] }), query)) {
      if (found.size < found.add(grant.action.key).size) yield { ...grant, access, clause };
    }
  }
}

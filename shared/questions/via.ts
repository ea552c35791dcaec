import type { Grant } from "../access/access.js";
import { exampleOf } from "../access/example.js";
import type { ActionFilter } from "../access/reasoner.js";
import type { Identity } from "../account/account.js";
import { documentOf } from "../account/document.js";
import type { Action } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { actionGlob } from "../policy/action-set.js";
import { type Clause, textsOf } from "../policy/clause.js";
import { describeCondition } from "../policy/condition.js";
import { mayOverlap } from "../policy/glob.js";
import type { PatternList } from "../policy/policy.js";
import { normalKey, type Request } from "../policy/request.js";
import type { AllowFinder, MatchedAllow } from "./allow-finder.js";
import { byGravity } from "./gravity.js";

/** What one statement says. */
export interface Terms {
  /** A policy's name, or `bucket/NAME`, `control-policy/NAME`, or for a trust policy `role/NAME`. */
  policy: string;
  /** 0 for a bucket's ACL. */
  line: number;
  /** Those of its patterns that bear on the question. Each of `NotAction` and `NotResource` starts with `not `. */
  actions: string[];
  resources: string[];
  /** What the request must meet. */
  conditions: string[];
}

/** A Deny that stops some of the requests. With `allowsOnly`, a level of control policies, and all that it allows. */
export interface Limit extends Terms {
  allowsOnly?: Terms[];
}

/** One statement through which an identity can take the action. */
export interface Via extends Terms {
  /** The group through which a user holds the policy. */
  group?: string;
  resourceGroup?: string;
  /** A bucket allows this to anyone. */
  anyone?: boolean;
  statement: number;
  unless: Limit[];
  /** For assuming one of the account's roles: the statement of its trust policy that lets the caller in. */
  trust?: Terms;
  /** The gravest request that it allows. */
  example: Request;
}

function patternsOf(list: PatternList): string[] {
  return textsOf(list).map((pattern) => (list.negated ? `not ${pattern}` : pattern));
}

/** A statement that allows assuming a role among other things is found twice, and listed once. */
export function withoutRepeats(via: Via[]): Via[] {
  const keyOf = ({ policy, statement, line, group, resourceGroup, anyone }: Via): string =>
    JSON.stringify([policy, statement, line, group, resourceGroup, anyone]);
  const seen = new Set<string>();
  return via.filter((each) => seen.size < seen.add(keyOf(each)).size);
}

/** Puts rights into a form that can be printed. Holders that share a right share the work. */
export class Describer {
  readonly byGravity: (a: Action, b: Action) => number;
  readonly #via = new WeakMap<MatchedAllow | Grant, Via>();
  readonly #stops = new Map<string, boolean>();
  readonly #inService = new Map<string | undefined, ActionFilter>();

  constructor(
    private readonly finder: AllowFinder,
    /** The question's own context, which each example repeats. */
    private readonly context: Request["context"] = {},
  ) {
    this.byGravity = byGravity(finder.permissions.isProtected);
  }

  termsOf(clause: Clause): Terms {
    const { name, subject } = documentOf(clause);
    const { at, actions, resources, conditions } = clause.statement;
    return {
      policy: /^(system-)?policy\//.test(subject) ? name : subject,
      line: at.line,
      actions: this.#askedAmong(actions),
      resources: patternsOf(resources),
      conditions: conditions.map(describeCondition),
    };
  }

  /** A long list would bury the pattern that the question is about. */
  #askedAmong(actions: PatternList): string[] {
    const asked = textsOf(this.finder.requests.clause.statement.actions).map(actionGlob);
    const isAsked = (pattern: string): boolean => asked.some((glob) => mayOverlap(glob, actionGlob(pattern)));
    const bearing = actions.negated ? [] : textsOf(actions).filter(isAsked);
    return bearing.length > 0 ? bearing : patternsOf(actions);
  }

  gravest(grants: Iterable<Grant>): Grant {
    return [...grants].reduce((a, b) => (this.byGravity(a.action, b.action) <= 0 ? a : b));
  }

  /** Given `lead`, only as far as that grant's service goes. */
  via(matched: MatchedAllow, lead?: Grant): Via {
    const { clause, access, admission } = matched;
    const service = lead?.action.service;
    return cached(this.#via, lead ?? matched, () => ({
      ...this.termsOf(clause),
      ...(access.resourceGroup && { resourceGroup: access.resourceGroup }),
      statement: clause.statement.index,
      unless: access.denies
        .filter((deny) => this.#isStoppedBy(deny, matched, service))
        .map((deny) => this.#limitOf(deny)),
      ...(admission && { trust: this.termsOf(admission) }),
      example: this.#exampleOf(lead ?? this.gravest(matched.grants())),
    }));
  }

  /** The same, once for each way in which the holder has the policy. */
  viaFor(holder: Identity, matched: MatchedAllow, lead?: Grant): Via[] {
    const { clause, access } = matched;
    const each = this.via(matched, lead);
    const holdings = holder.holdings.filter(
      ({ policy, resourceGroup }) => policy.parsed === clause.policy && resourceGroup === access.resourceGroup,
    );
    if (holdings.length > 0) return holdings.map(({ through }) => (through ? { ...each, group: through.name } : each));
    return [
      this.finder.permissions.guards.buckets.allowsToAnyone(holder).includes(clause) ? { ...each, anyone: true } : each,
    ];
  }

  #exampleOf(grant: Grant): Request {
    const example = exampleOf(grant);
    const given = new Set(Object.keys(this.context).map(normalKey));
    const found = Object.entries(example.context).filter(([key]) => !given.has(normalKey(key)));
    return { ...example, context: { ...Object.fromEntries(found), ...this.context } };
  }

  #limitOf(deny: Clause): Limit {
    const terms = this.termsOf(deny);
    return deny.unless ? { ...terms, allowsOnly: deny.unless.map((allow) => this.termsOf(allow)) } : terms;
  }

  #isStoppedBy(deny: Clause, { clause, access }: MatchedAllow, service: string | undefined): boolean {
    const { permissions, requests } = this.finder;
    const wanted = cached(
      this.#inService,
      service,
      () => (action: Action) => action.service === (service ?? action.service) && requests.includes(action),
    );
    const ask = (): boolean => requests.isStoppedBy(deny, access, wanted);
    return cached(
      this.#stops,
      `${clause.id} ${deny.id} ${service}`,
      () => permissions.attempt(undefined, documentOf(deny).subject, ask) ?? true,
    );
  }
}

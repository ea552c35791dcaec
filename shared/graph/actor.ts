import type { Grant, Query, ResourceGuards } from "../access/access.js";
import { Access } from "../access/access.js";
import type { Caller } from "../access/callers.js";
import type { Permissions } from "../access/permissions.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { AccountPolicy, Identity } from "../account/account.js";
import { isManagementAccount, ramArn } from "../account/account.js";
import { allowsAmong, deniesAmong, scopesHeld } from "../account/holdings.js";
import type { Action } from "../catalog/expand.js";
import { actionNamed } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import { pathStartsOf } from "../policy/clause-index.js";
import { UNNAMED, UNNAMED_NAME } from "../policy/glob.js";
import type { Statement } from "../policy/policy.js";
import { arnFields } from "../policy/string-set.js";
import { conditionsOf } from "./conditions.js";
import type { Need, Technique } from "./techniques.js";
import { UNBLOCKING } from "./techniques.js";

/** What an identity can do towards a step. Identities with the same statements for that share one, and its answers. */
export class Actor {
  readonly #allows = new Map<string, Clause[]>();
  readonly #pathStarts = new Map<string, string[]>();
  readonly #anywhere = new Map<string, number>();

  constructor(
    /** The techniques whose actions its Allows cover, Denies aside. */
    readonly techniques: Set<Technique>,
    /** The Allows that could serve a step, under their Denies. The account scope comes first. */
    private readonly scopes: Access[],
  ) {}

  /** Whether each of the technique's actions is allowed somewhere: a cheap test before any target is tried. */
  mayUse(technique: Technique): boolean {
    return this.techniques.has(technique) && this.fewestConditions(technique) < Number.POSITIVE_INFINITY;
  }

  /** No use of the technique has fewer conditions than this. */
  fewestConditions({ needs }: Technique): number {
    const fewestFor = ([name, operand]: Need): number =>
      cached(this.#anywhere, name, () => {
        const { accountId } = (this.scopes[0] as Access).reasoner;
        const grants = this.grants(name, {
          resources: operand === "account" ? { arn: ramArn(accountId, "*") } : "any",
        });
        if (name === ASSUME_ROLE.name) grants.push(...this.#grantsOnStrangersRoles());
        return Math.min(...grants.map((grant) => conditionsOf(grant, true).length));
      });
    return Math.max(...needs.map(fewestFor));
  }

  /** The fewest conditions under which an action is allowed on one resource; infinite when it is not. */
  conditionsOn(name: string, arn: string, caller?: Caller): number {
    const grants = spellingsOf(arn, name, this).flatMap((each) =>
      this.grants(name, { resources: { arn: each }, caller }),
    );
    return Math.min(...grants.map((grant) => conditionsOf(grant).length));
  }

  /** `guards` are those of the bucket or role that is asked for, which may tell identities apart. */
  grants(name: string, query: Query, guards?: ResourceGuards): Grant[] {
    const action = actionOf(name);
    return this.#scopesFor(action).flatMap((access) =>
      (guards ? access.with({ guards }) : access).grantsOf(action, query),
    );
  }

  allowsOf(name: string): Clause[] {
    const action = actionOf(name);
    return cached(this.#allows, name, () =>
      this.#scopesFor(action).flatMap(({ allows, reasoner }) =>
        allows.filter((allow) => reasoner.covers(action, allow)),
      ),
    );
  }

  /** The literal starts of the names that an action is allowed on. */
  pathStartsOf(name: string): string[] {
    return cached(this.#pathStarts, name, () => [...new Set(this.allowsOf(name).flatMap(pathStartsOf))]);
  }

  /** The resource patterns under which an action is allowed. */
  patternsOf(name: string): string[] {
    return this.allowsOf(name).flatMap(({ resources }) => (resources.negated ? "*" : resources.patterns));
  }

  /** "Any" resource is one of this account's, or of an account that an Allow spells out. A wildcard has more. */
  #grantsOnStrangersRoles(): Grant[] {
    return this.patternsOf(ASSUME_ROLE.name).flatMap((pattern) => {
      const name = (arnFields(pattern)?.path ?? "*").replace(/^[^/]*\//, "").replace(/[*?]/g, UNNAMED);
      return this.grants(ASSUME_ROLE.name, { resources: { arn: ramArn(UNNAMED_NAME, `role/${name}`) } });
    });
  }

  /** Users, roles and policies belong to no resource group, so only the account scope reaches them. */
  #scopesFor({ form }: Action): Access[] {
    return form.service === "ram" ? this.scopes.slice(0, 1) : this.scopes;
  }
}

export function techniquesAmong(actors: Actor[]): Set<Technique> {
  return new Set([...new Set(actors.map(({ techniques }) => techniques))].flatMap((each) => [...each]));
}

const ACTIONS = new Map<string, Action>();

function actionOf(name: string): Action {
  return cached(ACTIONS, name, () => actionNamed(name));
}

/** Makes the actors of one account, for some techniques. */
export class Actors {
  private readonly techniques: Technique[];
  readonly #actions: Action[];
  readonly #covered = new Map<Statement, string[]>();
  readonly #serving = new Map<AccountPolicy, Clause[]>();
  readonly #techniques = new Map<string, Set<Technique>>();
  readonly #shared = new Trie<Actor>();
  readonly #usesBuckets: boolean;

  constructor(
    readonly permissions: Permissions,
    techniques: Technique[],
    /** Leaves control policies aside, as the question of who is an administrator does. */
    private readonly byOwnPolicies = false,
  ) {
    const { account } = permissions;
    // A policy file may be for any account.
    const mayBeManagement = isManagementAccount(account) || account.source === "files";
    this.techniques = techniques.filter(({ inManagementAccount }) => mayBeManagement || !inManagementAccount);
    this.#usesBuckets = techniques.some(({ target }) => target === "bucket");
    const needs = [...this.techniques.flatMap((each) => each.needs), ...(this.#usesBuckets ? UNBLOCKING : [])];
    this.#actions = [...new Set(needs.map(([name]) => name))].map(actionOf);
  }

  of(identity: Identity): Actor {
    const { guards, reasoner } = this.permissions;
    const scopes = scopesHeld(identity).map((scope) => {
      const own = allowsAmong(identity.holdings, scope, (policy) => this.servingAllowsOf(policy));
      const allows = scope === null ? [...own, ...this.#fromBuckets(identity)] : own;
      if (allows.length === 0) return { scope, allows, denies: [] };
      const denies = this.byOwnPolicies ? deniesAmong(identity.holdings, scope) : guards.on(identity, scope);
      return { scope, allows, denies: denies.filter((deny) => this.servesAStep(deny)) };
    });
    const node = scopes.reduce(
      (at, { scope, allows, denies }) => at.at(scope).along(allows).along(denies),
      this.#shared,
    );
    return node.remember(
      () =>
        new Actor(
          this.#techniquesOf(scopes.flatMap(({ allows }) => allows)),
          scopes.map(({ scope, allows, denies }) => new Access(reasoner, allows, denies, scope)),
        ),
    );
  }

  /** Whether a statement covers an action of some technique. */
  servesAStep(clause: Clause): boolean {
    return this.#coveredBy(clause).length > 0;
  }

  servingAllowsOf(policy: AccountPolicy): Clause[] {
    return cached(this.#serving, policy, () =>
      clausesWith("Allow", policy.parsed).filter((allow) => this.servesAStep(allow)),
    );
  }

  #fromBuckets(identity: Identity): Clause[] {
    const { buckets } = this.permissions.guards;
    if (!this.#usesBuckets) return [];
    return [...buckets.allowsTo(identity), ...buckets.allowsToAnyone(identity)].filter((allow) =>
      this.servesAStep(allow),
    );
  }

  #coveredBy(clause: Clause): string[] {
    const covers = (action: Action): boolean => this.permissions.reasoner.covers(action, clause);
    return cached(this.#covered, clause.statement, () => this.#actions.filter(covers).map(({ name }) => name));
  }

  #techniquesOf(allows: Clause[]): Set<Technique> {
    const covered = new Set(allows.flatMap((allow) => this.#coveredBy(allow)));
    const isCovered = ({ needs }: Technique): boolean => needs.every(([name]) => covered.has(name));
    return cached(this.#techniques, [...covered].join(), () => new Set(this.techniques.filter(isCovered)));
  }
}

/** An older page of the vendor's asks Resource Manager's calls on `acs:ims`, so an Allow that says so is believed. */
export function spellingsOf(arn: string, action: string, actor: Actor): string[] {
  const mayBeIms = /^ram:(At|De)tachPolicy$/.test(action) && /:(user|group)\//.test(arn);
  const isSpelt = mayBeIms && actor.patternsOf(action).some((pattern) => pattern.startsWith("acs:ims:"));
  return isSpelt ? [arn, arn.replace("acs:ram:", "acs:ims:")] : [arn];
}

import type { Access, Grant, Query } from "../access/access.js";
import type { Permissions } from "../access/permissions.js";
import type { ResourcePolicy } from "../access/resource-policy.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { Identity } from "../account/account.js";
import { arnOf, ramArn, wasUnread } from "../account/account.js";
import type { Action } from "../catalog/expand.js";
import { actionNamed } from "../catalog/expand.js";
import { isListedAtLarge } from "../catalog/names.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { coversAction, textsOf } from "../policy/clause.js";
import { touching } from "../policy/clause-index.js";
import { hasWildcard } from "../policy/glob.js";
import { ACTION } from "../policy/search.js";
import type { Requests } from "./requests.js";
import { clauseFor, ONE_ACTION } from "./requests.js";

/** What one Allow permits among the requests of a question. Holders under the same Denies share one. */
export interface MatchedAllow {
  clause: Clause;
  /** That Allow alone, under the Denies that could touch it. */
  access: Access;
  /** A grant for each action, found as they are asked for. */
  grants(more?: Pick<Query, "except" | "skips">): Iterable<Grant>;
  /** For assuming a known role: the statement of its trust policy that lets the holder in. */
  admission?: Clause;
}

/** Finds the Allows by which a holder may make some of a question's requests. Its methods may throw `Undecided`. */
export class AllowFinder {
  /** The known roles that the question asks to assume. */
  readonly roles: Identity[];
  /** A pattern that matches some of the account's roles means those, and not one that could be made later. */
  readonly #meansKnownRoles: boolean;
  readonly #otherRoles: Clause;
  readonly #askedResources: ResourcePolicy[];
  readonly #roleArns = new Map<Clause, string[]>();
  readonly #known = new Trie<MatchedAllow | null>();
  /** Assuming a role turns on who the holder is, so it is asked apart. */
  readonly #wanted = (action: Action): boolean => action.key !== ASSUME_ROLE.key && this.requests.includes(action);

  constructor(
    readonly permissions: Permissions,
    readonly requests: Requests,
    /** The account whose roles the question names, if that is another. */
    private readonly owner = permissions.account,
  ) {
    const { guards } = permissions;
    const isAsked = (each: Identity): boolean => each.kind === "role" && requests.clause.resources.has(arnOf(each));
    this.roles = requests.includes(ASSUME_ROLE) ? owner.identities.filter(isAsked) : [];
    this.#meansKnownRoles = requests.namesResources && this.roles.length > 0 && !wasUnread(owner, "roles");
    this.#otherRoles = clauseFor("Deny", [ASSUME_ROLE.name], [ramArn(owner.id, "role/*")]);
    this.#askedResources = guards.buckets.guardedWithin(requests.clause);
  }

  /** By its own policies, by a bucket's that names it, and by what buckets allow to anyone. */
  *of(identity: Identity): Generator<MatchedAllow> {
    const { permissions } = this;
    if (this.#isShutOut(identity)) return;
    const asAnyone = permissions.under(identity, permissions.guards.buckets.allowsToAnyone(identity));
    for (const access of [...permissions.inEachScope(identity), asAnyone]) {
      if (this.requests.reaches(access.resourceGroup)) yield* this.under(access, identity);
    }
  }

  has(identity: Identity): boolean {
    return !this.of(identity).next().done;
  }

  *under(access: Access, holder?: Identity): Generator<MatchedAllow> {
    const asked = this.requests.clause;
    for (const clause of touching(access.allows, asked)) {
      const ofBuckets = holder ? touching(this.#bucketGuards(clause, holder), clause) : [];
      const denies = touching([...access.deniesAgainst(clause), ...ofBuckets], asked);
      const alone = access.with({ allows: [clause], denies });
      const node = this.#known.at(clause).at(access.resourceGroup).along(denies);
      const matched = node.remember(() => this.#match(clause, alone));
      if (matched) yield matched;

      const mayAssume = holder && this.requests.includes(ASSUME_ROLE) && coversAction(clause, ASSUME_ROLE.name);
      const assuming = mayAssume && this.#matchAssuming(clause, alone, holder);
      if (assuming) yield assuming;
    }
  }

  /** A cheap test: into another account there is no way but a role, or a bucket that names the caller. */
  #isShutOut(identity: Identity): boolean {
    const { account, guards } = this.permissions;
    if (this.owner === account || identity.liftedByBucket || this.requests.includes(ASSUME_ROLE)) return false;
    return guards.buckets.allowsTo(identity).length === 0;
  }

  #bucketGuards(allow: Clause, holder: Identity): Clause[] {
    const buckets = new Set([...this.#askedResources, ...this.permissions.guards.buckets.guardedWithin(allow)]);
    return [...buckets].flatMap((bucket) => bucket.guardsOn(holder));
  }

  #match(clause: Clause, access: Access): MatchedAllow | null {
    const { requests } = this;
    const named = (more: Query = {}): Iterable<Grant> => requests.grants(access, this.#wanted, more);
    if (!named()[Symbol.iterator]().next().done) return { clause, access, grants: named };

    const action = this.#unnamedAction(clause);
    return action ? matchOf(clause, access, action, (more) => requests.grantsOf(access, action, more)) : null;
  }

  #matchAssuming(clause: Clause, access: Access, holder: Identity): MatchedAllow | null {
    const { requests } = this;
    const leftOut = this.#meansKnownRoles ? [this.#otherRoles] : [];
    const [anywhere] = requests.grantsOf(access, ASSUME_ROLE, { except: () => leftOut });
    const isAllowed = (arn: string): boolean =>
      access.grantsOf(ASSUME_ROLE, { resources: { arn }, caller: requests.caller }).length > 0;
    const arn =
      anywhere?.request.resource ?? (this.#meansKnownRoles ? this.#rolesUnder(clause).find(isAllowed) : undefined);
    if (arn === undefined) return null;

    const trust = this.permissions.guards.trusts.at(arn);
    if (anywhere && !trust) {
      const except =
        (more: Query): Query["except"] =>
        (action) => [...leftOut, ...(more.except?.(action, clause) ?? [])];
      return matchOf(clause, access, ASSUME_ROLE, (more) =>
        requests.grantsOf(access, ASSUME_ROLE, { except: except(more) }),
      );
    }
    const trustDenies = access.guardsAt(ASSUME_ROLE, arn).filter(({ unless }) => !unless);
    const both = access.with({ denies: [...access.denies, ...trustDenies] });
    const ask = (more: Query): Grant[] =>
      both.grantsOf(ASSUME_ROLE, { ...more, resources: { arn }, caller: requests.caller });
    const [{ request }] = ask({}) as [Grant];
    const admission = trust?.admissionOf(holder, request);
    return { ...(matchOf(clause, both, ASSUME_ROLE, ask) as MatchedAllow), admission };
  }

  #rolesUnder(allow: Clause): string[] {
    return cached(this.#roleArns, allow, () => this.roles.map(arnOf).filter((arn) => allow.resources.has(arn)));
  }

  /** Where the catalog lacks a service's names, two patterns may share an action though it knows of none. */
  #unnamedAction(allow: Clause): Action | undefined {
    const asked = this.requests.clause;
    const hasPattern = ({ statement }: Clause): boolean => textsOf(statement.actions).some(hasWildcard);
    if (!hasPattern(allow) || !hasPattern(asked)) return undefined;
    const sets = [ONE_ACTION, ...asked.actions, ...allow.actions];
    const found = this.permissions.reasoner.find(
      sets.map((set) => ({ axis: ACTION, set })),
      [],
    );
    const action = found && actionNamed(found.action, textsOf(asked.statement.actions)[0]);
    return action && !isListedAtLarge(action.service) && this.#wanted(action) ? action : undefined;
  }
}

/** The match of an Allow on one action, if `ask` finds a grant of it. */
function matchOf(clause: Clause, access: Access, action: Action, ask: (more: Query) => Grant[]): MatchedAllow | null {
  const grants: MatchedAllow["grants"] = (more = {}) => (more.skips?.(action, clause) ? [] : ask(more));
  return ask({}).length > 0 ? { clause, access, grants } : null;
}

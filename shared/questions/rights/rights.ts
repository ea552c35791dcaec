import type { Access, Grant, Query } from "../../access/access.js";
import type { Identity } from "../../account/account.js";
import { type Action, actionNamed } from "../../catalog/expand.js";
import { isListedAtLarge } from "../../catalog/names.js";
import { cached } from "../../collections/cached.js";
import type { Permissions } from "../../graph/graph.js";
import { type Clause, textsOf } from "../../policy/clause.js";
import { touching } from "../../policy/clause-index.js";
import { hasWildcard } from "../../policy/glob.js";
import { ACTION } from "../../policy/search.js";
import { ONE_ACTION, type Requests } from "./requests.js";
import type { Right } from "./right.js";
import { ASSUME_ROLE, RoleEntries } from "./roles.js";

/** Finds who is allowed some of a set of requests, and by what. Its methods may throw `Undecided`. */
export class Rights {
  readonly #known = new Map<Clause, Map<string, Right | null>>();
  readonly #roles: RoleEntries | undefined;
  /** Assuming a role also turns on its trust, so it is asked apart. */
  readonly #wanted = (action: Action): boolean => action.key !== ASSUME_ROLE.key && this.requests.includes(action);

  constructor(
    readonly permissions: Permissions,
    readonly requests: Requests,
  ) {
    this.#roles = requests.includes(ASSUME_ROLE) ? new RoleEntries(permissions, requests) : undefined;
  }

  /** By its own policies, by a bucket's that names it, and by what buckets allow to anyone. */
  *of(identity: Identity): Generator<Right> {
    const { permissions, requests } = this;
    const isPublic = permissions.outside(identity).anyones.length > 0;
    for (const access of [
      ...permissions.inEachScope(identity),
      ...(isPublic ? [permissions.asAnyone(identity)] : []),
    ]) {
      if (requests.reaches(access.resourceGroup)) yield* this.under(access, identity);
    }
  }

  has(identity: Identity): boolean {
    return !this.of(identity).next().done;
  }

  *under(access: Access, holder?: Identity): Generator<Right> {
    const asked = this.requests.clause;
    for (const clause of touching(access.allows, asked)) {
      const denies = touching(access.deniesAgainst(clause), asked);
      const alone = (): Access => access.with({ allows: [clause], denies });
      const key = `${denies.map(({ id }) => id)} ${access.resourceGroup}`;
      const known = cached(this.#known, clause, () => new Map<string, Right | null>());
      const right = cached(known, key, () => this.#right(clause, alone()));
      if (right) yield right;

      const mayAssume = holder && this.#roles && this.permissions.reasoner.covers(ASSUME_ROLE, clause);
      const entry = mayAssume && this.#roles?.find(holder, clause, alone(), key);
      if (entry) yield entry;
    }
  }

  #right(clause: Clause, access: Access): Right | null {
    const { requests } = this;
    const named = (more: Query = {}): Iterable<Grant> => requests.grants(access, this.#wanted, more);
    if (!named()[Symbol.iterator]().next().done) return { clause, access, grants: named };

    const action = this.#unnamedAction(clause);
    if (!action || requests.grantsOf(access, action).length === 0) return null;
    return {
      clause,
      access,
      grants: (more) => (more?.skips?.(action, clause) ? [] : requests.grantsOf(access, action, more)),
    };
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

// A hop is made on purpose when one of its two sides names the other in full.

import { principalsIn } from "../access/buckets/buckets.js";
import type { Door } from "../access/doors.js";
import { ASSUME_ROLE } from "../access/trust/trust.js";
import type { Identity } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { qualified } from "../formats/names.js";
import type { Graph } from "../graph/graph.js";
import { ASSUMING } from "../graph/techniques.js";
import { type Clause, clausesWith } from "../policy/clause.js";
import { hasWildcard } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";

/** Tells hops that were meant from those that a wildcard allows, for the identities of one account. */
export class Purposes {
  readonly #callersNamed = new Map<Identity, Set<string>>();
  readonly #rolesNamed = new Map<Identity, Set<string>>();
  readonly #meantCallers = new Map<Identity, Identity[]>();

  constructor(private readonly graph: Graph) {}

  doorNames({ role, bucket }: Door, caller: Identity): boolean {
    if (role) return this.#trustNames(role, caller);
    const picked = clausesWith("Allow", bucket.parsed).flatMap(callersIn).flatMap(inFull);
    if (picked.includes(keyOf(caller))) return true;
    const sessions = `arn:sts::${caller.accountId}:assumed-${caller.name}/`.toLowerCase();
    return principalsIn(bucket).some((each) => each === caller.id || each.toLowerCase().startsWith(sessions));
  }

  /** Whether the role names the caller, or the caller's Allow names the role. It may still be refused. */
  isNamedHop(caller: Identity, role: Identity): boolean {
    const named = cached(this.#rolesNamed, caller, () => {
      const patterns = this.graph.steps.actorOf(caller).patternsOf(ASSUME_ROLE.name);
      return new Set(patterns.flatMap(inFull));
    });
    return named.has(keyOf(role)) || this.#trustNames(role, caller);
  }

  /** Some identities, and all who can become one of them by named hops alone. */
  withThoseMeantToBecome(identities: Identity[]): Set<Identity> {
    const all = new Set(identities);
    // A set's iterator also visits what is added meanwhile.
    for (const role of all) if (role.kind === "role") for (const caller of this.#meantToAssume(role)) all.add(caller);
    return all;
  }

  #meantToAssume(identity: Identity): Identity[] {
    const { steps } = this.graph;
    const mayAssume = (actor: Identity): boolean =>
      steps.take({ technique: ASSUMING, actor, outcome: { effect: "become", identity } }, actor) !== undefined;
    return cached(this.#meantCallers, identity, () =>
      this.graph.callers.filter((caller) => this.isNamedHop(caller, identity) && mayAssume(caller)),
    );
  }

  #trustNames(role: Identity, caller: Identity): boolean {
    const named = cached(
      this.#callersNamed,
      role,
      () => new Set(clausesWith("Allow", role.trust?.parsed).flatMap(callersIn).flatMap(inFull)),
    );
    return named.has(keyOf(caller));
  }
}

/** As a principal, or in a condition on the caller's ARN. */
function callersIn({ statement, tests }: Clause): string[] {
  const tested = tests.filter(({ key, negated }) => key === "acs:principalarn" && !negated);
  return [...statement.principals.map(({ name }) => name), ...tested.flatMap(({ source }) => source.values)].map(
    ({ text }) => text,
  );
}

/** The account and name of an ARN that has both without a wildcard. */
function inFull(arn: string): string[] {
  const { account = "*", path = "*" } = arnFields(arn) ?? {};
  return hasWildcard(account + path) ? [] : [qualified(account, path).toLowerCase()];
}

function keyOf({ accountId, name }: Identity): string {
  return qualified(accountId, name).toLowerCase();
}

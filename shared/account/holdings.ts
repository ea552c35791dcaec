import { gather } from "../collections/gather.js";
import type { Clause } from "../policy/clause.js";
import { EVERYTHING } from "../policy/everything.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import {
  type AccountPolicy,
  binds,
  clausesWith,
  deniesOf,
  type Holding,
  type Identity,
  newIdentity,
} from "./account.js";

export function inOrder(clauses: Iterable<Clause>): Clause[] {
  const all = [...clauses];
  return all.length < 2 ? all : [...new Set(all)].sort((a, b) => a.id - b.id);
}

/** The Allows that some holdings give at account scope, or in one resource group. */
export function allowsAmong(holdings: Holding[], scope: string | null, allowsOf = everyAllowOf): Clause[] {
  const allows: Clause[] = [];
  for (const { policy, resourceGroup } of holdings) {
    if (resourceGroup !== scope) continue;
    const own = allowsOf(policy);
    // A user may have one policy through two groups.
    if (own.length > 0 && !allows.includes(own[0] as Clause)) for (const allow of own) allows.push(allow);
  }
  return allows;
}

function everyAllowOf(policy: AccountPolicy): Clause[] {
  return clausesWith("Allow", policy.parsed);
}

/** The Denies among some holdings that bind a grant in that scope. */
export function deniesAmong(holdings: Holding[], scope: string | null): Clause[] {
  return inOrder(gather(holdings, (holding) => (binds(holding, scope) ? deniesOf(holding.policy) : undefined)));
}

export function scopesHeld(identity: Identity): (string | null)[] {
  const scopes: (string | null)[] = [null];
  for (const { resourceGroup } of identity.holdings) if (!scopes.includes(resourceGroup)) scopes.push(resourceGroup);
  return scopes;
}

/** A user as it would be after joining a group. */
export function asMemberOf(group: Identity, user: Identity): Identity {
  const member = withHoldings(user, [...user.holdings, ...holdingsThrough(group)]);
  member.groups = [...user.groups, group];
  return member;
}

/** What a group gives its members. */
export function holdingsThrough(group: Identity): Holding[] {
  return group.holdings.map(({ policy, resourceGroup }) => ({ policy, resourceGroup, through: group }));
}

export function withHoldings(identity: Identity, holdings: Holding[]): Identity {
  // A spread copy would have a layout of its own.
  const changed = Object.assign(newIdentity(identity.name, identity.kind), identity);
  changed.holdings = holdings;
  return changed;
}

/** An identity as it would be with one more policy attached. */
export function withPolicy(identity: Identity, parsed: Policy): Identity {
  const policy: AccountPolicy = {
    name: UNNAMED_NAME,
    subject: "",
    type: "Custom",
    description: "",
    text: parsed.text,
    parsed,
    attachments: [],
    holders: [],
  };
  return withHoldings(identity, [...identity.holdings, { policy, resourceGroup: null, through: undefined }]);
}

export function withEverything(identity: Identity): Identity {
  return withPolicy(identity, EVERYTHING);
}

import type { PolicyType } from "../formats/snapshot.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import type { AccountPolicy, Holding, Identity } from "./account.js";
import { knownText } from "./document.js";

export function deniesOf(policy: AccountPolicy): Clause[] {
  return clausesWith("Deny", knownText(policy));
}

export function isGuard({ policy }: Holding): boolean {
  return deniesOf(policy).length > 0;
}

export function inOrder(clauses: Iterable<Clause>): Clause[] {
  return [...new Set(clauses)].sort((a, b) => a.id - b.id);
}

/** The Allows that some holdings give at account scope, or in one resource group. */
export function allowsAmong(holdings: readonly Holding[], scope: string | null, allowsOf = everyAllowOf): Clause[] {
  // A user may have one policy through two groups.
  const policies = new Set(holdings.filter(({ resourceGroup }) => resourceGroup === scope).map(({ policy }) => policy));
  return [...policies].flatMap(allowsOf);
}

function everyAllowOf(policy: AccountPolicy): Clause[] {
  return clausesWith("Allow", policy.parsed);
}

/** The Denies among some holdings that bind a grant at account scope, or in one resource group. */
export function deniesAmong(holdings: readonly Holding[], scope: string | null): Clause[] {
  const binding = holdings.filter(({ resourceGroup }) => resourceGroup === null || resourceGroup === scope);
  return inOrder(binding.flatMap(({ policy }) => deniesOf(policy)));
}

/** The account scope, as null, and then each resource group in which an identity holds something. */
export function scopesHeld({ holdings }: Identity): (string | null)[] {
  return [...new Set([null, ...holdings.map(({ resourceGroup }) => resourceGroup)])];
}

/** What a group gives its members. */
export function holdingsThrough(group: Identity, holdings = group.holdings): Holding[] {
  return holdings.map(({ policy, resourceGroup }) => ({ policy, resourceGroup, through: group }));
}

/** A user as it would be after joining a group. */
export function asMemberOf(group: Identity, user: Identity): Identity {
  return { ...user, holdings: [...user.holdings, ...holdingsThrough(group)], groups: [...user.groups, group] };
}

/** A policy that the account does not have, for asking what would follow if it did. */
export function supposedPolicy(name: string, type: PolicyType, parsed: Policy): AccountPolicy {
  return {
    name,
    subject: `policy/${name}`,
    type,
    description: "",
    text: parsed.text,
    parsed,
    attachments: [],
    holders: [],
  };
}

/** An identity as it would be with one more policy attached. */
export function withPolicy(identity: Identity, parsed: Policy): Identity {
  const policy = supposedPolicy(UNNAMED_NAME, "Custom", parsed);
  return { ...identity, holdings: [...identity.holdings, { policy, resourceGroup: null }] };
}

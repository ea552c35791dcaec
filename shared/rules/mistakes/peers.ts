import { cached } from "../../collections/cached.js";
import { actionSet } from "../../policy/action-set.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { touching } from "../../policy/clause-index.js";
import { describeCondition } from "../../policy/condition.js";
import type { Policy } from "../../policy/policy.js";
import { resourceSet } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";

function termsOf({ effect, statement: { conditions, principals } }: Clause): string {
  const callers = principals.map(({ name }) => name.text);
  return JSON.stringify([effect, conditions.map(describeCondition).sort(), callers.sort()]);
}

/** A policy's statements are grouped once, or a long file with a mistake in each would take quadratic time. */
function createPeerGroups(): (policy: Policy) => Map<string, Clause[]> {
  const byPolicy = new Map<Policy, Map<string, Clause[]>>();
  return (policy) => cached(byPolicy, policy, byTerms);
}

function byTerms(policy: Policy): Map<string, Clause[]> {
  const groups = new Map<string, Clause[]>();
  for (const clause of clausesOf(policy)) cached(groups, termsOf(clause), (): Clause[] => []).push(clause);
  return groups;
}

/**
 * The statements of a clause's policy that have its effect and conditions, itself included. One of them may say rightly
 * what the clause says wrongly, and then nothing is lost.
 */
export function peersOf(clause: Clause, audit: Audit): Clause[] {
  const groups = audit.once(createPeerGroups)(clause.policy);
  return groups.get(termsOf(clause)) ?? [];
}

/** Those of them whose resources may overlap some patterns. */
export function peersOn(clause: Clause, patterns: string[], audit: Audit): Clause[] {
  return touching(peersOf(clause, audit), { ...clause, actions: [actionSet(["*"])], resources: resourceSet(patterns) });
}

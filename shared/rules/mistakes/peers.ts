import { cached } from "../../collections/cached.js";
import { actionSet } from "../../policy/action-set.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { touching } from "../../policy/clause-index.js";
import { describeCondition } from "../../policy/condition.js";
import type { Policy } from "../../policy/policy.js";
import { resourceSet } from "../../policy/string-set.js";

const byTerms = new WeakMap<Policy, Map<string, Clause[]>>();

function termsOf({ effect, statement: { conditions, principals } }: Clause): string {
  const callers = principals.map(({ name }) => name.text);
  return JSON.stringify([effect, conditions.map(describeCondition).sort(), callers.sort()]);
}

/**
 * The statements of a clause's policy that have its effect and conditions, itself included. One of them may say rightly
 * what the clause says wrongly, and then nothing is lost.
 */
export function peersOf(clause: Clause): Clause[] {
  const groups = cached(byTerms, clause.policy, () => {
    const found = new Map<string, Clause[]>();
    for (const each of clausesOf(clause.policy)) cached(found, termsOf(each), (): Clause[] => []).push(each);
    return found;
  });
  return groups.get(termsOf(clause)) ?? [];
}

/** Those of them whose resources may overlap some patterns. */
export function peersOn(clause: Clause, patterns: string[]): Clause[] {
  return touching(peersOf(clause), { ...clause, actions: [actionSet(["*"])], resources: resourceSet(patterns) });
}

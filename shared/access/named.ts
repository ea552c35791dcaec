import type { Action } from "../catalog/expand.js";
import { type Clause, textsOf } from "../policy/clause.js";
import type { Statement } from "../policy/policy.js";

const spelledOut = new WeakMap<Statement, Set<string>>();

/** Whether a statement names the action on purpose, rather than letting it in through a wildcard or `NotAction`. */
export function isNamedIn(action: Action, clause: Clause): boolean {
  return (spelledOut.get(clause.statement) ?? readNames(clause)).has(action.key);
}

function readNames(clause: Clause): Set<string> {
  const { actions } = clause.statement;
  const names = new Set(actions.negated ? [] : textsOf(actions).map((text) => text.toLowerCase()));
  spelledOut.set(clause.statement, names);
  return names;
}

import type { Action } from "../../catalog/expand.js";
import { type Clause, textsOf } from "../../policy/clause.js";

const spelledOut = new WeakMap<Clause, Set<string>>();

/** Whether a statement names the action on purpose, rather than letting it in through a wildcard or `NotAction`. */
export function isNamedIn(clause: Clause, action: Action): boolean {
  let names = spelledOut.get(clause);
  if (!names) {
    const { actions } = clause.statement;
    names = new Set(actions.negated ? [] : textsOf(actions).map((text) => text.toLowerCase()));
    spelledOut.set(clause, names);
  }
  return names.has(action.name.toLowerCase());
}

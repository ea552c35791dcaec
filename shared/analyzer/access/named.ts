import type { Action } from "../../catalog/expand.js";
import { cached } from "../../policy/cached.js";
import { type Clause, textsOf } from "../../policy/clause.js";

const spelledOut = new WeakMap<Clause, Set<string>>();

/** Whether a statement names the action on purpose, rather than letting it in through a wildcard or `NotAction`. */
export function isNamedIn(action: Action, clause: Clause): boolean {
  const { actions } = clause.statement;
  const names = cached(
    spelledOut,
    clause,
    () => new Set(actions.negated ? [] : textsOf(actions).map((text) => text.toLowerCase())),
  );
  return names.has(action.key);
}

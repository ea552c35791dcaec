import type { Action } from "../catalog/expand.js";
import type { Clause } from "../policy/clause.js";

/** Whether a statement names the action on purpose, rather than letting it in through a wildcard or `NotAction`. */
export function isNamedIn(action: Action, { actions: [element] }: Clause): boolean {
  return element.spellsOut(action.key);
}

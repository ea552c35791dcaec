import { ActionSet } from "./action-set.js";
import type { Clause } from "./clause.js";
import { parsePolicy } from "./source/parse.js";

export const EVERYTHING = parsePolicy(
  '{"Version": "1", "Statement": [{"Effect": "Allow", "Action": "*", "Resource": "*"}]}',
);

/** Every action on every resource, conditions aside. */
export function coversEverything({ actions, resources, unless }: Clause): boolean {
  const set = actions[0];
  if (!resources.isEverything || actions.length > 1 || unless) return false;
  return set instanceof ActionSet && set.spellsEveryAction && !set.negated;
}

export function isUnlimitedAllow(allow: Clause): boolean {
  return allow.tests.length === 0 && coversEverything(allow);
}

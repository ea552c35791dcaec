import type { StatementJson } from "./statement-json.js";

export const MAX_POLICY_CHARACTERS = 6144;

export function fitInOnePolicy(statements: StatementJson[]): boolean {
  return JSON.stringify({ Version: "1", Statement: statements }).length <= MAX_POLICY_CHARACTERS;
}

/** The same Deny as statements that each fit in a policy. Undefined when its length is in a list that cannot be split. */
export function splitToFit(statement: StatementJson): StatementJson[] | undefined {
  if (fitInOnePolicy([statement])) return [statement];
  const [longest] = ["Resource", "Action"]
    .map((name) => ({ name, list: [statement[name] ?? []].flat() }))
    .filter(({ list }) => list.length > 1)
    .sort((a, b) => String(b.list).length - String(a.list).length);
  if (!longest) return undefined;
  const { name, list } = longest;
  const middle = Math.ceil(list.length / 2);
  const first = splitToFit({ ...statement, [name]: list.slice(0, middle) });
  const second = first && splitToFit({ ...statement, [name]: list.slice(middle) });
  return second && [...first, ...second];
}

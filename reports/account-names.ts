// In a summary, a name starts with its account's id: `1000000000000002:role/deploy`. A person's name has none.

import type { Step } from "../shared/formats/finding.js";
import { accountOfName, bareName, peopleFirst } from "../shared/formats/names.js";
import type { AccountResult } from "../shared/formats/summary.js";
import type { Text } from "./text/text.js";

export const NAMED_IN_BRIEF = 3;

export function splitName(name: string): { accountId?: string; local: string } {
  return { accountId: accountOfName(name), local: bareName(name) };
}

/** Gives what to call an account in a few characters: its name, or its id where the name is missing or shared. */
export function accountLabels(accounts: AccountResult[]): (accountId: string) => string {
  const uses = new Map<string | undefined, number>();
  for (const { name } of accounts) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = new Map(accounts.map(({ accountId, name }) => [accountId, uses.get(name) === 1 && name]));
  return (accountId) => names.get(accountId) || accountId;
}

/** Where a path starts, and everything that it reaches on its way. */
export function stopsOf(path: Step[]): string[] {
  return path.flatMap(({ from, to }, index) => (index === 0 ? [from, to] : to));
}

/** A line with the first few of `count` names. */
export function whoGetsIn(names: string[], text: Text, count = names.length): string {
  const first = peopleFirst(names).slice(0, NAMED_IN_BRIEF);
  const rest = count > first.length ? [text.andMore(count - first.length)] : [];
  return text.labelled(text.whoGetsIn, text.list([...first, ...rest]));
}

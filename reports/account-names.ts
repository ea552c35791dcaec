// In a summary, a name starts with its account's id: `1000000000000002:role/deploy`. A person's name has none.
import type { Step } from "../shared/formats/finding.js";
import type { AccountResult } from "../shared/formats/summary.js";

export function splitName(name: string): { accountId?: string; local: string } {
  const [, accountId, local = name] = /^(\d+):(.*)$/s.exec(name) ?? [];
  return { accountId, local };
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

import type { Access } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import type { AccountPolicy } from "../../account/account.js";
import type { RuleId } from "../../formats/rule-ids.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Clause } from "../../policy/clause.js";
import type { Audit } from "../audit.js";

/** For a cohort that a rule has nothing against: records the control policies and buckets to which it owes that. */
export function noteOutsideGuards(
  rule: RuleId,
  policy: AccountPolicy,
  { access, outside }: Cohort,
  fires: (access: Access) => boolean,
  { permissions, guardedBy }: Audit,
): void {
  const subjectOf = (deny: Clause): string => permissions.documentOf(deny).subject;
  const noted = guardedBy.get(policy) ?? [];
  const guards = distinctSorted(outside.map(subjectOf));
  const isNoted = (guard: string): boolean => noted.some((each) => each.rule === rule && each.guard === guard);
  const firesWithout = (lifted: string[]): boolean =>
    fires(
      access.with({
        denies: access.denies.filter((deny) => !outside.includes(deny) || !lifted.includes(subjectOf(deny))),
      }),
    );
  if (guards.every(isNoted) || !firesWithout(guards)) return;
  // Lifts each guard that the rest can do without. Those that remain are enough, and each of them is needed.
  const spare: string[] = [];
  for (const guard of guards) if (guards.length > 1 && !firesWithout([...spare, guard])) spare.push(guard);
  const needed = guards.filter((guard) => !spare.includes(guard) && !isNoted(guard));
  guardedBy.set(policy, [...noted, ...needed.map((guard) => ({ rule, guard }))]);
}

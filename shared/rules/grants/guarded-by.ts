import type { Access } from "../../access/access.js";
import type { Cohort } from "../../access/cohorts.js";
import type { AccountPolicy } from "../../account/account.js";
import { documentOf } from "../../account/document.js";
import type { RuleId } from "../../formats/rule-ids.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Clause } from "../../policy/clause.js";
import type { Audit } from "../audit.js";

/** For a cohort that a rule has nothing against: records the control policies, buckets and roles to which it owes that. */
export function noteImposedGuards(
  rule: RuleId,
  policy: AccountPolicy,
  { access, imposed }: Cohort,
  fires: (access: Access) => boolean,
  { guardedBy }: Audit,
): void {
  const subjectOf = (deny: Clause): string => documentOf(deny).subject;
  const noted = guardedBy.get(policy) ?? [];
  const guards = distinctSorted(imposed.map(subjectOf));
  const isNoted = (guard: string): boolean => noted.some((each) => each.rule === rule && each.guard === guard);
  const firesWithout = (lifted: string[]): boolean =>
    fires(
      access.with({
        denies: access.denies.filter((deny) => !imposed.includes(deny) || !lifted.includes(subjectOf(deny))),
      }),
    );
  if (guards.every(isNoted) || !firesWithout(guards)) return;
  // Lifts each guard that the rest can do without. Those that remain are enough, and each of them is needed.
  const spare: string[] = [];
  for (const guard of guards) if (guards.length > 1 && !firesWithout([...spare, guard])) spare.push(guard);
  const needed = guards.filter((guard) => !spare.includes(guard) && !isNoted(guard));
  guardedBy.set(policy, [...noted, ...needed.map((guard) => ({ rule, guard }))]);
}

import type { Document } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import { passes } from "../policy/condition.js";
import type { Policy, Statement } from "../policy/policy.js";

/** Whether a statement is about a caller; "maybe" where the vendor does not say. */
export type Concern = "yes" | "no" | "maybe";

/** Records which document a policy was derived from, so that its clauses can be traced back. */
export type Register = (policy: Policy, document: Document) => void;

export const PRINCIPAL_ARN = "acs:principalarn";

/** Settles a policy's tests of `acs:PrincipalARN`, and whom it names, for one caller. Callers who fare alike share the result. */
export function createTailor(
  policy: Policy,
  onTailored: (tailored: Policy) => void,
): (arn: string | undefined, names?: (clause: Clause) => Concern) => Policy {
  const clauses = clausesOf(policy);
  const known = new Map<string, Policy>();
  return (arn, names) => {
    const concerns = clauses.map((clause): Concern => {
      const excluded = arn && clause.tests.some((test) => test.key === PRINCIPAL_ARN && passes(test, arn) === false);
      return excluded ? "no" : (names?.(clause) ?? "yes");
    });
    return cached(known, `${Boolean(arn)} ${concerns}`, () => {
      const statements = clauses.flatMap(({ statement, tests }, index): Statement[] => {
        if (concerns[index] === "no") return [];
        const settled = tests.filter((test) => arn && test.key === PRINCIPAL_ARN && passes(test, arn));
        const conditions = statement.conditions.filter((each) => !settled.some(({ source }) => source === each));
        return [{ ...statement, conditions, doubtful: statement.doubtful || concerns[index] === "maybe" }];
      });
      const tailored = { ...policy, statements };
      onTailored(tailored);
      return tailored;
    });
  };
}

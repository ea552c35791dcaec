import { cached } from "../collections/cached.js";
import type { Clause } from "../policy/clause.js";
import { clausesOf } from "../policy/clause.js";
import { passes } from "../policy/condition.js";
import type { Policy, Statement } from "../policy/policy.js";

/** Whether a statement is about a caller; "maybe" where the vendor does not say. */
export type Concern = "yes" | "no" | "maybe";

/** Keeps the statements that concern a caller, and settles their tests of `acs:PrincipalARN` if its ARN is given. */
export type Tailor = (arn: string | undefined, concernOf?: (clause: Clause) => Concern) => Policy;

export const PRINCIPAL_ARN = "acs:principalarn";

export function testsCallersArn({ tests }: Clause): boolean {
  return tests.some(({ key }) => key === PRINCIPAL_ARN);
}

/** Callers who fare alike get the same policy, and so share all that is found out about it. */
export function createTailor(policy: Policy): Tailor {
  const clauses = clausesOf(policy);
  const known = new Map<string, Policy>();
  return (arn, concernOf) => {
    const concerns = clauses.map((clause): Concern => {
      const excluded = arn && clause.tests.some((test) => test.key === PRINCIPAL_ARN && passes(test, arn) === false);
      return excluded ? "no" : (concernOf?.(clause) ?? "yes");
    });
    return cached(known, `${Boolean(arn)} ${concerns}`, () => {
      const statements = clauses.flatMap(({ statement, tests }, index): Statement[] => {
        if (concerns[index] === "no") return [];
        const settled = tests.filter((test) => arn && test.key === PRINCIPAL_ARN && passes(test, arn));
        const conditions = statement.conditions.filter((each) => !settled.some(({ source }) => source === each));
        return [{ ...statement, conditions, doubtful: statement.doubtful || concerns[index] === "maybe" }];
      });
      return { ...policy, statements };
    });
  };
}

import type { DirectPermissions } from "../access/permissions.js";
import { type AccountPolicy, policyArn, ramArn, standIn } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { Powers, Scoped } from "./powers.js";
import { servingAllowsOf } from "./step-actions.js";

export const ADMINISTRATOR_ACCESS = ramArn("system", "policy/AdministratorAccess");

/** Its holder can attach AdministratorAccess next. */
const RAM_FULL_ACCESS = ramArn("system", "policy/AliyunRAMFullAccess");

/** The ARNs of the policies worth attaching: those that grant everything, and those that a caller can make do so. */
export function createAdminPolicies(
  permissions: DirectPermissions,
  powersOf: (scopes: Scoped[]) => Powers,
): (powers: Powers) => { arn: string }[] {
  const { id, policies } = permissions.account;
  const attachesAnything = (policy: AccountPolicy): boolean => {
    if (servingAllowsOf(policy).length === 0) return false;
    const powers = powersOf([permissions.own(standIn(id, [policy]))]);
    return [ramArn(id, `user/${UNNAMED_NAME}`), ADMINISTRATOR_ACCESS].every((arn) =>
      powers.can("ram:AttachPolicyToUser", arn),
    );
  };
  let existing: { arn: string }[] | undefined;
  const known = new Map<Powers, { arn: string }[]>();
  return (powers) =>
    cached(known, powers, () => {
      existing ??= [
        ADMINISTRATOR_ACCESS,
        RAM_FULL_ACCESS,
        // All of the account's own policies, present and future, are taken to include one that grants everything.
        ramArn(id, `policy/${UNNAMED_NAME}`),
        ...policies
          .filter((policy) =>
            permissions.attempt("privilege-escalation", policy.subject, () => attachesAnything(policy)),
          )
          .map((policy) => policyArn(policy, id)),
      ].map((arn) => ({ arn }));
      const writable = ["ram:CreatePolicy", "ram:CreatePolicyVersion"].flatMap((action) =>
        powers.spelledArns(action, "policy", id).filter(({ arn }) => powers.can(action, arn)),
      );
      return [...existing, ...writable];
    });
}

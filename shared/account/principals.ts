import { clausesWith } from "../policy/clause.js";
import type { Policy, Principal } from "../policy/policy.js";

export function trustedPrincipals(trust: Policy | undefined): Principal[] {
  return clausesWith("Allow", trust).flatMap((clause) => clause.statement.principals);
}

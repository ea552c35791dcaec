import { gather } from "../collections/gather.js";
import { clausesWith } from "../policy/clause.js";
import type { Policy, Principal } from "../policy/policy.js";

export function trustedPrincipals(trust: Policy | undefined): Principal[] {
  return gather(clausesWith("Allow", trust), (clause) => clause.statement.principals);
}

import { gather } from "../collections/gather.js";
import type { Policy, Principal } from "../policy/policy.js";
import type { Identity } from "./account.js";
import { clausesWith } from "./account.js";

export function trustedPrincipals(trust: Policy | undefined): Principal[] {
  return gather(clausesWith("Allow", trust), (clause) => clause.statement.principals);
}

export function isForServicesOnly(role: Identity): boolean {
  const principals = trustedPrincipals(role.trust?.parsed);
  return principals.length > 0 && principals.every((principal) => principal.type === "Service");
}

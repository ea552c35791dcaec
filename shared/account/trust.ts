import { actionNamed } from "../catalog/expand.js";
import { cached } from "../policy/cached.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import { gather } from "../policy/gather.js";
import type { Policy, Principal } from "../policy/policy.js";
import { ResourceSet } from "../policy/string-set.js";
import { Access, type Grant } from "./access/access.js";
import type { Caller } from "./access/callers.js";
import type { Reasoner } from "./access/reasoner.js";
import { clausesWith, type Identity } from "./account.js";

/** Whoever asks for a role, under each name that a trust policy could call them. */
export interface Applicant {
  type: Principal["type"];
  names: string[];
}

const ASSUME_ROLE = actionNamed("sts:AssumeRole");
const patterns = new WeakMap<Principal, ResourceSet>();

function principalNames(principal: Principal, { type, names }: Applicant): boolean {
  const { text } = principal.name;
  if (text === "*" && principal.type === "RAM") return true;
  if (principal.type !== type) return false;
  const set = cached(patterns, principal, () => new ResourceSet([type === "Service" ? text.toLowerCase() : text]));
  return names.some((name) => set.has(name));
}

export function trustedPrincipals(trust: Policy | undefined): Principal[] {
  return gather(clausesWith("Allow", trust), (clause) => clause.statement.principals);
}

export function statementsNaming(trust: Policy | undefined, applicant: Applicant): Clause[] {
  return (trust ? clausesOf(trust) : []).filter(({ statement }) =>
    statement.principals.some((each) => principalNames(each, applicant)),
  );
}

/** A grant for each statement of a trust policy that lets the applicant in. */
export function admissions(
  trust: Policy | undefined,
  applicant: Applicant,
  reasoner: Reasoner,
  caller?: Caller,
): Grant[] {
  const naming = statementsNaming(trust, applicant);
  const allows = naming.filter(({ effect }) => effect === "Allow");
  if (allows.length === 0) return [];
  return new Access(
    reasoner,
    allows,
    naming.filter(({ effect }) => effect === "Deny"),
  ).grantsOf(ASSUME_ROLE, { caller });
}

export function isForServicesOnly(role: Identity): boolean {
  const principals = trustedPrincipals(role.trust?.parsed);
  return principals.length > 0 && principals.every((principal) => principal.type === "Service");
}

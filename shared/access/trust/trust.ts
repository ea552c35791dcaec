import { actionNamed } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import type { Policy, Principal } from "../../policy/policy.js";
import { ResourceSet } from "../../policy/string-set.js";
import { Access, type Grant } from "../access.js";
import type { Caller } from "../callers.js";
import type { Reasoner } from "../reasoner.js";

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

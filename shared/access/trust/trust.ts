import type { Identity } from "../../account/account.js";
import { callerArn, ramArn } from "../../account/account.js";
import { trustedPrincipals } from "../../account/principals.js";
import { actionNamed } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import type { Clause } from "../../policy/clause.js";
import { clauseOf, clausesOf, clausesWith, coversAction, testsHold } from "../../policy/clause.js";
import { EVERYTHING } from "../../policy/everything.js";
import { hasWildcard } from "../../policy/glob.js";
import type { Effect, PatternList, Policy, Principal, Statement } from "../../policy/policy.js";
import { patternList } from "../../policy/policy.js";
import type { RequestInput } from "../../policy/request.js";
import { arnFields, resourceSet } from "../../policy/string-set.js";
import type { Grant } from "../access.js";
import { Access } from "../access.js";
import type { Caller } from "../callers.js";
import type { Reasoner } from "../reasoner.js";
import type { ResourcePolicy } from "../resource-policy.js";
import type { Concern, Tailor } from "../tailor.js";
import { createTailor, testsCallersArn } from "../tailor.js";

/** Whoever asks for a role, under each name that a trust policy could call them. */
export interface Applicant {
  type: Principal["type"];
  names: string[];
}

export const ASSUME_ROLE = actionNamed("sts:AssumeRole");

/** A role's trust policy, ready to be read for anyone who asks for the role. */
export class Trust implements ResourcePolicy {
  /** The ARNs, in lower case, of the users and roles that it lets in; undefined if it names an account or a pattern. */
  readonly namedCallers: Set<string> | undefined;
  /** The ids of the accounts that those who may assume it are in; undefined if a pattern leaves that open. */
  readonly namedAccounts: string[] | undefined;
  readonly #naming: Map<Clause, (applicant: Applicant) => boolean>;
  readonly #tailor: Tailor;
  readonly isPersonal: boolean;
  readonly #byAccount = new Map<string, Policy>();
  readonly #guards = new Map<Policy, Clause[]>();

  constructor(
    readonly policy: Policy,
    private readonly roleArn: string,
    private readonly reasoner: Reasoner,
  ) {
    const clauses = clausesOf(policy);
    const isOneCaller = (name: string): boolean => !name.endsWith(":root") && name !== "*";
    const callersIn = (principals: Principal[]): string[] =>
      principals.filter(({ type }) => type === "RAM").map(({ name }) => name.text.toLowerCase());
    const callers = callersIn(trustedPrincipals(policy));
    this.namedCallers = callers.every((name) => isOneCaller(name) && !hasWildcard(name)) ? new Set(callers) : undefined;
    const accounts = callers.map((name) => arnFields(name)?.account ?? name);
    this.namedAccounts = accounts.some(hasWildcard) ? undefined : [...new Set(accounts)];
    this.#naming = new Map(clauses.map((clause) => [clause, namingTest(clause.statement.principals)]));
    this.#tailor = createTailor(policy);
    this.isPersonal = clauses.some(
      (clause) => testsCallersArn(clause) || callersIn(clause.statement.principals).some(isOneCaller),
    );
  }

  /** A grant for each statement that lets an applicant in who needs no policy of its own, such as a cloud service. */
  admissions(applicant: Applicant, caller?: Caller): Grant[] {
    const naming = clausesOf(this.policy).filter((clause) => this.#names(clause, applicant));
    return this.#admitting(naming, caller);
  }

  /** A service acts for the role's own account whether or not its name says so. */
  admissionsOfService(service: string): Grant[] {
    return this.admissions({ type: "Service", names: [service, `${arnFields(this.roleArn)?.account}@${service}`] });
  }

  /** The statements that concern a user or role. Every answer to who may assume the role rests on these. */
  termsFor(caller: Identity, arn = callerArn(caller)): Policy {
    const tailor = (): Policy => {
      const applicant: Applicant = { type: "RAM", names: [callerArn(caller), ramArn(caller.accountId, "root")] };
      const concernOf = (clause: Clause): Concern => (this.#names(clause, applicant) ? "yes" : "no");
      // The vendor's examples spell the caller's ARN in lower case, and do not say that it must be.
      const [asSpelt, inLowerCase] = [this.#tailor(arn, concernOf), this.#tailor(arn.toLowerCase(), concernOf)];
      return asSpelt === inLowerCase || this.#admitting(clausesOf(asSpelt)).length > 0 ? asSpelt : inLowerCase;
    };
    return this.isPersonal ? tailor() : cached(this.#byAccount, caller.accountId, tailor);
  }

  /** Those terms as Denies of assuming this role, so that one request has to pass them and the caller's policies. */
  guardsOn(caller: Identity): Clause[] {
    // Whoever would hold a policy file could be anyone.
    if (caller.name === "") return [];
    const terms = this.termsFor(caller);
    return cached(this.#guards, terms, () => {
      const clauses = clausesOf(terms).filter((clause) => coversAction(clause, ASSUME_ROLE.name));
      const allows = clauses.filter(({ effect }) => effect === "Allow");
      const denies = clauses.filter(({ effect }) => effect === "Deny").map(({ statement }) => this.#denial(statement));
      if (allows.some(({ tests }) => tests.length === 0)) return denies;
      const shown = allows[0]?.statement ?? this.policy.statements[0] ?? (EVERYTHING.statements[0] as Statement);
      return [...denies, { ...this.#denial({ ...shown, conditions: [], doubtful: false }), unless: allows }];
    });
  }

  /** The statement that lets in a request of a caller's. */
  admissionOf(caller: Identity, request: RequestInput): Clause | undefined {
    const passed = clausesWith("Allow", this.termsFor(caller)).filter((allow) => testsHold(allow, request) !== false);
    return passed.find(({ tests }) => tests.length === 0) ?? passed[0];
  }

  #denial(statement: Statement): Clause {
    const only = (text: string): PatternList => patternList([text], statement.at);
    const [actions, resources] = [only(ASSUME_ROLE.name), only(this.roleArn)];
    return clauseOf(this.policy, { ...statement, effect: "Deny", actions, resources });
  }

  #names(clause: Clause, applicant: Applicant): boolean {
    return this.#naming.get(clause)?.(applicant) ?? false;
  }

  #admitting(clauses: Clause[], caller?: Caller): Grant[] {
    const only = (effect: Effect): Clause[] => clauses.filter((clause) => clause.effect === effect);
    return new Access(this.reasoner, only("Allow"), only("Deny")).grantsOf(ASSUME_ROLE, { caller });
  }
}

/** A statement may name hundreds of callers, so plain names are looked up and only patterns are matched. */
function namingTest(principals: Principal[]): (applicant: Applicant) => boolean {
  if (principals.some(({ type, name }) => type === "RAM" && name.text === "*")) return () => true;
  const keyOf = (type: Principal["type"], name: string): string => `${type} ${name.toLowerCase()}`;
  const plain = new Set(principals.map(({ type, name }) => keyOf(type, name.text)));
  const patterns = principals
    .filter(({ name }) => hasWildcard(name.text))
    .map(({ type, name: { text } }) => ({ type, set: resourceSet([type === "Service" ? text.toLowerCase() : text]) }));
  return ({ type, names }) =>
    names.some(
      (name) => plain.has(keyOf(type, name)) || patterns.some((each) => each.type === type && each.set.has(name)),
    );
}

import { type Bucket, callerArn, type Identity } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import { IPV6_START } from "../../policy/address.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { hasWildcard, UNNAMED, UNNAMED_NAME, wildcard } from "../../policy/glob.js";
import type { Policy, Statement } from "../../policy/policy.js";
import { parsePolicy } from "../../policy/source/parse.js";
import { StringSet } from "../../policy/string-set.js";
import { type Concern, createTailor, PRINCIPAL_ARN, type Register } from "../tailor.js";
import { confined } from "./confine.js";

/** One bucket's policy and ACL, as they concern one caller. */
export interface BucketTerms {
  bucket: Bucket;
  /** The statements that name the caller, and the Denies for everyone. */
  own: Policy[];
  /** What anyone may do, by the policy or the ACL. */
  anyones: Policy[];
}

export const ANY_PRINCIPAL = "*";

const ACL_ACTIONS = {
  "public-read": ["oss:GetObject"],
  "public-read-write": ["oss:GetObject", "oss:PutObject", "oss:DeleteObject", "oss:AbortMultipartUpload"],
};
const fromAcls = new WeakSet<Statement["actions"]>();

/** Such a clause is in no text, so it has no place to point to. */
export function isFromAcl({ statement }: Clause): boolean {
  return fromAcls.has(statement.actions);
}

/** A bucket's policy and ACL, ready to be read for any caller. */
export class BucketRules {
  readonly #tailor: ReturnType<typeof createTailor> | undefined;
  readonly #acl: Policy[] = [];
  /** No statement tells one of the account's identities from another. */
  readonly isImpersonal: boolean;

  constructor(
    readonly bucket: Bucket,
    private readonly accountId: string,
    register: Register,
  ) {
    const policy = bucket.parsed;
    this.#tailor = policy && createTailor(confined(policy, bucket, accountId), (each) => register(each, bucket));
    this.isImpersonal = (policy ? clausesOf(policy) : []).every(
      ({ statement, tests }) =>
        statement.principals.every(({ name }) => name.text === ANY_PRINCIPAL) &&
        tests.every(({ key }) => key !== PRINCIPAL_ARN),
    );
    if (bucket.acl && bucket.acl !== "private") {
      const statement = {
        Effect: "Allow",
        Principal: "*",
        Action: ACL_ACTIONS[bucket.acl],
        Resource: `acs:oss:*:*:${bucket.name}/*`,
      };
      const acl = parsePolicy(JSON.stringify({ Version: "1", Statement: statement }), "bucket");
      for (const { actions } of acl.statements) fromAcls.add(actions);
      register(acl, bucket);
      this.#acl.push(acl);
    }
  }

  forIdentity(identity: Identity): BucketTerms {
    const { bucket } = this;
    const arn = callerArn(identity, this.accountId).toLowerCase();
    const own = this.#tailor?.(arn, (clause) => {
      const concerns = clause.statement.principals.map(({ name }) => this.#names(name.text, identity, clause));
      return concerns.includes("yes") ? "yes" : concerns.includes("maybe") ? "maybe" : "no";
    });
    const anyones = this.#tailor?.(arn, (clause) => {
      const isForAnyone = clause.statement.principals.some(({ name }) => isAnyone(name.text, identity));
      const isHeldBack = bucket.blockPublicAccess && !hasFixedCallers(clause);
      return clause.effect === "Allow" && isForAnyone && !isHeldBack ? "yes" : "no";
    });
    return {
      bucket,
      own: own ? [own] : [],
      anyones: [...(anyones ? [anyones] : []), ...(bucket.blockPublicAccess ? [] : this.#acl)],
    };
  }

  /** For a principal as the policy spells it. Block Public Access is left aside, since it can be switched off. */
  forOutsider(principal: string): Policy[] {
    const own = this.#tailor?.(undefined, ({ statement }) =>
      statement.principals.some(({ name }) => like(name.text, principal)) ? "yes" : "no",
    );
    return [...(own ? [own] : []), ...this.#acl];
  }

  #names(principal: string, identity: Identity, { effect, statement }: Clause): Concern {
    if (isAnyone(principal, identity)) {
      if (effect === "Allow") return "no";
      // OSS spares the bucket's owner from `*` with no condition, and does not say whether that takes in its users.
      return principal === ANY_PRINCIPAL && statement.conditions.length === 0 ? "maybe" : "yes";
    }
    if (principal === identity.id) return "yes";
    // Nor does it say whether an account's id stands for its users and roles.
    if (principal === this.accountId) return identity.kind === "stand-in" ? "no" : "maybe";
    if (identity.kind !== "role" || !principal.startsWith("arn:sts:")) return "no";
    const role = `arn:sts::${this.accountId}:assumed-${identity.name}/`;
    if (like(principal, role + UNNAMED_NAME)) return "yes";
    // The caller chooses the session's name, so an Allow for one name is open to it and a Deny is not sure to bind it.
    const anySession = principal.replace(/[^/]*$/, "*");
    if (like(anySession, role)) return effect === "Allow" ? "yes" : "maybe";
    return like(anySession.toLowerCase(), role.toLowerCase()) ? "maybe" : "no";
  }
}

const principalSets = new Map<string, StringSet>();
const MAX_PRINCIPAL_SETS = 10_000;

function like(pattern: string, text: string): boolean {
  if (!hasWildcard(pattern)) return pattern === text;
  if (principalSets.size >= MAX_PRINCIPAL_SETS) principalSets.clear();
  return cached(principalSets, pattern, () => new StringSet([wildcard(pattern)])).has(text);
}

/** `*`, or for a role a pattern that takes in the sessions of every account's roles. */
function isAnyone(principal: string, { kind }: Identity): boolean {
  const strangersSession = `arn:sts::${UNNAMED}:assumed-role/${UNNAMED}/${UNNAMED}`;
  return principal === ANY_PRINCIPAL || (kind === "role" && like(principal, strangersSession));
}

const SIZE_OF_IPV4_8 = 1n << 24n;
const SIZE_OF_IPV6_32 = 1n << 96n;

/** The vendor's own test of a statement that Block Public Access leaves in force. */
export function hasFixedCallers({ tests }: Clause): boolean {
  return tests.some(({ key, negated, operand, source, whenAbsent }) => {
    if (negated || whenAbsent) return false;
    if (operand.type === "address") {
      return operand.ranges.every(
        ({ first, last }) => last - first < (first < IPV6_START ? SIZE_OF_IPV4_8 : SIZE_OF_IPV6_32),
      );
    }
    return /^acs:(sourcevpc(id)?|accessid)$/.test(key) && !source.values.some(({ text }) => hasWildcard(text));
  });
}

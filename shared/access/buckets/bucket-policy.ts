import { type Bucket, callerArn, type Identity, standIn } from "../../account/account.js";
import { inDocument } from "../../account/document.js";
import { trustedPrincipals } from "../../account/principals.js";
import { boundedCache, cached } from "../../collections/cached.js";
import { Trie } from "../../collections/trie.js";
import { IPV6_START } from "../../policy/address.js";
import { type Clause, clausesOf, clausesWith } from "../../policy/clause.js";
import { hasWildcard, UNNAMED, UNNAMED_NAME, wildcard } from "../../policy/glob.js";
import type { Effect, Policy, Span } from "../../policy/policy.js";
import { parsePolicy } from "../../policy/source/parse.js";
import { StringSet } from "../../policy/string-set.js";
import type { ResourcePolicy } from "../resource-policy.js";
import type { Tailor } from "../tailor.js";
import { type Concern, createTailor, testsCallersArn } from "../tailor.js";
import { confined } from "./confine.js";

export const ANY_PRINCIPAL = "*";
export const NO_POLICY: Policy = { kind: "bucket", text: "", statements: [], problems: [] };

export const ACL_ACTIONS = {
  "public-read": ["oss:GetObject"],
  "public-read-write": ["oss:GetObject", "oss:PutObject", "oss:DeleteObject", "oss:AbortMultipartUpload"],
};
/** What an ACL allows is in no text. */
const NOWHERE: Span = { line: 0, column: 0, length: 0 };

export function isFromAcl({ statement }: Clause): boolean {
  return statement.at.line === NOWHERE.line;
}

/** What holds for everyone though no statement says so, such as what the ACL allows. `paths` follow the bucket's name. */
function impliedPolicy(bucket: Bucket, Effect: Effect, Action: string | string[], paths: string[]): Policy {
  const Statement = {
    Effect,
    Principal: "*",
    Action,
    Resource: paths.map((path) => `acs:oss:*:*:${bucket.name}${path}`),
  };
  const policy = parsePolicy(JSON.stringify({ Version: "1", Statement }), "bucket");
  return inDocument({ ...policy, statements: policy.statements.map((each) => ({ ...each, at: NOWHERE })) }, bucket);
}

/** A bucket's policy and ACL, ready to be read for any caller. */
export class BucketPolicy implements ResourcePolicy {
  readonly mayAllowAnyone: boolean;
  readonly isPersonal: boolean;
  readonly #tailor: Tailor;
  readonly #acl: Policy[];
  readonly #gates = new Trie<Clause>();
  /** Its Denies, where they are the same for every caller of its own account. */
  readonly #commonDenies: Policy | undefined;

  constructor(
    readonly bucket: Bucket,
    readonly ownerId: string,
  ) {
    const { parsed, acl } = bucket;
    this.#tailor = createTailor(parsed ? confined(parsed, bucket, ownerId) : NO_POLICY);
    this.#acl = acl && acl !== "private" ? [impliedPolicy(bucket, "Allow", ACL_ACTIONS[acl], ["/*"])] : [];
    this.mayAllowAnyone =
      this.#acl.length > 0 || trustedPrincipals(parsed).some(({ name }) => isAnyone(name.text, "role"));
    const isPersonal = (deny: Clause): boolean =>
      testsCallersArn(deny) || deny.statement.principals.some(({ name }) => name.text !== ANY_PRINCIPAL);
    this.isPersonal = clausesWith("Deny", parsed).some(isPersonal);
    if (!this.isPersonal) this.#commonDenies = this.#naming("Deny", standIn(ownerId, []));
  }

  /** The Allows that name a caller. */
  allowing(caller: Identity): Policy {
    return this.#isLifted("Allow", caller) ? NO_POLICY : this.#naming("Allow", caller);
  }

  /** The Denies that name a caller, or everyone. */
  denying(caller: Identity): Policy {
    if (this.#isLifted("Deny", caller)) return NO_POLICY;
    return (caller.accountId === this.ownerId && this.#commonDenies) || this.#naming("Deny", caller);
  }

  guardsOn(caller: Identity): Clause[] {
    const denies = clausesOf(this.denying(caller));
    return caller.accountId === this.ownerId ? denies : [...denies, this.#gateFor(caller)];
  }

  /** What a caller may do because anyone may, by the policy or the ACL. */
  allowingAnyone(caller: Identity): Policy[] {
    const { blockPublicAccess } = this.bucket;
    const inPolicy = this.#tailor(callerArn(caller).toLowerCase(), (clause) => {
      const isForAnyone = clause.statement.principals.some(({ name }) => isAnyone(name.text, caller.kind));
      const isHeldBack = blockPublicAccess && !hasFixedCallers(clause);
      return clause.effect === "Allow" && isForAnyone && !isHeldBack ? "yes" : "no";
    });
    return [...(this.#isLifted("Allow", caller) ? [] : [inPolicy]), ...(blockPublicAccess ? [] : this.#acl)];
  }

  /** For a principal as the policy spells it. Block Public Access is left aside, since it can be switched off. */
  forOutsider(principal: string): Policy[] {
    const own = this.#tailor(undefined, ({ statement }) =>
      statement.principals.some(({ name }) => like(name.text, principal)) ? "yes" : "no",
    );
    return [own, ...this.#acl];
  }

  /** A caller from another account gets no more than the bucket allows to it, whatever its own policies say. */
  #gateFor(caller: Identity): Clause {
    // What a step has changed in the bucket is among the caller's holdings, under the bucket's name.
    const changed = caller.holdings.flatMap(
      ({ policy }) => (policy.name === this.bucket.subject && policy.parsed) || [],
    );
    const allowing = [this.allowing(caller), ...this.allowingAnyone(caller), ...changed];
    const unless = allowing.flatMap((policy) => clausesWith("Allow", policy));
    return this.#gates.along(unless).remember(() => {
      const [deny] = clausesOf(impliedPolicy(this.bucket, "Deny", "oss:*", ["", "/*"])) as [Clause];
      return { ...deny, unless };
    });
  }

  #isLifted(effect: Effect, { liftedByBucket }: Identity): boolean {
    return liftedByBucket?.get(this.bucket)?.includes(effect) ?? false;
  }

  #naming(effect: Effect, caller: Identity): Policy {
    return this.#tailor(callerArn(caller).toLowerCase(), (clause) => {
      if (clause.effect !== effect) return "no";
      const concerns = clause.statement.principals.map(({ name }) => this.#names(name.text, caller, clause));
      return concerns.includes("yes") ? "yes" : concerns.includes("maybe") ? "maybe" : "no";
    });
  }

  #names(principal: string, identity: Identity, clause: Clause): Concern {
    const { effect, statement } = clause;
    if (isAnyone(principal, identity.kind)) {
      const isHeldBack = this.bucket.blockPublicAccess && !hasFixedCallers(clause);
      const isForNeighbour = identity.accountId !== this.ownerId && picksCallers(clause) && !isHeldBack;
      if (effect === "Allow") return isForNeighbour ? "yes" : "no";
      // OSS spares the bucket's owner from `*` with no condition, and does not say whether that takes in its users.
      const sparesOwner = principal === ANY_PRINCIPAL && statement.conditions.length === 0;
      return sparesOwner && identity.accountId === this.ownerId ? "maybe" : "yes";
    }
    if (principal === identity.id) return "yes";
    // Nor does it say whether an account's id stands for its users and roles.
    if (principal === identity.accountId) return identity.kind === "stand-in" ? "no" : "maybe";
    if (identity.kind !== "role" || !principal.startsWith("arn:sts:")) return "no";
    const role = `arn:sts::${identity.accountId}:assumed-${identity.name}/`;
    if (like(principal, role + UNNAMED_NAME)) return "yes";
    // The caller chooses the session's name, so an Allow for one name is open to it and a Deny is not sure to bind it.
    const anySession = principal.replace(/[^/]*$/, "*");
    if (like(anySession, role)) return effect === "Allow" ? "yes" : "maybe";
    return like(anySession.toLowerCase(), role.toLowerCase()) ? "maybe" : "no";
  }
}

const principalSets = boundedCache<StringSet>();

function like(pattern: string, text: string): boolean {
  if (!hasWildcard(pattern)) return pattern === text;
  return cached(principalSets, pattern, () => new StringSet([wildcard(pattern)])).has(text);
}

/** `*`, or for a role a pattern that takes in the sessions of every account's roles. */
function isAnyone(principal: string, kind: Identity["kind"]): boolean {
  const strangersSession = `arn:sts::${UNNAMED}:assumed-role/${UNNAMED}/${UNNAMED}`;
  return principal === ANY_PRINCIPAL || (kind === "role" && like(principal, strangersSession));
}

/** Whether a statement for `*` is for those alone whom a condition picks out by their ARN or their directory. */
export function picksCallers({ statement, tests }: Clause): boolean {
  const isForAll = statement.principals.some(({ name }) => isAnyone(name.text, "role"));
  return isForAll && tests.some(({ key, negated }) => !negated && /^acs:principal(arn|rdid|rdpath)$/.test(key));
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

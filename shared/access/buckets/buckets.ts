import type { Account, Bucket, Identity } from "../../account/account.js";
import { trustedPrincipals } from "../../account/principals.js";
import { cached } from "../../collections/cached.js";
import { distinctSorted } from "../../formats/text-order.js";
import { actionsMatching } from "../../policy/action-set.js";
import type { Clause } from "../../policy/clause.js";
import { clausesWith } from "../../policy/clause.js";
import { hasWildcard } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import { ANY_PRINCIPAL, BucketPolicy, picksCallers } from "./bucket-policy.js";

/** A wildcard that reaches more buckets with a Deny than this has their Denies looked up for each request. */
const MAX_BUCKETS_LISTED = 20;

const ON_BUCKETS = actionsMatching("oss:*");

/** The buckets of some accounts, filed so that no question has to go through all of them. */
export class Buckets {
  readonly #all: Map<Bucket, BucketPolicy>;
  readonly #byName: Map<string, BucketPolicy>;
  readonly #withDenies: BucketPolicy[];
  readonly #byStart = new Map<string, BucketPolicy[]>();
  /** By the id or the role's name that an Allow is for, and under `*` where that is not one identity. */
  readonly #byGrantee = new Map<string, BucketPolicy[]>();
  readonly #publicByOwner = new Map<string, BucketPolicy[]>();

  constructor(accounts: readonly Account[]) {
    this.#all = new Map(
      accounts.flatMap(({ id, buckets = [] }) => buckets.map((bucket) => [bucket, new BucketPolicy(bucket, id)])),
    );
    // A policy file does not say which bucket it is on, so it binds no holder.
    const placed = [...this.#all.values()].filter(({ bucket }) => bucket.region !== undefined);
    this.#byName = new Map(placed.map((policy) => [policy.bucket.name, policy]));
    this.#withDenies = placed.filter(({ bucket }) => clausesWith("Deny", bucket.parsed).length > 0);

    for (const policy of placed) {
      if (policy.mayAllowAnyone) cached(this.#publicByOwner, policy.ownerId, (): BucketPolicy[] => []).push(policy);
      const principals = trustedPrincipals(policy.bucket.parsed).map(({ name }) => name.text);
      const picked = accounts.length > 1 && clausesWith("Allow", policy.bucket.parsed).some(picksCallers) ? ["*"] : [];
      for (const grantee of new Set([...picked, ...principals.flatMap((principal) => granteeOf(principal) ?? [])]))
        cached(this.#byGrantee, grantee, (): BucketPolicy[] => []).push(policy);
    }
  }

  of(bucket: Bucket): BucketPolicy | undefined {
    return this.#all.get(bucket);
  }

  /** The bucket that a request is made on. */
  at(arn: string): BucketPolicy | undefined {
    const fields = arnFields(arn);
    return fields?.service === "oss" ? this.#byName.get(bucketNameIn(fields.path)) : undefined;
  }

  /** What buckets allow to a caller by name. */
  allowsTo(caller: Identity): Clause[] {
    if (this.#byGrantee.size === 0) return [];
    const naming = ["*", caller.accountId, caller.id ?? caller.name.toLowerCase()].flatMap(
      (key) => this.#byGrantee.get(key) ?? [],
    );
    return [...new Set(naming)].flatMap((policy) => clausesWith("Allow", policy.allowing(caller)));
  }

  /** What those of its own account allow to it only because they allow it to anyone. */
  allowsToAnyone(caller: Identity): Clause[] {
    const policies = (this.#publicByOwner.get(caller.accountId) ?? []).flatMap((policy) =>
      policy.allowingAnyone(caller),
    );
    return policies.flatMap((policy) => clausesWith("Allow", policy));
  }

  /** The buckets with a Deny that a statement names, and those that its wildcards reach if they are few. */
  guardedWithin({ actions, resources }: Clause): BucketPolicy[] {
    if (this.#withDenies.length === 0 || !actions[0].mayMeet(ON_BUCKETS)) return [];
    const patterns = resources.negated ? ["*", ...resources.patterns] : resources.patterns;
    return patterns.flatMap((pattern) => {
      const name = bucketNameIn(arnFields(pattern)?.path ?? "*");
      if (!hasWildcard(name)) return this.#byName.get(name) ?? [];
      const start = name.replace(/[*?].*/s, "");
      const reached = cached(this.#byStart, start, () =>
        this.#withDenies.filter(({ bucket }) => bucket.name.startsWith(start)),
      );
      return reached.length > MAX_BUCKETS_LISTED ? [] : reached;
    });
  }
}

function bucketNameIn(path: string): string {
  return path.split("/", 1)[0] as string;
}

function granteeOf(principal: string): string | undefined {
  if (principal === ANY_PRINCIPAL) return undefined;
  const role = /^arn:sts:[^/*?]*:assumed-(role\/[^/*?]+)\//.exec(principal)?.[1];
  return role?.toLowerCase() ?? (principal.startsWith("arn:sts:") ? "*" : principal);
}

/** Each principal that a bucket's policy names, as it spells them. */
export function principalsIn(bucket: Bucket): string[] {
  return distinctSorted(
    bucket.parsed?.statements.flatMap(({ principals }) => principals.map(({ name }) => name.text)) ?? [],
  );
}

import type { AccountPolicy, Bucket, Holding, Identity } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Effect } from "../policy/policy.js";
import type { Inventions } from "./inventions.js";

/** What a step does. */
export type Outcome =
  | { effect: "become" | "create"; identity: Identity }
  | { effect: "attach" | "detach"; identity: Identity; policy: AccountPolicy }
  | { effect: "join" | "leave"; identity: Identity; member: Identity }
  /** The policy, which may be new, then allows everything and denies nothing. */
  | { effect: "write-policy"; policy: AccountPolicy }
  | { effect: "write-bucket" | "delete-bucket-policy" | "open-bucket"; bucket: Bucket };

/** An attachment or a membership. One that is `harmless` gives its Allows and none of its Denies. */
interface Link<To> {
  to: To;
  resourceGroup: string | null;
  harmless: boolean;
}

/**
 * The identities that someone holds, and what they have done to the account.
 *
 * A change may cut both ways: to join a group is to get its Denies too, and to detach a guard is to lose its Allows.
 * Made `relaxed`, a change gives what it gives and takes nothing, so that no step ever stands in another's way.
 */
export class State {
  readonly held: Set<Identity>;
  readonly written: Set<AccountPolicy>;
  readonly #attachments: Map<Identity, Link<AccountPolicy>[]>;
  readonly #memberships: Map<Identity, Link<Identity>[]>;
  readonly #bucketChanges: Map<Bucket, BucketChange[]>;
  readonly #current = new Map<Identity, Identity>();

  constructor(
    private readonly inventions: Inventions,
    held: Iterable<Identity>,
    from?: State,
  ) {
    this.held = new Set(held);
    this.written = new Set(from?.written);
    this.#attachments = new Map(from ? from.#attachments : []);
    this.#memberships = new Map(from ? from.#memberships : []);
    this.#bucketChanges = new Map(from ? from.#bucketChanges : []);
  }

  /** The same changes, to go on from apart. */
  copy(held: Iterable<Identity> = this.held): State {
    return new State(this.inventions, held, this);
  }

  attachmentsOf(holder: Identity): Link<AccountPolicy>[] {
    return (
      this.#attachments.get(holder) ??
      holder.holdings
        .filter(({ through }) => !through)
        .map(({ policy, resourceGroup }) => ({ to: policy, resourceGroup, harmless: false }))
    );
  }

  membershipsOf(user: Identity): Link<Identity>[] {
    return this.#memberships.get(user) ?? user.groups.map((to) => ({ to, resourceGroup: null, harmless: false }));
  }

  /** A policy as it now reads. */
  textOf(policy: AccountPolicy): AccountPolicy {
    return this.written.has(policy) ? this.inventions.rewritten(policy) : policy;
  }

  /** An identity as it now is. One that no change has touched is returned itself. */
  current(identity: Identity): Identity {
    if (this.#attachments.size + this.#memberships.size + this.#bucketChanges.size + this.written.size === 0)
      return identity;
    return cached(this.#current, identity, () => {
      if (!this.#isTouched(identity)) return identity;
      const holdingsOf = (holder: Identity, isHarmless: boolean, through?: Identity): Holding[] =>
        this.attachmentsOf(holder).map(({ to, resourceGroup, harmless }) => ({
          policy: harmless || isHarmless ? this.inventions.withoutDenies(this.textOf(to)) : this.textOf(to),
          resourceGroup,
          through,
        }));
      const memberships = this.membershipsOf(identity);
      const holdings = [
        ...holdingsOf(identity, false),
        ...memberships.flatMap(({ to, harmless }) => holdingsOf(to, harmless, to)),
      ];
      const changed = { ...identity, holdings, groups: memberships.map(({ to }) => to) };
      return this.#bucketChanges.size > 0 ? afterBucketChanges(changed, this.#bucketChanges, this.inventions) : changed;
    });
  }

  /** Whether a step can be taken to this outcome, and would change anything. */
  isOpenTo(outcome: Outcome, relaxed: boolean): boolean {
    const binds = <To>(links: Link<To>[], to: To): boolean =>
      links.some((link) => link.to === to && link.resourceGroup === null && !(relaxed && link.harmless));
    switch (outcome.effect) {
      case "become":
      case "create":
        return !this.held.has(outcome.identity);
      case "attach": {
        const { identity, policy } = outcome;
        const isAttached = this.attachmentsOf(identity).some(
          ({ to, resourceGroup }) => to === policy && resourceGroup === null,
        );
        return !isAttached && this.#exists(identity) && (this.written.has(policy) || !this.inventions.isNew(policy));
      }
      case "detach":
        return binds(this.attachmentsOf(outcome.identity), outcome.policy);
      case "join":
        return (
          this.#exists(outcome.member) && !this.membershipsOf(outcome.member).some(({ to }) => to === outcome.identity)
        );
      case "leave":
        return binds(this.membershipsOf(outcome.member), outcome.identity);
      case "write-policy":
        return !this.written.has(outcome.policy);
      default:
        return !this.#bucketChanges.get(outcome.bucket)?.some(({ effect }) => effect === outcome.effect);
    }
  }

  /** Returns the identities held whose rights it may have changed. */
  apply(outcome: Outcome, relaxed: boolean): Identity[] {
    const added = <To>(links: Link<To>[], to: To): Link<To>[] => [
      ...links,
      { to, resourceGroup: null, harmless: relaxed },
    ];
    const removed = <To>(links: Link<To>[], to: To): Link<To>[] =>
      links.flatMap((link) =>
        link.to !== to || link.resourceGroup !== null ? link : relaxed ? { ...link, harmless: true } : [],
      );
    switch (outcome.effect) {
      case "become":
      case "create":
        this.held.add(outcome.identity);
        return [outcome.identity];
      case "attach":
      case "detach": {
        const { effect, identity, policy } = outcome;
        this.#attachments.set(identity, (effect === "attach" ? added : removed)(this.attachmentsOf(identity), policy));
        const members = identity.kind === "group" ? this.#renewEach(({ groups }) => groups.includes(identity)) : [];
        return [...this.#renew(identity), ...members];
      }
      case "join":
      case "leave": {
        const { effect, identity, member } = outcome;
        this.#memberships.set(member, (effect === "join" ? added : removed)(this.membershipsOf(member), identity));
        return this.#renew(member);
      }
      case "write-policy": {
        const { name, type } = outcome.policy;
        // What an identity holds may be a copy of the policy without its Denies.
        const affected = this.#renewEach(({ holdings }) =>
          holdings.some(({ policy }) => policy.name === name && policy.type === type),
        );
        this.written.add(outcome.policy);
        return affected;
      }
      default: {
        const { effect, bucket } = outcome;
        const affected = this.#renewEach(() => true);
        this.#bucketChanges.set(bucket, [...(this.#bucketChanges.get(bucket) ?? []), { effect, relaxed }]);
        return affected;
      }
    }
  }

  /** Equal for equal states. */
  describe(numberOf: (thing: object) => number): string {
    const links = [...this.#attachments, ...this.#memberships].flatMap(([holder, all]) =>
      all.map(({ to, harmless }) => `${numberOf(holder)}>${numberOf(to)}${harmless ? "?" : ""}`),
    );
    const changed = [...this.#attachments.keys()].map((holder) => `attached ${numberOf(holder)}`);
    const moved = [...this.#memberships.keys()].map((user) => `joined ${numberOf(user)}`);
    const buckets = [...this.#bucketChanges].flatMap(([bucket, all]) =>
      all.map(({ effect }) => `${effect} ${numberOf(bucket)}`),
    );
    return [...[...this.held, ...this.written].map(numberOf), ...links, ...changed, ...moved, ...buckets].sort().join();
  }

  #exists(identity: Identity): boolean {
    return this.held.has(identity) || !this.inventions.isNew(identity);
  }

  #isTouched(identity: Identity): boolean {
    if (this.#bucketChanges.size > 0 || this.#attachments.has(identity) || this.#memberships.has(identity)) return true;
    const { groups, holdings } = identity;
    return (
      groups.some((group) => this.#attachments.has(group)) || holdings.some(({ policy }) => this.written.has(policy))
    );
  }

  #renew(identity: Identity): Identity[] {
    this.#current.delete(identity);
    return this.held.has(identity) ? [identity] : [];
  }

  #renewEach(isAffected: (current: Identity) => boolean): Identity[] {
    const affected = [...new Set([...this.held, ...this.#current.keys()])].filter((each) =>
      isAffected(this.current(each)),
    );
    return affected.flatMap((identity) => this.#renew(identity));
  }
}

interface BucketChange {
  effect: Extract<Outcome, { bucket: Bucket }>["effect"];
  relaxed: boolean;
}

/** What a changed bucket allows to every identity held is given to each as one more policy. */
function afterBucketChanges(
  identity: Identity,
  changes: Map<Bucket, BucketChange[]>,
  inventions: Inventions,
): Identity {
  const holdings = [...identity.holdings];
  const liftedByBucket = new Map<Bucket, Effect[]>();
  for (const [bucket, all] of changes) {
    for (const { effect, relaxed } of all) {
      if (effect !== "delete-bucket-policy")
        holdings.push({ policy: inventions.bucketGrant(bucket, effect), resourceGroup: null });
      if (effect !== "open-bucket") liftedByBucket.set(bucket, relaxed ? ["Deny"] : ["Deny", "Allow"]);
    }
  }
  return { ...identity, holdings, liftedByBucket };
}

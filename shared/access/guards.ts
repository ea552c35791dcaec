import type { Account, Holding, Identity } from "../account/account.js";
import { deniesAmong, isGuard } from "../account/holdings.js";
import type { Action } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import type { ResourceGuards } from "./access.js";
import type { Buckets } from "./buckets/buckets.js";
import type { Level } from "./control-policies.js";
import { createLevels } from "./control-policies.js";
import type { ResourcePolicy } from "./resource-policy.js";
import type { Resources } from "./resources.js";
import { ASSUME_ROLE } from "./trust/trust.js";
import type { Trusts } from "./trust/trusts.js";

/** The guards that go with a holder to every resource. Holders under the same guards share one. */
export interface HolderGuards {
  /** Its holdings that have a Deny. */
  holdings: Holding[];
  /** What control policies deny, or do not allow. */
  control: Clause[];
  atAccountScope: Clause[];
}

/** Every Deny that binds the holders of an account: their own, control policies', buckets' and trust policies'. */
export class Guards {
  readonly buckets: Buckets;
  readonly levelsOf: (holder: Identity) => Level[];
  readonly #byHolder = new Map<Identity, HolderGuards>();
  readonly #shared = new Trie<HolderGuards>();

  constructor(
    private readonly account: Account,
    readonly resources: Resources,
    readonly trusts: Trusts,
    private readonly assumesUnreadGuards: boolean,
  ) {
    this.buckets = resources.buckets;
    this.levelsOf = createLevels(account);
  }

  of(holder: Identity): HolderGuards {
    return cached(this.#byHolder, holder, () => {
      const levels = this.levelsOf(holder);
      const unread = (this.assumesUnreadGuards && holder.possibleGroups) || [];
      const holdings = [holder, ...unread].flatMap((each) => each.holdings.filter(isGuard));
      let node = this.#shared.along(levels);
      for (const { policy, resourceGroup } of holdings) node = node.at(policy).at(resourceGroup);
      return node.remember(() => {
        const control = levels.flatMap(({ guards }) => guards);
        return { holdings, control, atAccountScope: [...deniesAmong(holdings, null), ...control] };
      });
    });
  }

  /** The holder's own Denies and the control policies', as they bind what it is granted in a scope. */
  on(holder: Identity, scope: string | null): Clause[] {
    const { holdings, control, atAccountScope } = this.of(holder);
    return scope === null ? atAccountScope : [...deniesAmong(holdings, scope), ...control];
  }

  /**
   * Looks up the guards of the bucket or role that a request is for, unless that one is `listed` among the Denies.
   * An account may have thousands, and a holder's Access would be as large.
   */
  ofResources(holder: Identity, listed: ResourcePolicy[] = []): ResourceGuards {
    return (action, arn) => {
      const policy = this.#policyAt(action, arn);
      return policy && !listed.includes(policy) ? policy.guardsOn(holder) : [];
    };
  }

  /** The buckets and roles that some statements single out. What those deny bears on the statements as a whole. */
  singledOutBy(clauses: Clause[]): ResourcePolicy[] {
    const { buckets, trusts, account } = this;
    return [
      ...new Set(
        clauses.flatMap((clause) => [...buckets.guardedWithin(clause), ...trusts.namedBy(clause, account.id)]),
      ),
    ];
  }

  #policyAt(action: Action, arn: string): ResourcePolicy | undefined {
    if (action.key === ASSUME_ROLE.key) return this.trusts.at(arn);
    const bucket = action.service === "oss" ? this.buckets.at(arn) : undefined;
    return bucket ?? this.resources.fenceAt(arn, this.account.id);
  }
}

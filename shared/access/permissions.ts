import type { Account, AccountPolicy, Bucket, Identity } from "../account/account.js";
import { standIn, wasUnread } from "../account/account.js";
import { knownText } from "../account/document.js";
import { allowsAmong, deniesAmong, scopesHeld } from "../account/holdings.js";
import { PROTECTED_ACTIONS } from "../catalog/classes.js";
import { createExpander } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import type { RuleId } from "../formats/rule-ids.js";
import type { Settings } from "../formats/settings.js";
import type { OpenGap } from "../formats/words/gaps.js";
import type { ActionSet } from "../policy/action-set.js";
import { actionSet } from "../policy/action-set.js";
import { Undecided } from "../policy/budget.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import type { Effect } from "../policy/policy.js";
import { Access } from "./access.js";
import type { AddressClass } from "./addresses.js";
import { createAddressClasses, networks } from "./addresses.js";
import type { Cohort } from "./cohorts.js";
import { createCohorts } from "./cohorts.js";
import { Guards } from "./guards.js";
import type { ActionFilter } from "./reasoner.js";
import { Reasoner } from "./reasoner.js";
import { Resources } from "./resources.js";
import { Trusts } from "./trust/trusts.js";

const UPLOADS = new Set(["oss:PutObject", "oss-cloudbox:PutObject"]);

export interface PermissionsOptions {
  /** Whether a user is taken to be under the Denies of each group whose members were not read. */
  assumesUnreadGuards?: boolean;
  /** The roles and buckets that its identities may ask for. Default: its own. */
  resources?: Resources;
}

/** What each holder in one account may do as it is now. Rules, questions and the graph all ask this. */
export class Permissions {
  readonly reasoner: Reasoner;
  /** The public addresses outside `trustedNetworks`. */
  readonly addressClasses: (access: Access) => AddressClass[];
  readonly protectedActions: ActionSet;
  readonly isProtected: ActionFilter;
  /** Too dangerous to allow on every resource. */
  readonly isGrave: ActionFilter;
  readonly guards: Guards;
  readonly #holders = new Map<AccountPolicy, Identity[]>();
  readonly #cohorts = new Map<AccountPolicy, Cohort[]>();
  readonly #cohortsOf: ReturnType<typeof createCohorts>;
  readonly #undecided = new Map<string, OpenGap>();

  constructor(
    readonly account: Account,
    { protectedActions, trustedNetworks }: Settings,
    time: string,
    { assumesUnreadGuards = false, resources = new Resources([account]) }: PermissionsOptions = {},
  ) {
    this.reasoner = new Reasoner(account.id, time, createExpander(protectedActions));
    this.guards = new Guards(account, resources, new Trusts(resources, this.reasoner), assumesUnreadGuards);
    this.#cohortsOf = createCohorts(this.reasoner, this.guards);
    this.addressClasses = createAddressClasses(networks(trustedNetworks));
    this.protectedActions = actionSet([...PROTECTED_ACTIONS, ...protectedActions]);
    this.isProtected = (action) => this.protectedActions.hasKey(action.key);
    this.isGrave = (action) =>
      action.class === "data" || action.class === "permissions" || UPLOADS.has(action.name) || this.isProtected(action);
  }

  /** What was not read, and what the engine has given up on so far. */
  get gaps(): OpenGap[] {
    return [...this.account.gaps, ...this.#undecided.values()];
  }

  /** Some Allows under every guard that binds a holder, at account scope or in one resource group. */
  under(holder: Identity, allows: Clause[], scope: string | null = null): Access {
    const { guards } = this;
    return new Access(this.reasoner, allows, guards.on(holder, scope), scope, guards.ofResources(holder));
  }

  /** All that an identity may do at account scope, or in one resource group. */
  of(identity: Identity, scope: string | null = null): Access {
    const fromBuckets = scope === null ? this.guards.buckets.allowsTo(identity) : [];
    return this.under(identity, [...allowsAmong(identity.holdings, scope), ...fromBuckets], scope);
  }

  /** Account scope first, then each resource group in which the identity holds something. */
  inEachScope(identity: Identity): Access[] {
    return scopesHeld(identity).map((scope) => this.of(identity, scope));
  }

  /** By its own policies alone, which is what makes an administrator. An unread one counts as it was last read. */
  own({ holdings }: Identity): Access {
    const allows = allowsAmong(holdings, null, (policy) => clausesWith("Allow", knownText(policy)));
    return new Access(this.reasoner, allows, deniesAmong(holdings, null));
  }

  /** What a bucket's policy and ACL let a principal from outside do: `*`, an id or an `arn:sts::` name. */
  ofOutsider(bucket: Bucket, principal: string): Access {
    const policies = this.guards.buckets.of(bucket)?.forOutsider(principal) ?? [];
    const only = (effect: Effect): Clause[] => policies.flatMap((policy) => clausesWith(effect, policy));
    return new Access(this.reasoner, only("Allow"), only("Deny"));
  }

  /** Known to be held by nobody. */
  isUnheld(policy: AccountPolicy): boolean {
    return policy.holders.length === 0 && !wasUnread(this.account, "attachments");
  }

  /** Those for whom a policy is judged: its holders but service-linked roles, or whoever would hold it. */
  holdersOf(policy: AccountPolicy): Identity[] {
    const { holders } = policy;
    if (holders.length === 0) return [{ ...standIn(this.account.id, [policy]), unsure: !this.isUnheld(policy) }];
    return cached(this.#holders, policy, () => holders.filter((holder) => !holder.serviceLinked));
  }

  /** What one policy allows to each of its holders. */
  cohorts(policy: AccountPolicy): Cohort[] {
    return cached(this.#cohorts, policy, () => this.#cohortsOf(policy, this.holdersOf(policy)));
  }

  /** Runs a question; one that the engine gives up on becomes a gap. */
  attempt<Answer>(rule: RuleId | undefined, subject: string, question: () => Answer): Answer | undefined {
    try {
      return question();
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      cached(
        this.#undecided,
        `${rule} ${subject}`,
        (): OpenGap => ({
          kind: "undecided",
          cause: "budget",
          rule,
          subject: subject || undefined,
          detail: error.message,
        }),
      );
      return undefined;
    }
  }
}

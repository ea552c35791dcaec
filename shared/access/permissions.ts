import {
  type Account,
  type AccountPolicy,
  type Bucket,
  clausesWith,
  type Document,
  deniesOf,
  type Identity,
  isGuard,
  knownText,
  locationIn,
  standIn,
  wasUnread,
} from "../account/account.js";
import { allowsAmong, deniesAmong, scopesHeld } from "../account/holdings.js";
import { policyAsRead, type Setting } from "../catalog/arn-slips.js";
import { PROTECTED_ACTIONS } from "../catalog/classes.js";
import { createExpander } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { Trie } from "../collections/trie.js";
import type { Location } from "../formats/finding.js";
import type { RuleId } from "../formats/rule-ids.js";
import type { Settings } from "../formats/settings.js";
import { type ActionSet, actionSet } from "../policy/action-set.js";
import { Undecided } from "../policy/budget.js";
import type { Clause } from "../policy/clause.js";
import type { Policy, Span, Statement } from "../policy/policy.js";
import { Access } from "./access.js";
import { type AddressClass, createAddressClasses, networks } from "./addresses.js";
import { BucketRules } from "./buckets/bucket-policy.js";
import { createOutside, type Outside } from "./buckets/buckets.js";
import { type Cohort, createCohorts, type Guards } from "./cohorts.js";
import { type ActionFilter, Reasoner } from "./reasoner.js";
import type { Register } from "./tailor.js";

const UPLOADS = new Set(["oss:PutObject", "oss-cloudbox:PutObject"]);

/** What each holder may do as it is now, under every guard that binds it. */
export class DirectPermissions {
  readonly reasoner: Reasoner;
  /** The public addresses outside `trustedNetworks`. */
  readonly addressClasses: (access: Access) => AddressClass[];
  readonly protectedActions: ActionSet;
  readonly isProtected: ActionFilter;
  /** Too dangerous to allow on every resource. */
  readonly isGrave: ActionFilter;
  readonly outside: (identity: Identity) => Outside;
  readonly #documents = new Map<Policy | undefined, Document>();
  readonly #ofServiceLinked: Set<AccountPolicy>;
  readonly #cohorts = new Map<AccountPolicy, Cohort[]>();
  readonly #cohortsOf: ReturnType<typeof createCohorts>;
  readonly #buckets: Map<Bucket, BucketRules>;
  readonly #guards = new Map<Identity, Guards>();
  readonly #sharedGuards = new Trie<Guards>();
  readonly #undecided = new Map<RuleId | undefined, Set<string>>();

  constructor(
    readonly account: Account,
    { protectedActions, trustedNetworks }: Settings,
    time: string,
    /** Whether a user is taken to be under the Denies of each group whose members were not read. */
    private readonly assumesUnreadGuards = false,
  ) {
    readSlipsAtTheirWidest(account);
    this.reasoner = new Reasoner(account.id, time, createExpander(protectedActions));
    this.#cohortsOf = createCohorts(this.reasoner, (holder) => this.#guardsOf(holder));
    const serviceLinked = account.identities.filter((identity) => identity.serviceLinked);
    this.#ofServiceLinked = new Set(serviceLinked.flatMap(({ holdings }) => holdings.map(({ policy }) => policy)));
    this.addressClasses = createAddressClasses(networks(trustedNetworks));
    const register: Register = (policy, document) => this.#documents.set(policy, document);
    for (const document of [...account.policies, ...account.trusts, ...(account.buckets ?? [])]) {
      const policy = knownText(document);
      if (policy) register(policy, document);
    }
    const buckets = account.buckets ?? [];
    this.#buckets = new Map(buckets.map((bucket) => [bucket, new BucketRules(bucket, account.id, register)]));
    // A policy file does not say which bucket it is on, so it binds no holder.
    const withTerms = buckets.filter(({ region }) => region !== undefined);
    this.outside = createOutside(
      account,
      withTerms.map((bucket) => this.#buckets.get(bucket) as BucketRules),
      register,
    );
    this.protectedActions = actionSet([...PROTECTED_ACTIONS, ...protectedActions]);
    this.isProtected = (action) => this.protectedActions.hasKey(action.key);
    this.isGrave = (action) =>
      action.class === "data" || action.class === "permissions" || UPLOADS.has(action.name) || this.isProtected(action);
  }

  /** All that an identity may do at account scope, or in one resource group. */
  of(identity: Identity, scope: string | null = null): Access {
    const fromBuckets = scope === null ? this.outside(identity).allows : [];
    const allows = [...allowsAmong(identity.holdings, scope), ...fromBuckets];
    return new Access(this.reasoner, allows, this.deniesOn(identity, scope), scope);
  }

  /** Every Deny that binds what an identity is granted in a scope. */
  deniesOn(identity: Identity, scope: string | null): Clause[] {
    const { holdings, outside, atAccountScope } = this.#guardsOf(identity);
    return scope === null ? atAccountScope : [...deniesAmong(holdings, scope), ...outside];
  }

  /** Account scope first, then each resource group in which the identity holds something. */
  inEachScope(identity: Identity): Access[] {
    return scopesHeld(identity).map((scope) => this.of(identity, scope));
  }

  /** By its own policies alone, which is what makes an administrator. An unread one counts as it was last read. */
  own({ holdings }: Identity): Access {
    const unread = gather(holdings, ({ policy, resourceGroup }) =>
      resourceGroup ? undefined : clausesWith("Allow", policy.lastKnown),
    );
    return new Access(this.reasoner, allowsAmong(holdings, null).concat(unread), deniesAmong(holdings, null));
  }

  /** What buckets let it do only because they let anyone, under its own guards. */
  asAnyone(identity: Identity): Access {
    return this.of(identity).with({ allows: this.outside(identity).anyones });
  }

  /** What a bucket's policy and ACL let a principal from outside do: `*`, an id or an `arn:sts::` name. */
  ofOutsider(bucket: Bucket, principal: string): Access {
    const policies = this.#buckets.get(bucket)?.forOutsider(principal) ?? [];
    return new Access(
      this.reasoner,
      policies.flatMap((policy) => clausesWith("Allow", policy)),
      policies.flatMap((policy) => clausesWith("Deny", policy)),
    );
  }

  /** Holders with the same guards share one object. */
  #guardsOf(holder: Identity): Guards {
    return this.#guards.get(holder) ?? this.#findGuards(holder);
  }

  #findGuards(holder: Identity): Guards {
    const outside = this.outside(holder).guards;
    const unread = this.assumesUnreadGuards && holder.possibleGroups;
    const holdings = (unread ? gather([holder, ...unread], (each) => each.holdings) : holder.holdings).filter(isGuard);
    let node = this.#sharedGuards.at(outside);
    for (const holding of holdings) node = node.at(deniesOf(holding.policy)).at(holding.resourceGroup);
    if (!node.value) {
      const own = deniesAmong(holdings, null);
      node.value = { holdings, outside, own, atAccountScope: own.concat(outside) };
    }
    this.#guards.set(holder, node.value);
    return node.value;
  }

  /** Known to be held by nobody. */
  isUnheld(policy: AccountPolicy): boolean {
    return policy.holders.length === 0 && !wasUnread(this.account, "attachments");
  }

  /** Those for whom a policy is judged: its holders but service-linked roles, or whoever would hold it. */
  holdersOf(policy: AccountPolicy): Identity[] {
    if (policy.holders.length === 0) return [standIn([policy], !this.isUnheld(policy))];
    return this.#ofServiceLinked.has(policy)
      ? policy.holders.filter((holder) => !holder.serviceLinked)
      : policy.holders;
  }

  /** What one policy allows to each of its holders. */
  cohorts(policy: AccountPolicy): Cohort[] {
    return (
      this.#cohorts.get(policy) ?? cached(this.#cohorts, policy, () => this.#cohortsOf(policy, this.holdersOf(policy)))
    );
  }

  documentOf({ policy }: Pick<Clause, "policy">): Document {
    return this.#documents.get(policy) as Document;
  }

  locate(clause: Clause, span: Span): Location {
    return locationIn(this.documentOf(clause), clause.statement.index, span);
  }

  /** Runs a question; one that the engine gives up on becomes one of the account's gaps. */
  attempt<Answer>(rule: RuleId | undefined, subject: string, question: () => Answer): Answer | undefined {
    try {
      return question();
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      const named = cached(this.#undecided, rule, () => new Set<string>());
      if (!named.has(subject)) {
        this.account.gaps.push({
          kind: "undecided",
          cause: "budget",
          rule,
          subject: subject || undefined,
          detail: error.message,
        });
      }
      named.add(subject);
      return undefined;
    }
  }
}

/** A malformed ARN never limits an Allow, and never lets a Deny protect. */
function readSlipsAtTheirWidest(account: Account): void {
  const { policies, trusts, buckets = [], controlPolicies = [] } = account;
  const setting: Setting = { id: account.id, source: account.source === "account" ? "account" : "files" };
  // Documents with the same text go on sharing their statements.
  const known = new Map<Statement[], Statement[]>();
  const asRead = (policy: Policy): Policy => {
    const statements = cached(known, policy.statements, () => policyAsRead(policy, setting).statements);
    return statements === policy.statements ? policy : { ...policy, statements };
  };
  for (const document of [...policies, ...trusts, ...buckets, ...controlPolicies]) {
    document.written ??= document.parsed;
    document.parsed &&= asRead(document.written as Policy);
    document.lastKnown &&= asRead(document.lastKnown);
  }
}

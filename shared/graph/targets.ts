import { Links } from "../access/links.js";
import type { Account, AccountPolicy, Identity } from "../account/account.js";
import { isManagementAccount } from "../account/account.js";
import { deniesOf, supposedPolicy } from "../account/holdings.js";
import { SYSTEM_POLICIES } from "../catalog/system-policies.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { clausesWith } from "../policy/clause.js";
import { EVERYTHING, isUnlimitedAllow } from "../policy/everything.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import { parsePolicy } from "../policy/source/parse.js";
import { Inventions } from "./inventions.js";
import { NewNames } from "./new-names.js";
import type { Technique } from "./techniques.js";

const ADMINISTRATOR_ACCESS = "AdministratorAccess";

/** Whether a policy allows everything, and has no Deny for which it might have to be detached. */
export function isUnlimited(policy: AccountPolicy): boolean {
  return deniesOf(policy).length === 0 && clausesWith("Allow", policy.parsed).some(isUnlimitedAllow);
}

/** What steps can be used on, in each account. */
export class Targets {
  readonly inventions = new Inventions();
  readonly accountIds: string[];
  readonly links: Links;
  readonly #accounts: Map<string, Account>;
  readonly #identities = new Trie<Identity[]>();
  readonly #policies = new Map<string, AccountPolicy[]>();
  readonly #newNames = new Map<string, NewNames>();

  constructor(accounts: readonly Account[]) {
    this.#accounts = new Map(accounts.map((account) => [account.id, account]));
    this.links = new Links(accounts);
    this.accountIds = [...this.#accounts.keys()];
  }

  identities(accountId: string, kind: Technique["target"]): Identity[] {
    const { identities } = this.#account(accountId);
    return this.#identities
      .along([accountId, kind])
      .remember(() => identities.filter((each) => each.kind === kind && !each.serviceLinked));
  }

  /** Every policy that can be attached, those that allow everything first. System policies exist in every account. */
  policies(accountId: string): AccountPolicy[] {
    return cached(this.#policies, accountId, () => {
      const { policies, source } = this.#account(accountId);
      const read = policies.filter(({ parsed }) => parsed);
      const known = new Set(read.filter(({ type }) => type === "System").map(({ name }) => name.toLowerCase()));
      const unlisted = SYSTEM_POLICIES.filter(({ name }) => !known.has(name.toLowerCase()));
      const all = [
        ...read,
        ...unlisted.map(({ name, text }) => supposedPolicy(name, "System", parsePolicy(text))),
        // Files and templates do not show the account's other policies, one of which may allow everything.
        ...(source === "account" ? [] : [supposedPolicy(UNNAMED_NAME, "Custom", EVERYTHING)]),
      ];
      const rank = (policy: AccountPolicy): number =>
        !isUnlimited(policy) ? 2 : policy.name === ADMINISTRATOR_ACCESS ? 0 : 1;
      return all.sort((a, b) => rank(a) - rank(b));
    });
  }

  /** Whether a policy that a step has written can be attached in an account. */
  hasPolicy(accountId: string, policy: AccountPolicy): boolean {
    if (this.accountIds.length === 1) return true;
    const { inventions } = this;
    if (inventions.isNew(policy)) return inventions.newPolicy(accountId, policy.name) === policy;
    return this.#account(accountId).policies.includes(policy);
  }

  /** A management account and, where it is known to use CloudSSO, the other accounts of its directory. */
  servedByCloudSsoOf(managementId: string): string[] {
    const isInUse =
      isManagementAccount(this.#account(managementId)) &&
      [...this.#accounts.values()].some(({ snapshot }) => snapshot?.cloudSso);
    const isMember = (id: string): boolean =>
      id !== managementId && this.#account(id).snapshot?.directory?.managementAccountId === managementId;
    return [managementId, ...(isInUse ? this.accountIds.filter(isMember) : [])];
  }

  /** The role that an access configuration for administrators is provisioned as. */
  cloudSsoRole(accountId: string): Identity {
    const everything = supposedPolicy(ADMINISTRATOR_ACCESS, "System", EVERYTHING);
    return this.inventions.newIdentity(accountId, "role/AliyunReservedSSO-example", undefined, [everything]);
  }

  newNames(accountId: string): NewNames {
    return cached(this.#newNames, accountId, () => new NewNames(this.#account(accountId)));
  }

  #account(id: string): Account {
    return this.#accounts.get(id) as Account;
  }
}

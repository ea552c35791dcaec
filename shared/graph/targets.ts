import type { Account, AccountPolicy, Identity } from "../account/account.js";
import { isManagementAccount } from "../account/account.js";
import { deniesOf, supposedPolicy } from "../account/holdings.js";
import { SYSTEM_POLICIES } from "../catalog/system-policies.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { clausesWith } from "../policy/clause.js";
import { EVERYTHING, isUnlimitedAllow } from "../policy/everything.js";
import { hasWildcard, UNNAMED_NAME } from "../policy/glob.js";
import { parsePolicy } from "../policy/source/parse.js";
import { arnFields } from "../policy/string-set.js";
import { Inventions } from "./inventions.js";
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
  readonly #accounts: Map<string, Account>;
  readonly #identities = new Trie<Identity[]>();
  readonly #policies = new Map<string, AccountPolicy[]>();
  readonly #taken = new Map<string, Set<string>>();

  constructor(accounts: readonly Account[]) {
    this.#accounts = new Map(accounts.map((account) => [account.id, account]));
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

  /** In a management account, the role that an access configuration for administrators is provisioned as. */
  cloudSsoRole(accountId: string): Identity[] {
    if (!isManagementAccount(this.#account(accountId))) return [];
    const everything = supposedPolicy(ADMINISTRATOR_ACCESS, "System", EVERYTHING);
    return [this.inventions.newIdentity(accountId, "role/AliyunReservedSSO-example", undefined, [everything])];
  }

  /** Free names, such as `user/ci-example`, that may fit one of the `own` resource patterns and one of the `others`. */
  newNames(accountId: string, kind: Technique["target"], own: string[], others: string[]): string[] {
    const taken = cached(this.#taken, accountId, () => {
      const { identities, policies } = this.#account(accountId);
      const custom = policies.filter(({ type }) => type === "Custom").map(({ name }) => `policy/${name}`);
      return new Set([...identities.map(({ name }) => name), ...custom].map((name) => name.toLowerCase()));
    });
    const [outer, inner] = [own, [...own, ...others]].map((patterns) => [
      ...new Set(patterns.flatMap((each) => namePattern(each, kind) ?? [])),
    ]) as [string[], string[]];
    const firstFree = (pattern: string): string[] => {
      const names = ["example", "example-2", "example-3"].map(
        (word) => `${kind}/${pattern.replaceAll("*", word).replaceAll("?", "x")}`,
      );
      return names.filter((name) => !taken.has(name.toLowerCase())).slice(0, 1);
    };
    const nested = outer.flatMap((one) =>
      inner.flatMap((other) => (one === other ? [] : [one.replace("*", other), other.replace("*", one)])),
    );
    return [...new Set([...inner, ...nested])].flatMap(firstFree);
  }

  #account(id: string): Account {
    return this.#accounts.get(id) as Account;
  }
}

/** What a resource pattern says of the name of a user, role or policy. */
function namePattern(pattern: string, kind: string): string | undefined {
  const { account, path = "*" } = arnFields(pattern) ?? {};
  if (account === "system") return undefined;
  if (!path.includes("/")) return hasWildcard(path) ? "*" : undefined;
  const [type = "", ...name] = path.split("/");
  return hasWildcard(type) || type.toLowerCase() === kind ? name.join("/") : undefined;
}

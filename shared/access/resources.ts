import { type Account, arnOf, type Identity } from "../account/account.js";
import { trustedPrincipals } from "../account/principals.js";
import { cached } from "../collections/cached.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import { parsePolicy } from "../policy/source/parse.js";
import { arnFields } from "../policy/string-set.js";
import { Buckets } from "./buckets/buckets.js";
import type { ResourcePolicy } from "./resource-policy.js";

/** The roles and buckets of all the accounts that are known. Those accounts share one, so it is indexed once. */
export class Resources {
  readonly buckets: Buckets;
  readonly #accountIds: Set<string>;
  /** By their ARNs in lower case. */
  readonly #roles = new Map<string, Identity>();
  /** By account: the users and roles of it that other accounts' roles trust by name. */
  readonly #trustedByName = new Map<string, Set<string>>();
  readonly #fences = new Map<string, Clause[]>();

  constructor(accounts: readonly Account[]) {
    this.buckets = new Buckets(accounts);
    this.#accountIds = new Set(accounts.map(({ id }) => id));
    for (const role of accounts.flatMap(({ identities }) => identities)) {
      if (role.kind === "role") this.#roles.set(arnOf(role).toLowerCase(), role);
      for (const { name } of accounts.length > 1 ? trustedPrincipals(role.trust?.parsed) : []) {
        const [, id, path] = /^acs:ram::(\d+):((?:user|role)\/[^*?]+)$/.exec(name.text) ?? [];
        if (id && path && id !== role.accountId) cached(this.#trustedByName, id, () => new Set<string>()).add(path);
      }
    }
  }

  namesTrustedElsewhere(accountId: string): string[] {
    return [...(this.#trustedByName.get(accountId) ?? [])];
  }

  knows(accountId: string): boolean {
    return this.#accountIds.has(accountId);
  }

  roleAt(arn: string): Identity | undefined {
    return this.#roles.get(arn.toLowerCase());
  }

  /** For an ARN of another known account: what keeps a caller's own Allows from reaching into that account. */
  fenceAt(arn: string, callersAccountId: string): ResourcePolicy | undefined {
    const owner = this.#accountIds.size > 1 ? arnFields(arn)?.account : undefined;
    if (owner === undefined || owner === callersAccountId || !this.#accountIds.has(owner)) return undefined;
    const fence = cached(this.#fences, owner, () => {
      const Statement = { Effect: "Deny", NotAction: "sts:AssumeRole", Resource: `acs:*:*:${owner}:*` };
      return clausesOf(parsePolicy(JSON.stringify({ Version: "1", Statement })));
    });
    return { isPersonal: false, guardsOn: () => fence };
  }
}

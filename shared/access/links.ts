import type { Account } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { doorsOf, EVERY_ACCOUNT } from "./doors.js";

/** Which accounts have a way into which, going by what their doors admit. No path leaves these links. */
export class Links {
  readonly #into = new Map<string, Set<string>>();
  readonly #outOf = new Map<string, Set<string>>();

  constructor(accounts: readonly Account[]) {
    const ids = accounts.map(({ id }) => id);
    const accountOf = new Map(
      accounts.flatMap(({ id, identities }) =>
        [id, ...identities.flatMap((each) => each.id ?? [])].map((each) => [each, id]),
      ),
    );
    const usesCloudSso = accounts.some(({ snapshot }) => snapshot?.cloudSso);
    for (const account of accounts.length > 1 ? accounts : []) {
      const admitted = doorsOf(account).flatMap(({ admits }) => admits);
      const management = usesCloudSso ? (account.snapshot?.directory?.managementAccountId ?? []) : [];
      for (const from of [admitted, management]
        .flat()
        .flatMap((id) => (id === EVERY_ACCOUNT ? ids : (accountOf.get(id) ?? [])))) {
        cached(this.#into, account.id, () => new Set<string>()).add(from);
        cached(this.#outOf, from, () => new Set<string>()).add(account.id);
      }
    }
  }

  /** Some accounts, and those that have a door for one of them. */
  nextTo(ids: Iterable<string>): Set<string> {
    return new Set([...ids].flatMap((id) => [id, ...(this.#outOf.get(id) ?? [])]));
  }

  /** Some accounts, and all from which a path may lead into them. */
  upstreamOf(ids: string[]): Set<string> {
    return closure(ids, this.#into);
  }

  /** Some accounts, and all into which a path may lead from them. */
  downstreamOf(ids: string[]): Set<string> {
    return closure(ids, this.#outOf);
  }
}

function closure(ids: string[], links: Map<string, Set<string>>): Set<string> {
  const all = new Set(ids);
  // A set's iterator also visits what is added meanwhile.
  for (const id of all) for (const next of links.get(id) ?? []) all.add(next);
  return all;
}

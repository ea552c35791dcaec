import type { Account } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { type Door, doorsOf, EVERY_ACCOUNT } from "./doors.js";

interface Link {
  from: string;
  to: string;
  /** Absent for CloudSSO, by which a management account gives access to its members. */
  door?: Door;
}

/** Which accounts have a way into which, going by what their doors admit. No path leaves these links. */
export class Links {
  readonly #into = new Map<string, Link[]>();
  readonly #outOf = new Map<string, Link[]>();

  constructor(accounts: readonly Account[]) {
    for (const link of accounts.length > 1 ? linksAmong(accounts) : []) {
      cached(this.#into, link.to, (): Link[] => []).push(link);
      cached(this.#outOf, link.from, (): Link[] => []).push(link);
    }
  }

  /** Some accounts, and those that have a door for one of them. */
  nextTo(ids: Iterable<string>): Set<string> {
    return new Set([...ids].flatMap((id) => [id, ...(this.#outOf.get(id) ?? []).map(({ to }) => to)]));
  }

  /** An account, and all from which a path may lead into it through doors that `count`. */
  upstreamOf(id: string, counts: (door: Door) => boolean = () => true): Set<string> {
    const sources = (to: string): Link[] => (this.#into.get(to) ?? []).filter(({ door }) => !door || counts(door));
    return closure([id], (to) => sources(to).map(({ from }) => from));
  }

  /** Some accounts, and all into which a path may lead from them. */
  downstreamOf(ids: string[]): Set<string> {
    return closure(ids, (from) => this.nextTo([from]));
  }
}

function linksAmong(accounts: readonly Account[]): Link[] {
  const ids = accounts.map(({ id }) => id);
  const owners = new Map(ids.map((id) => [id, id]));
  for (const { id, accountId } of accounts.flatMap(({ identities }) => identities)) if (id) owners.set(id, accountId);
  const admitted = ({ admits }: Door): string[] =>
    admits.flatMap((id) => (id === EVERY_ACCOUNT ? ids : (owners.get(id) ?? [])));
  const usesCloudSso = accounts.some(({ snapshot }) => snapshot?.cloudSso);
  return accounts.flatMap((account) => {
    const management = usesCloudSso && owners.get(account.snapshot?.directory?.managementAccountId ?? "");
    return [
      ...doorsOf(account).flatMap((door) => admitted(door).map((from) => ({ from, to: account.id, door }))),
      ...(management ? [{ from: management, to: account.id }] : []),
    ];
  });
}

function closure(ids: string[], next: (id: string) => Iterable<string>): Set<string> {
  const all = new Set(ids);
  // A set's iterator also visits what is added meanwhile.
  for (const id of all) for (const each of next(id)) all.add(each);
  return all;
}

import type { Account, Bucket, Identity } from "../account/account.js";
import { trustedPrincipals } from "../account/principals.js";
import { clausesWith } from "../policy/clause.js";
import { hasWildcard } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import { picksCallers } from "./buckets/bucket-policy.js";
import { principalsIn } from "./buckets/buckets.js";

/** Stands for every account, where a trust policy has a wildcard in place of an id. */
export const EVERY_ACCOUNT = "*";

/** A role or bucket whose own policy names somebody outside its account. */
export type Door = { account: Account; name: string; admits: string[] } & (
  | { role: Identity; bucket?: undefined }
  | { role?: undefined; bucket: Bucket }
);

/** `admits` holds the ids of accounts and, for a bucket, those of users too, since the two look alike. */
export function doorsOf(account: Account): Door[] {
  const own = new Set([account.id, ...account.identities.flatMap(({ id }) => id ?? [])]);
  const others = (ids: string[]): string[] => [...new Set(ids)].filter((id) => !own.has(id));
  const roles = account.identities.filter(({ kind, serviceLinked }) => kind === "role" && !serviceLinked);
  return [
    ...roles.map((role) => ({ account, name: role.name, role, admits: others(accountsTrustedBy(role)) })),
    ...(account.buckets ?? []).map((bucket) => ({
      account,
      name: bucket.subject,
      bucket,
      admits: others(idsNamedBy(bucket)),
    })),
  ].filter(({ admits }) => admits.length > 0);
}

function idsNamedBy(bucket: Bucket): string[] {
  const named = principalsIn(bucket).flatMap((each) => /^(?:arn:sts::)?(\d+)(:|$)/.exec(each)?.[1] ?? []);
  return clausesWith("Allow", bucket.parsed).some(picksCallers) ? [...named, EVERY_ACCOUNT] : named;
}

function accountsTrustedBy({ trust }: Identity): string[] {
  return trustedPrincipals(trust?.parsed)
    .filter(({ type }) => type === "RAM")
    .map(({ name }) => arnFields(name.text)?.account ?? name.text)
    .map((id) => (hasWildcard(id) ? EVERY_ACCOUNT : id));
}

/** The names of the doors that some of the other accounts of a scan may enter. Any user's id may be one of theirs. */
export function doorsOpenTo(scanAccounts: string[], account: Account): string[] {
  const mayBeScanned = (door: Door): boolean =>
    door.bucket !== undefined || door.admits.some((id) => id === EVERY_ACCOUNT || scanAccounts.includes(id));
  return doorsOf(account)
    .filter(mayBeScanned)
    .map(({ name }) => name);
}

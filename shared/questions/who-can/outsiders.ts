import { ANY_PRINCIPAL, hasFixedCallers, isFromAcl } from "../../access/buckets/bucket-policy.js";
import { principalsIn } from "../../access/buckets/buckets.js";
import { type Outsider, outsidersOf } from "../../access/trust/outsiders.js";
import type { Account, Bucket, Identity } from "../../account/account.js";
import { cached } from "../../collections/cached.js";
import type { Step } from "../../formats/finding.js";
import { compareText } from "../../formats/text-order.js";
import { type Clause, testsHold } from "../../policy/clause.js";
import type { MatchedAllow } from "../allow-finder.js";
import type { Terms, Via } from "../via.js";
import type { Inquiry } from "./inquiry.js";

/** A role that an outsider can assume. */
export interface Entrance {
  role: string;
  trust: Terms;
  /** The steps on from there; none when the role has the right itself, or is what was asked about. */
  path: Step[];
}

/** Another account, an identity provider, or `*` for anyone. */
export interface OutsiderAccess {
  /** As a trust policy or a bucket's policy writes it. */
  name: string;
  roles: Entrance[];
  /** What buckets allow to it. */
  via: Via[];
}

/** `roles` are those that have the right or can come to it, with their steps. */
export function findOutsiders(inquiry: Inquiry, roles: Map<Identity, Step[]>): OutsiderAccess[] {
  const { known, assumed, owners, typed } = inquiry;
  const found = new Map<string, OutsiderAccess>();
  const entryFor = (name: string): OutsiderAccess => cached(found, name, () => ({ name, roles: [], via: [] }));

  // Those of a known account, and CloudSSO's people where they are known, are listed by name.
  const isKnown = ({ kind, name, accountId }: Outsider): boolean =>
    kind === "account"
      ? known.account(accountId) !== undefined
      : known.cloudSso !== undefined && /:saml-provider\/AliyunReservedSSO-/i.test(name);
  const fitsContext = (clause: Clause): boolean =>
    testsHold(clause, { action: "sts:AssumeRole", resource: "*", context: typed.context }) !== false;
  for (const role of new Set([...assumed, ...roles.keys()])) {
    const {
      finder: { permissions },
      describer,
    } = inquiry.in(role);
    const outsiders = permissions.attempt(undefined, role.name, () => outsidersOf(role.trust, permissions)) ?? [];
    for (const { name, clause } of outsiders.filter((each) => !isKnown(each))) {
      const path = assumed.includes(role) && fitsContext(clause) ? [] : roles.get(role);
      if (path) entryFor(name).roles.push({ role: known.nameOf(role), trust: describer.termsOf(clause), path });
    }
  }

  const isOwn = createIsOwn(known.accounts);
  const buckets = owners.flatMap((holders) =>
    (holders.meaning.buckets ?? []).map((bucket) => ({ bucket, ...holders })),
  );
  for (const { bucket, finder, describer } of buckets) {
    const { permissions } = finder;
    for (const principal of new Set([ANY_PRINCIPAL, ...principalsIn(bucket).filter((each) => !isOwn(each))])) {
      const via = permissions.attempt(undefined, bucket.subject, () =>
        [...finder.under(permissions.ofOutsider(bucket, principal))]
          .filter((matched) => isOpenTo(principal, matched, bucket))
          .map((matched) => describer.via(matched)),
      );
      if (via?.length) entryFor(principal).via.push(...via);
    }
  }
  return [...found.values()].sort((a, b) => compareText(a.name, b.name));
}

function createIsOwn(accounts: Account[]): (principal: string) => boolean {
  const ids = new Set(accounts.flatMap(({ id, identities }) => [id, ...identities.flatMap((each) => each.id ?? [])]));
  return (principal) => ids.has(/^arn:sts::(\d+):/.exec(principal)?.[1] ?? principal);
}

/** What is open to anyone is listed once, under the name that says so, unless Block Public Access holds it back. */
function isOpenTo(principal: string, { clause }: MatchedAllow, { blockPublicAccess }: Bucket): boolean {
  const isAnyone = principal === ANY_PRINCIPAL || principal.startsWith("arn:sts::*:");
  if (isAnyone && blockPublicAccess && !hasFixedCallers(clause)) return false;
  return isFromAcl(clause)
    ? principal === ANY_PRINCIPAL
    : clause.statement.principals.some(({ name }) => name.text === principal);
}

// A report lists nearly all of the snapshot that it was made from. This is the one place that reads those lists back.
// The page loads it too, so it imports no schema.
import { cached } from "../collections/cached.js";
import type { Gap, Report, ReportIdentity, ReportPolicy } from "../formats/report.js";
import type { ReadGap, Snapshot } from "../formats/snapshot.js";
import type { Directory } from "../formats/sources.js";

/** The part of a snapshot that grants or guards besides RAM's own policies. */
export type Surroundings = Pick<Snapshot, "buckets" | "blockPublicAccess" | "directory" | "root" | "logon" | "users">;

/** What a report lists of the account. The page holds this much too, though it packs holders and usage. */
export interface Inventory extends Omit<Report, "policies" | "identities" | "findings" | "fixed" | "closed"> {
  policies: Omit<ReportPolicy, "holders">[];
  identities: Omit<ReportIdentity, "usage">[];
}

const bare = (name: string): string => name.slice(name.indexOf("/") + 1);

function ofKind({ identities }: Inventory, kind: "user" | "group" | "role"): Inventory["identities"] {
  return identities.filter(({ name }) => name.startsWith(`${kind}/`));
}

/** As much of the snapshot as decides who may do what. A text that was not read that night is null. */
export function snapshotOf(report: Inventory): Snapshot {
  const { run, policies, identities } = report;
  const gaps = report.gaps.flatMap(asReadGap);
  const members = new Map<string, string[]>();
  for (const { name, groups = [] } of identities) {
    for (const group of groups) cached(members, group, () => []).push(bare(name));
  }
  const isUnread = (group: string): boolean =>
    gaps.some(({ kind, subject }) => kind === "members" && subject === group);

  return {
    schemaVersion: 1,
    accountId: run.accountId,
    collectedAt: run.collectedAt ?? run.time,
    gaps,
    policies: policies.map(({ name, type, description, document }) => ({ name, type, description, document })),
    attachments: policies.flatMap(({ name, type, attachments }) =>
      attachments.map((attachment) => ({ ...attachment, policy: name, policyType: type })),
    ),
    groups: ofKind(report, "group").map(({ name }) => ({
      name: bare(name),
      members: isUnread(name) ? null : (members.get(name) ?? []),
    })),
    roles: ofKind(report, "role").map(roleOf),
    ...surroundingsOf(report),
  };
}

/** The buckets, control policies and credentials of a report, each as it was last read, on that night or before. */
export function lastKnownSurroundings(report: Report): Surroundings {
  return surroundingsOf({
    ...report,
    buckets: report.buckets?.map((each) => ({ ...each, policy: each.lastRead ?? each.policy })),
    controlPolicies: report.controlPolicies?.map((each) => ({ ...each, document: each.lastRead ?? each.document })),
  });
}

/**
 * The account as a report last knew it, with each policy and trust policy as it was last read. A report has no dates
 * of identities and attachments, which only usage is judged by, so they come from the stored snapshot if there is one.
 */
export function lastKnownSnapshot(report: Report, stored: Snapshot | undefined): Snapshot {
  const usage = report.identities.flatMap(({ name, usage }) => (usage ? [{ ...usage, principal: name }] : []));
  const snapshot = stored ? withUnlisted(stored, report) : { ...snapshotOf(report), usage };
  const unread = report.policies.filter(({ lastRead }) => lastRead !== undefined);
  const trusts = new Map(report.identities.map(({ name, lastRead }) => [name, lastRead]));
  return {
    ...snapshot,
    policies: snapshot.policies.map((policy) => {
      const known = unread.find(({ name, type }) => name === policy.name && type === policy.type);
      return { ...policy, document: policy.document ?? known?.lastRead ?? null };
    }),
    roles: snapshot.roles.map((role) => ({
      ...role,
      trustPolicy: role.trustPolicy ?? trusts.get(`role/${role.name}`) ?? null,
    })),
  };
}

/**
 * Puts back, as unread, the users and roles that a broken list left out. Otherwise a user whom a bucket names by id
 * would turn into a stranger, and a role that a cloud service made into any other role.
 */
export function withUnlisted(snapshot: Snapshot, known: Report | undefined): Snapshot {
  const unlisted = (kind: "user" | "role", listed: { name: string }[]): Inventory["identities"] => {
    if (!known || !snapshot.gaps.some((gap) => gap.kind === `${kind}s`)) return [];
    const names = new Set(listed.map(({ name }) => name));
    return ofKind(known, kind).filter(({ name }) => !names.has(bare(name)));
  };
  const users = unlisted("user", snapshot.users).filter(({ id, credentials }) => id || credentials);
  const roles = unlisted("role", snapshot.roles);
  return {
    ...snapshot,
    users: [...snapshot.users, ...users.map(({ name, id }) => ({ name: bare(name), id }))],
    roles: [...snapshot.roles, ...roles.map((role) => ({ ...roleOf(role), trustPolicy: null }))],
  };
}

function roleOf({ name, serviceLinked = false, trustPolicy = null }: ReportIdentity): Snapshot["roles"][number] {
  return { name: bare(name), description: "", serviceLinked, trustPolicy };
}

/** The other gaps arose in analysing the snapshot or in storing the run. */
function asReadGap({ kind, subject, cause }: Gap): ReadGap[] {
  if (kind === "file" || kind === "undecided" || kind === "previous" || kind === "store") return [];
  return cause === "unparsable" ? [] : [{ kind, subject, cause: "other", detail: "it is not in the snapshot" }];
}

function surroundingsOf(report: Inventory): Surroundings {
  const { blockPublicAccess, root, logon } = report;
  const buckets = report.buckets?.map(({ name, region, acl, blockPublicAccess, policy }) => ({
    name,
    region,
    acl,
    blockPublicAccess,
    policy,
  }));
  const users = ofKind(report, "user").map(({ name, id, credentials }) => ({ name: bare(name), id, credentials }));
  return { buckets, blockPublicAccess, directory: directoryOf(report), root, logon, users };
}

function directoryOf({ inDirectory, managementAccountId, controlPolicies }: Inventory): Snapshot["directory"] {
  if (!inDirectory) return inDirectory === false ? null : undefined;
  if (!controlPolicies) return { managementAccountId };
  // Every level must allow and none deny, so their order decides nothing.
  const levels = new Map<string, NonNullable<Directory["levels"]>[number]>();
  for (const { name, targets, document } of controlPolicies) {
    for (const target of targets)
      cached(levels, target, () => ({ target, policies: [] })).policies.push({ name, document });
  }
  return { managementAccountId, levels: [...levels.values()] };
}

// What the report lists of the account besides findings. The next night reads it back as what was last known.
import type { AccountPolicy, Identity } from "../account/account.js";
import { namesOf } from "../account/holders.js";
import type { Report, ReportIdentity, ReportPolicy } from "../formats/report.js";
import type { Snapshot } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { Audit } from "../rules/audit.js";
import {
  bucketSubject,
  byName,
  controlPoliciesOf,
  controlPolicySubject,
  ROOT,
  userSubject,
} from "./sources/remembered.js";
import type { Coverage } from "./sources/sources.js";

export function reportPolicy(policy: AccountPolicy, guardedBy: ReportPolicy["guardedBy"] = []): ReportPolicy {
  const { name, type, subject, description, text, parsed, lastKnown, holders, attachments } = policy;
  return {
    name,
    type,
    subject,
    description,
    document: parsed?.text ?? text,
    ...(lastKnown && { lastRead: lastKnown.text }),
    holders: namesOf(holders),
    attachments: [...attachments],
    ...(guardedBy.length > 0 && { guardedBy }),
  };
}

export function reportIdentity(identity: Identity, { graph }: Audit): ReportIdentity {
  const { name, kind, groups, lastKnownGroups = [], serviceLinked, trust, madeBy } = identity;
  return {
    name,
    administrator: graph.isAdministrator(identity),
    ...(kind === "user" && { groups: groups.map((group) => group.name) }),
    ...(lastKnownGroups.length > 0 && { lastKnownGroups: namesOf(lastKnownGroups) }),
    ...(kind === "role" && { serviceLinked, trustPolicy: trust?.parsed?.text ?? trust?.text ?? null }),
    ...(trust?.lastKnown && { lastRead: trust.lastKnown.text }),
    ...(madeBy && { madeBy }),
  };
}

/** Every identity, with its credentials and what it used. */
export function reportIdentities(audit: Audit, { snapshot, lacks }: Coverage): ReportIdentity[] {
  const known = snapshot.users.filter(({ id, credentials }) => id || credentials);
  const users = new Map(known.map((user) => [userSubject(user.name), user]));
  const usages = new Map(snapshot.usage?.map(({ principal, ...usage }) => [principal, usage]));
  return audit.account.identities.map((identity) => {
    const { id, credentials } = users.get(identity.name) ?? {};
    const usage = usages.get(identity.name);
    const listed = reportIdentity(identity, audit);
    if (id) listed.id = id;
    if (credentials) listed.credentials = credentials;
    if (credentials && lacks("credentials", identity.name)) listed.credentialsUnread = true;
    if (usage) listed.usage = usage;
    return listed;
  });
}

type Surrounding =
  | "managementAccountId"
  | "inDirectory"
  | "root"
  | "rootUnread"
  | "logon"
  | "blockPublicAccess"
  | "buckets"
  | "controlPolicies";

/** `read` is the snapshot as it was collected. */
export function reportSurroundings(read: Snapshot, coverage: Coverage): Pick<Report, Surrounding | "sources"> {
  const { directory, root, logon, blockPublicAccess, buckets } = coverage.snapshot;
  return {
    sources: coverage.sources,
    ...(directory !== undefined && { inDirectory: directory !== null }),
    ...(directory?.managementAccountId && { managementAccountId: directory.managementAccountId }),
    ...(root && { root, ...(coverage.lacks("credentials", ROOT) && { rootUnread: true }) }),
    ...(logon && { logon }),
    ...(blockPublicAccess !== undefined && { blockPublicAccess }),
    ...(buckets && { buckets: reportBuckets(read, coverage) }),
    ...(directory?.levels && { controlPolicies: reportControlPolicies(read, coverage) }),
  };
}

function reportBuckets(read: Snapshot, { snapshot: { buckets = [] }, lacks }: Coverage): Report["buckets"] {
  const readTonight = byName(read.buckets);
  return buckets
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(({ policy, ...bucket }) => {
      const subject = bucketSubject(bucket.name);
      const isFilledIn = typeof policy === "string" && readTonight.get(bucket.name)?.policy !== policy;
      return {
        ...bucket,
        subject,
        ...(isFilledIn ? { policy: null, lastRead: policy } : policy !== undefined && { policy }),
        ...(lacks("buckets", subject) && { unread: true }),
      };
    });
}

function reportControlPolicies(read: Snapshot, { snapshot }: Coverage): Report["controlPolicies"] {
  const readTonight = byName(controlPoliciesOf(read.directory));
  return controlPoliciesOf(snapshot.directory).map(({ name, targets, document: known }) => {
    const document = readTonight.get(name)?.document ?? null;
    const isFilledIn = document === null && known !== null;
    return { name, subject: controlPolicySubject(name), targets, document, ...(isFilledIn && { lastRead: known }) };
  });
}

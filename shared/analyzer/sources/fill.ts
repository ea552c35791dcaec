// Fills what one reading of a source lacks from another. A guard that merely went unread then still guards.
import type { Snapshot, SnapshotUser } from "../../formats/snapshot.js";
import type { Credentials, SnapshotBucket } from "../../formats/sources.js";
import type { Source } from "../../formats/vocabulary.js";
import {
  bucketSubject,
  byName,
  controlPoliciesOf,
  controlPolicySubject,
  ROOT,
  type Surroundings,
  userSubject,
} from "./remembered.js";

/** One bucket, control policy, user or role of which something was not read. */
export interface Hole {
  subject: string;
  /** The other reading had it. */
  filled: boolean;
  /** All that lacks is the network limits of its keys. */
  onlyKeyLimits?: boolean;
}

export interface Filled {
  parts: Partial<Surroundings>;
  holes: Hole[];
}

/** Whether a snapshot holds a source at all. */
export function holds(snapshot: Surroundings & Pick<Snapshot, "usage" | "cloudSso">, source: Source): boolean {
  const { buckets, directory, root, users } = snapshot;
  if (source === "buckets") return buckets !== undefined;
  if (source === "controlPolicies") return directory === null || directory?.levels !== undefined;
  if (source === "credentials") return root !== undefined || users.some(({ credentials }) => credentials);
  return snapshot[source] !== undefined;
}

const BUCKET_PARTS = ["acl", "blockPublicAccess", "policy"] as const;

/**
 * A part that was not read is null. An absent one was not read either if the bucket is named as missing and nothing else
 * explains that. Every bucket has an ACL, so one that is absent has not gone away.
 */
function withUnreadParts(
  bucket: SnapshotBucket,
  isMissing: boolean,
  known: SnapshotBucket | undefined,
): SnapshotBucket {
  const isUnexplained = isMissing && BUCKET_PARTS.every((part) => bucket[part] !== null);
  const unread = isUnexplained ? BUCKET_PARTS : known?.acl ? ["acl" as const] : [];
  return {
    ...bucket,
    ...Object.fromEntries(unread.filter((part) => bucket[part] === undefined).map((part) => [part, null])),
  };
}

export function fillBuckets(read: Surroundings & Pick<Snapshot, "sources">, other: Surroundings): Filled {
  const blockPublicAccess = read.blockPublicAccess ?? other.blockPublicAccess;
  const others = byName(other.buckets);
  const unlisted = (bucket: SnapshotBucket): SnapshotBucket => ({
    ...bucket,
    acl: null,
    blockPublicAccess: null,
    policy: null,
  });

  const holes: Hole[] = [];
  const missing = new Set(read.sources?.buckets?.missing);
  const listed = byName(read.buckets);
  const leftOut = other.buckets?.filter(
    ({ name }) => !read.buckets || (missing.has(bucketSubject(name)) && !listed.has(name)),
  );
  const all = (read.buckets ?? leftOut) && [...(read.buckets ?? []), ...(leftOut ?? []).map(unlisted)];
  const buckets = all?.map((given) => {
    const known = others.get(given.name);
    const bucket = withUnreadParts(given, missing.has(bucketSubject(given.name)), known);
    const unread = BUCKET_PARTS.filter((part) => bucket[part] === null);
    const fillable = unread.filter((part) => known && known[part] !== null);
    if (unread.length > 0) holes.push({ subject: bucketSubject(bucket.name), filled: fillable.length > 0 });
    return { ...bucket, ...Object.fromEntries(fillable.map((part) => [part, known?.[part]])) };
  });
  return { parts: { buckets, blockPublicAccess }, holes };
}

export function fillControlPolicies(read: Surroundings, other: Surroundings): Filled {
  if (read.directory === null) return { parts: {}, holes: [] };
  if (!read.directory?.levels) {
    const holes = controlPoliciesOf(other.directory).map(({ name, document }) => ({
      subject: controlPolicySubject(name),
      filled: document !== null,
    }));
    const directory = read.directory ? { ...read.directory, levels: other.directory?.levels } : other.directory;
    return { parts: { directory }, holes };
  }

  const others = byName(controlPoliciesOf(other.directory));
  const known = (name: string): string | null => others.get(name)?.document ?? null;
  const levels = read.directory.levels.map(({ target, policies }) => ({
    target,
    policies: policies.map(({ name, document }) => ({ name, document: document ?? known(name) })),
  }));
  const holes = controlPoliciesOf(read.directory)
    .filter(({ document }) => document === null)
    .map(({ name }) => ({ subject: controlPolicySubject(name), filled: known(name) !== null }));
  return { parts: { directory: { ...read.directory, levels } }, holes };
}

export function fillCredentials(read: Surroundings, other: Surroundings): Filled {
  const holes: Hole[] = [];
  const fill = (subject: string, own?: Credentials, known?: Credentials): Credentials | undefined => {
    if (!own) {
      holes.push({ subject, filled: known !== undefined });
      return known;
    }
    if (!own.keys.some(({ active, networks }) => active && networks === null)) return own;
    const keys = withKeyLimits(own, known);
    holes.push({ subject, filled: keys.some((key, index) => key !== own.keys[index]), onlyKeyLimits: true });
    return { ...own, keys };
  };

  const others = byName(other.users);
  const users = read.users.map((user): SnapshotUser => {
    const credentials = fill(userSubject(user.name), user.credentials, others.get(user.name)?.credentials);
    return credentials === user.credentials ? user : { ...user, credentials };
  });
  const root = read.root ? withRootLogon(read.root, other.root) : other.root && fill(ROOT, undefined, other.root);
  const logon = read.logon && other.logon ? { ...other.logon, ...read.logon } : (read.logon ?? other.logon);
  return { parts: { users, root, logon }, holes };
}

/** Only the directory knows whether a member's root logs on. A night that cannot ask it has mended nothing. */
function withRootLogon(root: Credentials, known: Credentials | undefined): Credentials {
  return root.logsOn === undefined && known?.logsOn !== undefined ? { ...root, logsOn: known.logsOn } : root;
}

/** A key's id is never stored, so a key is known by when it was made. */
function withKeyLimits({ keys }: Credentials, known: Credentials | undefined): Credentials["keys"] {
  return keys.map((key, index) => {
    const madeTogether = (each: Credentials["keys"][number]): boolean => each.rotatedAt === key.rotatedAt;
    const place = keys.slice(0, index).filter(madeTogether).length;
    const same = known?.keys.filter(madeTogether)[place];
    return key.networks === null && same && same.networks !== null ? { ...key, networks: same.networks } : key;
  });
}

/** The management account is known apart from any source, and a refusal to name it is no gap. */
export function withManagementAccount(read: Surroundings, other: Surroundings): Snapshot["directory"] {
  const managementAccountId = other.directory?.managementAccountId;
  if (read.directory === null || read.directory?.managementAccountId || !managementAccountId) return read.directory;
  return { ...read.directory, managementAccountId };
}

export const FILLS = { buckets: fillBuckets, controlPolicies: fillControlPolicies, credentials: fillCredentials };

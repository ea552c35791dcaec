import type { Gap } from "../formats/report.js";
import type { PolicyType, Snapshot } from "../formats/snapshot.js";
import type { Credentials, SnapshotBucket } from "../formats/sources.js";
import type { OpenGap } from "../formats/words/gaps.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { Effect } from "../policy/policy.js";
import type { Document } from "./document.js";

export interface AccountPolicy extends Document {
  readonly type: PolicyType;
  readonly description: string;
  readonly attachments: readonly { principal: string; resourceGroup: string | null }[];
  readonly holders: readonly Identity[];
}

export interface Holding {
  readonly policy: AccountPolicy;
  readonly resourceGroup: string | null;
  /** The group through which a user holds it. */
  readonly through?: Identity;
}

export interface Identity {
  /** `user/alice`. */
  readonly name: string;
  readonly accountId: string;
  /** A "stand-in" is whoever would hold a policy file or an unattached policy; reports do not name it. */
  readonly kind: "user" | "group" | "role" | "stand-in";
  readonly holdings: readonly Holding[];
  readonly groups: readonly Identity[];
  readonly serviceLinked?: boolean;
  readonly trust?: Document;
  /** It may be under Denies that were not read. */
  readonly unsure?: boolean;
  /** For a user: the groups whose members were not read, any of which it may be in. */
  readonly possibleGroups?: readonly Identity[];
  /** Those of them that the previous run found it in. */
  readonly lastKnownGroups?: readonly Identity[];
  /** Absent for an identity that the account's owners made. */
  readonly madeBy?: "service" | "directory" | "cloudsso";
  /** A user's id, by which bucket policies name it. */
  readonly id?: string;
  readonly credentials?: Credentials;
  /** For an identity as it would be after changing some buckets' policies: the statements that are gone from each. */
  readonly liftedByBucket?: ReadonlyMap<Bucket, readonly Effect[]>;
}

/** As a document it is the bucket's policy: `text` is null when that was not read, and empty when there is none. */
export interface Bucket extends Document {
  /** Absent for a policy file, whose statements alone say which bucket it is for. */
  readonly region?: string;
  readonly acl?: SnapshotBucket["acl"];
  /** The bucket's switch, or the account's. */
  readonly blockPublicAccess: boolean;
}

export interface ControlPolicy extends Document {
  /** The levels of the directory where it is attached. */
  readonly targets: readonly string[];
}

/** A Snapshot linked up: who holds what. Nothing changes it once it is made. */
export interface Account {
  readonly id: string;
  /** A template has an account's links, but not its whole lists. */
  readonly source: "account" | "template" | "files";
  readonly policies: readonly AccountPolicy[];
  readonly identities: readonly Identity[];
  readonly trusts: readonly Document[];
  /** What could not be read or parsed. */
  readonly gaps: readonly OpenGap[];
  readonly buckets?: readonly Bucket[];
  readonly controlPolicies?: readonly ControlPolicy[];
  /** The control policies of each level of the directory, Root first. */
  readonly levels?: readonly (readonly ControlPolicy[])[];
  /** What the account was linked from; absent for files. */
  readonly snapshot?: Snapshot;
}

/** A part of an account while it is being linked. */
export type Unlinked<Part> = {
  -readonly [Key in keyof Part]: Part[Key] extends readonly (infer Item)[] ? Item[] : Part[Key];
};

/** A role that Alibaba Cloud made for its own use, and that is as it should be. */
export function isExpected({ madeBy }: Identity): boolean {
  return madeBy === "service" || madeBy === "directory";
}

export function standIn(accountId: string, policies: readonly AccountPolicy[]): Identity {
  const holdings = policies.map((policy) => ({ policy, resourceGroup: null }));
  return { name: "", accountId, kind: "stand-in", holdings, groups: [] };
}

export function wasUnread({ gaps }: Pick<Account, "gaps">, ...kinds: Gap["kind"][]): boolean {
  return gaps.some((gap) => kinds.includes(gap.kind));
}

export function isManagementAccount({ id, snapshot }: Account): boolean {
  return snapshot?.directory?.managementAccountId === id;
}

export function ramArn(accountId: string, path: string): string {
  return `acs:ram::${accountId}:${path}`;
}

export function arnOf({ kind, name, accountId }: Identity): string {
  return ramArn(accountId, kind === "stand-in" ? `user/${UNNAMED_NAME}` : name);
}

/** An identity's ARN as a caller. Whoever uses a group's rights is some user. */
export function callerArn(identity: Identity): string {
  return identity.kind === "group" ? ramArn(identity.accountId, `user/${UNNAMED_NAME}`) : arnOf(identity);
}

export function policyArn({ type, name }: Pick<AccountPolicy, "type" | "name">, accountId: string): string {
  return ramArn(type === "System" ? "system" : accountId, `policy/${name}`);
}

import type { Location } from "../formats/finding.js";
import type { Gap } from "../formats/report.js";
import type { PolicyType, Snapshot } from "../formats/snapshot.js";
import type { Credentials, SnapshotBucket } from "../formats/sources.js";
import type { OpenGap } from "../formats/words/gaps.js";
import { type Clause, clausesOf } from "../policy/clause.js";
import { UNNAMED_NAME } from "../policy/glob.js";
import type { Effect, Policy, Span } from "../policy/policy.js";

/** A text that findings point into: a policy, or a role's trust policy. */
export interface Document {
  name: string;
  subject: string;
  text: string | null;
  /** Absent when the text was not read or cannot be parsed. */
  parsed?: Policy;
  /** The policy as it is written, where `parsed` reads its slips at their widest. */
  written?: Policy;
  /** For a text that was not read, the last one that was. It raises nothing, and keeps other findings steady. */
  lastKnown?: Policy;
}

export interface AccountPolicy extends Document {
  type: PolicyType;
  description: string;
  attachments: { principal: string; resourceGroup: string | null }[];
  holders: Identity[];
  /** Set on a copy that stands for the policy once its holder has rewritten it without its Denies. */
  allowsOnly?: boolean;
  /** Whether its text has a Deny, once that has been asked. */
  hasDeny?: boolean;
}

export interface Holding {
  policy: AccountPolicy;
  resourceGroup: string | null;
  /** The group through which a user holds it. */
  through: Identity | undefined;
}

export interface Identity {
  /** `user/alice`. */
  name: string;
  /** A "stand-in" is whoever would hold a policy file or an unattached policy; reports do not name it. */
  kind: "user" | "group" | "role" | "stand-in";
  holdings: Holding[];
  groups: Identity[];
  serviceLinked: boolean;
  trust?: Document;
  /** It may be under Denies that were not read. */
  unsure: boolean;
  /** For a user: the groups whose members were not read, any of which it may be in. */
  possibleGroups?: Identity[];
  /** Those of them that the previous run found it in. */
  lastKnownGroups?: Identity[];
  /** Absent for an identity that the account's owners made. */
  madeBy?: "service" | "directory" | "cloudsso";
  /** A user's id, by which bucket policies name it. */
  id?: string;
  credentials?: Credentials;
}

/** As a document it is the bucket's policy: `text` is null when that was not read, and empty when there is none. */
export interface Bucket extends Document {
  /** Absent for a policy file, whose statements alone say which bucket it is for. */
  region?: string;
  acl?: SnapshotBucket["acl"];
  /** The bucket's switch, or the account's. */
  blockPublicAccess: boolean;
}

export interface ControlPolicy extends Document {
  /** The levels of the directory where it is attached. */
  targets: string[];
}

export interface Account {
  id: string;
  /** A template has an account's links, but not its whole lists. */
  source: "account" | "template" | "files";
  policies: AccountPolicy[];
  identities: Identity[];
  trusts: Document[];
  gaps: OpenGap[];
  buckets?: Bucket[];
  controlPolicies?: ControlPolicy[];
  /** The control policies of each level of the directory, Root first. */
  levels?: ControlPolicy[][];
  /** What the account was linked from; absent for files. */
  snapshot?: Snapshot;
}

/** A role that Alibaba Cloud made for its own use, and that is as it should be. */
export function isExpected({ madeBy }: Identity): boolean {
  return madeBy === "service" || madeBy === "directory";
}

/** The text to judge guards by: tonight's, or else the last that was read. */
export function knownText(document: Document): Policy | undefined {
  return document.parsed ?? document.lastKnown;
}

/** Every identity has every key from the start, which keeps the loops over thousands of them quick. */
export function newIdentity(name: string, kind: Identity["kind"]): Identity {
  return {
    name,
    kind,
    holdings: [],
    groups: [],
    // The list of roles says so too, when it can be read.
    serviceLinked: kind === "role" && /^role\/AliyunServiceRoleFor/i.test(name),
    unsure: false,
    trust: undefined,
    possibleGroups: undefined,
    lastKnownGroups: undefined,
    madeBy: undefined,
    id: undefined,
    credentials: undefined,
  };
}

export function standIn(policies: AccountPolicy[], unsure = false): Identity {
  const holdings = policies.map((policy) => ({ policy, resourceGroup: null, through: undefined }));
  const identity = newIdentity("", "stand-in");
  identity.holdings = holdings;
  identity.unsure = unsure;
  return identity;
}

export function wasUnread(account: Account, ...kinds: Gap["kind"][]): boolean {
  return account.gaps.some((gap) => kinds.includes(gap.kind));
}

const NO_CLAUSES: Clause[] = [];
const byEffect = new WeakMap<Policy, Record<Effect, Clause[]>>();

export function clausesWith(effect: Effect, policy: Policy | undefined): Clause[] {
  if (!policy) return NO_CLAUSES;
  const split = byEffect.get(policy) ?? splitByEffect(policy);
  return effect === "Allow" ? split.Allow : split.Deny;
}

function splitByEffect(policy: Policy): Record<Effect, Clause[]> {
  const only = (effect: Effect): Clause[] => clausesOf(policy).filter((clause) => clause.effect === effect);
  const split = { Allow: only("Allow"), Deny: only("Deny") };
  byEffect.set(policy, split);
  return split;
}

export function deniesOf(policy: AccountPolicy): Clause[] {
  return policy.allowsOnly ? NO_CLAUSES : clausesWith("Deny", knownText(policy));
}

export function isGuard({ policy }: Holding): boolean {
  policy.hasDeny ??= clausesWith("Deny", knownText(policy)).length > 0;
  return policy.hasDeny && !policy.allowsOnly;
}

/** Whether a holding's Denies bind a grant made in `resourceGroup`, or at account scope when that is null. */
export function binds(holding: Holding, resourceGroup: string | null): boolean {
  return holding.resourceGroup === null || holding.resourceGroup === resourceGroup;
}

export function locationIn({ name, subject }: Document, statement: number, { line, column, length }: Span): Location {
  return { policy: name, subject, statement, line, column, length };
}

/** An identity's ARN as a caller. Whoever uses a group's rights, or would hold a file's, is some user. */
export function callerArn({ kind, name }: Identity, accountId: string): string {
  return ramArn(accountId, kind === "user" || kind === "role" ? name : `user/${UNNAMED_NAME}`);
}

export function ramArn(accountId: string, path: string): string {
  return `acs:ram::${accountId}:${path}`;
}

import * as z from "zod";
import { bucketSchema, credentialsSchema, directorySchema, usageSchema } from "./sources.js";
import { SOURCE_STATES, SOURCES } from "./vocabulary.js";

const time = z.iso.datetime({ offset: true });
const name = z.string().min(1);
const accountId = z.string().regex(/^\d+$/, "expected the account id as a string of digits");
export const policyTypeSchema = z.enum(["Custom", "System"]);

/** A plural names a whole list; `policy`, `members`, `trust` and `bucket` concern the gap's one subject. */
export const READ_GAP_KINDS = [
  "policies",
  "attachments",
  "users",
  "groups",
  "roles",
  "policy",
  "members",
  "trust",
  "buckets",
  "bucket",
  // These four concern the whole source, or with a subject one policy, user, group or role.
  "control-policies",
  "credentials",
  "usage",
  "cloud-sso",
] as const;

export const READ_GAP_CAUSES = ["denied", "throttled", "unavailable", "bad-reply", "deadline", "other"] as const;

const readGap = z.object({
  kind: z.enum(READ_GAP_KINDS),
  /** `policy/NAME`, `system-policy/NAME`, `group/NAME`, `role/NAME`, `user/NAME` or `bucket/NAME`. */
  subject: z.string().optional(),
  cause: z.enum(READ_GAP_CAUSES),
  /** The call and what came back. Never a secret. */
  detail: z.string(),
  /** For a refusal, the RAM action to grant. */
  action: z.string().optional(),
});

const policy = z.object({
  name,
  type: policyTypeSchema,
  description: z.string().default(""),
  defaultVersion: z.string().optional(),
  createdAt: z.string().optional(),
  updatedAt: z.string().optional(),
  /** When the document was last fetched: an unchanged policy is carried over from the previous snapshot. */
  readAt: time.optional(),
  /** Null when it could not be read. */
  document: z.string().nullable(),
});

const attachment = z.object({
  policy: name,
  policyType: policyTypeSchema,
  principal: z.string().regex(/^(user|group|role)\/./s, "expected user/NAME, group/NAME or role/NAME"),
  /** Null at account scope. */
  resourceGroup: name.nullable().default(null),
  attachedAt: z.string().optional(),
});

const user = z.object({
  name,
  /** Bucket policies name a user by this. */
  id: z.string().optional(),
  createdAt: z.string().optional(),
  credentials: credentialsSchema.optional(),
});

const group = z.object({
  name,
  /** User names, or null when they could not be read. */
  members: z.array(name).nullable(),
  joinedAt: z.record(z.string(), z.string()).optional(),
});

/** How the reading of a source went. Without it, a source is judged by what the snapshot holds of it. */
const sourceStatus = z.object({
  state: z.enum(SOURCE_STATES),
  /** The call and what came back, or why it was not made. Never a secret. */
  detail: z.string().optional(),
  /** The RAM actions to grant. */
  actions: z.array(z.string()).optional(),
  /** For `partial`: the subjects that were not read. */
  missing: z.array(z.string()).optional(),
  /** The subject at which the next night's budget goes on. */
  resumeAt: z.string().optional(),
});

const role = z.object({
  name,
  /** It tells a role that was renamed from a new one. */
  id: z.string().optional(),
  createdAt: z.string().optional(),
  description: z.string().default(""),
  serviceLinked: z.boolean().default(false),
  /** Null when it could not be read. */
  trustPolicy: z.string().nullable(),
});

/** Who enters the directory's accounts through CloudSSO. It holds names only, never an address or a phone number. */
const cloudSso = z.object({
  directoryId: name,
  users: z.array(z.object({ name, enabled: z.boolean() })),
  groups: z.array(group.pick({ name: true, members: true })),
  assignments: z.array(
    z.object({
      principal: z.string().regex(/^sso-(user|group)\/./s, "expected sso-user/NAME or sso-group/NAME"),
      accountId,
      /** The access configuration. Its role in that account is `AliyunReservedSSO-` and this name. */
      configuration: name,
    }),
  ),
});

export const snapshotSchema = z.object({
  schemaVersion: z.literal(1),
  accountId,
  collectedAt: time,
  policies: z.array(policy),
  attachments: z.array(attachment),
  users: z.array(user),
  groups: z.array(group),
  roles: z.array(role),
  gaps: z.array(readGap),
  // Each of the rest is absent when it was not read.
  root: credentialsSchema.optional(),
  /** Whether every user must pass MFA at the console, and whether users log on by single sign-on. */
  logon: z.object({ mfaRequired: z.boolean().optional(), singleSignOn: z.boolean().optional() }).optional(),
  blockPublicAccess: z.boolean().optional(),
  buckets: z.array(bucketSchema).optional(),
  /** Null when the account is known to be in no Resource Directory. */
  directory: directorySchema.nullable().optional(),
  usage: z.array(usageSchema).optional(),
  cloudSso: cloudSso.optional(),
  /** It came from a file, which may have been edited, so no live run takes its usage for RAM's answers. */
  fromFile: z.boolean().optional(),
  sources: z.partialRecord(z.enum(SOURCES), sourceStatus).optional(),
});

export type Snapshot = z.infer<typeof snapshotSchema>;
export type SnapshotCloudSso = z.infer<typeof cloudSso>;
export type SnapshotPolicy = z.infer<typeof policy>;
export type SnapshotRole = z.infer<typeof role>;
export type SnapshotUser = z.infer<typeof user>;
export type SourceStatus = z.infer<typeof sourceStatus>;
export type Attachment = z.infer<typeof attachment>;
export type ReadGap = z.infer<typeof readGap>;
export type PolicyType = z.infer<typeof policyTypeSchema>;

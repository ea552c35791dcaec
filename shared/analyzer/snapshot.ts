import * as z from "zod";

const time = z.iso.datetime({ offset: true });
const name = z.string().min(1);
export const policyTypeSchema = z.enum(["Custom", "System"]);

/** A plural names a whole list; `policy`, `members` and `trust` concern the gap's one subject. */
export const READ_GAP_KINDS = [
  "policies",
  "attachments",
  "users",
  "groups",
  "roles",
  "policy",
  "members",
  "trust",
] as const;

export const READ_GAP_CAUSES = ["denied", "throttled", "unavailable", "bad-reply", "deadline", "other"] as const;

const readGap = z.object({
  kind: z.enum(READ_GAP_KINDS),
  /** `policy/NAME`, `system-policy/NAME`, `group/NAME` or `role/NAME`. */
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
});

const role = z.object({
  name,
  description: z.string().default(""),
  serviceLinked: z.boolean().default(false),
  /** Null when it could not be read. */
  trustPolicy: z.string().nullable(),
});

export const snapshotSchema = z.object({
  schemaVersion: z.literal(1),
  accountId: z.string().regex(/^\d+$/, "expected the account id as a string of digits"),
  collectedAt: time,
  policies: z.array(policy),
  attachments: z.array(attachment),
  users: z.array(z.object({ name })),
  /** `members` holds user names, or null when they could not be read. */
  groups: z.array(z.object({ name, members: z.array(name).nullable() })),
  roles: z.array(role),
  gaps: z.array(readGap),
});

export type Snapshot = z.infer<typeof snapshotSchema>;
export type SnapshotPolicy = z.infer<typeof policy>;
export type SnapshotRole = z.infer<typeof role>;
export type Attachment = z.infer<typeof attachment>;
export type ReadGap = z.infer<typeof readGap>;
export type PolicyType = z.infer<typeof policyTypeSchema>;

// What a snapshot holds besides RAM's own lists. A date that is absent counts as old; one that is null means never.
import * as z from "zod";

const date = z.string().optional();
const dateOrNever = z.string().nullable().optional();

/** Never a key's id or secret. */
const accessKey = z.object({
  active: z.boolean(),
  rotatedAt: date,
  lastUsedAt: dateOrNever,
  networks: z.array(z.string()).nullable().optional().describe("Absent: no limit. Null: not read."),
});

export const credentialsSchema = z.object({
  console: z.boolean(),
  mfa: z.boolean(),
  lastLogon: dateOrNever,
  keys: z.array(accessKey).default([]),
  logsOn: z.boolean().optional().describe("For the root of a directory's member: whether it can log on at all."),
});

export const bucketSchema = z.object({
  name: z.string().min(1),
  region: z.string(),
  acl: z.enum(["private", "public-read", "public-read-write"]).nullable().optional().describe("Null: not read."),
  blockPublicAccess: z.boolean().nullable().optional(),
  policy: z.string().nullable().optional().describe("Absent: it has none. Null: not read."),
});

const level = z.object({
  target: z.string(),
  policies: z.array(z.object({ name: z.string(), document: z.string().nullable() })),
});

export const directorySchema = z.object({
  managementAccountId: z.string().optional(),
  /** Root first, the account last. Empty unless control policies are enabled. */
  levels: z.array(level).optional(),
});

const serviceUsage = z.object({
  code: z.string(),
  lastUsedAt: dateOrNever,
  actions: z.record(z.string(), z.string().nullable()).optional().describe("Absent: tracked by service only."),
});

export const usageSchema = z.object({ principal: z.string(), readAt: date, services: z.array(serviceUsage) });

export type Credentials = z.infer<typeof credentialsSchema>;
export type SnapshotBucket = z.infer<typeof bucketSchema>;
export type Directory = z.infer<typeof directorySchema>;
export type Usage = z.infer<typeof usageSchema>;

import * as z from "zod";
import { documentSchema } from "./documents.js";
import { count, finding, names, request, time, waiver } from "./finding.js";
import { LANGUAGES } from "./language.js";
import { RULE_IDS } from "./rule-ids.js";
import { policyTypeSchema, READ_GAP_CAUSES, READ_GAP_KINDS, snapshotSchema } from "./snapshot.js";
import { bucketSchema, credentialsSchema, usageSchema } from "./sources.js";
import { SEVERITIES, SOURCE_STATES, SOURCES } from "./vocabulary.js";

const gap = z.object({
  kind: z.enum([...READ_GAP_KINDS, "file", "undecided", "previous", "store"]),
  subject: z.string().optional(),
  cause: z.enum([...READ_GAP_CAUSES, "unparsable", "budget"]),
  action: z.string().optional().describe("For a refusal, the RAM action to grant."),
  rule: z.enum(RULE_IDS).optional(),
  line: z.int().min(1).optional(),
  column: z.int().min(1).optional(),
  message: z.string(),
});

const change = z.object({
  kind: z.enum([
    "policy",
    "trust",
    "attachment",
    "membership",
    "administrator",
    "bucket",
    "control-policy",
    "credential",
  ]),
  subject: z.string(),
  verdict: z.enum(["wider", "narrower", "different", "undecided", "added", "removed"]),
  gained: request.optional(),
  lost: request.optional(),
  principal: z.string().optional().describe("Who gained or lost the attachment, or joined or left the group."),
  resourceGroup: z.string().optional(),
  summary: z.string().optional().describe("What changed, where the other keys cannot say it."),
});

export const news = z.object({
  kind: z.enum(["administrator", "trust", "guard", "reopened", "waived-worse", "door"]),
  subject: z.string(),
  summary: z.string(),
  finding: z.string().optional().describe("The id of the finding that it is about."),
});

export const workItem = z.object({
  subject: z.string().describe("The thing to change."),
  summary: z.string(),
  severity: z.enum(SEVERITIES),
  risk: z.number().optional().describe("What changing it removes. It orders the items of one severity, highest first."),
  findings: names.describe("The ids of the findings that changing it clears, gravest first."),
});

export const countsSchema = z
  .object({
    critical: count,
    high: count,
    medium: count,
    low: count,
    info: count,
    new: count,
    worse: count,
    unread: count,
    fixed: count,
    waived: count,
  })
  .describe("Waived findings count under `waived` alone, and `new` leaves out those that are `reassessed`.");

const lastRead = z.string().optional().describe("For a text that was not read, the last one that was.");

const policy = z.object({
  name: z.string(),
  type: policyTypeSchema,
  subject: z.string(),
  description: z.string(),
  document: z.string().nullable(),
  lastRead,
  holders: names,
  attachments: z.array(z.object({ principal: z.string(), resourceGroup: z.string().nullable() })),
  guardedBy: z
    .array(z.object({ rule: z.enum(RULE_IDS), guard: z.string().describe("control-policy/NAME or bucket/NAME.") }))
    .optional()
    .describe("Guards from outside the holders that keep a rule quiet."),
});

const identity = z.object({
  name: z.string().describe("user/NAME, group/NAME or role/NAME."),
  id: z.string().optional().describe("A user's id, by which bucket policies name it."),
  administrator: z.boolean(),
  groups: names.optional().describe("A user's groups, as group/NAME."),
  lastKnownGroups: names.optional().describe("Groups whose members were not read, and in which it was last seen."),
  serviceLinked: z.boolean().optional(),
  trustPolicy: z.string().nullable().optional(),
  lastRead,
  madeBy: z.enum(["service", "directory", "cloudsso"]).optional().describe("Absent for the account's own."),
  credentials: credentialsSchema.optional(),
  credentialsUnread: z.boolean().optional().describe("They are as an earlier run read them."),
  usage: usageSchema.omit({ principal: true }).optional(),
});

const bucket = bucketSchema.extend({
  subject: z.string(),
  lastRead,
  unread: z.boolean().optional().describe("Some of it was not read, and is null or as an earlier run read it."),
});

const controlPolicy = z.object({
  name: z.string(),
  subject: z.string(),
  targets: names.describe("The levels of the directory where it is attached."),
  document: z.string().nullable(),
  lastRead,
});

const source = z.object({
  state: z.enum(SOURCE_STATES),
  message: z.string(),
  missing: names.optional().describe("For `partial`: the subjects of which something was not read."),
  lastReadAt: time.optional().describe("When it was last read, by this run or an earlier one."),
});

const run = z.object({
  id: z.string(),
  accountId: z.string(),
  complete: z.boolean(),
  time,
  source: z.enum(["account", "files"]),
  language: z.enum(LANGUAGES),
  timeZone: z.string(),
  rulesOff: z.array(z.enum(RULE_IDS)),
  collectedAt: time.optional().describe("When the account was read. Ages are counted up to this."),
  protectedActions: names.optional().describe("Those of the settings, besides the built-in ones."),
  usageDays: count.optional(),
  judgedBy: z
    .object({ edition: count, settings: z.string() })
    .optional()
    .describe("The edition of the rules, and a digest of the settings that they read."),
  skippedFiles: count.optional().describe("For `check`: JSON files in folders that are no policies."),
  previous: z.object({
    state: z.enum(["none", "damaged", "compared"]),
    runId: z.string().optional(),
    detail: z
      .string()
      .optional()
      .describe("What was wrong; beside `compared`, why `changes` leaves out RAM's policies."),
    upgraded: z.boolean().optional().describe("The previous run was judged by an earlier version's rules."),
  }),
});

export const reportSchema = z.object({
  schemaVersion: z.literal(1),
  run,
  counts: countsSchema,
  gaps: z.array(gap),
  policies: z.array(policy),
  identities: z.array(identity),
  findings: z.array(finding).describe("Most severe first, waived ones included."),
  fixed: z.array(finding),
  changes: z.array(change),
  history: z
    .array(z.object({ runId: z.string(), time, complete: z.boolean(), counts: countsSchema }))
    .max(90)
    .describe("Earlier runs, oldest first."),
  waivers: z.object({ expired: z.array(waiver), unused: z.array(waiver) }),
  // The rest is absent from reports that the first release stored.
  closed: z
    .array(finding.extend({ reason: z.enum(["grew", "reassessed"]) }))
    .optional()
    .describe("Findings that are gone although nobody mended them."),
  news: z.array(news).optional().describe("What calls for a message besides new and worse findings."),
  lastKnownAdministrators: names
    .optional()
    .describe("Present when gaps keep `identities` from showing them as they are."),
  worklist: z.array(workItem).optional().describe("First the item that removes most risk."),
  sources: z.partialRecord(z.enum(SOURCES), source).optional(),
  doors: names
    .optional()
    .describe(
      "In a scan of several accounts: its roles and buckets that the others may enter, which the summary judges.",
    ),
  managementAccountId: z.string().optional(),
  inDirectory: z.boolean().optional().describe("Whether the account is in a Resource Directory, if that is known."),
  root: credentialsSchema.optional().describe("The credentials of the account itself."),
  rootUnread: z.boolean().optional().describe("They are as an earlier run read them."),
  logon: snapshotSchema.shape.logon,
  blockPublicAccess: z.boolean().optional().describe("The account's own setting."),
  buckets: z.array(bucket).optional(),
  controlPolicies: z.array(controlPolicy).optional(),
  documents: z.array(documentSchema).optional().describe("For `check`: every document met in Terraform and ROS."),
});

export type Report = z.infer<typeof reportSchema>;
export type Gap = z.infer<typeof gap>;
export type Change = z.infer<typeof change>;
export type Counts = z.infer<typeof countsSchema>;
export type ReportPolicy = z.infer<typeof policy>;
export type ReportIdentity = z.infer<typeof identity>;
export type NewsItem = z.infer<typeof news>;
export type WorkItem = z.infer<typeof workItem>;
export type ClosedFinding = NonNullable<Report["closed"]>[number];

import * as z from "zod";
import { policyTypeSchema, READ_GAP_CAUSES, READ_GAP_KINDS } from "./snapshot.js";
import { LANGUAGES, RULE_IDS, SEVERITIES, STATUSES } from "./vocabulary.js";

const count = z.int().min(0);
const names = z.array(z.string());
const time = z.iso.datetime({ offset: true });

const request = z.object({
  action: z.string(),
  resource: z.string(),
  context: z
    .record(z.string(), z.union([z.string(), names]))
    .describe("`acs:ResourceGroupId` gives the resource's group."),
});

const location = z.object({
  policy: z.string().describe("The policy's name, a file's path, or for a trust policy the role's name."),
  subject: z.string().describe("The subject of the policy or role whose text this points into."),
  statement: count,
  line: z.int().min(1),
  column: z.int().min(1),
  length: count,
});

const step = z.object({
  from: z.string(),
  to: z.string().describe("The identity reached, `administrator`, or `unseen` for a target that cannot be seen."),
  technique: z.string(),
  summary: z.string(),
  action: z.string(),
  resource: z.string(),
  requests: z.array(request).describe("Every request that the step needs."),
  locations: z.array(location).describe("The statements that allow them."),
});

const waiver = z.object({
  rule: z.enum(RULE_IDS),
  subject: z.string(),
  holders: names.optional(),
  reason: z.string(),
  expires: z.string().optional(),
});

const finding = z.object({
  id: z.string(),
  rule: z.enum(RULE_IDS),
  severity: z.enum(SEVERITIES),
  message: z.string(),
  subject: z.string(),
  holders: names,
  locations: z.array(location),
  example: request.optional(),
  exampleHolder: z.string().optional().describe("A holder for whom the example is allowed."),
  actions: names,
  path: z.array(step),
  fix: z.object({
    summary: z.string(),
    statements: z.array(z.record(z.string(), z.unknown())).describe("Statements to append, checked by the engine."),
  }),
  status: z.enum(STATUSES),
  worsened: z.array(z.enum(["severity", "holders", "access"])).optional(),
  firstSeen: time,
  waiver: waiver.nullable(),
});

const gap = z.object({
  kind: z.enum([...READ_GAP_KINDS, "file", "undecided"]),
  subject: z.string().optional(),
  cause: z.enum([...READ_GAP_CAUSES, "unparsable", "budget"]),
  action: z.string().optional().describe("For a refusal, the RAM action to grant."),
  rule: z.enum(RULE_IDS).optional(),
  line: z.int().min(1).optional(),
  column: z.int().min(1).optional(),
  message: z.string(),
});

const change = z.object({
  kind: z.enum(["policy", "trust", "attachment", "membership"]),
  subject: z.string(),
  verdict: z.enum(["wider", "narrower", "different", "undecided", "added", "removed"]),
  gained: request.optional(),
  lost: request.optional(),
  principal: z.string().optional().describe("Who gained or lost the attachment, or joined or left the group."),
  resourceGroup: z.string().optional(),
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
  .describe("Waived findings count under `waived` alone.");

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
});

const identity = z.object({
  name: z.string().describe("user/NAME, group/NAME or role/NAME."),
  administrator: z.boolean(),
  groups: names.optional().describe("A user's groups, as group/NAME."),
  serviceLinked: z.boolean().optional(),
  trustPolicy: z.string().nullable().optional(),
  lastRead,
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
  skippedFiles: count.optional().describe("For `check`: JSON files in folders that are no policies."),
  previous: z.object({
    state: z.enum(["none", "damaged", "compared"]),
    runId: z.string().optional(),
    detail: z.string().optional().describe("What was wrong; beside `compared`, why `changes` is empty."),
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
});

export type Report = z.infer<typeof reportSchema>;
export type Finding = z.infer<typeof finding>;
export type Location = z.infer<typeof location>;
export type Step = z.infer<typeof step>;
export type Gap = z.infer<typeof gap>;
export type Change = z.infer<typeof change>;
export type Counts = z.infer<typeof countsSchema>;
export type ReportPolicy = z.infer<typeof policy>;
export type ReportIdentity = z.infer<typeof identity>;

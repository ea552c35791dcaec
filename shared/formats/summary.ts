import * as z from "zod";
import { count, finding, names, waiver } from "./finding.js";
import { LANGUAGES } from "./language.js";
import { countsSchema, news, workItem } from "./report.js";
import { RULE_IDS } from "./rule-ids.js";
import { SEVERITIES, STATUSES } from "./vocabulary.js";

/** An item of a worklist, with the number of its findings in place of their ids. */
const briefItem = workItem.extend({ findings: count });

/** What a worker returns for one account: counts and keys, never the account's data. */
export const accountResultSchema = z.object({
  accountId: z.string(),
  name: z.string().optional(),
  complete: z.boolean(),
  gaps: z.int().min(0),
  /** Absent, with `report`, when the account failed. */
  counts: countsSchema.optional(),
  /** The HTML report's key, relative to the output's root. */
  report: z.string().optional(),
  /** The few most severe findings that are new or worse, for the chat message. */
  top: z.array(
    z.object({ rule: z.enum(RULE_IDS), severity: z.enum(SEVERITIES), status: z.enum(STATUSES), subject: z.string() }),
  ),
  /** The start of the report's news and worklist, for the chat message. */
  news: z.array(news).optional(),
  newsCount: count.optional(),
  worklist: z.array(briefItem).optional(),
  /** This is the account's first run since an upgrade. */
  upgraded: z.boolean().optional(),
  /** Why the account failed, or its first gap. */
  error: z.string().optional(),
});

const note = z.object({ accountId: z.string().optional(), message: z.string() });

/** A role or bucket that somebody of another scanned account gets into. */
const door = z.object({
  /** `ID:role/NAME` or `ID:bucket/NAME`. */
  subject: z.string(),
  /** The gravest thing behind it. `data` also stands for protected actions and for changes to permissions. */
  leadsTo: z.enum(["administrator", "data", "other"]),
  /** The accounts from which the last step into it is taken. */
  from: names,
  /** Everyone who gets in, those whom it names included. */
  entrants: names,
  /** Some of that is as an earlier run found it, because an account was not read. */
  unread: z.boolean().optional(),
});

/** An enabled person of CloudSSO's. Each list holds accounts' ids. */
const person = z.object({
  /** `sso-user/NAME`. */
  name: z.string(),
  assigned: names,
  /** Where the person is an administrator, by an assignment alone. */
  administers: names,
  /** Where else the person can come to be one. */
  canAdminister: names,
});

/** The result of a scan of several accounts. */
export const summarySchema = z.object({
  schemaVersion: z.literal(1),
  run: z.object({
    id: z.string(),
    complete: z.boolean(),
    time: z.iso.datetime({ offset: true }),
    language: z.enum(LANGUAGES),
    timeZone: z.string(),
  }),
  counts: countsSchema,
  gaps: z.array(note),
  /** What the scan is known to leave out, which is no gap: a management account without a reader role. */
  notCovered: z.array(note).optional(),
  /** By this run or an earlier one, so that the next one waits for them in full. */
  controlPoliciesRead: z.boolean().optional(),
  /** Highest risk first. */
  accounts: z.array(accountResultSchema),
  /** The accounts' worklists as one. `item` is the number of the item in that account's own, or 0 where it has none. */
  worklist: z
    .array(
      briefItem.extend({
        accounts: z.array(z.object({ accountId: z.string(), item: count })),
        /** For an item about the summary's own `findings`: those that it clears, gravest first. */
        findingIds: names.optional(),
      }),
    )
    .optional(),
  // The rest is about the ways between accounts, which no account's own report can judge.
  /** They count in `counts`. Every name in them starts with its account's id, except a person's. */
  findings: z.array(finding).optional(),
  fixed: z.array(finding).optional(),
  news: z.array(news).optional(),
  waivers: z.object({ expired: z.array(waiver), unused: z.array(waiver) }).optional(),
  doors: z.array(door).optional(),
  /** Absent when CloudSSO was not read. */
  people: z.array(person).optional(),
});

export type AccountResult = z.infer<typeof accountResultSchema>;
export type Summary = z.infer<typeof summarySchema>;
export type SharedItem = NonNullable<Summary["worklist"]>[number];
export type Door = z.infer<typeof door>;
export type Person = z.infer<typeof person>;

// What one run leaves for the next about chat messages. The file is written only when there is something to remember, and
// never holds a robot's address.
import * as z from "zod";
import { NEWS_KINDS, type News } from "../../reports/chat.js";
import { crossAccountSchema } from "../../reports/highlights.js";
import { LANGUAGES } from "../../shared/formats/language.js";
import { accountResultSchema, summarySchema } from "../../shared/formats/summary.js";
import { isRefusal, messageOf } from "../cloud/failure.js";
import { jsonFile, keyOf, readStored, type Stored } from "../store/run-folder.js";
import type { Store } from "../store/store.js";

const [FOLDER, FILE] = ["messages", "outbox.json"];

const newsSchema: z.ZodType<News> = z.looseObject({
  runId: z.string(),
  kind: z.enum(NEWS_KINDS).optional(),
  auditor: z.string().optional(),
  language: z.enum(LANGUAGES).optional(),
  complete: z.boolean(),
  accounts: z.array(accountResultSchema),
  worklist: summarySchema.shape.worklist,
  crossAccount: crossAccountSchema.optional(),
  location: z.string(),
  error: z.string().optional(),
  late: z.boolean().optional(),
});

/** Scans of different accounts may share a store, so each entry says whose it is. */
const outboxSchema = z.object({
  /** The messages that no robot took, oldest first. */
  waiting: z.array(newsSchema),
  /** By auditor, for `heartbeatDays`: the time of the last run that sent a message. */
  lastSent: z.record(z.string(), z.string()).optional(),
  /** The last timer's run whose failure was told, as a retry of it fails again. */
  lastFailure: z.string().optional(),
});

export type Outbox = z.infer<typeof outboxSchema>;

const EMPTY: Outbox = { waiting: [] };

/** With a `problem`, the outbox that is given is empty and the stored one may not be. */
export async function readOutbox(store: Store | undefined): Promise<{ outbox: Outbox; problem?: string }> {
  if (!store) return { outbox: EMPTY };
  const stored = await fetchOutbox(store);
  if (stored.state === "found") return { outbox: stored.value };
  // OSS may answer 403 for an object that is missing. A real refusal shows as a gap, when latest.json is read.
  const isMissing = stored.state === "missing" || (stored.state === "unreadable" && isRefusal(stored.error));
  return { outbox: EMPTY, problem: isMissing ? undefined : stored.problem };
}

/** Reads the outbox again first, since another run may have changed it while this one was sending. */
export async function updateOutbox(store: Store, change: (outbox: Outbox) => Outbox): Promise<void> {
  const key = keyOf({ store, name: FOLDER }, FILE);
  const stored = await fetchOutbox(store);
  const content = jsonFile(change(stored.value ?? EMPTY));
  if (stored.state !== "unreadable") return store.write(key, content);
  if (!(await store.create(key, content))) throw new Error(stored.problem);
}

function fetchOutbox(store: Store): Promise<Stored<Outbox>> {
  return readStored({ store, name: FOLDER }, [FILE], outboxSchema).catch((error: unknown) => ({
    state: "unreadable",
    problem: messageOf(error),
    error,
  }));
}

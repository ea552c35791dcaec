// Finds snapshots in what scans have stored. A bucket cannot be listed, so its files are found by following pointers.
import type * as z from "zod";
import type { Snapshot } from "../../shared/formats/snapshot.js";
import { summarySchema } from "../../shared/formats/summary.js";
import { isRefusal } from "../cloud/failure.js";
import { pointerSchema } from "../store/latest.js";
import { LATEST, RUN_FILES, SUMMARY_FOLDER } from "../store/run-folder.js";
import type { Store } from "../store/store.js";
import { InputError } from "./input-error.js";
import { parseSnapshot } from "./snapshot.js";

/** A snapshot that is read when its turn comes, so that a scan need not hold them all. */
export interface SnapshotSource {
  accountId: string;
  /** Its path or address. */
  name: string;
  read(): Promise<Snapshot>;
}

export type Warn = (message: string) => void;

const listedAccounts = summarySchema.pick({ accounts: true });

/** Each account's newest snapshot, for the accounts of the latest summary and those that are known to have a folder. */
export async function newestOfEachAccount(store: Store, folders: string[], warn: Warn): Promise<SnapshotSource[]> {
  const summaryRun = await latestRun(store, `${SUMMARY_FOLDER}/`);
  const summary =
    summaryRun === undefined
      ? undefined
      : await readJson(store, `${SUMMARY_FOLDER}/${summaryRun}/${RUN_FILES.report}`, listedAccounts);
  const listed = new Map(summary?.accounts.map((account) => [account.accountId, account]));

  const sources: SnapshotSource[] = [];
  for (const accountId of [...new Set([...listed.keys(), ...folders])].sort()) {
    const runId = await latestRun(store, `${accountId}/`);
    const hasFailed = listed.has(accountId) && !listed.get(accountId)?.report;
    if (runId !== undefined) {
      if (summaryRun !== undefined && runId < summaryRun) {
        warn(`the latest scan did not read account ${accountId}, so its snapshot is from the earlier run ${runId}`);
      }
      const key = `${accountId}/${runId}/${RUN_FILES.snapshot}`;
      sources.push({ accountId, name: store.locate(key), read: () => snapshotOfAccount(store, key, accountId) });
    } else if (hasFailed) {
      warn(`account ${accountId} counts as an outsider: it failed in the latest scan, and has no earlier snapshot`);
    } else {
      const pointer = store.locate(`${accountId}/${LATEST.pointer}`);
      throw new InputError(`${pointer}: missing, or names no run, so account ${accountId} has no snapshot here`);
    }
  }
  return sources;
}

/** The snapshot in the folder of one run, or the newest in the folder of one account. */
export async function snapshotOfFolder(store: Store): Promise<{ name: string; snapshot: Snapshot } | undefined> {
  const runId = await latestRun(store, "");
  const key = runId === undefined ? RUN_FILES.snapshot : `${runId}/${RUN_FILES.snapshot}`;
  const bytes = runId === undefined ? await readIfThere(store, key) : await readNamedFile(store, key);
  const name = store.locate(key);
  return bytes && { name, snapshot: parseSnapshot(bytes, name) };
}

async function snapshotOfAccount(store: Store, key: string, accountId: string): Promise<Snapshot> {
  const snapshot = parseSnapshot(await readNamedFile(store, key), store.locate(key));
  if (snapshot.accountId === accountId) return snapshot;
  throw new InputError(`${store.locate(key)}: this is a snapshot of ${snapshot.accountId}, not of ${accountId}`);
}

async function latestRun(store: Store, folder: string): Promise<string | undefined> {
  const key = folder + LATEST.pointer;
  const bytes = await readIfThere(store, key);
  return (bytes && parseStored(bytes, store.locate(key), pointerSchema).runId) ?? undefined;
}

async function readJson<T>(store: Store, key: string, shape: z.ZodType<T>): Promise<T> {
  return parseStored(await readNamedFile(store, key), store.locate(key), shape);
}

function parseStored<T>(bytes: Buffer, name: string, shape: z.ZodType<T>): T {
  try {
    return shape.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    throw new InputError(`${name}: the file is damaged, or of a format that this version cannot read`);
  }
}

async function readNamedFile(store: Store, key: string): Promise<Buffer> {
  const bytes = await store.read(key);
  if (!bytes) throw new InputError(`${store.locate(key)}: the file is missing, though ${LATEST.pointer} names its run`);
  return bytes;
}

/** To those who cannot list the bucket, OSS may answer 403 for an object that is missing. */
function readIfThere(store: Store, key: string): Promise<Buffer | undefined> {
  return store.read(key).catch((error: unknown) => {
    if (isRefusal(error)) return undefined;
    throw error;
  });
}

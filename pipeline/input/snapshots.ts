// What --snapshot may name: a file, a folder of snapshots, or what scans have stored in a folder or a bucket.
import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { Snapshot } from "../../shared/formats/snapshot.js";
import type { Connection } from "../cloud/connection.js";
import { openBucketStore, readObject } from "../store/bucket.js";
import { openFolderStore } from "../store/folder.js";
import { LATEST, RUN_FILES, SUMMARY_FOLDER } from "../store/run-folder.js";
import type { Store } from "../store/store.js";
import { InputError } from "./input-error.js";
import { FileError, STANDARD_INPUT } from "./local-file.js";
import { parseSnapshot, readSnapshotFile } from "./snapshot.js";
import { newestOfEachAccount, type SnapshotSource, snapshotOfFolder, type Warn } from "./stored-snapshots.js";

export type { SnapshotSource };

export interface Surroundings {
  /** Called only for an oss:// address. */
  connect(): Connection;
  warn: Warn;
}

interface Search extends Surroundings {
  /** Whether a file that was read to learn its account stays in memory. */
  keepsFiles: boolean;
}

const ACCOUNT_FOLDER = /^\d+$/;
const JSON_FILE = /^[^.].*\.json$/is;

/** One source for each account. Where an account comes twice, the later location wins. */
export function findSnapshots(locations: string[], surroundings: Surroundings): Promise<SnapshotSource[]> {
  return find(locations, { ...surroundings, keepsFiles: false });
}

export async function readSnapshots(locations: string[], surroundings: Surroundings): Promise<Snapshot[]> {
  const snapshots: Snapshot[] = [];
  for (const source of await find(locations, { ...surroundings, keepsFiles: true })) {
    snapshots.push(await source.read());
  }
  return snapshots;
}

export async function isFolder(location: string): Promise<boolean> {
  if (location.startsWith("oss://")) return !/\.json$/i.test(location);
  return location !== STANDARD_INPUT && (await stat(location).catch(() => undefined))?.isDirectory() === true;
}

async function find(locations: string[], search: Search): Promise<SnapshotSource[]> {
  const byAccount = new Map<string, SnapshotSource>();
  for (const location of locations) {
    const sources = (await isFolder(location))
      ? await inFolder(location, search)
      : [await inFile(location, { ...search, keepsFiles: search.keepsFiles || locations.length === 1 })];
    for (const source of sources) {
      const { accountId, name } = source;
      const earlier = byAccount.get(accountId);
      if (earlier) search.warn(`account ${accountId} is given twice, so ${name} replaces ${earlier.name}`);
      byAccount.set(accountId, source);
    }
  }
  return [...byAccount.values()];
}

async function inFile(name: string, search: Search): Promise<SnapshotSource & { collectedAt: string }> {
  const isRemote = name.startsWith("oss://");
  const read = async (): Promise<Snapshot> =>
    isRemote ? parseSnapshot(await readObject(name, search.connect()), name) : readSnapshotFile(name);
  const snapshot = await read();
  const canReadAgain = isRemote || (name !== STANDARD_INPUT && (await stat(name)).isFile());
  const { accountId, collectedAt } = snapshot;
  if (canReadAgain && !search.keepsFiles) return { accountId, collectedAt, name, read };
  return { ...inMemory(name, snapshot), collectedAt };
}

function inMemory(name: string, snapshot: Snapshot): SnapshotSource {
  return { accountId: snapshot.accountId, name, read: async () => snapshot };
}

async function inFolder(location: string, search: Search): Promise<SnapshotSource[]> {
  const isRemote = location.startsWith("oss://");
  if (basename(isRemote ? location : resolve(location)) === SUMMARY_FOLDER) {
    throw new InputError(`${location}: summaries hold no snapshots: name the folder that this one is in`);
  }
  const sources = await (isRemote ? inBucket(location, search) : onDisk(location, search));
  if (sources.length > 0) return sources;
  const pointers = `${SUMMARY_FOLDER}/${LATEST.pointer}, ${LATEST.pointer} and ${RUN_FILES.snapshot}`;
  throw new InputError(
    isRemote
      ? [
          `${location}: found no snapshot: ${pointers} are missing there, or these credentials lack oss:GetObject`,
          "a scan of one account stores no summary, so name that account's folder: oss://BUCKET/PREFIX/ACCOUNT_ID",
        ]
      : `${location}: the folder holds no snapshot: expected .json files, or the output of a scan`,
  );
}

async function inBucket(location: string, { connect, warn }: Search): Promise<SnapshotSource[]> {
  const store = openBucketStore(location, connect());
  const accounts = await newestOfEachAccount(store, [], warn);
  return accounts.length > 0 ? accounts : ofOneAccount(store);
}

async function onDisk(folder: string, search: Search): Promise<SnapshotSource[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new FileError(folder, error);
  });
  const store = openFolderStore(folder);
  const isOfOneRun = names.includes(RUN_FILES.snapshot) && names.includes(RUN_FILES.report);
  if (isOfOneRun || names.includes(LATEST.pointer)) return ofOneAccount(store);

  const accountFolders = names.filter((name) => ACCOUNT_FOLDER.test(name));
  const stored = await newestOfEachAccount(store, accountFolders, search.warn);
  const files = [];
  for (const name of names.filter((each) => JSON_FILE.test(each)).sort()) {
    files.push(await inFile(join(folder, name), search));
  }
  // Of two files of one account, the newer comes last and wins.
  return [...stored, ...files.sort((a, b) => Date.parse(a.collectedAt) - Date.parse(b.collectedAt))];
}

async function ofOneAccount(store: Store): Promise<SnapshotSource[]> {
  const found = await snapshotOfFolder(store);
  return found ? [inMemory(found.name, found.snapshot)] : [];
}

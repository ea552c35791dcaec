// latest.json, which names the newest whole run of a folder.
import * as z from "zod";
import { failureOf } from "../cloud/failure.js";
import { runSchema } from "../job/run.js";
import { jsonFile, keyOf, LATEST, type RunFolder, readStored, type Stored } from "./run-folder.js";

export type Latest = Stored<{ runId: string }>;

const PROBE = "probe.txt";
/** Null holds the place until the first run is whole. */
const pointerSchema = z.object({ runId: runSchema.shape.id.nullable() });
const NO_RUN: Latest = { state: "missing", problem: "there is no run yet" };

export async function readLatest(folder: RunFolder): Promise<Latest> {
  const pointer = await readStored(folder, [LATEST.pointer], pointerSchema);
  if (pointer.state === "found") {
    const { runId } = pointer.value;
    return runId === null ? NO_RUN : { state: "found", value: { runId } };
  }
  const isRefused = pointer.state === "unreadable" && failureOf(pointer.error).cause === "denied";
  return isRefused && (await provesMissing(folder).catch(() => false)) ? NO_RUN : pointer;
}

/**
 * To those who cannot list the bucket, OSS may answer 403 for an object that is missing. Creating the object tells the
 * two apart. That is tried only once a probe has shown that reading is allowed and that nothing can be overwritten.
 */
async function provesMissing(folder: RunFolder): Promise<boolean> {
  const { store } = folder;
  const probe = keyOf(folder, PROBE);
  const text = "Tells a missing object from a refused one.\n";
  await store.create(probe, text);
  await store.read(probe);
  const overwrites = await store.create(probe, text);
  return !overwrites && store.create(keyOf(folder, LATEST.pointer), jsonFile({ runId: null }));
}

export function isAtOrPast(latest: Latest, runId: string): boolean {
  return latest.state === "found" && latest.value.runId >= runId;
}

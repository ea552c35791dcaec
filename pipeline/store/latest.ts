// latest.json, which names the newest whole run of a folder.
import * as z from "zod";
import { isRefusal } from "../cloud/failure.js";
import { type Run, runSchema } from "../job/run.js";
import { runStamp } from "../job/run-stamp.js";
import { jsonFile, keyOf, LATEST, RUN_FILES, type RunFolder, readStored, type Stored } from "./run-folder.js";

export type Latest = Stored<{ runId: string }>;

const PROBE = "probe.txt";
const PROBE_TEXT = "Tells a missing object from a refused one.\n";
const FAR_FUTURE = 30 * 86_400_000;
/** Null holds the place until the first run is whole. */
export const pointerSchema = z.object({ runId: runSchema.shape.id.nullable() });
const NO_RUN: Latest = { state: "missing", problem: "there is no run yet" };

export async function readLatest(folder: RunFolder): Promise<Latest> {
  const pointer = await readStored(folder, [LATEST.pointer], pointerSchema);
  if (pointer.state === "found") {
    const { runId } = pointer.value;
    return runId === null ? NO_RUN : { state: "found", value: { runId } };
  }
  const isRefused = pointer.state === "unreadable" && isRefusal(pointer.error);
  return isRefused && (await provesMissing(folder).catch(() => false)) ? NO_RUN : pointer;
}

/**
 * To those who cannot list the bucket, OSS may answer 403 for an object that is missing. Creating the object tells the
 * two apart. That is tried only once a probe has shown that reading is allowed and that nothing can be overwritten.
 */
async function provesMissing(folder: RunFolder): Promise<boolean> {
  const { store } = folder;
  await readProbe(folder);
  const overwrites = await store.create(keyOf(folder, PROBE), PROBE_TEXT);
  return !overwrites && store.create(keyOf(folder, LATEST.pointer), jsonFile({ runId: null }));
}

/** Rejects unless the folder may be read. */
async function readProbe(folder: RunFolder): Promise<void> {
  await folder.store.create(keyOf(folder, PROBE), PROBE_TEXT);
  await folder.store.read(keyOf(folder, PROBE));
}

/**
 * Whether latest.json must stay as it is, because it names this run or a later one. A later run that is not there, or is
 * dated far in the future, does not count: no run would ever be compared with the night before it again.
 */
export async function isAtOrPast(folder: RunFolder, latest: Latest, run: Run, shape: z.ZodType): Promise<boolean> {
  if (latest.state !== "found" || latest.value.runId < run.id) return false;
  const { runId } = latest.value;
  if (runId === run.id) return true;
  if (runId > runStamp(new Date(Math.max(Date.now(), Date.parse(run.time)) + FAR_FUTURE))) return false;

  const report = await readStored(folder, [runId, RUN_FILES.report], shape);
  if (report.state !== "unreadable") return report.state === "found";
  return (
    !isRefusal(report.error) ||
    readProbe(folder).then(
      () => false,
      () => true,
    )
  );
}

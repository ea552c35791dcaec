import type * as z from "zod";
import type { OpenGap } from "../../shared/formats/words/gaps.js";
import { failureOf, messageOf } from "../cloud/failure.js";
import type { Run } from "../job/run.js";
import { isAtOrPast, type Latest, readLatest } from "./latest.js";
import { jsonFile, keyOf, LATEST, RUN_FILES, type RunFiles, type RunFolder, readStored } from "./run-folder.js";
import type { Content } from "./store.js";
import { isInPieces } from "./store.js";

/** Left in a run that was stored and announced, but could not be made the latest. */
const UNPUBLISHED_NOTE = "unpublished.txt";

export interface Work<T> {
  shape: z.ZodType<T>;
  /** The report, and the run's other files. */
  produce(latest: Latest): Promise<{ report: T; files: RunFiles }>;
  latestPage(report: T, ownPage?: Content): Content;
  /** The same report, made incomplete by one more gap. */
  withGap(report: T, gap: OpenGap): T;
}

export interface Outcome<T> {
  /** With a `problem` it has a gap for that, which the stored copy cannot have. */
  report: T;
  stored: boolean;
  /** Another delivery of the same event got there first, and the news was its to tell. */
  repeated: boolean;
  /** Why the report was not stored, or is not the one that latest.json names. */
  problem?: string;
}

/**
 * Does a run unless it has been done, stores it and makes it the latest. report.json is written after the run's other
 * files and latest.json after everything, so each of the two vouches for all that came before it.
 */
export async function storeOnce<T extends object>(folder: RunFolder, run: Run, work: Work<T>): Promise<Outcome<T>> {
  const latest = await readLatest(folder);
  const earlier =
    latest.state === "unreadable" ? undefined : await readStored(folder, [run.id, RUN_FILES.report], work.shape);
  if (earlier?.state === "found") {
    const report = earlier.value;
    if (await isAtOrPast(folder, latest, run, work.shape)) return { report, stored: true, repeated: true };
    const note = await folder.store.read(keyOf(folder, run.id, UNPUBLISHED_NOTE)).catch(() => undefined);
    return { stored: true, repeated: note !== undefined, ...(await publish(folder, run, work, report)) };
  }

  const { report, files } = await work.produce(latest);
  let repeated = latest.value?.runId === run.id;
  let ownPage: Content | undefined;
  try {
    for (const [name, rendering] of startRendering(files)) {
      const content = await rendering;
      await folder.store.write(keyOf(folder, run.id, name), content);
      if (name === RUN_FILES.page && !isInPieces(content)) ownPage = content;
    }
    const key = keyOf(folder, run.id, RUN_FILES.report);
    if (earlier?.state === "damaged") await folder.store.write(key, jsonFile(report));
    else if (!(await folder.store.create(key, jsonFile(report)))) repeated = true;
  } catch (error) {
    const problem = `the report was not stored: ${messageOf(error)}`;
    const gap: OpenGap = { kind: "store", ...failureOf(error) };
    return { report: work.withGap(report, gap), stored: false, repeated: false, problem };
  }
  return { stored: true, repeated, ...(await publish(folder, run, work, report, ownPage)) };
}

/** Later files are rendered while earlier ones are stored. Storing takes turns: an upload counts on the whole line. */
function startRendering(files: RunFiles): Map<string, Promise<Content>> {
  const started = new Map(Object.entries(files).map(([name, render]) => [name, Promise.resolve().then(render)]));
  // A failure is told when its file's turn comes.
  void Promise.allSettled(started.values());
  return started;
}

async function publish<T>(
  folder: RunFolder,
  run: Run,
  work: Work<T>,
  report: T,
  ownPage?: Content,
): Promise<Pick<Outcome<T>, "report" | "problem">> {
  try {
    // Read again: a later run may have ended while this one worked.
    const latest = await readLatest(folder);
    if (await isAtOrPast(folder, latest, run, work.shape)) return { report };
    // A run on demand is the newest whatever latest.json says; a timer's may be late.
    if (latest.state === "unreadable" && run.scheduled) throw latest.error;
    await folder.store.write(keyOf(folder, LATEST.page), work.latestPage(report, ownPage));
    await folder.store.write(keyOf(folder, LATEST.pointer), jsonFile({ runId: run.id }));
    return { report };
  } catch (error) {
    const problem = `the report is stored, but ${LATEST.pointer} does not name it: ${messageOf(error)}`;
    await folder.store.write(keyOf(folder, run.id, UNPUBLISHED_NOTE), `${problem}\n`).catch(() => {});
    return { report: work.withGap(report, { kind: "store", subject: LATEST.pointer, ...failureOf(error) }), problem };
  }
}

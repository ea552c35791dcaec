import type * as z from "zod";
import type { Pieces } from "../../reports/pieces.js";
import { jsonPieces } from "../../reports/pieces.js";
import { messageOf } from "../cloud/failure.js";
import { InputError } from "../input/input-error.js";
import type { Content, Store } from "./store.js";

/** The runs of one account, or the summaries. */
export interface RunFolder {
  store: Store;
  name: string;
}

/** A file that is not to be had: not there, not understood, or withheld by the store. */
export type Lacking = { value?: undefined; problem: string } & (
  | { state: "missing" }
  | { state: "damaged" }
  | { state: "unreadable"; error: unknown }
);

export type Stored<T> = { state: "found"; value: T } | Lacking;

/** By name. They are rendered as they are stored, so a failure of either leaves the report to return. */
export type RunFiles = Record<string, () => Content | Promise<Content>>;

export const SUMMARY_FOLDER = "summary";
export const LATEST = { pointer: "latest.json", page: "latest.html" };
export const RUN_FILES = { report: "report.json", page: "report.html", csv: "findings.csv", snapshot: "snapshot.json" };

const MAX_INDENTED_LENGTH = 1_000_000;

export function keyOf(folder: RunFolder, ...path: string[]): string {
  return [folder.name, ...path].join("/");
}

/** Indented, unless it is large. */
export function* jsonFile(value: object): Pieces {
  const start: string[] = [];
  let length = 0;
  for (const piece of jsonPieces(value)) {
    start.push(piece);
    length += piece.length;
    if (length > MAX_INDENTED_LENGTH) yield* start.splice(0);
  }
  if (length <= MAX_INDENTED_LENGTH) yield JSON.stringify(value, null, 2);
  yield "\n";
}

export async function readStored<T>(folder: RunFolder, path: string[], shape: z.ZodType<T>): Promise<Stored<T>> {
  const key = keyOf(folder, ...path);
  let bytes: Buffer | undefined;
  try {
    bytes = await folder.store.read(key);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { state: "unreadable", problem: messageOf(error), error };
  }
  if (!bytes) return { state: "missing", problem: `${key} is missing` };
  try {
    return { state: "found", value: shape.parse(JSON.parse(new TextDecoder().decode(bytes))) };
  } catch {
    return { state: "damaged", problem: `${key} is damaged, or of a format that this version cannot read` };
  }
}

import type { Place } from "../../shared/analyzer/check/template.js";
import type { Source } from "../../shared/policy/source/source.js";
import { LIMITS, Refusal } from "../limits.js";
import type { Hole } from "./hole.js";

/** A stretch of a text, up to the next run. When `verbatim`, its characters stand in the file one for one. */
interface Run {
  start: number;
  at: Place;
  verbatim: boolean;
}

/** A string that knows where each of its parts was written. */
export interface Text {
  kind: "text";
  at: Place;
  /** With each hole's token in it. */
  text: string;
  runs: Run[];
  holes: Hole[];
  /** The address of the resource whose name or id this is. */
  resource?: string;
}

/** A text that comes from `at` as a whole. Of `holes`, it keeps those that it holds. */
export function textAt(text: string, at: Place, holes: Hole[] = []): Text {
  checkSize(text.length, at);
  const held = holes.filter(({ token }) => text.includes(token));
  return { kind: "text", at, text, runs: [{ start: 0, at, verbatim: false }], holes: held };
}

export function fileText(file: string, text: string): Text {
  let start = 0;
  const runs = text.split("\n").map((content, index): Run => {
    const run = { start, at: { file, line: index + 1, column: 1, length: content.length }, verbatim: true };
    start += content.length + 1;
    return run;
  });
  return { kind: "text", at: (runs[0] as Run).at, text, runs, holes: [] };
}

/** Each run costs the memory and time of several characters. */
export function sizeOfText({ text, runs }: Text): number {
  return text.length + 8 * runs.length;
}

export function checkSize(size: number, at: Place): void {
  if (size > LIMITS.size) throw new Refusal(`a value is larger than the limit of ${LIMITS.size} characters`, at);
}

export function joined(parts: Text[], at: Place): Text {
  const runs: Run[] = [];
  let text = "";
  let size = 0;
  for (const part of parts) {
    size += sizeOfText(part);
    checkSize(size, at);
    // An empty part leaves a run only to say that a default made it so.
    const kept = part.text !== "" ? part.runs : part.at.defaults ? textAt("", part.at).runs : [];
    for (const run of kept) runs.push({ ...run, start: run.start + text.length });
    text += part.text;
  }
  const holes = new Map(parts.flatMap((part) => part.holes.map((hole) => [hole.token, hole])));
  if (text === "")
    return textAt(
      "",
      withDefaults(
        at,
        runs.flatMap((run) => run.at.defaults ?? []),
      ),
    );
  return { kind: "text", at, text, runs, holes: [...holes.values()] };
}

/** A binary search, since a file has a run for each line: a linear one doubles the time of a large file. */
function runIndex({ runs }: Text, offset: number): number {
  let low = 0;
  for (let high = runs.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if ((runs[middle] as Run).start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The part of a run from `start` to `end`, with its offsets still those of the text. */
function clipped(run: Run, start: number, end: number): Run {
  if (!run.verbatim) return { ...run, start: Math.max(run.start, start) };
  const skipped = Math.max(0, start - run.start);
  const length = Math.max(0, Math.min(run.at.length, end - run.start) - skipped);
  return { start: run.start + skipped, at: { ...run.at, column: run.at.column + skipped, length }, verbatim: true };
}

function runsBetween(text: Text, start: number, end: number): Run[] {
  return text.runs.slice(runIndex(text, start), runIndex(text, Math.max(start, end - 1)) + 1);
}

export function sliced(whole: Text, start: number, end: number): Text {
  const text = whole.text.slice(start, end);
  const runs = runsBetween(whole, start, end)
    .map((run) => clipped(run, start, end))
    .map((run) => ({ ...run, start: run.start - start }));
  const holes = whole.holes.filter(({ token }) => text.includes(token));
  return { kind: "text", at: (runs[0] as Run).at, text, runs, holes };
}

/** Where a stretch starts, and as far as it goes on that line. */
export function startIn(text: Text, start: number, end: number): Place {
  const placeOf = (offset: number): Place => clipped(text.runs[runIndex(text, offset)] as Run, start, end).at;
  const first = placeOf(start);
  const last = placeOf(Math.max(start, end - 1));
  const endsHere = last.file === first.file && last.line === first.line && last.column > first.column;
  return endsHere ? { ...first, length: Math.max(first.length, last.column + last.length - first.column) } : first;
}

/** Like `startIn`, with the defaults that any part of the stretch rests on. */
export function placeIn(text: Text, start: number, end: number): Place {
  const defaults = runsBetween(text, start, end).flatMap(({ at }) => at.defaults ?? []);
  return withDefaults(startIn(text, start, end), defaults);
}

export function withDefaults(at: Place, defaults: readonly string[]): Place {
  return defaults.length === 0 ? at : { ...at, defaults: [...new Set([...(at.defaults ?? []), ...defaults])] };
}

/** For the JSON reader, whose spans are then places. */
export function sourceOf(text: Text): Source {
  return { text: text.text, span: (offset, length) => placeIn(text, offset, offset + length), leniencies: new Map() };
}

/** Replaces each match, and keeps the places of all the rest. */
export function replaced(
  whole: Text,
  pattern: RegExp,
  replace: (match: RegExpExecArray, found: Text) => Text | string,
): Text {
  const parts: Text[] = [];
  let done = 0;
  let size = 0;
  for (const match of whole.text.matchAll(pattern)) {
    const end = match.index + match[0].length;
    const found = sliced(whole, match.index, end);
    const replacement = replace(match, found);
    const part = typeof replacement === "string" ? textAt(replacement, found.at, found.holes) : replacement;
    size += sizeOfText(part);
    checkSize(size, whole.at);
    parts.push(sliced(whole, done, match.index), part);
    done = end;
  }
  return parts.length === 0 ? whole : joined([...parts, sliced(whole, done, whole.text.length)], whole.at);
}

export function literalPattern(text: string): RegExp {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "g");
}

export function split(whole: Text, separator: string): Text[] {
  let start = 0;
  return whole.text.split(separator).map((piece) => {
    const part = sliced(whole, start, start + piece.length);
    start += piece.length + separator.length;
    return part;
  });
}

import type { Place } from "../../shared/analyzer/check/template.js";
import { withDefaults } from "./text.js";
import { type Entry, entriesOf, type Value } from "./value.js";

export function defaultsOf(values: Value | Value[]): string[] {
  const places = [values]
    .flat()
    .flatMap((value) => [value.at, ...(value.kind === "text" ? value.runs.map(({ at }) => at) : [])]);
  return [...new Set(places.flatMap(({ defaults }) => defaults ?? []))];
}

export function placeOf(value: Value): Place {
  return withDefaults(value.at, defaultsOf(value));
}

/** The same value, marked in every part as resting on these defaults. */
export function restingOn<Kind extends Value>(value: Kind, defaults: readonly string[]): Kind;
export function restingOn(value: Value, defaults: readonly string[]): Value {
  if (defaults.length === 0) return value;
  const at = withDefaults(value.at, defaults);
  const mark = <Part extends Value>(part: Part): Part => restingOn(part, defaults);
  switch (value.kind) {
    case "text":
      return { ...value, at, runs: value.runs.map((run) => ({ ...run, at: withDefaults(run.at, defaults) })) };
    case "list":
      return { ...value, at, items: value.items.map(mark) };
    case "mapping": {
      const entries = entriesOf(value).map(([key, inner]): [string, Entry] => [key.text, [mark(key), mark(inner)]]);
      return { ...value, at, entries: new Map(entries) };
    }
    default:
      return { ...value, at };
  }
}

import type { Place } from "../../shared/analyzer/check/template.js";
import { LIMITS, Refusal } from "../limits.js";
import { derivedHole, type Hole, newHole } from "./hole.js";
import { checkSize, sizeOfText, type Text, textAt } from "./text.js";

/** A number keeps its digits, since an account id does not fit a double. */
export interface Scalar {
  kind: "number" | "boolean" | "null";
  at: Place;
  text: string;
}

export interface Unknown {
  kind: "unknown";
  at: Place;
  hole: Hole;
  /** The expression is an error, which `try` passes over. */
  fails?: boolean;
  /** It is true exactly when the hole is false. */
  negated?: boolean;
}

interface Collection {
  at: Place;
  size: number;
  nesting: number;
  /** It may hold more: what is there stands for whatever this hole gives. */
  open?: Hole;
}

export interface List extends Collection {
  kind: "list";
  items: Value[];
  isSet?: boolean;
}

export type Entry = [key: Text, value: Value];

export interface Mapping extends Collection {
  kind: "mapping";
  entries: Map<string, Entry>;
}

/** A resource, module or block, whose attributes are worked out only when asked for. */
export interface Lazy {
  kind: "lazy";
  at: Place;
  address: string;
  get(name: string): Value | undefined;
}

export type Value = Text | Scalar | Unknown | List | Mapping | Lazy;

export const nullAt = (at: Place): Scalar => ({ kind: "null", at, text: "null" });
export const booleanAt = (value: boolean, at: Place): Scalar => ({ kind: "boolean", at, text: String(value) });
export const numberAt = (value: number | string, at: Place): Scalar => ({ kind: "number", at, text: String(value) });
export const unknownAt = (hole: Hole, at: Place): Unknown => ({ kind: "unknown", at, hole });

/** What cannot be worked out, through an error in the text or a limit of this reader. */
export function faultAt(reason: string, at: Place, label = "?"): Unknown {
  const hole = newHole(`${at.file}:${at.line}:${at.column} ${reason}`, label, "fault", { at, reason });
  return { ...unknownAt(hole, at), fails: true };
}

export function sizeOf(value: Value): number {
  return "size" in value ? value.size : value.kind === "text" ? sizeOfText(value) : 1;
}

/** Values share their parts, so a small text can name a huge one. It is refused before anything walks it. */
function measured(parts: Value[], at: Place): Collection {
  let size = 1;
  let nesting = 1;
  for (const part of parts) {
    size += sizeOf(part);
    if ("nesting" in part) nesting = Math.max(nesting, part.nesting + 1);
  }
  checkSize(size, at);
  if (nesting > LIMITS.nesting) throw new Refusal(`a value nests deeper than the limit of ${LIMITS.nesting}`, at);
  return { at, size, nesting };
}

export function listAt(items: Value[], at: Place, open?: Hole): List {
  return { kind: "list", items, ...measured(items, at), open };
}

export function mappingAt(entries: Entry[], at: Place, open?: Hole): Mapping {
  const byName = new Map(entries.map((entry) => [entry[0].text, entry]));
  return { kind: "mapping", entries: byName, ...measured([...byName.values()].flat(), at), open };
}

/** A mapping with fixed names, without those that have no value. */
export function recordAt(members: Record<string, Value | undefined>, at: Place): Mapping {
  const entries = Object.entries(members).flatMap(([name, value]): Entry[] =>
    value ? [[textAt(name, value.at), value]] : [],
  );
  return mappingAt(entries, at);
}

/** A member that is there and not null. Every member of an unknown value is unknown. */
export function member(value: Value | undefined, name: string): Value | undefined {
  if (value?.kind === "unknown") {
    const { hole } = value;
    return { ...value, hole: derivedHole(`${hole.token}.${name}`, `${hole.label}.${name}`, [hole]) };
  }
  const found = value?.kind === "lazy" ? value.get(name) : value?.kind === "mapping" && value.entries.get(name)?.[1];
  return found && found.kind !== "null" ? found : undefined;
}

/** A list's items, or a lone value as a list of one. An unknown list is one unknown item. */
export function itemsOf(value: Value | undefined): Value[] {
  if (!value || value.kind === "null") return [];
  return value.kind === "list" ? value.items : [value];
}

export function entriesOf(value: Value | undefined): Entry[] {
  return value?.kind === "mapping" ? [...value.entries.values()] : [];
}

/** A value as part of a string. */
export function asText(value: Value): Text {
  if (value.kind === "text") return value;
  if (value.kind === "unknown") return textAt(value.hole.token, value.at, [value.hole]);
  if (value.kind === "number" || value.kind === "boolean") return textAt(value.text, value.at);
  if (value.kind === "null" && value.at.defaults) return asText(leftToCaller(value));
  return asText(faultAt(`expected a string, found ${value.kind === "null" ? "null" : "a collection"}`, value.at));
}

/** A default of null, or of nothing, is no value to deploy with: it waits for the caller's. */
export function leftToCaller({ at }: Value): Unknown {
  const label = at.defaults?.join(", ") ?? "?";
  return { ...unknownAt(newHole(`default of ${label}`, label, "input"), at), fails: true };
}

/** The hole of a value that is nothing else. */
export function wholeHole(value: Value): Hole | undefined {
  if (value.kind === "unknown") return value.hole;
  return value.kind === "text" ? value.holes.find(({ token }) => token === value.text.trim()) : undefined;
}

export function holesIn(value: Value): Hole[] {
  switch (value.kind) {
    case "text":
      return value.holes;
    case "unknown":
      return [value.hole];
    case "lazy":
      return [newHole(value.address, value.address, "deployment")];
    case "list":
      return [...value.items.flatMap(holesIn), ...(value.open ? [value.open] : [])];
    case "mapping":
      return [...entriesOf(value).flat().flatMap(holesIn), ...(value.open ? [value.open] : [])];
    default:
      return [];
  }
}

/** Gathers the values of equal keys into lists. */
export function grouped(entries: Entry[]): [Text, List][] {
  const groups = new Map<string, [Text, Value[]]>();
  for (const [key, item] of entries) {
    const group = groups.get(key.text) ?? [key, []];
    group[1].push(item);
    groups.set(key.text, group);
  }
  return [...groups.values()].map(([key, items]) => [key, listAt(items, key.at)]);
}

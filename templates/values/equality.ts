import type { Place } from "../../shared/analyzer/check/template.js";
import { defaultsOf } from "./defaults.js";
import { derivedHole } from "./hole.js";
import { withDefaults } from "./text.js";
import {
  booleanAt,
  type Entry,
  entriesOf,
  faultAt,
  holesIn,
  type Unknown,
  unknownAt,
  type Value,
  wholeHole,
} from "./value.js";

/** Equal for equal values. A number equals its digits, since both languages convert them freely. */
export function fingerprint(value: Value): string {
  switch (value.kind) {
    case "null":
      return "null";
    case "lazy":
      return value.address;
    case "unknown":
      return `${value.negated ? "!" : ""}"${value.hole.token}"`;
    case "list":
      return `[${value.items.map(fingerprint)}]`;
    case "mapping":
      return `{${entriesOf(value)
        .map((entry) => entry.map(fingerprint).join(":"))
        .sort()}}`;
    default:
      return JSON.stringify(value.text);
  }
}

export function areEqual(left: Value, right: Value, label: string, at: Place): Value {
  const same = fingerprint(left) === fingerprint(right);
  // Whatever its holes are, a text with more in it is not empty, and no text or collection is null.
  const differ = (a: Value, b: Value): boolean =>
    (a.kind === "null" && b.kind !== "unknown") ||
    (a.kind === "text" && a.text === "" && b.kind === "text" && (!wholeHole(b) || b.resource !== undefined));
  const isDecided = same || differ(left, right) || differ(right, left);
  const unknown = isDecided ? undefined : unknownResult("==", [left, right], label, at);
  return unknown ?? booleanAt(same, withDefaults(at, defaultsOf([left, right])));
}

/** The unknown result of an operation on values of which some are unknown. */
export function unknownResult(operation: string, operands: Value[], label: string, at: Place): Unknown | undefined {
  const holes = operands.flatMap(holesIn);
  if (holes.length === 0) return undefined;
  const hole = derivedHole(`${operation}(${operands.map(fingerprint)})`, label, holes);
  return { ...unknownAt(hole, at), fails: operands.some((operand) => operand.kind === "unknown" && operand.fails) };
}

/** Nobody documents which of two repeated keys counts. That matters only if something needs the value. */
export function withRepeatsUnknown(entries: Entry[]): Entry[] {
  const firsts = new Map<string, Value>();
  return entries.map(([key, value]) => {
    const first = firsts.get(key.text);
    firsts.set(
      key.text,
      !first || fingerprint(first) === fingerprint(value) ? value : faultAt(`the key ${key.text} is repeated`, key.at),
    );
    return [key, firsts.get(key.text) as Value];
  });
}

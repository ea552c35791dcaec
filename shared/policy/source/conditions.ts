import type { Condition, Token } from "../policy.js";
import type { Reader } from "./elements.js";
import { itemsOf, type Json, type Member, membersOf } from "./json.js";
import { trimmed } from "./pasted.js";
import { combineReadings } from "./readings.js";
import { noteLeniency } from "./source.js";

/** The readings of a `Condition` element: one, unless keys repeat. What cannot be read is reported and left out. */
export function readConditions(block: Json, reader: Reader): Condition[][] {
  if (block.type !== "object" && itemsOf(block).length > 0) {
    reader.report({ code: "bad-value", name: "Condition" }, block.at);
  }
  return readMembers(block, reader, ({ key: operator, value: keys }) => {
    if (keys.type !== "object") reader.report({ code: "bad-value", name: operator.text }, keys.at);
    return readMembers(keys, reader, (member) => [readKey(operator, member, reader)]);
  });
}

function readMembers(object: Json, reader: Reader, read: (member: Member) => Condition[][]): Condition[][] {
  const readingsByName = new Map<string, Condition[][][]>();
  for (const { key, value } of membersOf(object)) {
    const text = trimmed(key.text);
    if (text !== key.text) noteLeniency(reader.source, "element-spelling", key.at);
    // A tag's name, after the slash, keeps its case.
    const name = text.replace(/^[^/]+/, (head) => head.toLowerCase());
    const readings = read({ key: { text, at: key.at }, value });
    const earlier = readingsByName.get(name);
    if (earlier) {
      reader.report({ code: "duplicate-key", name: text }, key.at);
      earlier.push(readings);
    } else {
      readingsByName.set(name, [readings]);
    }
  }
  const parts = [...readingsByName.values()].map((repeats) => repeats.flat());
  return combineReadings(parts, object.at);
}

function readKey(operator: Token, { key, value }: Member, reader: Reader): Condition[] {
  const items = itemsOf(value);
  const values = items.flatMap((item) =>
    "text" in item && item.type !== "null" ? { text: item.text, at: item.at } : [],
  );
  if (values.length > 0 && values.length === items.length) return [{ operator, key, values }];
  reader.report({ code: "bad-value", name: key.text }, value.at);
  return [];
}

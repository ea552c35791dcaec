import type { Place } from "../../shared/analyzer/check/template.js";
import { type Json, readJson } from "../../shared/policy/source/json.js";
import { PolicySyntaxError, type Source } from "../../shared/policy/source/source.js";
import { Refusal } from "../limits.js";
import { defaultsOf } from "./defaults.js";
import { withRepeatsUnknown } from "./equality.js";
import type { Hole } from "./hole.js";
import { joined, replaced, sliced, sourceOf, type Text, textAt, withDefaults } from "./text.js";
import { type Entry, entriesOf, holesIn, listAt, mappingAt, unknownAt, type Value } from "./value.js";

const STRING_OR_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|(zq[a-p]{12})/gs;
const ESCAPE = /\\(?:u[\da-f]{4}|.)/gi;

/** The JSON in a text. Every span in it is a place, and a hole outside any string has become a string. */
export function readTree(text: Text): { root: Json; quoted: Text; leniencies: Source["leniencies"] } {
  const quoted =
    text.holes.length === 0
      ? text
      : replaced(text, STRING_OR_TOKEN, ([, token], found) => (token ? `"${token}"` : found));
  const source = sourceOf(quoted);
  return { root: refusing(() => readJson(source)), quoted, leniencies: source.leniencies };
}

/** Turns the syntax errors of the policies' reader into refusals. */
export function refusing<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof PolicySyntaxError ? new Refusal(error.message, error.at as Place) : error;
  }
}

export function decodeJson(text: Text): Value {
  const { root, quoted } = readTree(text);
  return valueOfTree(root, quoted);
}

export function valueOfTree(node: Json, source: Text): Value {
  const at = node.at as Place;
  if (node.type === "list") {
    return listAt(
      node.items.map((item) => valueOfTree(item, source)),
      at,
    );
  }
  if (node.type === "object") {
    const entries = node.members.map(
      ({ key, value }): Entry => [textAt(key.text, key.at as Place, source.holes), valueOfTree(value, source)],
    );
    return mappingAt(withRepeatsUnknown(entries), at);
  }
  if (node.type !== "string") return { kind: node.type, text: node.text, at };
  const hole = source.holes.find(({ token }) => token === node.text);
  return hole ? unknownAt(hole, at) : stringAt(node, source);
}

/** A string may hold a policy, so each of its characters keeps its place. */
function stringAt({ text, offset, at }: Json & { type: "string" }, source: Text): Text {
  let end = offset + 1;
  for (let count = 0; count < text.length; count++) {
    end += source.text[end] !== "\\" ? 1 : source.text[end + 1] === "u" ? 6 : 2;
  }
  const content = replaced(sliced(source, offset + 1, end), ESCAPE, ([typed]) => JSON.parse(`"${typed}"`));
  return { ...content, at: at as Place };
}

export function encodeJson(value: Value): Text {
  return writeTree(treeOf(value), holesIn(value));
}

function treeOf(value: Value): Json {
  const { at } = value;
  switch (value.kind) {
    case "list":
      return { type: "list", items: value.items.map(treeOf), at };
    case "mapping": {
      const members = entriesOf(value).map(([key, inner]) => ({
        key: { text: key.text, at: key.at },
        value: treeOf(inner),
      }));
      // The keys that are not known must not go missing.
      const rest = value.open && !entriesOf(value).some(([key]) => key.holes.length > 0) ? [value.open.token] : [];
      const unknown = rest.map((text) => ({ key: { text, at }, value: { type: "number" as const, text, at } }));
      return { type: "object", members: [...members, ...unknown], at };
    }
    case "unknown":
    case "lazy":
      // Without quotes, since it need not be a string.
      return { type: "number", text: (holesIn(value)[0] as Hole).token, at };
    case "text":
      return { type: "string", text: value.text, offset: 0, at: withDefaults(at, defaultsOf(value)) };
    default:
      return { type: value.kind, text: value.text, at };
  }
}

/** JSON text in which each token has the place of its node. */
export function writeTree(root: Json, holes: Hole[]): Text {
  const parts: Text[] = [];
  const put = (text: string, at: Json["at"]): void => void parts.push(textAt(text, at as Place));
  const write = (node: Json): void => {
    if (node.type === "list") {
      put("[", node.at);
      for (const [index, item] of node.items.entries()) {
        if (index > 0) put(",", node.at);
        write(item);
      }
      put("]", node.at);
    } else if (node.type === "object") {
      put("{", node.at);
      for (const [index, { key, value }] of node.members.entries()) {
        if (index > 0) put(",", node.at);
        put(`${JSON.stringify(key.text)}:`, key.at);
        write(value);
      }
      put("}", node.at);
    } else {
      put(node.type === "string" ? JSON.stringify(node.text) : node.text, node.at);
    }
  };
  write(root);
  const distinct = new Map(holes.map((hole) => [hole.token, hole]));
  return { ...joined(parts, root.at as Place), holes: [...distinct.values()] };
}

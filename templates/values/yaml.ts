import { isAlias, isMap, isScalar, isSeq, type Node, parseDocument, type Scalar, type YAMLError } from "yaml";
import { nestsTooDeepAt } from "../../pipeline/input/yaml-nesting.js";
import type { Place } from "../../shared/analyzer/check/template.js";
import { MAX_NESTING } from "../../shared/policy/source/json.js";
import { Refusal } from "../limits.js";
import { INVISIBLE } from "../look-alikes.js";
import { withRepeatsUnknown } from "./equality.js";
import { pastedSyntaxIn } from "./pasted.js";
import { joined, sliced, startIn, type Text, textAt } from "./text.js";
import {
  asText,
  booleanAt,
  type Entry,
  entriesOf,
  itemsOf,
  listAt,
  mappingAt,
  nullAt,
  numberAt,
  recordAt,
  type Value,
} from "./value.js";

/** The most indentation that is looked past for the next piece of a scalar. */
const MAX_GAP = 256;

/** A line's indentation and dashes, and a key whose colon is none to YAML. Further on, a look-alike is mere text. */
const LINE_START = new RegExp(
  String.raw`^[\s${INVISIBLE}\p{Pd}−•＃]*(\w[\w:.${INVISIBLE}]{0,64}(:[${INVISIBLE}]|[：∶꞉﹕]))?`,
  "u",
);

/** Reads YAML. A short tag such as `!Sub x` becomes its long form, `{"Fn::Sub": x}`. */
export function decodeYaml(source: Text): Value {
  const placeAt = (start: number, end: number): Place => startIn(source, start, end);
  const tooDeep = nestsTooDeepAt(source.text);
  if (tooDeep !== undefined) {
    throw new Refusal(`lists and mappings nest deeper than the limit of ${MAX_NESTING}`, placeAt(tooDeep, tooDeep));
  }
  // The failsafe schema keeps an account id's digits. Its own test for repeated keys takes quadratic time.
  const document = parseDocument(source.text, {
    schema: "failsafe",
    prettyErrors: false,
    logLevel: "error",
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error) throw refusalFor(error, source);

  const anchors = new Map<string, Value>();
  function read(node: unknown, near: Place): Value {
    const { range, tag, anchor } = (node ?? {}) as Partial<Node>;
    const at = range ? placeAt(range[0], range[1]) : near;
    if (isAlias(node)) {
      const value = anchors.get(node.source);
      if (!value) throw new Refusal(`*${node.source} names no anchor: put a pattern that starts with * in quotes`, at);
      return value;
    }
    const plain = untagged(node, at);
    const name = /^!([A-Z]\w*)$/.exec(tag ?? "")?.[1];
    const value = name
      ? recordAt({ [name === "Ref" || name === "Condition" ? name : `Fn::${name}`]: plain }, at)
      : plain;
    if (anchor) anchors.set(anchor, value);
    return value;
  }

  function untagged(node: unknown, at: Place): Value {
    if (isScalar(node)) return scalar(node, source, at);
    if (isSeq(node)) {
      return listAt(
        node.items.map((item) => read(item, at)),
        at,
      );
    }
    if (!isMap(node)) return nullAt(at);
    let merged: Entry[] = [];
    const own: Entry[] = [];
    for (const pair of node.items) {
      const key = asText(read(pair.key, at));
      const value = read(pair.value, key.at);
      if (key.text === "<<") merged = [...itemsOf(value).toReversed().flatMap(entriesOf), ...merged];
      else own.push([key, value]);
    }
    return mappingAt([...merged, ...withRepeatsUnknown(own)], at);
  }

  return read(document.contents, source.at);
}

/** A look-alike in the indentation may show as an error many lines further down. */
function refusalFor({ code, message, pos: [start, end] }: YAMLError, source: Text): Refusal {
  const at = startIn(source, start, end);
  if (code === "MULTIPLE_DOCS") return new Refusal("a second YAML document starts here: keep one in a file", at);
  const here = sliced(source, start, start + 1);
  const lineStarts = source.text.replace(/[^\n]+/g, (line, offset: number) =>
    (offset > end ? "" : (LINE_START.exec(line)?.[0] ?? "")).padEnd(line.length),
  );
  const pasted = pastedSyntaxIn(here, here.text) ?? pastedSyntaxIn(source, lineStarts);
  return pasted
    ? new Refusal(`${pasted.message}. YAML stops at line ${at.line}: ${message}`, pasted.at)
    : new Refusal(message, at);
}

function scalar(node: Scalar, source: Text, at: Place): Value {
  const text = String(node.value);
  if (node.type === "PLAIN" && !node.tag) {
    if (/^(|~|null)$/i.test(text)) return nullAt(at);
    if (/^(true|false)$/i.test(text)) return booleanAt(text.toLowerCase() === "true", at);
    if (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return numberAt(text, at);
  }
  const [start = 0, end = 0] = node.range ?? [];
  const typed = source.text.slice(start, end);
  const parts: Text[] = [];
  // Folding, indentation and quoting change only what lies between these pieces, so each is looked for in turn.
  let cursor = node.type?.startsWith("BLOCK") ? typed.indexOf("\n") : 0;
  for (const [piece] of text.matchAll(/[^\n"'\\]+|["'\\\n]/g)) {
    const found = typed.slice(cursor, cursor + piece.length + MAX_GAP).indexOf(piece);
    if (found >= 0) cursor += found;
    const stop = start + cursor + piece.length;
    parts.push(
      found >= 0
        ? sliced(source, start + cursor, stop)
        : textAt(piece, startIn(source, start + cursor, stop), source.holes),
    );
    if (found >= 0) cursor += piece.length;
  }
  return { ...joined(parts, at), at };
}

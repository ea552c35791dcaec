import type { Node } from "web-tree-sitter";
import type { Place } from "../../shared/analyzer/check/template.js";
import { Refusal } from "../limits.js";
import { replaced, sliced, type Text, textAt } from "../values/text.js";
import { type Expression, type For, literal } from "./syntax.js";

// The parser trims its literals, so they are cut from the source: all that lies between two `${}` or `%{}`.

const MARKER_ESCAPE = /\$\$\{|%%\{/g;
const ANY_ESCAPE = /\$\$\{|%%\{|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** What reads the expressions inside a template. */
interface Reader {
  source: Text;
  placeOf(node: Node): Place;
  originOf(node: Node): Pick<Expression, "at" | "label">;
  nested<Result>(node: Node, read: () => Result): Result;
  readAll(node: Node): Expression[];
  loopHead(node: Node): Pick<For, "names" | "collection">;
}

interface Style {
  reader: Reader;
  /** A literal's text as it was typed, to what it means. */
  clean(text: Text, startsLine: boolean): Text;
}

function unescaped([typed]: RegExpExecArray): string {
  const rest = typed.slice(1);
  if (!typed.startsWith("\\") || rest.length === 1) return ESCAPED[rest] ?? rest;
  return String.fromCodePoint(Math.min(Number.parseInt(rest.slice(1), 16), 0x10ffff));
}

export function readQuoted(node: Node, reader: Reader): Expression {
  const clean = (text: Text): Text => replaced(text, ANY_ESCAPE, unescaped);
  return alone(readParts(node, node.children, node.startIndex + 1, node.endIndex - 1, { reader, clean }));
}

export function readHeredoc(node: Node, reader: Reader): Expression {
  const { text } = reader.source;
  const start = text.indexOf("\n", node.startIndex) + 1;
  const end = Math.max(start, text.lastIndexOf("\n", node.endIndex - 1) + 1);
  const indents = text.startsWith("<<-", node.startIndex) ? text.slice(start, end).match(/^[ \t]*(?=\S)/gm) : null;
  const indent = indents?.reduce((least, { length }) => Math.min(least, length), Infinity) ?? 0;
  const clean = (typed: Text, startsLine: boolean): Text => {
    const margin = new RegExp(`(?<=\\n${startsLine ? "|^" : ""})[ \\t]{1,${Math.max(indent, 1)}}`, "g");
    return replaced(indent > 0 ? replaced(typed, margin, () => "") : typed, MARKER_ESCAPE, unescaped);
  };
  return readParts(node, node.children, start, end, { reader, clean });
}

export function readTemplateFile(heredoc: Node, start: number, end: number, reader: Reader): Expression {
  const clean = (text: Text): Text => replaced(text, MARKER_ESCAPE, unescaped);
  return alone(readParts(heredoc, heredoc.children, start, end, { reader, clean }));
}

/** `"${x}"` is x itself, of whatever type. */
function alone(template: Expression): Expression {
  const [only, second] = template.kind === "template" ? template.parts : [];
  return only && !second && only.kind !== "literal" ? only : template;
}

function readParts(whole: Node, children: Node[], start: number, end: number, style: Style): Expression {
  const { reader } = style;
  const parts: Expression[] = [];
  let done = start;
  const addLiteral = (stop: number): void => {
    const text = stripped(reader.source.text, done, stop);
    if (text.start >= text.end) return;
    const startsLine = reader.source.text[text.start - 1] === "\n";
    parts.push(literal(style.clean(sliced(reader.source, text.start, text.end), startsLine)));
  };

  for (const child of children) {
    const isValue = child.type === "template_interpolation";
    if ((!isValue && child.type !== "template_directive") || child.endIndex <= start || child.endIndex > end) continue;
    addLiteral(markerStart(child, reader));
    const [part] = isValue
      ? reader.readAll(child)
      : [reader.nested(child, () => readDirective(child.firstChild as Node, style))];
    if (!part) throw new Refusal("this interpolation is empty", reader.placeOf(child));
    parts.push(part);
    done = child.endIndex;
  }
  addLiteral(end);
  return { kind: "template", parts, ...reader.originOf(whole) };
}

/** A node's start may take in the white space before its `${` or `%{`. */
function markerStart(node: Node, { source }: Reader): number {
  return source.text.indexOf("{", node.startIndex) - 1;
}

/** `~}` before a literal, and `${~` or `%{~` after it, remove the white space on that side. */
function stripped(text: string, start: number, end: number): { start: number; end: number } {
  const typed = text.slice(start, end);
  return {
    start: text.endsWith("~}", start) ? end - typed.trimStart().length : start,
    end: /^[$%]\{~/.test(text.slice(end, end + 3)) ? start + typed.trimEnd().length : end,
  };
}

function readDirective(node: Node, style: Style): Expression {
  const { reader } = style;
  const origin = reader.originOf(node);
  const markers = node.children.filter(({ type }) => /_(start|intro|end)$/.test(type));
  const [head] = markers as [Node];
  const [first, second = literal(textAt("", origin.at))] = markers
    .slice(1)
    .map((marker, index) =>
      readParts(node, node.children, (markers[index] as Node).endIndex, markerStart(marker, reader), style),
    ) as [Expression, Expression?];
  if (node.type === "template_if") {
    return {
      kind: "conditional",
      condition: reader.readAll(head)[0] as Expression,
      whenTrue: first,
      whenFalse: second,
      ...origin,
    };
  }
  const loop: Expression = { kind: "for", ...reader.loopHead(head), item: first, groups: false, ...origin };
  return { kind: "call", name: "join", args: [second, loop], spreadsLast: false, ...origin };
}

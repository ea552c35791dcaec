import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import type { Span, Token } from "../policy.js";
import { withoutPastedForms } from "./pasted.js";
import { PolicySyntaxError, type Source } from "./source.js";

export const MAX_NESTING = 64;

export interface Member {
  key: Token;
  value: Json;
}

/** Repeated keys are all kept, and a number is its exact text. A list's or object's span is its opening bracket. */
export type Json = { at: Span } & (
  | { type: "object"; members: Member[] }
  | { type: "list"; items: Json[] }
  | { type: "string"; text: string; offset: number }
  | { type: "number" | "boolean" | "null"; text: string }
);

export function readJson(source: Source): Json {
  const text = isStrictJson(source.text) ? source.text : withoutPastedForms(source);
  const top: Json[] = [];
  const open: Json[] = [];
  let key: Token;
  const add = (value: Json): void => {
    const parent = open.at(-1);
    if (parent?.type === "object") parent.members.push({ key, value });
    else (parent?.type === "list" ? parent.items : top).push(value);
  };
  const begin = (value: Json): void => {
    add(value);
    if (open.push(value) > MAX_NESTING) {
      throw new PolicySyntaxError(`lists and objects nest deeper than the limit of ${MAX_NESTING}`, value.at, "limit");
    }
  };
  const visitor: JSONVisitor = {
    onObjectBegin: (offset) => begin({ type: "object", members: [], at: source.span(offset, 1) }),
    onArrayBegin: (offset) => begin({ type: "list", items: [], at: source.span(offset, 1) }),
    // jsonc-parser ends a list or object before it reports a missing bracket, but only at the end of the text.
    onObjectEnd: (_, length) => length > 0 && open.pop(),
    onArrayEnd: (_, length) => length > 0 && open.pop(),
    onObjectProperty(name, offset, length) {
      key = { text: name, at: source.span(offset, length) };
    },
    onLiteralValue(value: unknown, offset, length) {
      const at = source.span(offset, length);
      if (typeof value === "string") return add({ type: "string", text: value, offset, at });
      const type = value === null ? "null" : typeof value === "number" ? "number" : "boolean";
      add({ type, text: text.slice(offset, offset + length), at });
    },
    // The first error ends the reading: what the parser recovers after it is guesswork.
    onError(code, offset, length) {
      if (offset < text.length) {
        const cause = describe(printParseErrorCode(code), text.slice(offset, offset + length), open.at(-1));
        throw new PolicySyntaxError(cause, source.span(offset, length));
      }
      const cause = top.length === 0 ? "the text is empty" : `the text is cut short: ${unclosed(open.at(-1))}`;
      throw new PolicySyntaxError(cause, source.span(text.trimEnd().length, 0));
    },
  };
  visit(text, visitor);
  return top[0] as Json;
}

/** Nearly every document is, and then it has no pasted forms to look for. */
function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function unclosed(value: Json | undefined): string {
  return `the ${value?.type === "list" ? "[" : "{"} on line ${value?.at.line} is not closed`;
}

function describe(code: ReturnType<typeof printParseErrorCode>, token: string, parent: Json | undefined): string {
  const found = token.length > 40 ? `${token.slice(0, 40)}...` : token;
  switch (code) {
    case "CommaExpected":
      if (token === "]" || token === "}") return `unexpected ${token}: ${unclosed(parent)}`;
      if (token === ":" && parent?.type === "list") return "unexpected colon in a list: a { or ] is missing before it";
      return token === ":" ? "unexpected colon after a value" : `a comma is missing before ${found}`;
    case "ColonExpected":
      return `a colon is missing before ${found}`;
    case "PropertyNameExpected":
      return `expected a name in double quotes, found ${found}`;
    case "ValueExpected":
      return `expected a value, found ${found}`;
    case "EndOfFileExpected":
      return `unexpected ${found} after the end of the document`;
    case "UnexpectedEndOfString":
      return "a string has no closing quote on its line";
    case "UnexpectedEndOfComment":
      return "a comment is never closed";
    case "InvalidEscapeCharacter":
    case "InvalidUnicode":
      return "a string holds a backslash that starts no JSON escape";
    case "InvalidCharacter":
      return "a string holds a tab or another control character";
    default:
      return `unexpected ${found}: JSON has names and text in double quotes`;
  }
}

/** A list's items, or a lone value as a list of one. */
export function itemsOf(value: Json): Json[] {
  return value.type === "list" ? value.items : [value];
}

export function membersOf(value: Json): Member[] {
  return value.type === "object" ? value.members : [];
}

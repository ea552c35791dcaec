import type { JSONVisitor } from "jsonc-parser";

type Visit = (offset: number, length: number) => unknown;

/** The part of jsonc-parser's visitor that sound JSON needs. */
export interface Visitor extends Pick<JSONVisitor, "onError"> {
  onObjectBegin: Visit;
  onArrayBegin: Visit;
  onObjectEnd: Visit;
  onArrayEnd: Visit;
  onObjectProperty(name: string, offset: number, length: number): void;
  onLiteralValue(value: unknown, offset: number, length: number): void;
}

const BETWEEN_TOKENS = /[\s,:]*/y;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,\]}]+/y;
const BEFORE_VALUE = /\s*:/y;

/** Nearly every document is, and the runtime's parser tells far sooner than a search for pasted forms. */
export function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Visits a text that `isStrictJson` as jsonc-parser would. With nothing to check, it is several times as quick. */
export function visitStrictJson(text: string, visitor: Visitor): void {
  const endOf = (pattern: RegExp, start: number): number => {
    pattern.lastIndex = start;
    return pattern.test(text) ? pattern.lastIndex : 0;
  };
  for (let at = endOf(BETWEEN_TOKENS, 0), end: number; at < text.length; at = endOf(BETWEEN_TOKENS, end)) {
    end = endOf(TOKEN, at);
    const token = text.slice(at, end);
    if (token === "{") visitor.onObjectBegin(at, 1);
    else if (token === "[") visitor.onArrayBegin(at, 1);
    else if (token === "}") visitor.onObjectEnd(at, 1);
    else if (token === "]") visitor.onArrayEnd(at, 1);
    else if (endOf(BEFORE_VALUE, end)) visitor.onObjectProperty(JSON.parse(token), at, token.length);
    else visitor.onLiteralValue(JSON.parse(token), at, token.length);
  }
}

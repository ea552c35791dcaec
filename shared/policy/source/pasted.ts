import type { Leniency } from "../policy.js";
import { withoutFence } from "./fence.js";
import { noteLeniency, type Source } from "./source.js";

const UNUSUAL_SPACES = String.raw`\v\f\x7f\x85\xa0\xad\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f\u2060\u3000\ufeff`;
const ANY_SPACE = new RegExp(`[\\s${UNUSUAL_SPACES}]`);
const ALL_SPACES = new RegExp(ANY_SPACE, "g");

const FULL_WIDTH: Record<string, string> = {
  "，": ",",
  "、": ",",
  "：": ":",
  "｛": "{",
  "｝": "}",
  "［": "[",
  "］": "]",
  "【": "[",
  "】": "]",
};

// The closing quote and the comment's end are optional so that a failed match never rescans the rest of the text.
const TOKEN = new RegExp(
  [
    String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?`,
    String.raw`([“”＂][^"“”＂\\\r\n]*(?:\\.[^"“”＂\\\r\n]*)*(["“”＂])?)`,
    String.raw`((?:\/\/|#)[^\r\n]*|\/\*[^]*?(?:\*\/|$))`,
    `([${UNUSUAL_SPACES}]+)`,
    String.raw`[^ \t\r\n]`,
  ].join("|"),
  "g",
);

const PART_OF_POLICY = /["“](Effect|Statement)["”]\s*[:：]/i;

interface Mend {
  offset: number;
  text: string;
}

/**
 * Turns what pasting from a help page leaves into plain JSON. Every character keeps its offset,
 * and nothing inside a string changes.
 */
export function withoutPastedForms(source: Source): string {
  const unfenced = withoutFence(source, PART_OF_POLICY);
  const mends: Mend[] = [];
  const mend = (leniency: Leniency, offset: number, text: string): void => {
    mends.push({ offset, text });
    noteLeniency(source, leniency, source.span(offset, text.length));
  };
  let previous = ",";
  let commaAfterValue: number | undefined;
  for (const { index, 0: token, 1: curly, 2: curlyEnd, 3: comment, 4: spaces } of unfenced.matchAll(TOKEN)) {
    if (comment) {
      const unclosed = comment.startsWith("/*") && !comment.slice(2).endsWith("*/");
      if (!unclosed) mend("comment", index, comment.replace(/[^\r\n]/g, " "));
    } else if (spaces) {
      mend("unusual-space", index, " ".repeat(spaces.length));
    } else {
      const plain = (curly && curlyEnd ? `"${curly.slice(1, -1)}"` : token.length === 1 && FULL_WIDTH[token]) || token;
      if (plain !== token) mend("full-width-punctuation", index, plain);
      if (commaAfterValue !== undefined && (plain === "]" || plain === "}")) {
        mend("trailing-comma", commaAfterValue, " ");
      }
      commaAfterValue = plain === "," && !",:[{".includes(previous) ? index : undefined;
      previous = plain;
    }
  }
  return mended(unfenced, mends);
}

function mended(text: string, mends: Mend[]): string {
  const characters = text.split("");
  for (const mend of mends) {
    for (let index = 0; index < mend.text.length; index++) characters[mend.offset + index] = mend.text.charAt(index);
  }
  return characters.join("");
}

export function withoutSpaces(text: string): string {
  return text.replace(ALL_SPACES, "");
}

/** Like `trim`, but for zero-width spaces too. */
export function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && ANY_SPACE.test(text.charAt(start))) start++;
  while (start < end && ANY_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

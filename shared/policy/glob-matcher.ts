import { accepts, type Glob, type Piece } from "./glob.js";

export type Matcher = (text: string) => boolean;

const MAX_REGEXP_PIECES = 1024;

/** Compiling a regular expression costs about as much as this many matches without one. */
const MATCHES_BEFORE_COMPILING = 500;

/** Whether a text matches any of the globs, never in exponential time. */
export function matcherOf(globs: Glob[]): Matcher {
  let matches = 0;
  let expression: RegExp | undefined;
  let slow = globs;
  return (text) => {
    if (!expression && ++matches > MATCHES_BEFORE_COMPILING) {
      const simple = globs.filter(suitsRegExp);
      expression = new RegExp(simple.length > 0 ? `^(?:${simple.map(sourceOf).join("|")})` : "(?!)", "su");
      slow = globs.filter((glob) => !suitsRegExp(glob));
    }
    if (expression?.test(text)) return true;
    if (slow.length === 0) return false;
    const lower = text.toLowerCase();
    for (const { prefix, suffix, anchors, pieces } of slow) {
      const mayMatch = lower.startsWith(prefix) && lower.endsWith(suffix) && lower.includes(anchors.at(-1) as string);
      if (mayMatch && scan(pieces, text)) return true;
    }
    return false;
  };
}

/** A run with several places to end, as opposed to one that stops at the text's end or at the character it excludes. */
function isOpenEnded(pieces: Piece[], place: number): boolean {
  const [piece, next] = [pieces[place], pieces[place + 1]];
  return piece?.kind === "run" && next !== undefined && !(next.kind === "char" && next.chars[0] === piece.except);
}

/** A regular expression backtracks at each open-ended run; one of them is still cheap. */
function suitsRegExp({ pieces }: Glob): boolean {
  return pieces.length <= MAX_REGEXP_PIECES && pieces.filter((_, place) => isOpenEnded(pieces, place)).length <= 1;
}

function escaped(char: string): string {
  return /\w/.test(char) ? char : `\\u{${char.codePointAt(0)?.toString(16)}}`;
}

function sourceOf({ pieces }: Glob): string {
  const parts = pieces.map((piece) => {
    if (piece.kind === "char") return `[${piece.chars.map(escaped).join("")}]`;
    return (piece.except ? `[^${escaped(piece.except)}]` : ".") + (piece.kind === "run" ? "*" : "");
  });
  return parts.at(-1) === ".*" ? parts.slice(0, -1).join("") : `${parts.join("")}$`;
}

/** Reads straight through the part of the glob that leaves no choice, which is usually all of it. */
function scan(pieces: Piece[], text: string): boolean {
  let at = 0;
  for (let place = 0; place < pieces.length; place++) {
    const piece = pieces[place] as Piece;
    if (piece.kind === "char") {
      const { chars } = piece;
      let form = 0;
      while (form < chars.length && !text.startsWith(chars[form] as string, at)) form++;
      if (form === chars.length) return false;
      at += (chars[form] as string).length;
    } else if (piece.kind === "one" || isOpenEnded(pieces, place)) {
      return simulate(pieces, place, text.slice(at));
    } else {
      const end = piece.except ? text.indexOf(piece.except, at) : -1;
      at = end < 0 ? text.length : end;
    }
  }
  return at === text.length;
}

function simulate(pieces: Piece[], start: number, text: string): boolean {
  let places: number[] = [];
  enter(pieces, places, start);
  for (const char of text) {
    const next: number[] = [];
    for (const place of places) {
      const piece = pieces[place];
      if (piece && accepts(piece, char)) enter(pieces, next, piece.kind === "run" ? place : place + 1);
    }
    if (next.length === 0) return false;
    places = next;
  }
  return places.includes(pieces.length);
}

/** Adds a place, and those past any empty runs, to a list that callers fill in ascending order. */
export function enter(pieces: (Piece | undefined)[], places: number[], place: number): void {
  for (let at = place; ; at++) {
    if (at > (places.at(-1) ?? -1)) places.push(at);
    if (pieces[at]?.kind !== "run") return;
  }
}

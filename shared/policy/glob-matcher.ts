import { accepts, type Glob, type Piece } from "./glob.js";

/** Whether a text matches any of the globs, never in exponential time. */
export function matchesAny(globs: Glob[], text: string): boolean {
  const lower = text.toLowerCase();
  const mayMatch = ({ prefix, suffix, anchors }: Glob): boolean =>
    lower.startsWith(prefix) && lower.endsWith(suffix) && lower.includes(anchors.at(-1) as string);
  return globs.some((glob) => mayMatch(glob) && scan(glob.pieces, text));
}

/** A run with several places to end, as opposed to one that stops at the text's end or at the character it excludes. */
function isOpenEnded(pieces: Piece[], place: number): boolean {
  const [piece, next] = [pieces[place], pieces[place + 1]];
  return piece?.kind === "run" && next !== undefined && !(next.kind === "char" && next.chars[0] === piece.except);
}

/** Reads straight through the part of the glob that leaves no choice, which is usually all of it. */
function scan(pieces: Piece[], text: string): boolean {
  let at = 0;
  for (const [place, piece] of pieces.entries()) {
    if (piece.kind === "char") {
      const char = piece.chars.find((each) => text.startsWith(each, at));
      if (char === undefined) return false;
      at += char.length;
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

import { isSubset } from "../collections/is-subset.js";
import { Trie } from "../collections/trie.js";
import { type Budget, spend } from "./budget.js";
import { accepts, type Glob, isSameGlob, mayOverlap, type Piece, UNNAMED } from "./glob.js";
import { enter, matchesAny } from "./glob-matcher.js";

const FEW_LISTS = 3;

/** A string that matches one glob of each `required` list (at least one list) and none of `forbidden`. */
export function findString(required: Glob[][], forbidden: Glob[], budget: Budget): string | undefined {
  const lists = required.toSorted((a, b) => a.length - b.length);
  function choose(chosen: Glob[]): string | undefined {
    const options = lists[chosen.length] ?? [];
    const last = chosen.length === lists.length - 1;
    spend(budget, 1 + options.length / 8);
    for (const glob of options) {
      if (!chosen.every((other) => mayOverlap(glob, other))) continue;
      const globs = [...chosen, glob];
      // Walking a partial choice prunes it early, which pays only once choices multiply.
      if (!last && chosen.length > 0 && options.length > 1 && walk(globs, forbidden, budget) === undefined) continue;
      const found = last ? walk(globs, forbidden, budget) : choose(globs);
      if (found !== undefined) return found;
    }
    return undefined;
  }
  return (lists.length > FEW_LISTS ? endToEnd(lists, forbidden) : undefined) ?? choose([]);
}

/** Many patterns like `*word*` make a huge product, and are all met by writing the words one after another. */
function endToEnd(lists: Glob[][], forbidden: Glob[]): string | undefined {
  const pieces = lists.flatMap(([glob]) => glob?.pieces ?? []);
  const text = pieces
    .map((piece) => (piece.kind === "char" ? piece.chars[0] : piece.kind === "one" ? UNNAMED : ""))
    .join("");
  return lists.every((globs) => matchesAny(globs, text)) && !matchesAny(forbidden, text) ? text : undefined;
}

interface State {
  /** One place in each required glob. */
  places: number[];
  /** Every place in the forbidden globs that the text can have reached. */
  threats: number[];
  text: string;
}

/** A breadth-first walk of the product of the required globs' automata and the forbidden ones' subset automaton. */
function walk(globs: Glob[], forbidden: Glob[], budget: Budget): string | undefined {
  // The forbidden globs end to end, each closed by `undefined`.
  const track: (Piece | undefined)[] = [];
  const start: number[] = [];
  spend(budget, forbidden.length / 8);
  for (const other of forbidden) {
    if (!globs.every((glob) => mayOverlap(glob, other))) continue;
    if (globs.some((glob) => isSameGlob(glob, other))) return undefined;
    const first = track.length;
    for (const piece of other.pieces) track.push(piece);
    track.push(undefined);
    enter(track, start, first);
  }
  const queue: State[] = [{ places: globs.map(() => 0), threats: start, text: "" }];
  const seen = new Trie<number[][]>();
  for (const state of queue) {
    if (!followOnlyWay(state, globs, track, budget)) continue;
    const pieces = piecesAt(globs, state.places);
    if (pieces.every(isEnd)) {
      if (!endsAThreat(track, state.threats)) return state.text;
    } else if (!isDominated(seen, state.places, state.threats, budget)) addChoices(queue, state, pieces, track);
  }
  return undefined;
}

/** Moves a state in place for as long as there is one way on, up to a choice or the end. False at a dead end. */
function followOnlyWay(state: State, globs: Glob[], track: (Piece | undefined)[], budget: Budget): boolean {
  for (;;) {
    spend(budget, 1 + state.threats.length / 8);
    const { places } = state;
    const pieces = piecesAt(globs, places);
    const literal = pieces.find((piece) => piece?.kind === "char");
    if (!literal || literal.chars.length > 1) return true;
    const only = literal.chars[0] as string;
    // A run that could end here, with the character read by what follows it, leaves a choice.
    const leavesAChoice = (glob: Glob, index: number): boolean => {
      const next = pieces[index]?.kind === "run" ? glob.pieces[(places[index] as number) + 1] : undefined;
      return next !== undefined && (next.kind === "run" || accepts(next, only));
    };
    if (globs.some(leavesAChoice)) return true;
    const threats = allAccept(pieces, only) && advance(track, state.threats, only);
    if (!threats) return false;
    state.places = afterReading(pieces, places);
    state.threats = threats;
    state.text += only;
  }
}

function piecesAt(globs: Glob[], places: number[]): (Piece | undefined)[] {
  return globs.map((glob, index) => glob.pieces[places[index] as number]);
}

/** A run stays where it is when it reads a character, and every other piece is passed. */
function afterReading(pieces: (Piece | undefined)[], places: number[]): number[] {
  return places.map((place, index) => (pieces[index]?.kind === "run" ? place : place + 1));
}

const isEnd = (piece: Piece | undefined): boolean => !piece;

function endsAThreat(track: (Piece | undefined)[], threats: number[]): boolean {
  return threats.some((place) => !track[place]);
}

function allAccept(pieces: (Piece | undefined)[], char: string): boolean {
  return pieces.every((piece) => piece !== undefined && accepts(piece, char));
}

/** Queues the states one step on: a run ends, or a character is read. */
function addChoices(
  queue: State[],
  { places, threats, text }: State,
  pieces: (Piece | undefined)[],
  track: (Piece | undefined)[],
): void {
  for (const [index, piece] of pieces.entries()) {
    if (piece?.kind === "run") queue.push({ places: places.with(index, (places[index] as number) + 1), threats, text });
  }
  const firstRead = queue.length;
  for (const char of charsWorthTrying(pieces, threats, track)) {
    const next = allAccept(pieces, char) && advance(track, threats, char);
    if (!next) continue;
    if (queue.slice(firstRead).some((other) => isSubset(other.threats, next))) continue;
    queue.push({ places: afterReading(pieces, places), threats: next, text: text + char });
  }
}

/** Whatever escapes more threats from the same places also escapes fewer, so the larger set need not be walked. */
function isDominated(seen: Trie<number[][]>, places: number[], threats: number[], budget: Budget): boolean {
  const earlier = seen.along(places).remember(() => []);
  spend(budget, earlier.length / 4);
  if (earlier.some((fewer) => isSubset(fewer, threats))) return true;
  earlier.push(threats);
  return false;
}

/** Under wildcards, an unnamed character shakes off more threats than any other, except one that a threat excludes. */
function charsWorthTrying(pieces: (Piece | undefined)[], threats: number[], track: (Piece | undefined)[]): string[] {
  for (const piece of pieces) if (piece?.kind === "char") return piece.chars;
  const chars = [UNNAMED];
  for (const place of threats) {
    const piece = track[place];
    if (piece && piece.kind !== "char" && piece.except && !chars.includes(piece.except)) chars.push(piece.except);
  }
  return chars;
}

/** Undefined once a forbidden glob has reached a closing `*`, from which there is no escape. */
function advance(track: (Piece | undefined)[], threats: number[], char: string): number[] | undefined {
  if (threats.length === 0) return threats;
  const next: number[] = [];
  for (const place of threats) {
    const piece = track[place];
    if (!piece || !accepts(piece, char)) continue;
    if (piece.kind === "run" && !piece.except && !track[place + 1]) return undefined;
    enter(track, next, piece.kind === "run" ? place : place + 1);
  }
  return next;
}

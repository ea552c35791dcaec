import { isSubset } from "../collections/is-subset.js";
import { Trie } from "../collections/trie.js";
import { type Budget, spend } from "./budget.js";
import { accepts, type Glob, isSameGlob, mayOverlap, type Piece, UNNAMED } from "./glob.js";
import { enter, matcherOf } from "./glob-matcher.js";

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
  return lists.every((globs) => matcherOf(globs)(text)) && !matcherOf(forbidden)(text) ? text : undefined;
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
    const pieces = globs.map((glob, index) => glob.pieces[state.places[index] as number]);
    if (pieces.every(isEnd)) {
      if (!endsAThreat(track, state.threats)) return state.text;
    } else if (!isDominated(seen, state.places, state.threats, budget)) addChoices(queue, state, pieces, track);
  }
  return undefined;
}

/** Moves a state in place for as long as there is one way on, up to a choice or the end. False at a dead end. */
function followOnlyWay(state: State, globs: Glob[], track: (Piece | undefined)[], budget: Budget): boolean {
  const { places } = state;
  for (;;) {
    spend(budget, 1 + state.threats.length / 8);
    let literal: Piece | undefined;
    for (let index = 0; index < globs.length && literal?.kind !== "char"; index++) {
      literal = (globs[index] as Glob).pieces[places[index] as number];
    }
    if (literal?.kind !== "char" || literal.chars.length > 1) return true;
    const only = literal.chars[0] as string;
    let isAccepted = true;
    for (let index = 0; index < globs.length; index++) {
      const { pieces } = globs[index] as Glob;
      const piece = pieces[places[index] as number];
      if (piece === literal) continue;
      // A run that could end here, with the character read by what follows it, leaves a choice.
      const next = piece?.kind === "run" && pieces[(places[index] as number) + 1];
      if (next && (next.kind === "run" || accepts(next, only))) return true;
      isAccepted &&= piece !== undefined && accepts(piece, only);
    }
    const threats = isAccepted && (state.threats.length === 0 ? state.threats : advance(track, state.threats, only));
    if (!threats) return false;
    for (let index = 0; index < globs.length; index++) {
      if ((globs[index] as Glob).pieces[places[index] as number]?.kind !== "run") (places[index] as number)++;
    }
    state.threats = threats;
    state.text += only;
  }
}

const isEnd = (piece: Piece | undefined): boolean => !piece;

function endsAThreat(track: (Piece | undefined)[], threats: number[]): boolean {
  return threats.some((place) => !track[place]);
}

function allAccept(pieces: (Piece | undefined)[], char: string): boolean {
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    if (!piece || !accepts(piece, char)) return false;
  }
  return true;
}

/** Queues the states one step on: a run ends, or a character is read. */
function addChoices(
  queue: State[],
  { places, threats, text }: State,
  pieces: (Piece | undefined)[],
  track: (Piece | undefined)[],
): void {
  for (let index = 0; index < pieces.length; index++) {
    if (pieces[index]?.kind !== "run") continue;
    const ended = places.slice();
    (ended[index] as number)++;
    queue.push({ places: ended, threats, text });
  }
  const firstRead = queue.length;
  for (const char of charsWorthTrying(pieces, threats, track)) {
    const next = allAccept(pieces, char) && advance(track, threats, char);
    if (!next) continue;
    let place = firstRead;
    while (place < queue.length && !isSubset((queue[place] as State).threats, next)) place++;
    if (place < queue.length) continue;
    const moved = places.slice();
    for (let index = 0; index < moved.length; index++) if (pieces[index]?.kind !== "run") (moved[index] as number)++;
    queue.push({ places: moved, threats: next, text: text + char });
  }
}

/** Whatever escapes more threats from the same places also escapes fewer, so the larger set need not be walked. */
function isDominated(seen: Trie<number[][]>, places: number[], threats: number[], budget: Budget): boolean {
  let node = seen;
  for (const place of places) node = node.at(place);
  const earlier = node.value;
  if (!earlier) {
    node.value = [threats];
    return false;
  }
  spend(budget, earlier.length / 4);
  for (const fewer of earlier) if (isSubset(fewer, threats)) return true;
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

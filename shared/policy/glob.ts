/** One of `chars`, or one or any number of characters other than `except`. */
export type Piece = { kind: "char"; chars: string[]; plain: string } | { kind: "one" | "run"; except: string };

export interface Glob {
  pieces: Piece[];
  /** The literal start of each `:` field whose place is certain, in lower case: a cheap test for disjointness. */
  anchors: string[];
  /** What every match starts and ends with, in lower case: a cheap test for a mismatch. */
  prefix: string;
  suffix: string;
}

/** A Unicode noncharacter that stands for "a character that no policy names" in searches and probes. */
export const UNNAMED = "\uffff";
/** Long enough that only a `*`, and no run of `?`, stands for it. */
export const UNNAMED_NAME = UNNAMED.repeat(19);

const LAST_FIELD = 4;
const exactPieces = new Map<string, Piece>();
const caselessPieces = new Map<string, Piece>();

/** Pieces are shared, since an account's patterns hold millions of characters and few distinct ones. */
function charPiece(char: string, caseless: boolean): Piece {
  return (caseless ? caselessPieces : exactPieces).get(char) ?? newCharPiece(char, caseless);
}

function newCharPiece(char: string, caseless: boolean): Piece {
  const forms = new Set(caseless ? [char, char.toLowerCase(), char.toUpperCase()] : [char]);
  const chars = [...forms].filter((form) => [...form].length === 1);
  const piece: Piece = { kind: "char", chars, plain: char < "\x80" ? char.toLowerCase() : "" };
  (caseless ? caselessPieces : exactPieces).set(char, piece);
  return piece;
}

export function literalPieces(text: string, caseless = false): Piece[] {
  return [...text].map((char) => charPiece(char, caseless));
}

/** Reads `*` and `?`; neither matches the character `except`. */
export function wildcardPieces(text: string, caseless = false, except = ""): Piece[] {
  return [...text.replace(/\*+/g, "*")].map((char) =>
    char === "*" || char === "?" ? { kind: char === "*" ? "run" : "one", except } : charPiece(char, caseless),
  );
}

/** Only ASCII serves the cheap tests: how other letters change case depends on their neighbours. */
function plainChar(piece: Piece | undefined): string {
  return piece?.kind === "char" ? piece.plain : "";
}

export function globOf(pieces: Piece[]): Glob {
  const anchors: string[] = [];
  let field: string[] = [];
  let literal = true;
  for (const piece of pieces) {
    if (piece.kind !== "char" && (piece.except !== ":" || anchors.length === LAST_FIELD)) break;
    const char = plainChar(piece);
    literal &&= char !== "";
    if (literal) field.push(char);
    if (char === ":" && anchors.length < LAST_FIELD) {
      anchors.push(field.join(""));
      field = [];
      literal = true;
    }
  }
  anchors.push(field.join(""));
  const first = pieces.findIndex((piece) => !plainChar(piece));
  const last = pieces.findLastIndex((piece) => !plainChar(piece));
  const text = (part: Piece[]): string => part.map(plainChar).join("");
  return {
    pieces,
    anchors,
    prefix: text(first < 0 ? pieces : pieces.slice(0, first)),
    suffix: first < 0 ? "" : text(pieces.slice(last + 1)),
  };
}

export function wildcard(text: string, caseless = false): Glob {
  return globOf(wildcardPieces(text, caseless));
}

export function hasWildcard(text: string): boolean {
  return text.includes("*") || text.includes("?");
}

/** False only when no string matches both. */
export function mayOverlap(a: Glob, b: Glob): boolean {
  // The last field is where most differ.
  for (let field = Math.min(a.anchors.length, b.anchors.length) - 1; field >= 0; field--) {
    const left = a.anchors[field] as string;
    const right = b.anchors[field] as string;
    if (left.length < right.length ? !right.startsWith(left) : !left.startsWith(right)) return false;
  }
  return true;
}

export function accepts(piece: Piece, char: string): boolean {
  if (piece.kind !== "char") return piece.except !== char;
  const { chars } = piece;
  return chars[0] === char || (chars.length > 1 && chars.includes(char));
}

export function isSameGlob(a: Glob, b: Glob): boolean {
  if (a.pieces.length !== b.pieces.length) return false;
  return a.pieces.every((piece, place) => {
    const other = b.pieces[place] as Piece;
    return piece === other || (piece.kind !== "char" && other.kind === piece.kind && other.except === piece.except);
  });
}

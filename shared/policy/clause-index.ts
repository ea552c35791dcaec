import { cached } from "../collections/cached.js";
import { type Clause, mayTouch } from "./clause.js";
import { arnFields } from "./string-set.js";

/** Up to a wildcard, or to a letter outside ASCII, whose case depends on its neighbours. */
const PLAIN_START = /^[^*?\u0080-\uffff]*/;
/** Below this many, trying each clause is quicker than an index. */
const FEW_CLAUSES = 48;

/** What each of a clause's resources starts with after the account, in lower case; empty where that is open. */
export function pathStartsOf({ resources }: Clause): string[] {
  if (resources.negated || resources.isEverything) return [""];
  return resources.patterns.map((pattern) => PLAIN_START.exec(arnFields(pattern)?.path ?? "")?.[0].toLowerCase() ?? "");
}

/** The index of a long list lasts as long as the list. A copy gets the same answers from an index of its own. */
const indexes = new WeakMap<Clause[], ClauseIndex>();

/** Those of some clauses that may share a request with another, in their order. A long list is indexed once. */
export function touching(clauses: Clause[], other: Clause): Clause[] {
  const near =
    clauses.length < FEW_CLAUSES ? clauses : cached(indexes, clauses, () => new ClauseIndex(clauses)).near(other);
  return near.filter((clause) => mayTouch(clause, other));
}

/** Files clauses under the starts of their resources, so that a statement about one bucket meets only that bucket's. */
class ClauseIndex {
  readonly #places = new Map<string, number[]>();
  readonly #starts: string[];

  constructor(private readonly clauses: Clause[]) {
    for (const [place, clause] of clauses.entries()) {
      for (const start of pathStartsOf(clause)) cached(this.#places, start, (): number[] => []).push(place);
    }
    this.#starts = [...this.#places.keys()].sort();
  }

  near(other: Clause): Clause[] {
    const starts = pathStartsOf(other);
    if (starts.includes("")) return this.clauses;
    const places = new Set<number>();
    const add = (start: string): void => {
      for (const place of this.#places.get(start) ?? []) places.add(place);
    };
    for (const start of starts) {
      for (let length = 0; length < start.length; length++) add(start.slice(0, length));
      for (let at = this.#firstFrom(start); this.#starts[at]?.startsWith(start); at++) add(this.#starts[at] as string);
    }
    return [...places].sort((a, b) => a - b).map((place) => this.clauses[place] as Clause);
  }

  #firstFrom(start: string): number {
    let [low, high] = [0, this.#starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#starts[middle] as string) < start) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

import type { Identity } from "../account/account.js";
import { Trie } from "../collections/trie.js";
import type { Limits } from "./explore.js";
import type { Outcome } from "./state.js";
import type { Move, Steps } from "./steps.js";

/** Identities of one kind that share an actor, and have not yet been searched from under some limits. */
export class Peers {
  readonly #all = new Trie<Identity[]>();
  readonly #left = new Trie<Set<Identity>>();

  constructor(
    private readonly steps: Steps,
    identities: Identity[],
  ) {
    for (const identity of identities)
      this.#all
        .along(this.#keyOf(identity))
        .remember(() => [])
        .push(identity);
  }

  of(identity: Identity, limits: Limits): Set<Identity> {
    const key = this.#keyOf(identity);
    return this.#left.along([limits, ...key]).remember(() => new Set(this.#all.along(key).value));
  }

  /** False if it had been taken before. */
  take(identity: Identity, limits: Limits): boolean {
    return this.of(identity, limits).delete(identity);
  }

  #keyOf(identity: Identity): unknown[] {
    return [this.steps.actorOf(identity), identity.kind];
  }
}

/** The same move, made by or for `other` wherever it was by or for `one`. */
export function withInPlaceOf(one: Identity, other: Identity, { technique, actor, outcome }: Move): Move {
  const parts = Object.entries(outcome).map(([key, value]) => [key, value === one ? other : value]);
  return { technique, actor: actor === one ? other : actor, outcome: Object.fromEntries(parts) as Outcome };
}

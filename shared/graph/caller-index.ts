import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { pathStartsOf } from "../policy/clause-index.js";
import type { Actor } from "./powers.js";
import type { Technique } from "./techniques.js";

/**
 * Who might use a technique on a given target. Callers are filed under the literal start of each resource that
 * they may act on, so a target is tried against those who name it or use a wildcard, and not against everyone.
 */
export class CallerIndex {
  readonly #byPrefix = new Map<string, Set<Actor>>();

  /** The lengths of those starts, shortest first. */
  #lengths: number[] | undefined;

  constructor(
    readonly technique: Technique,
    private readonly callers: () => Actor[],
  ) {}

  #fileCallers(): number[] {
    const [action, operand] = this.technique.needs[0] as Technique["needs"][number];
    for (const actor of this.callers()) {
      for (const prefix of operand === "target" ? gather(actor.powers.allowsOf(action), pathStartsOf) : [""]) {
        cached(this.#byPrefix, prefix, () => new Set<Actor>()).add(actor);
      }
    }
    return [...new Set([...this.#byPrefix.keys()].map(({ length }) => length))].sort((a, b) => a - b);
  }

  /** Callers that are `done` are dropped for good. */
  *callersOf(target: string, done: (actor: Actor) => boolean): Generator<Actor> {
    const path = target.toLowerCase();
    this.#lengths ??= this.#fileCallers();
    for (const length of this.#lengths) {
      const callers = length <= path.length && this.#byPrefix.get(path.slice(0, length));
      if (!callers || callers.size === 0) continue;
      for (const actor of callers) {
        if (done(actor)) callers.delete(actor);
        else yield actor;
      }
    }
  }
}

import type { Identity } from "../account/account.js";
import { arnOf } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Actor } from "./actor.js";
import type { Steps } from "./steps.js";
import type { Technique } from "./techniques.js";
import { leadOf } from "./techniques.js";

/**
 * Who might use a technique on a given target. Callers are filed under the literal start of each resource that they
 * may act on, so a target is tried against those who name it or use a wildcard, and not against everyone.
 */
export class Callers {
  readonly #byStart = new Map<string, Set<Identity>>();
  /** The lengths of those starts, shortest first. */
  readonly #lengths: number[];
  readonly #byArn: Map<string, Identity>;

  /** `candidates` has each identity that may use the technique, with its actor. */
  constructor(
    private readonly technique: Technique,
    candidates: [Identity, Actor][],
    private readonly steps: Steps,
  ) {
    const [action, operand] = leadOf(technique);
    for (const [identity, actor] of candidates) {
      for (const start of operand === "target" ? actor.pathStartsOf(action) : [""])
        cached(this.#byStart, start, () => new Set<Identity>()).add(identity);
    }
    this.#lengths = [...new Set([...this.#byStart.keys()].map(({ length }) => length))].sort((a, b) => a - b);
    const named = technique.trusts === "caller" ? candidates : [];
    this.#byArn = new Map(named.map(([identity]) => [arnOf(identity).toLowerCase(), identity]));
  }

  /** For a user, group or role. Callers that are `done` are dropped for good. */
  *of(target: Identity, done?: (caller: Identity) => boolean): Generator<Identity> {
    const { technique, steps } = this;
    if (target.serviceLinked) return;
    if (technique.effect === "become" && technique.trusts && steps.entrancesOf(target, technique).length === 0) return;
    const mayCrossAccounts = technique.trusts === "caller";
    const named = mayCrossAccounts && steps.permissionsOf(target).guards.trusts.of(target)?.namedCallers;
    if (named && named.size < this.#byArn.size) {
      for (const caller of [...named].flatMap((arn) => this.#byArn.get(arn) ?? [])) if (!done?.(caller)) yield caller;
      return;
    }
    for (const caller of this.at(target.kind === "stand-in" ? "user/" : target.name, done)) {
      if (mayCrossAccounts || caller.accountId === target.accountId) yield caller;
    }
  }

  /** For the last field of an ARN. */
  *at(path: string, done?: (caller: Identity) => boolean): Generator<Identity> {
    const lowerCase = path.toLowerCase();
    for (const length of this.#lengths.filter((each) => each <= lowerCase.length)) {
      const callers = this.#byStart.get(lowerCase.slice(0, length));
      for (const caller of callers ?? []) {
        if (done?.(caller)) callers?.delete(caller);
        else yield caller;
      }
    }
  }
}

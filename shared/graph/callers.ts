import type { Identity } from "../account/account.js";
import { arnOf } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Actor } from "./actor.js";
import type { Steps } from "./steps.js";
import type { Technique } from "./techniques.js";
import { leadOf } from "./techniques.js";

/**
 * Who might use a technique on a given target. Callers are filed under their account and the literal start of each resource that they
 * may act on, so a target is tried against those who name it or use a wildcard, and not against everyone.
 */
export class Callers {
  readonly #byAccount = new Map<string, Map<string, Set<Identity>>>();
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
      const byStart = cached(this.#byAccount, identity.accountId, () => new Map<string, Set<Identity>>());
      for (const start of operand === "target" ? actor.pathStartsOf(action) : [""])
        cached(byStart, start, () => new Set<Identity>()).add(identity);
    }
    const starts = [...this.#byAccount.values()].flatMap((byStart) => [...byStart.keys()]);
    this.#lengths = [...new Set(starts.map(({ length }) => length))].sort((a, b) => a - b);
    const named = technique.trusts === "caller" ? candidates : [];
    this.#byArn = new Map(named.map(([identity]) => [arnOf(identity).toLowerCase(), identity]));
  }

  /** For a user, group or role. Callers that are `done` are dropped for good. */
  *of(target: Identity, done?: (caller: Identity) => boolean): Generator<Identity> {
    const { technique, steps } = this;
    if (target.serviceLinked) return;
    if (technique.effect === "become" && technique.trusts && steps.entrancesOf(target, technique).length === 0) return;
    const trust = technique.trusts === "caller" ? steps.permissionsOf(target).guards.trusts.of(target) : undefined;
    const named = trust?.namedCallers;
    if (named && named.size < this.#byArn.size) {
      for (const caller of [...named].flatMap((arn) => this.#byArn.get(arn) ?? [])) if (!done?.(caller)) yield caller;
      return;
    }
    for (const accountId of trust ? (trust.namedAccounts ?? this.#byAccount.keys()) : [target.accountId]) {
      yield* this.at(accountId, target.kind === "stand-in" ? "user/" : target.name, done);
    }
  }

  /** Those of one account, for the last field of an ARN. */
  *at(accountId: string, path: string, done?: (caller: Identity) => boolean): Generator<Identity> {
    const lowerCase = path.toLowerCase();
    for (const length of this.#lengths.filter((each) => each <= lowerCase.length)) {
      const callers = this.#byAccount.get(accountId)?.get(lowerCase.slice(0, length));
      for (const caller of callers ?? []) {
        if (done?.(caller)) callers?.delete(caller);
        else yield caller;
      }
    }
  }
}

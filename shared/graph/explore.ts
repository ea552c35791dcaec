import type { Identity } from "../account/account.js";
import { cached } from "../collections/cached.js";
import type { Budget } from "../policy/budget.js";
import { spend } from "../policy/budget.js";
import type { Actor } from "./actor.js";
import { techniquesAmong } from "./actor.js";
import type { Arrival, Goal } from "./goal.js";
import type { Moves, Reach } from "./moves.js";
import type { Outcome, State } from "./state.js";
import type { Move, Step, Steps } from "./steps.js";
import type { Technique } from "./techniques.js";
import { isChange } from "./techniques.js";

/** Steps in the order in which they are taken, and who meets the goal after the last. */
export interface Plan {
  steps: Step[];
  arrival: Arrival;
  /** The identity that meets it, and the state in which it does. */
  identity: Identity;
  state: State;
}

export interface Limits {
  techniques: Technique[];
  /** The most conditions that a step may have. */
  conditions: number;
  budget: Budget;
}

/** Which changes are made as they really are. Every other one is relaxed: see `State`. */
export type IsExact = (outcome: Outcome) => boolean;

/** Walks forwards from some identities, taking every relaxed step that there is, until one of them meets the goal. */
export class Exploration {
  /** In the order in which they were taken. */
  readonly taken: Step[];
  /** The exact changes that were allowed, and were left for the caller to try one by one. */
  readonly choices = new Map<string, Step>();
  /** Those whose rights are new since they last looked for someone to become. */
  #fresh = new Set<Identity>();
  /** By account. What can be changed in one turns on those alone. */
  readonly #held = new Map<string, Set<Identity>>();
  /** For each reach, the accounts in which something has happened since its last round. */
  readonly #due: Record<Reach, Set<string>> = { near: new Set(), far: new Set(), all: new Set() };
  #conditionsAllowed = 0;
  #fewestRefused = Number.POSITIVE_INFINITY;

  constructor(
    private readonly context: { steps: Steps; moves: Moves; goal: Goal; keyOf(outcome: Outcome): string },
    readonly state: State,
    private readonly limits: Limits,
    private readonly isExact?: IsExact,
    before: Step[] = [],
  ) {
    this.taken = [...before];
    this.#renew(state.held);
  }

  /** Steps with fewer conditions come first, and then those that fewer steps lead to. */
  run(isDone?: () => boolean): Plan | undefined {
    const reaches: Reach[] = this.isExact ? ["near", "all"] : ["near", "far"];
    let plan = this.#arrivalAmong(this.state.held);
    while (!plan && !isDone?.()) {
      const before = this.taken.length;
      for (const reach of reaches) if (!plan && this.taken.length === before) plan = this.#round(reach);
      if (plan || this.taken.length > before) continue;
      if (this.#fewestRefused > this.limits.conditions || this.#fewestRefused === Number.POSITIVE_INFINITY) break;
      [this.#conditionsAllowed, this.#fewestRefused] = [this.#fewestRefused, Number.POSITIVE_INFINITY];
      this.#renew(this.state.held);
      plan = this.#arrivalAmong(this.state.held);
    }
    return plan;
  }

  #renew(identities: Iterable<Identity>): void {
    for (const identity of identities) {
      this.#fresh.add(identity);
      cached(this.#held, identity.accountId, () => new Set<Identity>()).add(identity);
      for (const due of Object.values(this.#due)) due.add(identity.accountId);
    }
  }

  /** Takes each step that the identities held could take when the round began. */
  #round(reach: Reach): Plan | undefined {
    const fresh = this.#fresh;
    const due = [...this.#due[reach]].map((id) => [...(this.#held.get(id) ?? [])]);
    this.#fresh = new Set();
    this.#due[reach].clear();
    for (const held of due) {
      const plan = this.#roundAmong(held, fresh, reach);
      if (plan) return plan;
    }
    return undefined;
  }

  #roundAmong(held: Identity[], fresh: Set<Identity>, reach: Reach): Plan | undefined {
    const { steps, moves } = this.context;
    const { state, limits } = this;
    const currents = new Map(held.map((identity) => [identity, state.current(identity)]));
    const actors = [...currents].map(([identity, current]): [Identity, Actor] => [identity, steps.actorOf(current)]);
    const distinct = [...new Set(actors.map(([, actor]) => actor))];
    const round = {
      state,
      held,
      actors: distinct,
      reach,
      admits: (conditions: number): boolean => this.#admits(conditions),
    };
    const available = techniquesAmong(distinct);

    for (const technique of limits.techniques.filter((each) => available.has(each))) {
      if (reach !== "near" && !isChange(technique)) continue;
      // No change makes a user or role easier to become, unless it changes the caller.
      const isWorthAsking = ([identity, actor]: [Identity, Actor]): boolean =>
        (technique.effect !== "become" || fresh.has(identity)) &&
        actor.techniques.has(technique) &&
        this.#admits(actor.fewestConditions(technique));
      const candidates = distinctCallers(technique, actors.filter(isWorthAsking));
      for (const move of moves.of(technique, candidates, round)) {
        const plan = this.#try(move, currents.get(move.actor) as Identity);
        if (plan) return plan;
      }
    }
    return undefined;
  }

  #try(move: Move, actor: Identity): Plan | undefined {
    const { steps, keyOf } = this.context;
    const isExact = this.isExact?.(move.outcome) ?? false;
    spend(this.limits.budget, 1);
    const step = this.state.isOpenTo(move.outcome, !isExact) && steps.take(move, actor);
    if (!step || !this.#admits(step.conditions.length)) return undefined;
    if (isExact) {
      cached(this.choices, keyOf(step.outcome), () => step);
      return undefined;
    }
    this.taken.push(step);
    const changed = this.state.apply(step.outcome, true);
    this.#renew(changed);
    for (const due of Object.values(this.#due)) due.add(move.actor.accountId);
    return this.#arrivalAmong(changed);
  }

  #arrivalAmong(identities: Iterable<Identity>): Plan | undefined {
    for (const identity of identities) {
      const arrival = this.context.goal.arrivalOf(identity, this.state);
      if (arrival && this.#admits(arrival.conditions.length))
        return { steps: this.taken, arrival, identity, state: this.state };
    }
    return undefined;
  }

  #admits(conditions: number): boolean {
    if (conditions > this.#conditionsAllowed) this.#fewestRefused = Math.min(this.#fewestRefused, conditions);
    return conditions <= this.#conditionsAllowed;
  }
}

/** Of identities that share an actor one is enough, unless the target's own policy may tell them apart. */
function distinctCallers({ trusts, target }: Technique, candidates: [Identity, Actor][]): [Identity, Actor][] {
  if (trusts === "caller" || target === "bucket") return candidates;
  const seen = new Set<Actor>();
  return candidates.filter(([, actor]) => seen.size < seen.add(actor).size);
}

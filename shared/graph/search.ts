import type { Identity } from "../account/account.js";
import { deniesOf } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { spend, Undecided } from "../policy/budget.js";
import type { IsExact, Limits, Plan } from "./explore.js";
import { Exploration } from "./explore.js";
import type { Goal } from "./goal.js";
import { Moves } from "./moves.js";
import type { Outcome, State } from "./state.js";
import type { Departure, Move, Step, Steps } from "./steps.js";
import type { Targets } from "./targets.js";
import { isChange } from "./techniques.js";

/** The states that one search may branch into. */
const MAX_BRANCHES = 2000;
const EVERY_CHANGE: IsExact = () => true;

/**
 * Finds a plan that takes one identity to a goal, or shows that there is none.
 *
 * It first takes every change as relaxed, which needs no choices and finds every real plan, with some that are not.
 * It then carries out what it found. If that fails, the plan's changes are from then on made exactly, with a branch for
 * making each and for leaving it, and it searches again.
 */
export class Search {
  readonly #numbers = new Map<object, number>();
  readonly #context: ConstructorParameters<typeof Exploration>[0];

  constructor(
    private readonly steps: Steps,
    targets: Targets,
    private readonly goal: Goal,
  ) {
    this.#context = { steps, moves: new Moves(steps, targets, goal), goal, keyOf: (outcome) => this.#keyOf(outcome) };
  }

  /** Takes every relaxed step from a state, which it changes. Whatever it does not reach cannot be reached. */
  explore(state: State, limits: Limits): Exploration {
    return new Exploration(this.#context, state, limits);
  }

  /** `start` holds the one identity, and `hint` is a relaxed plan if one is known. Throws `Undecided` at a bound. */
  planFrom(start: State, limits: Limits, hint?: Move[]): Plan | undefined {
    const exact = new Set<string>();
    const isExact: IsExact = (outcome) => exact.has(this.#keyOf(outcome));
    for (;;) {
      const found =
        exact.size > 0
          ? this.#branch(start, limits, isExact)
          : ((hint && this.carryOut(start, hint, limits, isExact)) ?? this.explore(start.copy(), limits).run());
      if (!found) return undefined;
      const hoped = this.#shortened(start, found, limits, isExact);
      const real = hoped.steps.some(({ outcome }) => mayTakeAway(outcome))
        ? this.carryOut(start, hoped.steps, limits)
        : hoped;
      if (real) return this.#withChangesFirst(start, real, limits);
      const before = exact.size;
      for (const { outcome } of hoped.steps) if (mayTakeAway(outcome)) exact.add(this.#keyOf(outcome));
      if (exact.size === before) throw new Undecided("a path was found that could not be carried out");
    }
  }

  /** A plan of the steps that are still allowed when they are taken in order, up to the first that meets the goal. */
  carryOut(start: State, moves: Move[], limits: Limits, isExact = EVERY_CHANGE): Plan | undefined {
    const { goal } = this;
    const state = start.copy();
    const steps: Step[] = [];
    const arrivalAmong = (identities: Iterable<Identity>): Plan | undefined => {
      for (const identity of identities) {
        const arrival = goal.arrivalOf(identity, state);
        if (arrival && arrival.conditions.length <= limits.conditions) return { steps, arrival, identity, state };
      }
      return undefined;
    };
    const atOnce = arrivalAmong(state.held);
    if (atOnce) return atOnce;
    spend(limits.budget, moves.length);
    for (const { technique, actor, outcome } of moves) {
      const isPossible = state.held.has(actor) && state.isOpenTo(outcome, !isExact(outcome));
      const step = isPossible && this.steps.take({ technique, actor, outcome }, state.current(actor));
      if (!step || step.conditions.length > limits.conditions) continue;
      steps.push(step);
      const plan = arrivalAmong(state.apply(outcome, !isExact(outcome)));
      if (plan) return plan;
    }
    return undefined;
  }

  /** Breadth-first over the orders in which the exact changes can be made. */
  #branch(start: State, limits: Limits, isExact: IsExact): Plan | undefined {
    const waiting = [new Exploration(this.#context, start.copy(), limits, isExact)];
    const seen = new Set<string>();
    for (const branch of waiting) {
      const plan = branch.run();
      if (plan) return plan;
      const key = branch.state.describe((thing) => this.#numberOf(thing));
      if (seen.size === seen.add(key).size) continue;
      for (const step of branch.choices.values()) {
        const state = branch.state.copy();
        state.apply(step.outcome, false);
        waiting.push(new Exploration(this.#context, state, limits, isExact, [...branch.taken, step]));
      }
      if (waiting.length > MAX_BRANCHES) throw new Undecided("the search for a path reached its limit of states");
    }
    return undefined;
  }

  /** An exploration takes every step that there is. This leaves out those that the goal can do without. */
  #shortened(start: State, found: Plan, limits: Limits, isExact: IsExact): Plan {
    let plan = withoutDetours(found);
    const conditions = Math.max(found.arrival.conditions.length, ...plan.steps.map((step) => step.conditions.length));
    for (let size = plan.steps.length >> 1; size > 0; size >>= 1) {
      for (let end = plan.steps.length; end > 0; end = Math.min(end - size, plan.steps.length)) {
        const first = Math.max(end - size, 0);
        const fewer = plan.steps.toSpliced(first, end - first);
        // A step that only adds an identity goes when nothing needs the identity, which `withoutDetours` sees.
        if (!plan.steps.slice(first, end).some(({ technique }) => isChange(technique))) continue;
        const shorter = this.carryOut(start, fewer, { ...limits, conditions }, isExact);
        if (shorter) plan = withoutDetours(shorter);
      }
    }
    return plan;
  }

  /** "Attach a policy to a role, then assume it" names the fault first. The search finds the two the other way round. */
  #withChangesFirst(start: State, plan: Plan, limits: Limits): Plan {
    const actors = new Set(plan.steps.map(({ actor }) => actor));
    const canWait = ({ outcome }: Step): boolean => outcome.effect === "become" && !actors.has(outcome.identity);
    const waiting = plan.steps.slice(0, -1).filter(canWait);
    if (waiting.length === 0) return plan;
    const reordered = this.carryOut(
      start,
      [...plan.steps.filter((step) => !waiting.includes(step)), ...waiting],
      limits,
    );
    const conditionsIn = ({ steps }: Plan): number => steps.flatMap((step) => step.conditions).length;
    return reordered && conditionsIn(reordered) <= conditionsIn(plan) ? reordered : plan;
  }

  #keyOf({ effect, ...things }: Outcome): string {
    return `${effect} ${Object.values(things).map((thing) => this.#numberOf(thing))}`;
  }

  #numberOf(thing: object): number {
    return cached(this.#numbers, thing, () => this.#numbers.size);
  }
}

function mayTakeAway(outcome: Outcome): boolean {
  if (outcome.effect === "attach") return deniesOf(outcome.policy).length > 0;
  return ["detach", "join", "leave", "delete-bucket-policy"].includes(outcome.effect);
}

/** Keeps the steps that lead to holding the identity that arrives, or that change it, and so on for their actors. */
function withoutDetours(plan: Plan): Plan {
  const { lastStep } = plan.arrival;
  const needed = new Set(lastStep ? [lastStep.actor, beneficiaryOf(lastStep.outcome)] : [plan.identity]);
  const kept = plan.steps.toReversed().filter(({ actor, outcome }) => {
    const whom = beneficiaryOf(outcome);
    if (whom && !needed.has(whom)) return false;
    needed.add(actor);
    return true;
  });
  return { ...plan, steps: kept.reverse() };
}

/** Undefined for a change to a group, policy or bucket, which may be for the good of anyone. */
export function beneficiaryOf(outcome: Outcome | Departure): Identity | undefined {
  const identity = "member" in outcome ? outcome.member : "identity" in outcome ? outcome.identity : undefined;
  return identity?.kind === "group" ? undefined : identity;
}

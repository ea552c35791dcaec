// Joins the accounts' borders, and follows one identity or person from door to door.

import { cached } from "../collections/cached.js";
import type { Step } from "../formats/finding.js";
import { costOf } from "../graph/path.js";
import type { Accident, Crossing } from "./crossings.js";

/** How someone came to hold a role or to use a bucket. Routes share their earlier parts. */
export interface Route {
  before: Route[];
  steps: Step[];
  /** Its conditions, which weigh most, and its steps. */
  cost: number;
  /** The first thing on it that nobody meant. */
  accident?: Accident;
}

export function routeOf(before: Route[], steps: Step[], accident?: Accident): Route {
  const conditions = steps.reduce((sum, step) => sum + (step.conditions?.length ?? 0), 0);
  const cost = before.reduce((sum, each) => sum + each.cost, costOf({ conditions, length: steps.length }));
  return { before, steps, cost, accident: before.find((each) => each.accident)?.accident ?? accident };
}

export function stepsOf(route: Route): Step[] {
  return [...new Set([...route.before.flatMap(stepsOf), ...route.steps])];
}

/** A route that was meant comes first, since whoever has one is not there by accident. */
function isBetter(route: Route, other: Route | undefined): boolean {
  return !other || (Number(Boolean(route.accident)) - Number(Boolean(other.accident)) || route.cost - other.cost) < 0;
}

export class Network {
  readonly #byHolder = new Map<string, Crossing[]>();

  constructor(crossings: Crossing[]) {
    for (const crossing of crossings) {
      for (const name of crossing.from) cached(this.#byHolder, name, (): Crossing[] => []).push(crossing);
    }
  }

  /** The identities that have a way out of their account, alone or with others. */
  get leavers(): string[] {
    return [...this.#byHolder.keys()];
  }

  crossingsOf(name: string): Crossing[] {
    return this.#byHolder.get(name) ?? [];
  }

  /** Every door that the holder of some identities gets through, with the best route. `onCrossing` sees every hop. */
  follow(start: Map<string, Route>, onCrossing?: (crossing: Crossing) => void): Map<string, Route> {
    const held = new Map(start);
    const entered = new Map<string, Route>();
    const waiting = new Set(start.keys());
    // A set's iterator also visits what is added meanwhile, so a name that gets a better route is followed again.
    for (const name of waiting) {
      waiting.delete(name);
      for (const crossing of this.crossingsOf(name)) {
        const before = crossing.from.flatMap((each) => held.get(each) ?? []);
        if (before.length < crossing.from.length) continue;
        onCrossing?.(crossing);
        const route = routeOf(before, crossing.steps, crossing.accident);
        if (isBetter(route, entered.get(crossing.door))) entered.set(crossing.door, route);
        if (!isBetter(route, held.get(crossing.door))) continue;
        held.set(crossing.door, route);
        waiting.add(crossing.door);
      }
    }
    return entered;
  }
}

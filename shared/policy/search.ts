import { cached } from "../collections/cached.js";
import { type Budget, spend } from "./budget.js";
import type { Clause } from "./clause.js";
import { passes, type Test } from "./condition.js";
import { findString } from "./find-string.js";
import { type Found, findValue, type TestDemand, traitsOf } from "./find-value.js";
import { type Glob, mayOverlap, wildcard } from "./glob.js";
import type { ContextValue, Request } from "./request.js";
import { RAM_ARN_PREFIX, ResourceSet, type StringSet } from "./string-set.js";

/** A request has one axis for its action, one for its resource and one for each context key. No key starts with a space. */
export const ACTION = " action";
export const RESOURCE = " resource";

export type Limit = { axis: string; set: StringSet } | { axis: string; test: Test; whenOpen: boolean };

/** The requests that are within every limit. */
export type Box = Limit[];

export interface Question {
  inside: Box;
  outside: Box[];
  /** The value of an axis that the question does not leave free. */
  fixed?: (axis: string) => ContextValue | undefined;
}

/** Values already found, by what was demanded of them. */
export type Memo = Map<string, Found | null>;

interface Demand {
  limit: Limit;
  want: boolean;
}
type Point = Map<string, ContextValue | undefined>;

const ANYTHING = [wildcard("*")];
const RAM_ARNS = wildcard(`${RAM_ARN_PREFIX}*`);

export function testLimit(test: Test, whenOpen = false): Limit {
  return { axis: test.key, test, whenOpen };
}

/** Where a clause's understood parts surely apply, or with `whenOpen`, where they may. */
export function boxOf(clause: Clause, whenOpen: boolean): Box {
  return [
    ...clause.actions.map((set) => ({ axis: ACTION, set })),
    { axis: RESOURCE, set: clause.resources },
    ...clause.tests.map((test) => testLimit(test, whenOpen)),
  ];
}

function isWithin(limit: Limit, value: ContextValue | undefined): boolean {
  return "set" in limit ? limit.set.has(value as string) : (passes(limit.test, value) ?? limit.whenOpen);
}

/**
 * A request inside one box and outside all the others, or undefined when there is none; throws `Undecided`.
 * It takes any request inside, and while some box holds it, tries each way out of that box in turn. The ways
 * are kept disjoint, so no request is considered twice. The result may contain `UNNAMED`: see `readable`.
 */
export function findRequest(question: Question, budget: Budget, memo: Memo = new Map()): Request | undefined {
  const { inside, outside, fixed } = question;
  const testsOn = new Map<string, Test[]>().set(ACTION, []).set(RESOURCE, []);
  const note = (limit: Limit): void => {
    if ("test" in limit) cached(testsOn, limit.axis, (): Test[] => []).push(limit.test);
  };
  inside.forEach(note);
  for (const box of outside) box.forEach(note);

  const solve = (axis: string, all: Demand[]): Found => {
    const demands = all.filter(({ limit }) => limit.axis === axis);
    const pinned = fixed?.(axis);
    if (pinned === undefined) return findOnAxis(axis, demands, testsOn.get(axis) ?? [], budget, memo);
    return demands.every(({ limit, want }) => isWithin(limit, pinned) === want) ? { value: pinned } : undefined;
  };

  function fewestExits(demands: Demand[], blockers: Box[]): Limit[] {
    let fewest: Limit[] | undefined;
    for (const box of blockers) {
      const exits = box.filter((limit) => solve(limit.axis, [...demands, { limit, want: false }]));
      if (!fewest || exits.length < fewest.length) fewest = exits;
      if (fewest.length === 0) break;
    }
    return fewest ?? [];
  }

  function leave(demands: Demand[], point: Point): Point | undefined {
    spend(budget, 8 + outside.length + demands.length);
    const blockers = outside.filter((box) => box.every((limit) => isWithin(limit, point.get(limit.axis))));
    if (blockers.length === 0) return point;
    const kept = [...demands];
    // The first way out usually works, so ways are counted only where there is a box to choose.
    for (const exit of blockers.length > 1 ? fewestExits(demands, blockers) : (blockers[0] as Box)) {
      const narrowed = [...kept, { limit: exit, want: false }];
      const moved = solve(exit.axis, narrowed);
      const found = moved && leave(narrowed, new Map(point).set(exit.axis, moved.value));
      if (found) return found;
      if (moved) kept.push({ limit: exit, want: true });
    }
    return undefined;
  }

  const demands = inside.map((limit) => ({ limit, want: true }));
  const start: Point = new Map();
  for (const axis of testsOn.keys()) {
    const found = solve(axis, demands);
    if (!found) return undefined;
    start.set(axis, found.value);
  }
  const point = leave(demands, start);
  return point && requestAt(point, testsOn);
}

function requestAt(point: Point, testsOn: Map<string, Test[]>): Request {
  const entries: [string, ContextValue][] = [];
  testsOn.forEach((tests, axis) => {
    const value = point.get(axis);
    if (tests[0] && value !== undefined) entries.push([tests[0].source.key.text, value]);
  });
  return {
    action: point.get(ACTION) as string,
    resource: point.get(RESOURCE) as string,
    context: Object.fromEntries(entries),
  };
}

interface SetDemand {
  set: StringSet;
  want: boolean;
}

function findOnAxis(axis: string, demands: Demand[], tests: Test[], budget: Budget, memo: Memo): Found {
  let key = tests.length > 0 ? traitsOf(tests) : "";
  for (const { limit, want } of demands)
    key += `${want ? "+" : "-"}${"set" in limit ? limit.set.id : `${limit.test.id}${limit.whenOpen ? "o" : "c"}`}`;
  const find = (): Found => {
    const flat = demands.map(({ limit, want }) => ({ want, ...limit }));
    if (tests.length > 0) return findValue(flat as TestDemand[], tests, budget);
    const value = findInSets(axis, flat as SetDemand[], budget);
    return value === undefined ? undefined : { value };
  };
  return cached(memo, key, () => find() ?? null) ?? undefined;
}

function findInSets(axis: string, demands: SetDemand[], budget: Budget): string | undefined {
  const find = (sets: SetDemand[], required: Glob[][], forbidden: Glob[]): string | undefined => {
    for (const { set, want } of sets) {
      if (want !== set.negated) required.push(set.globs);
      else for (const glob of set.globs) forbidden.push(glob);
    }
    return findString(required.length > 0 ? required : [ANYTHING], forbidden, budget);
  };
  let found = find(demands, [], axis === RESOURCE ? [RAM_ARNS] : []);
  if (found === undefined && axis === RESOURCE && demands.every(mayHoldRamArn)) {
    const caseless = demands.map(({ set, want }) => ({ set: set instanceof ResourceSet ? set.inRam : set, want }));
    found = find(caseless, [[RAM_ARNS]], []);
  }

  return found;
}

function mayHoldRamArn({ set, want }: SetDemand): boolean {
  return want === set.negated || set.globs.some((glob) => mayOverlap(glob, RAM_ARNS));
}

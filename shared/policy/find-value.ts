import { EXAMPLE_ADDRESSES, exampleAddress, stretchesBetween } from "./address.js";
import { type Budget, spend, Undecided } from "./budget.js";
import { passes, type Test } from "./condition.js";
import { findString } from "./find-string.js";
import { type Glob, wildcard } from "./glob.js";
import type { Operand } from "./operators.js";
import { type ContextValue, CURRENT_TIME, SOURCE_IP } from "./request.js";
import { formatDate } from "./scalars.js";

export interface TestDemand {
  test: Test;
  /** What an open result counts as. */
  whenOpen: boolean;
  want: boolean;
}

/** A key's value, where `value: undefined` is an absent key. */
export type Found = { value: ContextValue | undefined } | undefined;

const NOT_EMPTY = [wildcard("?*")];
const SECOND = 1000;

export function meets({ test, whenOpen, want }: TestDemand, value: ContextValue | undefined): boolean {
  return (passes(test, value) ?? whenOpen) === want;
}

/**
 * A value of one key that meets every demand. `tests` are all those on the key in the question: the key may hold
 * several values, or be absent, only if one of them is written for that.
 */
export function findValue(demands: TestDemand[], tests: Test[], budget: Budget): Found {
  const types = new Set(tests.map((test) => test.operand.type));
  const single = findSingle(demands, types, budget);
  if (single !== undefined) return { value: single };
  if (tests.some((test) => test.qualified)) {
    const several = findSeveral(demands, types, budget);
    if (several) return { value: several };
  }
  const mayBeAbsent = tests.some(
    ({ key, whenAbsent }) => whenAbsent !== undefined && key !== SOURCE_IP && key !== CURRENT_TIME,
  );
  if (mayBeAbsent && demands.every((demand) => meets(demand, undefined))) return { value: undefined };
  refuseMixedTypes(demands, budget);
  return undefined;
}

/** All that `findValue` reads of its `tests`. */
export function traitsOf(tests: Test[]): string {
  const traits = tests.map(
    ({ operand, qualified, whenAbsent }) =>
      `${operand.type}${qualified ? "q" : ""}${whenAbsent === undefined ? "" : "a"}`,
  );
  return `${tests[0]?.key} ${traits.filter((trait, place) => traits.indexOf(trait) === place)} `;
}

function findSingle(demands: TestDemand[], types: Set<Operand["type"]>, budget: Budget): string | undefined {
  for (const sample of samples(demands, types, budget)) {
    spend(budget, 1 + demands.length / 8);
    if (demands.every((demand) => meets(demand, sample))) return sample;
  }
  return undefined;
}

/** Each "some value" demand gets a value of its own, which must also meet every "all values" demand. */
function findSeveral(demands: TestDemand[], types: Set<Operand["type"]>, budget: Budget): string[] | undefined {
  const onAll = demands.filter(({ test, want }) => test.everyValue === want);
  const values = demands
    .filter((demand) => !onAll.includes(demand))
    .map((demand) => findSingle([...onAll, demand], types, budget));
  return values.length > 1 && !values.includes(undefined) ? [...new Set(values as string[])] : undefined;
}

/** At least one value from every class that the demands of one type can tell apart. */
function* samples(demands: TestDemand[], types: Set<Operand["type"]>, budget: Budget): Generator<string> {
  const operands = demands.map(({ test }) => test.operand);
  const pointsOf = (type: "number" | "date"): number[] =>
    operands.flatMap((each) => (each.type === type ? each.points : []));
  if (types.has("bool")) yield* ["true", "false"];
  if (types.has("address")) {
    yield* EXAMPLE_ADDRESSES;
    const ranges = operands.flatMap((each) => (each.type === "address" ? each.ranges : []));
    for (const stretch of stretchesBetween(ranges)) yield exampleAddress([stretch]);
  }
  if (types.has("number")) yield* around(pointsOf("number"), 1).map(String);
  if (types.has("date")) yield* around(pointsOf("date"), SECOND).map((time) => formatDate(Math.round(time)));
  if (types.has("string") || (types.has("null") && types.size === 1)) {
    const required: Glob[][] = [NOT_EMPTY];
    const forbidden: Glob[] = [];
    for (const { test, want } of demands) {
      if (test.operand.type !== "string") continue;
      if (want !== test.negated) required.push(test.operand.globs);
      else forbidden.push(...test.operand.globs);
    }
    const text = findString(required, forbidden, budget);
    if (text !== undefined) yield text;
    yield "";
  }
}

function around(points: number[], step: number): number[] {
  const sorted = [...new Set(points)].sort((a, b) => a - b);
  const between = sorted.slice(1).map((point, index) => point / 2 + (sorted[index] as number) / 2);
  const beside = sorted.flatMap((point) => {
    const distance = Math.max(step, Math.abs(point) * Number.EPSILON * 2);
    return [point, point + distance, point - distance];
  });
  return sorted.length > 0 ? [...beside, ...between] : [0];
}

/** Samples cover one type at a time, so with two on one key, finding none proves nothing unless one type alone fails. */
function refuseMixedTypes(demands: TestDemand[], budget: Budget): void {
  const types = new Set(demands.map(({ test }) => test.operand.type));
  types.delete("null");
  if (types.size < 2 || types.has("bool")) return;
  for (const type of types) {
    const ofType = demands.filter(({ test }) => test.operand.type === type);
    if (findSingle(ofType, new Set([type]), budget) === undefined) return;
  }
  throw new Undecided("one key is tested as two types");
}

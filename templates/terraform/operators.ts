import type { Expression } from "../hcl/syntax.js";
import { defaultsOf, restingOn } from "../values/defaults.js";
import { areEqual, unknownResult } from "../values/equality.js";
import type { Evaluation } from "../values/evaluation.js";
import { derivedHole } from "../values/hole.js";
import { withDefaults } from "../values/text.js";
import {
  asText,
  booleanAt,
  type Entry,
  entriesOf,
  faultAt,
  leftToCaller,
  numberAt,
  unknownAt,
  type Value,
} from "../values/value.js";

export type Origin = Pick<Expression, "at" | "label">;

/** An unknown key into a known collection takes each of its items in turn, up to this many. */
const MAX_ALTERNATIVES = 32;

const ARITHMETIC: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function operate(operator: string, operands: Value[], { at, label }: Origin, evaluation: Evaluation): Value {
  const [left, right = left] = operands as [Value, Value?];
  evaluation.handle(operands, at);
  if (operator === "==") return areEqual(left, right, label, at);
  if (operator === "!=") return negated(areEqual(left, right, label, at), evaluation);
  if (operator === "!") return negated(left, evaluation);
  if (operator === "&&" || operator === "||") return combined(operator === "||", operands, { at, label }, evaluation);

  const unknown = unknownResult(operator, operands, label, at);
  if (unknown) return unknown;
  const [a, b] = operands.length === 1 ? [0, numberOf(left)] : [numberOf(left), numberOf(right)];
  const result = ARITHMETIC[operator]?.(a, b) ?? Number.NaN;
  if ([a, b, Number(result)].some((each) => !Number.isFinite(each)))
    return faultAt(`${operator} needs numbers`, at, label);
  const place = withDefaults(at, defaultsOf(operands));
  return typeof result === "boolean" ? booleanAt(result, place) : numberAt(result, place);
}

export function numberOf(value: Value): number {
  return (value.kind === "number" || value.kind === "text") && value.text !== "" ? Number(value.text) : Number.NaN;
}

export function negated(value: Value, evaluation: Evaluation): Value {
  if (value.kind === "unknown") return { ...value, negated: !value.negated };
  return booleanAt(!evaluation.isTrue(value), withDefaults(value.at, defaultsOf(value)));
}

/** "Or" when `decisive` is true, and "and" when it is false. */
export function combined(decisive: boolean, operands: Value[], { at, label }: Origin, evaluation: Evaluation): Value {
  const decider = operands.find((each) => each.kind !== "unknown" && evaluation.isTrue(each) === decisive);
  if (decider) return booleanAt(decisive, withDefaults(at, defaultsOf(decider)));
  const undecided = operands.filter(({ kind }) => kind === "unknown");
  if (undecided.length === 1) return undecided[0] as Value;
  const unknown = unknownResult(decisive ? "||" : "&&", undecided, label, at);
  return unknown ?? booleanAt(!decisive, withDefaults(at, defaultsOf(operands)));
}

/** `of[key]` and `of.key`. With `otherwise`, a key that is not there is no error. */
export function index(of: Value, key: Value, origin: Origin, evaluation: Evaluation, otherwise?: Value): Value {
  const { at, label } = origin;
  const name = asText(key);
  if (of.kind === "unknown") {
    const hole = derivedHole(`${of.hole.token}.${name.text}`, label, [of.hole, ...name.holes]);
    return { ...unknownAt(hole, at), fails: of.fails };
  }

  const found =
    itemAt(of, name.text) ?? (name.holes.length > 0 ? anyItem(of, key, origin, evaluation, otherwise) : undefined);
  const defaults = defaultsOf(key);
  if (found && defaults.length > 0) evaluation.handle([found], at);
  // An unknown value is shown where it is used, which says more than where it was declared.
  if (found) return restingOn(found.kind === "unknown" ? { ...found, at } : found, defaults);

  if ("open" in of && of.open) {
    const standsForAll =
      of.kind === "list" ? of.items.at(-1) : entriesOf(of).find(([each]) => each.holes.length > 0)?.[1];
    return standsForAll ?? index(unknownAt(of.open, at), key, origin, evaluation);
  }
  if (otherwise) return restingOn(otherwise, defaultsOf([of, key]));
  const isEmpty = of.kind === "null" || ("size" in of && of.size === 1);
  if (isEmpty && of.at.defaults) return leftToCaller(of);
  const missing = faultAt(`${label} is not defined`, at, label);
  return restingOn(missing, defaultsOf([of, key]));
}

function itemAt(of: Value, key: string): Value | undefined {
  if (of.kind === "lazy") return of.get(key);
  if (of.kind === "mapping") return of.entries.get(key)?.[1];
  return of.kind === "list" && /^\d+$/.test(key) ? of.items[Number(key)] : undefined;
}

function anyItem(
  of: Value,
  key: Value,
  { at, label }: Origin,
  evaluation: Evaluation,
  otherwise?: Value,
): Value | undefined {
  const count = of.kind === "list" ? of.items.length : of.kind === "mapping" ? of.entries.size : 0;
  if (count > MAX_ALTERNATIVES)
    return faultAt(`${label} may be any of more than ${MAX_ALTERNATIVES} values`, at, label);
  const entries =
    of.kind === "list" ? of.items.map((item, place): Entry => [asText(numberAt(place, at)), item]) : entriesOf(of);
  const isChosen = ([name]: Entry, place: number): boolean =>
    (!otherwise && place === count - 1) || evaluation.isTrue(areEqual(key, name, label, at));
  return entries.find(isChosen)?.[1];
}

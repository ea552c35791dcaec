import { boundedCache } from "../collections/cached.js";
import { UNNAMED } from "./glob.js";
import { nearest } from "./nearest.js";
import { OPERATORS, type Operand } from "./operators.js";
import type { Condition, Token } from "./policy.js";
import { type ContextValue, normalKey, SOURCE_VPC } from "./request.js";

/** A condition that the engine understands. */
export interface Test {
  id: number;
  source: Condition;
  /** The key in its normal form. */
  key: string;
  operand: Operand;
  negated: boolean;
  /** Whether every one of a request's values must pass, or one is enough. */
  everyValue: boolean;
  /** Written with `ForAllValues:` or `ForAnyValue:`. */
  qualified: boolean;
  /** What `Null` and `IfExists` say of an absent key. For other operators the vendor does not say. */
  whenAbsent: boolean | undefined;
}

/** A condition that it does not: its truth is unknown for every request. */
export interface Unreadable {
  source: Condition;
  cause: "operator" | Operand["type"];
  token: Token;
  nearest?: string;
}

const OPERATOR_NAME = /^(?:(ForAllValues|ForAnyValue):)?(.*?)(IfExists)?$/is;
const BY_NAME = new Map(OPERATORS.map((operator) => [operator.name.toLowerCase(), operator]));

let lastId = 0;

function* operatorSpellings(): Generator<string> {
  for (const qualifier of ["", "ForAllValues:", "ForAnyValue:"]) {
    for (const { name } of OPERATORS) yield* [qualifier + name, `${qualifier}${name}IfExists`];
  }
}

const understood = boundedCache<Test>();

/** Conditions that are spelt alike get one id, so that what is found out about one serves all. */
export function readCondition(source: Condition): Test | Unreadable {
  const spelling = JSON.stringify([source.operator, source.key, ...source.values].map(({ text }) => text));
  const known = understood.get(spelling);
  if (known) return { ...known, source };
  const test = readAfresh(source);
  if (!("cause" in test)) understood.set(spelling, test);
  return test;
}

function readAfresh(source: Condition): Test | Unreadable {
  const [, qualifier, name = "", ifExists] = OPERATOR_NAME.exec(source.operator.text) ?? [];
  const operator = BY_NAME.get(name.toLowerCase());
  if (!operator) {
    const suggestion = nearest(source.operator.text, operatorSpellings());
    return { source, cause: "operator", token: source.operator, nearest: suggestion };
  }
  const operand = operator.read(source.values.map((value) => value.text));
  if (typeof operand === "number") return { source, cause: operator.type, token: source.values[operand] as Token };
  const reserved = source.values.find((value) => value.text.includes(UNNAMED));
  if (reserved) return { source, cause: "string", token: reserved };
  return {
    id: ++lastId,
    source,
    key: normalKey(source.key.text),
    operand,
    negated: operator.negated,
    everyValue: qualifier ? qualifier.toLowerCase() === "forallvalues" : operator.negated,
    qualified: qualifier !== undefined,
    whenAbsent: operand.type === "null" ? operand.whenAbsent : ifExists ? true : undefined,
  };
}

/** A test that a question adds to those of the policies. */
export function testOf(operator: string, key: string, ...values: string[]): Test {
  const token = (text: string): Token => ({ text, at: { line: 1, column: 1, length: 0 } });
  const test = readCondition({ operator: token(operator), key: token(key), values: values.map(token) });
  if ("cause" in test) throw new Error(`${operator} cannot read "${test.token.text}"`);
  return test;
}

/** True, false, or undefined when the value is absent or of another type. */
export function passes(test: Test, value: ContextValue | undefined): boolean | undefined {
  if (value === undefined) return test.whenAbsent;
  if (typeof value === "string") {
    // Outside a VPC the key is empty, which is what `Null` and `IfExists` are written to catch.
    if (value === "" && test.key === SOURCE_VPC && test.whenAbsent !== undefined) return test.whenAbsent;
    const matches = test.operand.matches(value);
    return matches === undefined ? undefined : matches !== test.negated;
  }
  if (value.length === 0) return test.whenAbsent ?? (test.qualified ? test.everyValue : undefined);
  const results = value.map((each) => passes(test, each));
  if (results.includes(!test.everyValue)) return !test.everyValue;
  return results.includes(undefined) ? undefined : test.everyValue;
}

export function describeCondition({ operator, key, values }: Condition): string {
  return `${operator.text} ${key.text} ${values.map((value) => JSON.stringify(value.text)).join(", ")}`;
}

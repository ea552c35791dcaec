import { type AddressRange, inRanges, parseAddress, parseNetwork } from "./address.js";
import { type Glob, globOf, literalPieces, wildcard } from "./glob.js";
import { parseBool, parseDate, parseNumber } from "./scalars.js";
import { StringSet } from "./string-set.js";

/** A condition's values, read. `matches` ORs them, and is undefined for a request's value of another type. */
export type Operand = { matches(value: string): boolean | undefined } & (
  | { type: "string"; globs: Glob[] }
  | { type: "number" | "date"; points: number[] }
  | { type: "address"; ranges: AddressRange[] }
  | { type: "bool" }
  | { type: "null"; whenAbsent: boolean }
);

export interface Operator {
  name: string;
  type: Operand["type"];
  negated: boolean;
  /** The operand, or the index of the first value that cannot be read. */
  read(values: string[]): Operand | number;
}

function operator<Value>(
  name: string,
  type: Operand["type"],
  parse: (text: string) => Value | undefined,
  build: (values: Value[]) => Operand,
): Operator {
  return {
    name,
    type,
    negated: name.includes("Not"),
    read(texts: string[]): Operand | number {
      const values = texts.map(parse);
      return values.includes(undefined) ? values.indexOf(undefined) : build(values as Value[]);
    },
  };
}

function stringOperators(suffix: string, parse: (text: string) => Glob): Operator[] {
  return [`String${suffix}`, `StringNot${suffix}`].map((name) =>
    operator(name, "string", parse, (globs) => {
      const set = new StringSet(globs);
      return { type: "string", globs, matches: (value) => set.has(value) };
    }),
  );
}

const ORDERINGS: Record<string, (value: number, point: number) => boolean> = {
  Equals: (value, point) => value === point,
  NotEquals: (value, point) => value === point,
  LessThan: (value, point) => value < point,
  LessThanEquals: (value, point) => value <= point,
  GreaterThan: (value, point) => value > point,
  GreaterThanEquals: (value, point) => value >= point,
};

function orderedOperators(prefix: string, type: "number" | "date", parse: typeof parseNumber): Operator[] {
  return Object.entries(ORDERINGS).map(([suffix, holds]) =>
    operator(prefix + suffix, type, parse, (points) => ({
      type,
      points,
      matches(text: string): boolean | undefined {
        const value = parse(text);
        return value === undefined ? undefined : points.some((point) => holds(value, point));
      },
    })),
  );
}

function addressOperator(name: string): Operator {
  return operator(name, "address", parseNetwork, (ranges) => ({
    type: "address",
    ranges,
    matches(text: string): boolean | undefined {
      const address = parseAddress(text);
      return address === undefined ? undefined : inRanges(ranges, address);
    },
  }));
}

export const OPERATORS: Operator[] = [
  ...stringOperators("Equals", (text) => globOf(literalPieces(text))),
  ...stringOperators("EqualsIgnoreCase", (text) => globOf(literalPieces(text, true))),
  ...stringOperators("Like", (text) => wildcard(text)),
  ...orderedOperators("Numeric", "number", parseNumber),
  ...orderedOperators("Date", "date", parseDate),
  ...["IpAddress", "NotIpAddress", "IpAddressIncludeBorder", "NotIpAddressIncludeBorder"].map(addressOperator),
  operator("Bool", "bool", parseBool, (values) => ({
    type: "bool",
    matches(text: string): boolean | undefined {
      const value = parseBool(text);
      return value === undefined ? undefined : values.includes(value);
    },
  })),
  operator("Null", "null", parseBool, (values) => ({
    type: "null",
    whenAbsent: values.includes(true),
    matches: () => values.includes(false),
  })),
];

import type { Expression } from "../../hcl/syntax.js";
import type { Text } from "../../values/text.js";
import { asText, type List, listAt, type Mapping, mappingAt, type Value } from "../../values/value.js";
import { numberOf, type Origin } from "../operators.js";
import type { Scope } from "../scope.js";

export interface Call extends Origin {
  scope: Scope;
  evaluate(expression: Expression, scope: Scope): Value;
}

export type Functions = Record<string, (args: (Value | undefined)[], call: Call) => Value>;

/** An argument is of the wrong kind, or is not known where the function has to look into it. */
export class Unusable extends Error {}

export function given(value: Value | undefined): Value {
  if (!value) throw new Unusable();
  return value;
}

/** A string, which may have holes. */
export function text(value: Value | undefined): Text {
  return asText(given(value));
}

export function knownText(value: Value | undefined): string {
  const { holes, text: content } = text(value);
  if (holes.length > 0) throw new Unusable();
  return content;
}

export function number(value: Value | undefined): number {
  const result = numberOf(given(value));
  if (!Number.isFinite(result)) throw new Unusable();
  return result;
}

/** A list, which may be open: an unknown one is an open list of one unknown item. */
export function list(value: Value | undefined): List {
  if (value?.kind === "unknown" && !value.fails) return listAt([value], value.at, value.hole);
  if (value?.kind !== "list") throw new Unusable();
  return value;
}

/** The items of a list whose length is known. */
export function allItems(value: Value | undefined): Value[] {
  if (list(value).open) throw new Unusable();
  return list(value).items;
}

export function mapping(value: Value | undefined): Mapping {
  if (value?.kind === "unknown" && !value.fails) return mappingAt([], value.at, value.hole);
  if (value?.kind !== "mapping") throw new Unusable();
  return value;
}

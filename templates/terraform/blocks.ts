import type { Block, Body } from "../hcl/syntax.js";
import { LIMITS, Refusal } from "../limits.js";
import { defaultsOf } from "../values/defaults.js";
import { type Hole, newHole } from "../values/hole.js";
import { type Text, textAt } from "../values/text.js";
import {
  asText,
  faultAt,
  type Lazy,
  listAt,
  mappingAt,
  numberAt,
  recordAt,
  unknownAt,
  type Value,
  wholeHole,
} from "../values/value.js";
import { elementsOf, evaluate, openingOf } from "./evaluate.js";
import { numberOf } from "./operators.js";
import { type Scope, withNames } from "./scope.js";

export function attribute(body: Body, name: string, scope: Scope): Value | undefined {
  const expression = body.attributes.get(name)?.();
  return expression && evaluate(expression, scope);
}

/** A block as a value: its attributes, and the list of its nested blocks of each type, dynamic ones included. */
export function blockValue(block: Block, scope: Scope, address: string): Lazy {
  const get = (name: string): Value | undefined => {
    const nested = block.body().blocks.flatMap((inner): Value[] => {
      if (inner.type === name) return [blockValue(inner, scope, `${address}.${name}`)];
      return inner.type === "dynamic" && inner.labels[0] === name ? generated(inner, scope, `${address}.${name}`) : [];
    });
    return nested.length > 0 ? listAt(nested, block.at) : attribute(block.body(), name, scope);
  };
  return { kind: "lazy", at: block.at, address, get };
}

function generated(dynamic: Block, scope: Scope, address: string): Value[] {
  const body = dynamic.body();
  const collection = attribute(body, "for_each", scope);
  const elements = collection && elementsOf(collection);
  const content = body.blocks.find(({ type }) => type === "content");
  if (!elements || !content) return [faultAt("a dynamic block needs a for_each and a content block", dynamic.at)];
  const named = body.attributes.get("iterator")?.();
  const iterator =
    named?.kind === "name" ? named.name : named?.kind === "literal" ? asText(named.value).text : dynamic.labels[0];
  scope.evaluation.spend(elements.length, dynamic.at);
  return elements.map(([key, value]) =>
    blockValue(content, withNames(scope, { [iterator as string]: recordAt({ key, value }, dynamic.at) }), address),
  );
}

/** One of the things that `count` or `for_each` makes of a block. */
export interface Instance {
  /** `[0]`, `["amy"]`, or nothing. */
  index: Text;
  key?: Text;
  scope: Scope;
}

export interface Instances {
  repetition: "none" | "count" | "for_each";
  /** Never empty: `count` hides nothing, so where there are none, one stands for what there could be. */
  all: Instance[];
  areNone: boolean;
  /** Set when their number is not known. */
  open?: Hole;
  /** The `count` or `for_each` as it was written, and the defaults that its value rests on. */
  label: string;
  defaults: string[];
}

export function instancesOf(block: Block, scope: Scope): Instances {
  const { at } = block;
  const repetition = (["count", "for_each"] as const).find((name) => block.body().attributes.has(name));
  const expression = repetition && block.body().attributes.get(repetition)?.();
  if (!repetition || !expression) {
    return { repetition: "none", all: [{ index: textAt("", at), scope }], areNone: false, label: "", defaults: [] };
  }
  const value = evaluate(expression, scope);
  const common = { repetition, open: openingOf(value), label: expression.label, defaults: defaultsOf(value) };
  const checkCount = (count: number): void => {
    if (count > LIMITS.instances)
      throw new Refusal(`it has more than the limit of ${LIMITS.instances} instances`, expression.at);
    scope.evaluation.spend(count, at);
  };

  if (repetition === "count") {
    // Terraform 0.11 counted true as 1.
    const count = Math.floor(value.kind === "boolean" ? Number(value.text === "true") : numberOf(value)) || 0;
    checkCount(Math.max(count, 1));
    const all = Array.from({ length: Math.max(count, 1) }, (_, place): Instance => {
      const names = { count: recordAt({ index: numberAt(place, at) }, at) };
      return { index: textAt(`[${place}]`, at), scope: withNames(scope, names) };
    });
    return { ...common, all, areNone: count < 1 && !common.open };
  }

  const listed = elementsOf(value.kind === "list" ? { ...value, isSet: true } : value);
  const elements = listed?.length
    ? listed
    : (elementsOf(
        listed ? nothingYet(value, expression.label) : faultAt("for_each needs a map or a set", expression.at),
      ) ?? []);
  checkCount(elements.length);
  const all = elements.map(([given, item]): Instance => {
    const key = asText(given);
    const index = textAt(wholeHole(key) && elements.length === 1 ? "" : `[${JSON.stringify(key.text)}]`, at, key.holes);
    return { index, key, scope: withNames(scope, { each: recordAt({ key: given, value: item }, at) }) };
  });
  return { ...common, all, areNone: listed?.length === 0 && !common.open };
}

/** What the caller might put in a collection that is empty for now. */
function nothingYet({ at }: Value, label: string): Value {
  return unknownAt(newHole(`item of ${label}`, label, "input"), at);
}

/** What a reference to a block gives: its one instance, or a list or map of them. */
export function collected({ repetition, all, open }: Instances, values: Value[], { at }: Block): Value {
  if (repetition === "none") return values[0] as Value;
  if (repetition === "count") return listAt(values, at, open);
  const entries = all.map(({ key }, place): [Text, Value] => [key as Text, values[place] as Value]);
  return mappingAt(entries, at, open);
}

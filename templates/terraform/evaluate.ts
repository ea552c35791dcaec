import type { Place } from "../../shared/analyzer/check/template.js";
import { type Expression, type For, SPLAT_ITEM } from "../hcl/syntax.js";
import { defaultsOf, restingOn } from "../values/defaults.js";
import { derivedHole, type Hole } from "../values/hole.js";
import { joined, type Text, withDefaults } from "../values/text.js";
import {
  asText,
  type Entry,
  entriesOf,
  faultAt,
  grouped,
  itemsOf,
  listAt,
  mappingAt,
  numberAt,
  unknownAt,
  type Value,
} from "../values/value.js";
import { callFunction } from "./functions/call.js";
import { index, operate } from "./operators.js";
import { type Scope, withNames } from "./scope.js";

export function evaluate(expression: Expression, scope: Scope): Value {
  return scope.evaluation.step(expression.at, () => compute(expression, scope));
}

function compute(expression: Expression, scope: Scope): Value {
  const { at, label } = expression;
  const { evaluation } = scope;
  const inner = (each: Expression): Value => evaluate(each, scope);
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "name":
      return scope.lookup(expression.name, at) ?? faultAt(`${label} is not defined`, at, label);
    case "template": {
      const parts = expression.parts.map((part) => asText(inner(part)));
      evaluation.handle(parts, at);
      return joined(parts, at);
    }
    case "list":
      return listAt(expression.items.map(inner), at);
    case "object":
      return mappingAt(
        expression.entries.map(([key, value]): Entry => [asText(inner(key)), inner(value)]),
        at,
      );
    case "index":
      return index(inner(expression.of), inner(expression.key), expression, evaluation);
    case "splat": {
      const of = inner(expression.of);
      const items = itemsOf(of).map((item) => evaluate(expression.each, withNames(scope, { [SPLAT_ITEM]: item })));
      return listAt(items, withDefaults(at, defaultsOf(of)), openingOf(of));
    }
    case "operation":
      return operate(expression.operator, expression.operands.map(inner), expression, evaluation);
    case "conditional": {
      const condition = inner(expression.condition);
      const chosen = inner(evaluation.isTrue(condition) ? expression.whenTrue : expression.whenFalse);
      if (condition.at.defaults) evaluation.handle([chosen], at);
      return restingOn(chosen, defaultsOf(condition));
    }
    case "call":
      return callFunction(expression, scope, evaluate);
    case "for":
      return loop(expression, scope);
  }
}

export function openingOf(collection: Value): Hole | undefined {
  return collection.kind === "unknown" ? collection.hole : "open" in collection ? collection.open : undefined;
}

/** The keys and items that a loop goes through. An unknown collection has one unknown item, which stands for all. */
export function elementsOf(collection: Value): [key: Value, item: Value][] | undefined {
  if (collection.kind === "mapping") return entriesOf(collection).toSorted(([a], [b]) => (a.text < b.text ? -1 : 1));
  if (collection.kind === "list") {
    return collection.items.map((item, place) => [collection.isSet ? item : numberAt(place, collection.at), item]);
  }
  if (collection.kind === "null" && collection.at.defaults) return [];
  if (collection.kind !== "unknown") return undefined;
  const { hole, at } = collection;
  return [[unknownAt(derivedHole(`key of ${hole.token}`, `key of ${hole.label}`, [hole]), at), unknownAt(hole, at)]];
}

function loop(expression: Expression & For, scope: Scope): Value {
  const { names, filter, label } = expression;
  const collection = evaluate(expression.collection, scope);
  const elements = elementsOf(collection);
  if (!elements) return faultAt("a for expression needs a list or a map", expression.at, label);

  const defaults = new Set(defaultsOf(collection));
  const results: [key: Text | undefined, item: Value][] = [];
  for (const [key, item] of elements) {
    const inner = withNames(scope, { [names[0] as string]: key, [names.at(-1) as string]: item });
    const wanted = filter && evaluate(filter, inner);
    const reasons = wanted ? defaultsOf(wanted) : [];
    for (const reason of reasons) defaults.add(reason);
    if (wanted && !passes(wanted, expression.at, scope)) continue;
    const result = evaluate(expression.item, inner);
    if (reasons.length > 0) scope.evaluation.handle([result], expression.at);
    results.push([expression.key && asText(evaluate(expression.key, inner)), restingOn(result, reasons)]);
  }

  const at = withDefaults(expression.at, [...defaults]);
  const open = openingOf(collection);
  if (!expression.key) {
    return listAt(
      results.map(([, item]) => item),
      at,
      open,
    );
  }
  return mappingAt(expression.groups ? grouped(results as Entry[]) : (results as Entry[]), at, open);
}

/** The undecided items of one loop are all in or all out: otherwise each item would double the branches. */
function passes(wanted: Value, { file, line, column }: Place, { evaluation }: Scope): boolean {
  return wanted.kind === "unknown" ? evaluation.choose(`${file}:${line}:${column}`) : evaluation.isTrue(wanted);
}

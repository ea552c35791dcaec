import type { Block, Body, Expression } from "../hcl/syntax.js";
import { restingOn } from "../values/defaults.js";
import { newHole } from "../values/hole.js";
import { textAt } from "../values/text.js";
import { type Entry, entriesOf, listAt, mappingAt, member, nullAt, unknownAt, type Value } from "../values/value.js";
import { attribute } from "./blocks.js";
import { evaluate } from "./evaluate.js";
import type { Scope } from "./scope.js";

/** A root module's `.tfvars` files. */
export interface ValueFiles {
  /** Those that Terraform always loads, the one that wins first. */
  automatic: Body[];
  /** The others, such as `prod.tfvars`. Any one of them may be named on the command line, so each is an environment. */
  named: Map<string, Body>;
}

/** The value that the `.tfvars` files give a variable. `hasDefault` tells whether a run could do without them. */
export function valueInFiles(
  name: string,
  files: ValueFiles,
  hasDefault: (name: string) => boolean,
  scope: Scope,
): Value | undefined {
  const setting = (bodies: Body[], variable: string): Body | undefined =>
    bodies.find(({ attributes }) => attributes.has(variable));
  const chosen: Body[] = [];
  if (setting([...files.named.values()], name)) {
    const isOptional = (variable: string): boolean =>
      hasDefault(variable) || setting(files.automatic, variable) !== undefined;
    const isOneNeeded = [...files.named.values()].some(({ attributes }) => ![...attributes.keys()].every(isOptional));
    const isChosen = ([path]: [string, Body], place: number): boolean =>
      (isOneNeeded && place === files.named.size - 1) || scope.evaluation.choose(`-var-file=${path}`);
    const [, body] = [...files.named].find(isChosen) ?? [];
    if (body) chosen.push(body);
  }
  const body = setting([...chosen, ...files.automatic], name);
  return body && attribute(body, name, scope);
}

/** A variable's value: the one given, else its default, else an unknown one. `address` is as in `module.team.var.name`. */
export function variableValue(variable: Block, given: Value | undefined, address: string, scope: Scope): Value {
  const body = variable.body();
  const nullable = attribute(body, "nullable", scope);
  const isGiven = given && (given.kind !== "null" || !nullable || scope.evaluation.isTrue(nullable));
  const value = isGiven ? given : attribute(body, "default", scope);
  if (!value) return unknownAt(newHole(address, address, "input"), variable.at);
  scope.evaluation.handle([value], variable.at);
  return conformed(isGiven ? value : restingOn(value, [address]), body.attributes.get("type")?.(), address, scope);
}

/** Does what a type does to a value besides checking it: it marks sets, and fills in `optional` attributes. */
function conformed(value: Value, type: Expression | undefined, address: string, scope: Scope): Value {
  if (type?.kind !== "call") return value;
  const [inner, fallback] = type.args;
  if (type.name === "optional") {
    const given = value.kind === "null" && fallback ? restingOn(evaluate(fallback, scope), [address]) : value;
    return conformed(given, inner, address, scope);
  }
  const conform = (item: Value): Value => conformed(item, inner, address, scope);
  if (value.kind === "list")
    return { ...listAt(value.items.map(conform), value.at, value.open), isSet: type.name === "set" };
  if (value.kind !== "mapping") return value;
  if (inner?.kind !== "object") {
    return mappingAt(
      entriesOf(value).map(([key, item]) => [key, conform(item)]),
      value.at,
      value.open,
    );
  }
  const declared = inner.entries.flatMap(([key, attributeType]): Entry[] => {
    const name = evaluate(key, scope);
    if (name.kind !== "text" || (value.open && !value.entries.has(name.text))) return [];
    const [written = textAt(name.text, value.at)] = value.entries.get(name.text) ?? [];
    return [[written, conformed(member(value, name.text) ?? nullAt(value.at), attributeType, address, scope)]];
  });
  return mappingAt([...entriesOf(value), ...declared], value.at, value.open);
}

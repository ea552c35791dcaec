import type { Choices } from "../../shared/analyzer/check/template.js";
import type { Block } from "../hcl/syntax.js";
import { Refusal } from "../limits.js";
import { entriesOf, member, type Value } from "../values/value.js";
import type { Module } from "./module.js";

/** An argument's name, then keys and indexes. */
type Path = (string | number)[];

const META_ARGUMENTS = ["source", "version", "providers", "depends_on", "count", "for_each"];

/** Where the arguments of a call hold policies, in any branch, by what each adds to the call's address. */
export function policiesHandedTo(call: Block, caller: Module, given: Choices): Map<string, Path> {
  const names = [...call.body().attributes.keys()].filter((name) => !META_ARGUMENTS.includes(name));
  const paths = names.flatMap((name) => {
    const find = (): Path[] => caller.resources(call).items.flatMap((each) => policiesIn(each.get(name), [name]));
    try {
      return caller.scope.evaluation.branches(given, call.at, find).flatMap(({ result }) => result);
    } catch (error) {
      // Most arguments have nothing to do with access, and one that passes a limit is then no gap.
      if (error instanceof Refusal && !/polic|document/.test(name) && !caller.scope.evaluation.isSpent) return [];
      throw error;
    }
  });
  const spelled = ([name, ...steps]: Path): string => name + steps.map((step) => `[${JSON.stringify(step)}]`).join("");
  return new Map(paths.map((path) => [spelled(path), path]));
}

function policiesIn(value: Value | undefined, path: Path): Path[] {
  if (value?.kind === "text") return /^\s*\{/.test(value.text) && /"Statement"\s*:/i.test(value.text) ? [path] : [];
  if (value?.kind === "list") return value.items.flatMap((item, place) => policiesIn(item, [...path, place]));
  if (value?.kind !== "mapping") return [];
  const entries = entriesOf(value);
  if (entries.some(([key]) => key.text === "Statement")) return [path];
  return entries.flatMap(([key, inner]) => policiesIn(inner, [...path, key.text]));
}

export function valueAt(root: Value, path: Path): Value | undefined {
  return path.reduce<Value | undefined>(
    (value, step) =>
      typeof step === "string" ? member(value, step) : value?.kind === "list" ? value.items[step] : undefined,
    root,
  );
}

import type { Place, Template } from "../../shared/analyzer/check/template.js";
import { itemsOf, type Json, membersOf } from "../../shared/policy/source/json.js";
import { Refusal } from "../limits.js";
import type { Resource } from "../resource.js";
import { TemplateBuilder } from "../template-builder.js";
import { newHole } from "../values/hole.js";
import { readTree, valueOfTree } from "../values/json.js";
import { type Text, textAt } from "../values/text.js";
import { asText, type Entry, listAt, mappingAt, unknownAt, type Value } from "../values/value.js";
import { RESOURCE_TYPES } from "./resource-types.js";

/** A managed resource of a plan or state. */
interface Instance {
  type: string;
  address: string;
  at: Place;
  values?: Json;
  /** Has `true` wherever `values` lacks what only the deployment gives. */
  unknown?: Json;
}

function nodeAt(node: Json | undefined, ...path: string[]): Json | undefined {
  return path.reduce((inner, name) => inner && membersOf(inner).find(({ key }) => key.text === name)?.value, node);
}

function nodesAt(node: Json | undefined, ...path: string[]): Json[] {
  const list = nodeAt(node, ...path);
  return list?.type === "list" ? list.items : [];
}

function textOf(node: Json | undefined): string {
  return node && "text" in node && node.type !== "null" ? node.text : "";
}

/** Reads what `terraform show -json` prints, or a `.tfstate` file. Nothing for JSON of another kind. */
export function readPlan(source: Text): Template | undefined {
  const root = parse(source);
  const instances = instancesIn(root);
  if (!instances) return undefined;
  const builder = new TemplateBuilder(source.at.file);
  const known = instances.filter(({ type }) => RESOURCE_TYPES.has(type));
  const addresses = new Set(known.map(({ address }) => address));
  const configuration = nodeAt(root, "configuration", "root_module");
  for (const instance of known) {
    builder.add(resourceOf(instance, source, configuration, addresses), RESOURCE_TYPES.get(instance.type) ?? {});
  }
  return builder.template;
}

function parse(source: Text): Json {
  try {
    return readTree(source).root;
  } catch (error) {
    // The parser's message quotes the text, which may be a secret.
    throw error instanceof Refusal
      ? new Refusal("this plan or state is not valid JSON, or nests too deep", error.at)
      : error;
  }
}

function instancesIn(root: Json): Instance[] | undefined {
  const format = nodeAt(root, "format_version");
  if (!format) return nodeAt(root, "terraform_version") && nodeAt(root, "lineage") ? storedInstances(root) : undefined;
  const parts = ["resource_changes", "planned_values", "values", "terraform_version"];
  if (!parts.some((part) => nodeAt(root, part))) return undefined;
  if (!/^[01]\./.test(textOf(format))) throw new Refusal("only format_version 0 and 1 are known", format.at as Place);
  if (textOf(nodeAt(root, "errored")) === "true")
    throw new Refusal("this plan failed, so it lacks resources", root.at as Place);

  const changes = nodesAt(root, "resource_changes").filter((change) => !nodeAt(change, "deposed"));
  const changed = new Set(changes.map((change) => textOf(nodeAt(change, "address"))));
  const listed = resourcesUnder(nodeAt(root, "planned_values", "root_module") ?? nodeAt(root, "values", "root_module"));
  return [
    ...changes.flatMap((change) =>
      instanceOf(change, nodeAt(change, "change", "after"), nodeAt(change, "change", "after_unknown")),
    ),
    ...listed
      .filter((each) => !changed.has(textOf(nodeAt(each, "address"))))
      .flatMap((each) => instanceOf(each, nodeAt(each, "values"))),
  ];
}

function resourcesUnder(module: Json | undefined): Json[] {
  return [...nodesAt(module, "resources"), ...nodesAt(module, "child_modules").flatMap(resourcesUnder)];
}

/** None for a data source, or for what the plan destroys. */
function instanceOf(
  node: Json,
  values: Json | undefined,
  unknown?: Json,
  address = textOf(nodeAt(node, "address")),
): Instance[] {
  if (textOf(nodeAt(node, "mode")) === "data" || values?.type !== "object") return [];
  return [
    {
      type: textOf(nodeAt(node, "type")),
      address,
      at: (nodeAt(node, "address") ?? values).at as Place,
      values,
      unknown,
    },
  ];
}

function storedInstances(state: Json): Instance[] {
  const version = nodeAt(state, "version");
  if (textOf(version) !== "4")
    throw new Refusal("only version 4 of a state file is known", (version ?? state).at as Place);
  return nodesAt(state, "resources").flatMap((resource) => {
    const name = ["module", "type", "name"].flatMap((part) => textOf(nodeAt(resource, part)) || []).join(".");
    return nodesAt(resource, "instances").flatMap((instance) => {
      const key = nodeAt(instance, "index_key");
      const index = !key ? "" : `[${key.type === "string" ? JSON.stringify(key.text) : textOf(key)}]`;
      return instanceOf(resource, nodeAt(instance, "attributes"), undefined, name + index);
    });
  });
}

const STEP = /[^.[\]]+(?:\[(?:"(?:[^"\\]|\\.)*"|\d+)\])?/g;
const withoutIndex = (step: string): string => step.replace(/\[.*/s, "");

/** A module's part of `configuration`, by the names of the calls that lead to it. */
function moduleAt(root: Json | undefined, calls: string[]): Json | undefined {
  return calls.reduce((module, call) => nodeAt(module, "module_calls", withoutIndex(call), "module"), root);
}

function resourceOf(
  instance: Instance,
  source: Text,
  configuration: Json | undefined,
  addresses: Set<string>,
): Resource {
  const { address, values, unknown } = instance;
  const steps = address.match(STEP) ?? [];
  const calls = steps.slice(0, -2).filter((_, place) => place % 2 === 1);
  const [type = "", name = ""] = steps.slice(-2);
  const declared = nodesAt(moduleAt(configuration, calls), "resources");
  const expressions = nodeAt(
    declared.find((each) => textOf(nodeAt(each, "address")) === `${type}.${withoutIndex(name)}`),
    "expressions",
  );

  /** The resources that an expression refers to, through module variables and outputs. */
  function referredBy(expression: Json | undefined, within: string[], hops = 0): string[] {
    const references = hops > 16 ? [] : nodesAt(expression, "references").map((each) => textOf(each).match(STEP) ?? []);
    // Each reference is followed by its own prefixes, so the first is the whole.
    const [kind = "", label = "", output = ""] =
      references.find(([first]) => !/^(each|count|local|path)$/.test(first ?? "")) ?? [];
    if (kind === "var" && within.length > 0) {
      const call = nodeAt(
        moduleAt(configuration, within.slice(0, -1)),
        "module_calls",
        withoutIndex(within.at(-1) ?? ""),
      );
      return referredBy(nodeAt(call, "expressions", withoutIndex(label)), within.slice(0, -1), hops + 1);
    }
    if (kind === "module") {
      return referredBy(
        nodeAt(moduleAt(configuration, [...within, label]), "outputs", withoutIndex(output), "expression"),
        [...within, label],
        hops + 1,
      );
    }
    const target = [...within.flatMap((call) => ["module", call]), kind, label].join(".");
    return [target, target + name.slice(withoutIndex(name).length), `${target}[0]`].filter((each) =>
      addresses.has(each),
    );
  }

  const get = (attribute: string): Value | undefined => {
    const value = merged(
      nodeAt(values, attribute),
      nodeAt(unknown, attribute),
      `${address}.${attribute}`,
      instance.at,
      source,
    );
    const [resource] =
      value?.kind === "unknown" && /_name$|^bucket$/.test(attribute)
        ? referredBy(nodeAt(expressions, attribute), calls)
        : [];
    return value && resource ? { ...asText(value), resource } : value;
  };
  const written = expressions && new Set(membersOf(expressions).map(({ key }) => key.text));
  return { kind: "lazy", address, at: instance.at, get, written };
}

/** A planned value, with a hole wherever `unknown` says so. */
function merged(
  known: Json | undefined,
  unknown: Json | undefined,
  path: string,
  near: Place,
  source: Text,
): Value | undefined {
  if (textOf(unknown) === "true") return unknownAt(newHole(path, path, "deployment"), near);
  if (!known || !unknown || "text" in known) return known && valueOfTree(known, source);
  const place = known.at as Place;
  if (known.type === "list") {
    const items = known.items.flatMap(
      (item, index) => merged(item, itemsOf(unknown)[index], `${path}[${index}]`, place, source) ?? [],
    );
    return listAt(items, place);
  }
  const entries = [...known.members, ...membersOf(unknown)].flatMap(({ key: { text } }): Entry[] => {
    const value = merged(nodeAt(known, text), nodeAt(unknown, text), `${path}.${text}`, place, source);
    return value ? [[textAt(text, place), value]] : [];
  });
  return mappingAt(entries, place);
}

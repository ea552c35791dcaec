import type { Place } from "../../shared/analyzer/check/template.js";
import { cached } from "../../shared/collections/cached.js";
import { whyMisleading } from "../look-alikes.js";
import { laterHole, nameOf, type Resource, type ResourceType, ramArn } from "../resource.js";
import { Unusable } from "../terraform/functions/arguments.js";
import { notEvaluated } from "../terraform/functions/call.js";
import { index } from "../terraform/operators.js";
import { restingOn } from "../values/defaults.js";
import type { Evaluation } from "../values/evaluation.js";
import { CALLER_ACCOUNT, type Hole, newHole } from "../values/hole.js";
import { decodeJson } from "../values/json.js";
import { split, textAt } from "../values/text.js";
import {
  asText,
  type Entry,
  entriesOf,
  faultAt,
  itemsOf,
  listAt,
  mappingAt,
  member,
  nullAt,
  unknownAt,
  type Value,
} from "../values/value.js";
import { ROS_FUNCTIONS, type StackScope } from "./functions.js";
import { RESOURCE_TYPES } from "./resource-types.js";

/** Where a template that another one holds as its `TemplateBody` gets its parameters. */
export interface Nesting {
  prefix: string;
  given(parameter: string): Value | undefined;
}

export function isCall(value: Value): boolean {
  const [name = ""] = value.kind === "mapping" && value.entries.size === 1 ? value.entries.keys() : [];
  return /^(Ref$|Fn::)/.test(name);
}

/** The names of one ROS template, worked out when they are asked for. */
export class Stack implements StackScope {
  readonly #cells = new Map<string, () => Value>();
  readonly #prefix: string;

  constructor(
    readonly template: Value,
    readonly evaluation: Evaluation,
    readonly nesting?: Nesting,
  ) {
    this.#prefix = nesting?.prefix ?? "";
  }

  section(name: string): Value {
    return member(this.template, name) ?? mappingAt([], this.template.at);
  }

  /** Applies the functions in a value. What comes out as `ALIYUN::NoValue` is left out. */
  evaluate(value: Value): Value {
    const { at } = value;
    return this.evaluation.step(at, () => {
      if (value.kind === "list") {
        const items = value.items.map((item) => this.evaluate(item));
        return listAt(
          items.filter((item, place) => item.kind !== "null" || value.items[place]?.kind === "null"),
          at,
        );
      }
      if (value.kind !== "mapping") return value;
      if (isCall(value)) return this.#call(...(entriesOf(value)[0] as Entry));
      const entries = entriesOf(value).map(([key, inner]): Entry => [key, this.evaluate(inner)]);
      return mappingAt(
        entries.filter(([, inner]) => inner.kind !== "null"),
        at,
      );
    });
  }

  #call({ text: name, at }: Entry[0], argument: Value): Value {
    const compute = ROS_FUNCTIONS.get(name);
    try {
      if (compute) return compute(argument, { at, label: name, stack: this });
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
    }
    return notEvaluated(name, itemsOf(this.evaluate(argument)), { at, label: name }, compute !== undefined);
  }

  /** A condition, by its name or written out. */
  condition(value: Value): Value {
    const name = member(value.kind === "mapping" ? value : undefined, "Condition") ?? value;
    const declared = name.kind === "text" && member(this.section("Conditions"), name.text);
    if (name.kind !== "text") return this.evaluate(value);
    if (!declared) return this.#unknown(name.text, "undeclared", name.at);
    return this.#named(`condition ${name.text}`, name.at, () => this.condition(declared));
  }

  reference(name: string, at: Place): Value {
    if (name === "ALIYUN::NoValue") return nullAt(at);
    if (name === "ALIYUN::TenantId" || name === "ALIYUN::AccountId") return unknownAt(CALLER_ACCOUNT, at);
    const parameter = member(this.section("Parameters"), name);
    const local = member(member(this.section("Locals"), name), "Value");
    if (parameter)
      return placed(
        this.#named(name, at, () => this.#parameter(name, parameter)),
        at,
      );
    if (local) return this.#named(name, at, () => this.evaluate(local));
    const resource = this.resource(name);
    if (resource?.type?.name) return placed(nameOf(resource, resource.type), at);
    return this.#unknown(name, resource || name.startsWith("ALIYUN::") ? "deployment" : "undeclared", at);
  }

  attribute(name: string, attribute: string, at: Place): Value {
    const resource = this.resource(name);
    if (!resource) return this.#unknown(`${name}.${attribute}`, "undeclared", at);
    const { type, typeName } = resource;
    if (attribute === "Arn" && type?.declares === "role") return ramArn("role", nameOf(resource, type), at);
    if (attribute === "Arn" && typeName === "ALIYUN::RAM::SAMLProvider") {
      return ramArn("saml-provider", nameOf(resource, { name: ["SAMLProviderName"] }), at);
    }
    if (type?.name && [...type.name, "Name", "AccessConfigurationId"].includes(attribute))
      return placed(nameOf(resource, type), at);
    const set = attribute.endsWith("Name") ? member(resource, attribute) : undefined;
    return set ?? unknownAt(laterHole(resource, attribute === "UserId" ? "id" : attribute), at);
  }

  resource(name: string): (Resource & { typeName: string; type?: ResourceType }) | undefined {
    const resources = this.section("Resources");
    const [key, declared] = (resources.kind === "mapping" && resources.entries.get(name)) || [];
    if (!key || !declared) return undefined;
    const typeName = asText(member(declared, "Type") ?? textAt("", key.at)).text;
    const properties = member(declared, "Properties");
    const get = (property: string): Value | undefined => {
      const all =
        properties && isCall(properties)
          ? this.#named(`properties of ${name}`, key.at, () => this.evaluate(properties))
          : properties;
      const written = member(all, property);
      return written && this.#named(`${name}.${property}`, key.at, () => this.evaluate(written));
    };
    return {
      kind: "lazy",
      address: this.#prefix + name,
      at: key.at,
      get,
      typeName,
      type: RESOURCE_TYPES.get(typeName),
    };
  }

  #parameter(name: string, declared: Value): Value {
    const given = this.nesting?.given(name);
    const fallback = member(declared, "Default");
    const value = given ?? (fallback && restingOn(fallback, [this.#prefix + name]));
    const unknown = this.#unknown(name, "input", declared.at);
    const allowed = member(declared, "AllowedValues");
    // Where the caller has only a few values to choose from, each of them is a branch.
    if (!value)
      return allowed?.kind === "list" && allowed.items.length <= MAX_CHOICES
        ? this.#anyOf(allowed.items, unknown)
        : unknown;
    if (value.kind !== "text") return value;
    const type = asText(member(declared, "Type") ?? textAt("", value.at)).text;
    if (type === "CommaDelimitedList") return listAt(value.text === "" ? [] : split(value, ","), value.at);
    return type === "Json" && /^\s*[[{]/.test(value.text) ? decodeJson(value) : value;
  }

  #anyOf(choices: Value[], unknown: Value): Value {
    const { at } = unknown;
    return index(
      mappingAt(
        choices.map((choice) => [asText(choice), choice]),
        at,
      ),
      unknown,
      { at, label: "AllowedValues" },
      this.evaluation,
    );
  }

  #unknown(name: string, cause: Hole["cause"], at: Place): Value {
    const reason = cause === "input" ? undefined : whyMisleading(name);
    return reason ? faultAt(reason, at, name) : unknownAt(newHole(this.#prefix + name, name, cause), at);
  }

  #named(name: string, at: Place, compute: () => Value): Value {
    const circular = (): Value => faultAt(`${name} depends on itself`, at, name);
    return cached(this.#cells, name, () => this.evaluation.remembered(compute, circular))();
  }
}

const MAX_CHOICES = 4;

/** An unknown value is shown where it is used. */
function placed(value: Value, at: Place): Value {
  return value.kind === "unknown" ? { ...value, at } : value;
}

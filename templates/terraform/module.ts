import { posix } from "node:path";
import type { Place } from "../../shared/analyzer/check/template.js";
import { cached } from "../../shared/collections/cached.js";
import type { Block } from "../hcl/syntax.js";
import { LIMITS, Refusal } from "../limits.js";
import { whyMisleading } from "../look-alikes.js";
import type { Resource } from "../resource.js";
import type { TemplateBuilder } from "../template-builder.js";
import { newHole } from "../values/hole.js";
import { textAt } from "../values/text.js";
import { faultAt, type Lazy, unknownAt, type Value } from "../values/value.js";
import { attribute, blockValue, collected, type Instance, type Instances, instancesOf } from "./blocks.js";
import { evaluate } from "./evaluate.js";
import type { ModuleSource } from "./module-source.js";
import { referenceTo } from "./references.js";
import type { Scope } from "./scope.js";
import { type ValueFiles, valueInFiles, variableValue } from "./variables.js";

/** What the modules under one root share. */
export interface Root extends Pick<Scope, "disk" | "template"> {
  builder: TemplateBuilder;
  valueFiles(): ValueFiles;
  /** The module in a folder, if that is among the paths being checked. */
  sourceAt(folder: string): ModuleSource | undefined;
  /** The addresses of the blocks that something has referred to. */
  referenced: Set<string>;
}

interface ModuleCall {
  block: Block;
  scope: Scope;
  /** `module.team["a"].` */
  prefix: string;
  /** The module's folder, from the root's. */
  path: string;
  depth: number;
}

/** What `count` or `for_each` made of a block. */
export interface Expansion<Item> {
  instances: Instances;
  items: Item[];
}

export function isLocal(source: string): boolean {
  return /^\.\.?([/\\]|$)/.test(source);
}

/** One instance of a module, which works out what its names stand for when they are asked for. */
export class Module {
  readonly scope: Scope;
  readonly prefix: string;
  readonly #cells = new Map<string | Block, () => unknown>();

  constructor(
    readonly source: ModuleSource,
    readonly root: Root,
    readonly call?: ModuleCall,
  ) {
    const { builder, disk, template } = root;
    this.prefix = call?.prefix ?? "";
    this.scope = { evaluation: builder.evaluation, disk, template, lookup: (name, at) => this.#lookup(name, at) };
  }

  /** `module.team.alicloud_ram_user.dev`, without the index. */
  addressOf(block: Block): string {
    return this.prefix + [...(block.type === "resource" ? [] : [block.type]), ...block.labels].join(".");
  }

  resources(block: Block): Expansion<Resource> {
    return this.#expand(block, (instance, address) => ({
      ...blockValue(block, instance.scope, address),
      ...(block.type === "data" && { written: new Set(block.body().attributes.keys()) }),
    }));
  }

  /** A call's `source`, as it was written. */
  sourceOf(call: Block): string {
    const source = call.body().attributes.get("source")?.();
    const [part] = source?.kind === "template" ? source.parts : [source];
    return part?.kind === "literal" && part.value.kind === "text" ? part.value.text : "";
  }

  calledBy(call: Block): ModuleSource | undefined {
    const source = this.sourceOf(call).replaceAll("\\", "/");
    return isLocal(source) ? this.root.sourceAt(posix.join(this.source.folder.path, source)) : undefined;
  }

  modules(block: Block, source: ModuleSource): Expansion<Module> {
    const depth = (this.call?.depth ?? 0) + 1;
    if (depth > LIMITS.moduleDepth)
      throw new Refusal(`modules nest deeper than the limit of ${LIMITS.moduleDepth}`, block.at);
    const path = posix.join(this.call?.path ?? ".", this.sourceOf(block));
    return this.#expand(
      block,
      ({ scope }, address) => new Module(source, this.root, { block, scope, prefix: `${address}.`, path, depth }),
    );
  }

  #expand<Item>(block: Block, make: (instance: Instance, address: string) => Item): Expansion<Item> {
    const expand = (): Expansion<Item> => {
      const instances = instancesOf(block, this.scope);
      const addressOf = ({ index }: Instance): string => this.addressOf(block) + this.root.builder.spelled(index);
      return { instances, items: instances.all.map((instance) => make(instance, addressOf(instance))) };
    };
    return this.#remembered(block, expand, () => {
      throw new Refusal(`the count or for_each of ${this.addressOf(block)} depends on itself`, block.at);
    });
  }

  #remembered<Result>(key: string | Block, compute: () => Result, circular: () => Result): Result {
    return cached(this.#cells, key, () => this.scope.evaluation.remembered(compute, circular))() as Result;
  }

  /** A value that is worked out once, and must not need itself. */
  #named(name: string, at: Place, compute: () => Value): Value {
    return this.#remembered(name, compute, () => faultAt(`${name} depends on itself`, at, name));
  }

  #lookup(name: string, at: Place): Value {
    const undeclared = (path: string): Value => {
      const reason = whyMisleading(path);
      return reason ? faultAt(reason, at, path) : unknownAt(newHole(this.prefix + path, path, "undeclared"), at);
    };
    const namespace = (address: string, get: (inner: string) => Value | undefined): Lazy => ({
      kind: "lazy",
      at,
      address,
      get: (inner) => get(inner) ?? undeclared(`${address}.${inner}`),
    });
    switch (name) {
      case "var":
        return namespace(name, (variable) => this.#variable(variable));
      case "local":
        return namespace(name, (local) => {
          const expression = this.source.locals.get(local)?.();
          return expression && this.#named(`local.${local}`, expression.at, () => evaluate(expression, this.scope));
        });
      case "path":
        return namespace(name, (which) => textAt(which === "module" ? (this.call?.path ?? ".") : ".", at));
      case "terraform":
        return unknownAt(newHole(name, name, "deployment"), at);
      case "module":
        return namespace(name, (call) => this.#moduleReference(call));
      case "data":
        return namespace(name, (type) =>
          namespace(`data.${type}`, (label) => this.#resourceReference("data", type, label)),
        );
      default:
        return namespace(name, (label) => this.#resourceReference("resource", name, label));
    }
  }

  #variable(name: string): Value | undefined {
    const block = this.source.block("variable", name);
    if (!block) return undefined;
    const hasDefault = (variable: string): boolean =>
      this.source.block("variable", variable)?.body().attributes.has("default") ?? true;
    return this.#named(`var.${name}`, block.at, () => {
      const given = this.call
        ? attribute(this.call.block.body(), name, this.call.scope)
        : valueInFiles(name, this.root.valueFiles(), hasDefault, this.scope);
      return variableValue(block, given, `${this.prefix}var.${name}`, this.scope);
    });
  }

  #resourceReference(mode: "resource" | "data", type: string, label: string): Value | undefined {
    const block = this.source.block(mode, type, label);
    if (!block) return undefined;
    this.root.referenced.add(this.addressOf(block));
    return this.#named(this.addressOf(block), block.at, () => {
      const { instances, items } = this.resources(block);
      const typeName = mode === "data" ? `data.${type}` : type;
      return collected(
        instances,
        items.map((resource) => referenceTo(resource, typeName, this.scope)),
        block,
      );
    });
  }

  #moduleReference(name: string): Value | undefined {
    const block = this.source.block("module", name);
    if (!block) return undefined;
    const source = this.calledBy(block);
    if (!source) return unknownAt(newHole(this.addressOf(block), `module.${name}`, "deployment"), block.at);
    return this.#named(this.addressOf(block), block.at, () => {
      const { instances, items } = this.modules(block, source);
      const outputs = items.map(
        (module): Lazy => ({
          kind: "lazy",
          at: block.at,
          address: module.prefix,
          get: (output) => module.#output(output),
        }),
      );
      return collected(instances, outputs, block);
    });
  }

  #output(name: string): Value | undefined {
    const block = this.source.block("output", name);
    const value = block?.body().attributes.get("value");
    return block && value && this.#named(`output.${name}`, block.at, () => evaluate(value(), this.scope));
  }
}

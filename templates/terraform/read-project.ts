import type { Choices, Template } from "../../shared/analyzer/check/template.js";
import { cached } from "../../shared/collections/cached.js";
import { withHclParser } from "../hcl/parser.js";
import { type Block, type HclParser, once } from "../hcl/syntax.js";
import { Refusal } from "../limits.js";
import type { Resource, ResourceType } from "../resource.js";
import { ALWAYS, TemplateBuilder } from "../template-builder.js";
import { itemsOf, member } from "../values/value.js";
import { blockValue, type Instances } from "./blocks.js";
import { policiesHandedTo, valueAt } from "./handed-policies.js";
import { type LooseValues, looseValues } from "./loose-values.js";
import { type Expansion, isLocal, Module, type Root } from "./module.js";
import { type ModuleSource, readModuleSource } from "./module-source.js";
import { documentOfStatements } from "./policy-document.js";
import { type Folder, foldersCalledBy, foldersThatMatter, type Project } from "./project.js";
import { POLICY_DOCUMENT } from "./references.js";
import { RESOURCE_TYPES, SESSION } from "./resource-types.js";

/** Setting up an instance of a module costs about this many steps, and one for each of its blocks. */
const MODULE_STEPS = 200;
const ACCESS_MODULE = /(^|[^a-z])(ram|sso|roles?|polic(y|ies))([^a-z]|$)/i;

/** One template for each root module: a folder that no other of the project calls. */
export function readProject(project: Project): Promise<Template[]> {
  return withHclParser((parser) => {
    const wanted = foldersThatMatter(project);
    const called = new Set([...wanted].flatMap((folder) => foldersCalledBy(folder, project)));
    const sources = new Map<Folder, ModuleSource>();
    const sourceOf = (folder: Folder): ModuleSource => cached(sources, folder, () => readModuleSource(folder, parser));
    const loose = looseValues(
      project,
      [...wanted].filter((folder) => !called.has(folder)),
      wanted,
      sourceOf,
    );
    const walked = new Set<Folder>();
    const templates: Template[] = [];
    // A folder that seemed to be called may not be: the call was a comment, or part of a circle.
    for (const folder of [...wanted].sort((a, b) => Number(called.has(a)) - Number(called.has(b)))) {
      if (walked.has(folder)) continue;
      const values = loose.filter(({ roots }) => roots.includes(folder));
      templates.push(new Walk(project, parser, sourceOf, wanted, walked).read(folder, values));
    }
    return templates;
  });
}

/** Goes through the resources of one root module and of the modules under it. */
class Walk {
  readonly #used = new Set<ModuleSource>();
  /** Left for last, when it is known which documents no resource has taken. */
  readonly #documents: (() => void)[] = [];

  constructor(
    readonly project: Project,
    readonly parser: HclParser,
    readonly sourceOf: (folder: Folder) => ModuleSource,
    readonly wanted: Set<Folder>,
    readonly walked: Set<Folder>,
  ) {}

  read(folder: Folder, loose: LooseValues[]): Template {
    const builder = new TemplateBuilder(folder.path);
    const sourceAt = (path: string): ModuleSource | undefined => {
      const found = this.project.folderAt(path);
      return found && this.#source(found);
    };
    const root: Root = {
      builder,
      sourceAt,
      valueFiles: once(() => {
        const { automatic, named } = this.#source(folder).valueFiles();
        const others = loose.flatMap(({ path, body }) => (body ? [[path, body] as const] : []));
        return { automatic, named: new Map([...named, ...others]) };
      }),
      disk: this.project.diskAt(folder),
      template: this.parser.template,
      referenced: new Set(),
    };
    this.#module(new Module(this.#source(folder), root), ALWAYS, () => true);
    for (const read of this.#documents) read();
    builder.template.faults.push(...[...this.#used, ...loose].flatMap(({ faults }) => faults));
    return builder.template;
  }

  #source(folder: Folder): ModuleSource {
    const source = this.sourceOf(folder);
    this.#used.add(source);
    return source;
  }

  #module(module: Module, given: Choices, isCreated: () => boolean): void {
    const { builder, referenced } = module.root;
    this.walked.add(module.source.folder);
    for (const block of module.source.blocks) {
      const where = { address: module.addressOf(block), at: block.at };
      const readAs = (type: ResourceType): void =>
        builder.guarded(where, type, () =>
          eachInstance(
            module,
            block,
            given,
            () => module.resources(block),
            (resource, when, exists) => builder.add(resource, type, when, () => isCreated() && exists()),
          ),
        );
      const type = block.type === "resource" && RESOURCE_TYPES.get(block.labels[0] ?? "");
      if (type) readAs(type);
      if (block.type === "module") builder.guarded(where, {}, () => this.#call(module, block, given, isCreated));
      if (block.type === "provider" && block.labels[0] === "alicloud")
        builder.guarded(where, {}, () => readSessions(module, block, given));
      if (`${block.type}.${block.labels[0]}` === POLICY_DOCUMENT) {
        this.#documents.push(() => referenced.has(where.address) || readAs(LOOSE_DOCUMENT));
      }
    }
  }

  #call(caller: Module, block: Block, given: Choices, isCreated: () => boolean): void {
    const path = caller.sourceOf(block);
    if (!isLocal(path)) {
      readRemoteCall(caller, block, given);
      return;
    }
    const source = caller.calledBy(block);
    if (!source) throw new Refusal(`${path} is not among the paths being checked`, block.at);
    if (!this.wanted.has(source.folder)) return;
    const expand = (): Expansion<Module> => {
      const expansion = caller.modules(block, source);
      caller.scope.evaluation.spend(expansion.items.length * (MODULE_STEPS + source.blocks.length), block.at);
      return expansion;
    };
    eachInstance(caller, block, given, expand, (module, when, exists) =>
      this.#module(module, when, () => isCreated() && exists()),
    );
  }
}

/** Visits the instances of a block in every branch of its `count` or `for_each`. */
function eachInstance<Item>(
  module: Module,
  block: Block,
  given: Choices,
  expand: () => Expansion<Item>,
  visit: (item: Item, when: Choices, exists: () => boolean) => void,
): void {
  const branches = module.scope.evaluation.branches(given, block.at, expand);
  const populated = branches.filter(({ result }) => !result.instances.areNone);
  for (const { when, result } of populated.length > 0 ? populated : branches.slice(0, 1)) {
    for (const item of result.items) visit(item, when, () => exists(result.instances, module));
  }
}

/**
 * An attachment whose count is zero or unknown is an undecided condition: what it grants is checked, and what it denies
 * is no guard. Only one that a module's caller has turned off for good is left out.
 */
function exists({ areNone, open, label, defaults }: Instances, module: Module): boolean {
  if (!areNone && !open) return true;
  const isFinal = areNone && module.call && defaults.every((variable) => variable.startsWith("module."));
  return !isFinal && module.scope.evaluation.choose(`any of ${open?.token ?? module.prefix + label}`);
}

/** A document that no resource here takes. Its statements tell its kind. */
const LOOSE_DOCUMENT: ResourceType = {
  declares: "policy",
  document: { kind: "identity", attributes: [], otherwise: documentOfStatements, isLoose: true },
};

const HANDED_DOCUMENT: ResourceType = {
  declares: "policy",
  document: { kind: "identity", attributes: ["document"], isLoose: true },
};

/** A module from elsewhere is not downloaded. A policy that is handed to it is read, and one about access is named. */
function readRemoteCall(caller: Module, block: Block, given: Choices): void {
  const { builder } = caller.root;
  const address = caller.addressOf(block);
  const handed = policiesHandedTo(block, caller, given);
  for (const [name, path] of handed) {
    eachInstance(
      caller,
      block,
      given,
      () => caller.resources(block),
      (call, when) =>
        builder.add(
          { ...call, address: `${call.address}.${name}`, get: () => valueAt(call, path) },
          HANDED_DOCUMENT,
          when,
        ),
    );
  }
  if (handed.size === 0 && ACCESS_MODULE.test(caller.sourceOf(block))) {
    const document = { kind: "other", state: "input" } as const;
    builder.template.declarations.push({ kind: "other", address, at: block.at, name: address, when: given, document });
  }
}

function readSessions(module: Module, provider: Block, given: Choices): void {
  const address = module.addressOf(provider);
  for (const name of ["assume_role", "assume_role_with_oidc"]) {
    const get: Resource["get"] = (attribute) =>
      member(itemsOf(blockValue(provider, module.scope, address).get(name))[0], attribute);
    module.root.builder.add({ kind: "lazy", address: `${address}.${name}`, at: provider.at, get }, SESSION, given);
  }
}

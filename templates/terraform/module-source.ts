import type { Fault } from "../../shared/analyzer/check/template.js";
import { faultOf } from "../document.js";
import { readJsonFile } from "../hcl/json-syntax.js";
import { type Block, type Body, type HclParser, once } from "../hcl/syntax.js";
import { VALUE_FILE } from "../recognize.js";
import { PastedCharacter } from "../values/pasted.js";
import type { Folder, SourceFile } from "./project.js";
import type { ValueFiles } from "./variables.js";

/** The parsed files of one folder. */
export interface ModuleSource {
  folder: Folder;
  blocks: Block[];
  block(type: string, ...labels: string[]): Block | undefined;
  locals: Body["attributes"];
  valueFiles(): ValueFiles;
  /** Grows when the value files are read. */
  faults: Fault[];
}

const OVERRIDE_FILE = /(^|_)override\.tf(\.json)?$/;
/** Terraform lets these repeat. */
const UNNAMED = ["provider", "locals"];

export function readModuleSource(folder: Folder, parser: HclParser): ModuleSource {
  const faults: Fault[] = [];
  const attempt = <Result>(file: SourceFile, read: () => Result): Result | undefined => {
    try {
      return read();
    } catch (error) {
      const fault = faultOf(error);
      if (error instanceof PastedCharacter) faults.push(fault);
      // A parser's message may quote the file, and value files hold secrets.
      else if (VALUE_FILE.test(file.name)) faults.push({ at: fault.at, reason: "this file of values cannot be read" });
      else if (file.mayMatter || file.declaresValues) faults.push(fault);
      return undefined;
    }
  };
  const parse = (file: SourceFile): Body | undefined =>
    attempt(file, () =>
      /\.json$/i.test(file.name)
        ? readJsonFile(file.text(), parser, VALUE_FILE.test(file.name))
        : parser.file(file.text()),
    );

  const blocks = new Map<string, Block>();
  const locals: Body["attributes"] = new Map();
  const code = folder.files.filter(({ name }) => !VALUE_FILE.test(name));
  const isOverride = ({ name }: SourceFile): boolean => OVERRIDE_FILE.test(name);
  for (const file of code.toSorted((a, b) => Number(isOverride(a)) - Number(isOverride(b)))) {
    for (const block of parse(file)?.blocks ?? []) {
      if (block.type === "locals")
        for (const local of attempt(file, block.body)?.attributes ?? []) locals.set(...local);
      const key = [block.type, ...block.labels, ...(UNNAMED.includes(block.type) ? [blocks.size] : [])].join("\n");
      const earlier = blocks.get(key);
      if (!earlier) blocks.set(key, block);
      else if (isOverride(file)) blocks.set(key, overridden(earlier, block));
      // Terraform refuses a second block of the same name. It is read all the same, and references mean the first.
      else blocks.set(`${key}\n${blocks.size}`, block);
    }
  }

  const valueFiles = once((): ValueFiles => {
    const found: ValueFiles = { automatic: [], named: new Map() };
    const isMain = ({ name }: SourceFile): boolean => /^terraform\.tfvars(\.json)?$/.test(name);
    const files = folder.files.filter(({ name }) => VALUE_FILE.test(name));
    for (const file of files.toSorted((a, b) => Number(isMain(b)) - Number(isMain(a)))) {
      const body = parse(file);
      if (body && (isMain(file) || /\.auto\.tfvars(\.json)?$/.test(file.name))) found.automatic.unshift(body);
      else if (body) found.named.set(file.name, body);
    }
    return found;
  });
  return {
    folder,
    blocks: [...blocks.values()],
    block: (...key) => blocks.get(key.join("\n")),
    locals,
    valueFiles,
    faults,
  };
}

/** An override's attributes replace those of the same name, and its nested blocks all those of their type. */
function overridden(original: Block, override: Block): Block {
  const typeOf = ({ type, labels }: Block): string | undefined => (type === "dynamic" ? labels[0] : type);
  const body = once((): Body => {
    const [old, added] = [original.body(), override.body()];
    const replaced = new Set(added.blocks.map(typeOf));
    return {
      attributes: new Map([...old.attributes, ...added.attributes]),
      blocks: [...old.blocks.filter((block) => !replaced.has(typeOf(block))), ...added.blocks],
    };
  });
  return { ...original, body };
}

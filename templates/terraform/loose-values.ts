import { posix } from "node:path";
import type { Fault } from "../../shared/analyzer/check/template.js";
import type { Body } from "../hcl/syntax.js";
import type { ModuleSource } from "./module-source.js";
import { type Folder, hasCode, type Project, type SourceFile } from "./project.js";

/** How far above a file of values its module is looked for. */
const MAX_LEVELS = 16;

/** A `.tfvars` file in a folder without code, such as `envs/prod.tfvars`. */
export interface LooseValues {
  path: string;
  /** Absent when it cannot be read. */
  body?: Body;
  /** The root modules of which it is an environment, or that hear of its faults. */
  roots: Folder[];
  faults: Fault[];
}

/** Each belongs to the root module above it if it sets a variable of that, else to those of which it sets the most. */
export function looseValues(
  project: Project,
  roots: Folder[],
  wanted: Set<Folder>,
  sourceOf: (folder: Folder) => ModuleSource,
): LooseValues[] {
  function place(folder: Folder, file: SourceFile, above: Folder | undefined): LooseValues {
    const path = posix.join(folder.path, file.name);
    const source = sourceOf({ ...folder, files: [file] });
    const { automatic, named } = source.valueFiles();
    const [body] = [...automatic, ...named.values()];
    const own = roots.filter((root) => root === above);
    if (!body) return { path, roots: own.length > 0 ? own : roots, faults: source.faults };

    const share = (root: Folder): number =>
      [...body.attributes.keys()].filter((name) => sourceOf(root).block("variable", name)).length;
    if (own.some(share)) return { path, body, roots: own, faults: [] };
    const most = Math.max(0, ...roots.map(share));
    if (most > 0) return { path, body, roots: roots.filter((root) => share(root) === most), faults: [] };
    const reason = "it sets no variable of a root module that is being checked";
    return { path, roots, faults: file.isNamed ? [{ at: { ...file.text().at, length: 0 }, reason }] : [] };
  }

  return project.folders
    .filter((folder) => !hasCode(folder))
    .flatMap((folder) => {
      const above = moduleAbove(folder, project);
      // Under Terraform that is skipped, values are skipped with it.
      const files = folder.files.filter(({ isNamed }) => isNamed || !above || wanted.has(above));
      return files.map((file) => place(folder, file, above));
    });
}

function moduleAbove({ path }: Folder, project: Project): Folder | undefined {
  for (let levels = 1; levels <= MAX_LEVELS; levels++) {
    const folder = project.folderAt(posix.join(path, "../".repeat(levels)));
    if (folder && hasCode(folder)) return folder;
  }
  return undefined;
}

import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { decodeBytes, NOT_TEXT } from "../pipeline/input/decode.js";
import { FileError, MAX_FILE_BYTES, PASSED_OVER_FOLDERS, tooLarge } from "../pipeline/input/local-file.js";
import { cached } from "../shared/collections/cached.js";
import { Refusal } from "./limits.js";
import { type Folder, type Project, type SourceFile, skim } from "./terraform/project.js";
import { fileText, type Text } from "./values/text.js";

export interface TerraformFile {
  path: string;
  /** It was given by name, and not only found in a folder. */
  isNamed: boolean;
}

const OUTSIDE = "it is outside the paths being checked";

/** The files that Terraform code may reach: those inside the paths being checked, wherever links lead. */
export class CheckedPaths {
  /** By the name that it was read under. */
  readonly texts = new Map<string, string>();
  /** The real paths of what `file` and its kin have read. */
  readonly included = new Set<string>();
  readonly #read = new Map<string, Text | string>();

  /** `roots` are real paths. */
  constructor(readonly roots: string[]) {}

  #holds(realPath: string): boolean {
    return this.roots.some((root) => {
      const steps = relative(root, realPath).split(sep);
      return (
        steps[0] !== ".." && !isAbsolute(steps.join(sep)) && !steps.some((step) => PASSED_OVER_FOLDERS.includes(step))
      );
    });
  }

  /** Runs `use` on a path that is inside, or says why not. Of what is outside, not even its absence is told. */
  #inside<Result>(path: string, use: (realPath: string) => Result): Result | string {
    try {
      const realPath = realpathSync(path);
      return this.#holds(realPath) ? use(realPath) : OUTSIDE;
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).code) throw error;
      const parent = dirname(path);
      const isOutside = parent === path || this.#inside(parent, () => true) === OUTSIDE;
      return isOutside ? OUTSIDE : new FileError(path, error).reason;
    }
  }

  #content(path: string): { text: string } | string {
    return this.#inside(path, (realPath) => {
      const stats = statSync(realPath);
      if (!stats.isFile()) return "it is not a plain file";
      if (stats.size > MAX_FILE_BYTES) return tooLarge(MAX_FILE_BYTES);
      const text = decodeBytes(readFileSync(realPath));
      if (text === undefined) return NOT_TEXT;
      this.texts.set(path, text);
      return { text };
    });
  }

  #include(path: string): Text | string {
    return cached(this.#read, path, () => {
      const content = this.#content(path);
      if (typeof content === "string") return content;
      this.included.add(realpathSync(path));
      return fileText(path, content.text);
    });
  }

  #list(folder: string): string[] {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (!entry.isDirectory()) return [entry.name];
      const inner = PASSED_OVER_FOLDERS.includes(entry.name) ? [] : this.#list(join(folder, entry.name));
      return inner.map((path) => `${entry.name}/${path}`);
    });
  }

  #sourceFile(path: string): SourceFile {
    const name = basename(path);
    const content = this.#content(path);
    if (typeof content !== "string") return { name, text: () => fileText(path, content.text), ...skim(content.text) };
    const text = (): Text => {
      throw new Refusal(content, { file: path, line: 1, column: 1, length: 0 });
    };
    return { name, text, mayMatter: true, calls: [], callsRemote: false };
  }

  /** Groups Terraform files by their folders. */
  project(files: TerraformFile[]): Project {
    const folders = new Map<string, Folder>();
    for (const { path, isNamed } of files) {
      const folder = cached(folders, realpathSync(dirname(path)), () => ({ path: slashed(dirname(path)), files: [] }));
      const file = this.#sourceFile(path);
      folder.files.push({ ...file, isNamed, mayMatter: file.mayMatter || isNamed });
    }
    return {
      folders: [...folders.values()],
      folderAt(path) {
        try {
          return folders.get(realpathSync(path));
        } catch {
          return undefined;
        }
      },
      diskAt: (root) => {
        const resolved = (path: string): string => slashed(isAbsolute(path) ? path : join(root.path, path));
        const lists = new Map<string, string[] | string>();
        return {
          read: (path) => this.#include(resolved(path)),
          list: (path) => cached(lists, path, () => this.#inside(resolved(path), (folder) => this.#list(folder))),
        };
      },
    };
  }
}

function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}

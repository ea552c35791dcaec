import type { Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import { place } from "../../pipeline/input/input-error.js";
import { FileError, PASSED_OVER_FOLDERS, STANDARD_INPUT } from "../../pipeline/input/local-file.js";
import type { Gap } from "../../shared/formats/report.js";
import { TERRAFORM_FILE, YAML_FILE } from "../../templates/recognize.js";

export const JSON_FILE = /\.jsonc?$/i;

export interface FoundFile {
  /** Starts with the path as it was given, since a finding's subject is made from it. */
  path: string;
  realPath: string;
  /** It was given by name, and not only found in a folder. */
  isNamed: boolean;
}

function mayHoldPolicies(path: string): boolean {
  return JSON_FILE.test(path) || YAML_FILE.test(path) || TERRAFORM_FILE.test(path);
}

/** The files that are named, and those in folders that may hold policies. One that is reached twice is listed once. */
export async function findFiles(paths: string[]): Promise<{ files: FoundFile[]; gaps: Gap[]; roots: string[] }> {
  const files: FoundFile[] = [];
  const gaps: Gap[] = [];
  const seen = new Set<string>();
  const named = new Set(await Promise.all(paths.map((path) => identify(path))));

  async function visit(path: string): Promise<void> {
    try {
      const stats = path === STANDARD_INPUT ? undefined : await stat(path);
      const realPath = await identify(path, stats);
      const isNamed = named.has(realPath);
      if (!isNamed && !stats?.isDirectory() && !(stats?.isFile() && mayHoldPolicies(path))) return;
      // A Terraform file that is linked into several folders is a part of each.
      const isPartOfFolder = stats?.isFile() && TERRAFORM_FILE.test(path);
      const identity = isPartOfFolder ? join(await realpath(dirname(path)), basename(path)) : realPath;
      if (seen.has(identity)) return;
      seen.add(identity);
      if (stats?.isDirectory()) for (const entry of await entriesOf(path)) await visit(entry);
      else files.push({ path, realPath, isNamed });
    } catch (error) {
      const { syscall } = error as NodeJS.ErrnoException;
      if (!syscall) throw error;
      if (syscall === "scandir" || JSON_FILE.test(path) || TERRAFORM_FILE.test(path)) {
        gaps.push(fileGap(path, "other", new FileError(path, error).reason));
      }
    }
  }

  for (const path of paths) await visit(path);
  return { files, gaps, roots: [...named].filter((root) => root !== STANDARD_INPUT) };
}

/** The same text for every path to one file. Fails for a path that leads nowhere. */
async function identify(path: string, stats?: Stats): Promise<string> {
  if (path === STANDARD_INPUT) return path;
  try {
    // A pipe, as from a shell's <(...), has no real path.
    return (stats ?? (await stat(path))).isFIFO() ? path : await realpath(path);
  } catch (error) {
    throw new FileError(path, error);
  }
}

async function entriesOf(folder: string): Promise<string[]> {
  const prefix = folder.endsWith("/") || folder.endsWith(sep) ? folder : `${folder}/`;
  const names = (await readdir(folder)).filter((name) => !PASSED_OVER_FOLDERS.includes(name));
  return names.sort().map((name) => (prefix === "./" ? name : prefix + name));
}

export function fileGap(path: string, cause: Gap["cause"], reason: string, at: Pick<Gap, "line" | "column"> = {}): Gap {
  return { kind: "file", subject: `policy/${path}`, cause, ...at, message: `${place(path, at)}: ${reason}` };
}

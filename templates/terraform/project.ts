import { posix } from "node:path";
import { asItLooks } from "../look-alikes.js";
import { VALUE_FILE } from "../recognize.js";
import type { Text } from "../values/text.js";
import type { Disk } from "./scope.js";

export interface SourceFile {
  /** Its name in its folder. */
  name: string;
  /** Throws a Refusal when it cannot be read. */
  text(): Text;
  /** Whether it speaks of Alibaba Cloud, was given by name, or could not be searched. */
  mayMatter: boolean;
  /** Whether it seems to declare values that the other files may use. */
  declaresValues?: boolean;
  /** The `source` of each local module that it seems to call. */
  calls: string[];
  /** Whether it seems to call a module from a registry or a repository. */
  callsRemote: boolean;
  /** It was given by name, and not only found in a folder. */
  isNamed?: boolean;
}

export interface Folder {
  path: string;
  files: SourceFile[];
}

/** The Terraform among the paths being checked, or inside one ROS template. */
export interface Project {
  folders: Folder[];
  folderAt(path: string): Folder | undefined;
  diskAt(folder: Folder): Disk;
}

/** No other cloud's policies have this version. */
const RAM_VERSION = /\bVersion\\?"?\s*[=:]\s*\\?"1\\?"/;

/** What can be told of a file without parsing it. */
export function skim(typed: string): Pick<SourceFile, "mayMatter" | "declaresValues" | "calls" | "callsRemote"> {
  const text = asItLooks(typed);
  const sources = [...text.matchAll(/\bsource"?\s*[=:]\s*"([^"\n]*)"/g)].map(([, source]) => source as string);
  const calls = sources.filter((source) => /^\.\.?(\/|$)/.test(source));
  // A provider's source has two parts, and a module's has more, or a scheme.
  const remote = /\bmodule"?\s*["{:\w]/.test(text)
    ? sources.filter((source) => /^[^.].*(:|\/.*\/)/.test(source.slice(0, 512)))
    : [];
  const mayMatter =
    text.includes("alicloud_") ||
    remote.some((source) => /alicloud|aliyun|alibaba/i.test(source)) ||
    (text.includes("Statement") && RAM_VERSION.test(text));
  const declaresValues = /\b(variable|locals|output)"?\s*["{:]/.test(text);
  return { mayMatter, declaresValues, calls, callsRemote: remote.length > 0 };
}

export function hasCode({ files }: Folder): boolean {
  return files.some(({ name }) => !VALUE_FILE.test(name));
}

export function foldersCalledBy(folder: Folder, project: Project): Folder[] {
  return folder.files
    .flatMap(({ calls }) => calls)
    .flatMap((source) => project.folderAt(posix.join(folder.path, source)) ?? []);
}

/**
 * The folders with a file that may matter, those that call one of them, and those through which they may hand a policy
 * to a remote module. No other is parsed for its own sake.
 */
export function foldersThatMatter(project: Project): Set<Folder> {
  const called = new Map(project.folders.map((folder) => [folder, foldersCalledBy(folder, project)]));
  const callers = new Map(project.folders.map((folder): [Folder, Folder[]] => [folder, []]));
  for (const [folder, modules] of called) for (const module of modules) callers.get(module)?.push(folder);
  const withCallers = (test: (file: SourceFile) => boolean): Set<Folder> => {
    const found = new Set(project.folders.filter((folder) => hasCode(folder) && folder.files.some(test)));
    for (const folder of found) for (const caller of callers.get(folder) ?? []) found.add(caller);
    return found;
  };

  const found = withCallers(({ mayMatter }) => mayMatter);
  const leadToRemote = withCallers(({ callsRemote }) => callsRemote);
  for (const folder of found)
    for (const module of called.get(folder) ?? []) if (leadToRemote.has(module)) found.add(module);
  return new Set(project.folders.filter((folder) => found.has(folder)));
}

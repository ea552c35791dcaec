import type { Place } from "../../shared/analyzer/check/template.js";
import type { Expression } from "../hcl/syntax.js";
import type { Evaluation } from "../values/evaluation.js";
import type { Text } from "../values/text.js";
import type { Value } from "../values/value.js";

/** What `file` and its kin may reach. Paths start from the root module's folder. */
export interface Disk {
  /** A file's text, or why it is not read. */
  read(path: string): Text | string;
  /** The files at any depth of a folder, by their paths from it, or why they are not listed. */
  list(path: string): string[] | string;
}

export interface Scope {
  evaluation: Evaluation;
  disk: Disk;
  template(text: Text): Expression;
  lookup(name: string, at: Place): Value | undefined;
}

export function withNames(outer: Scope, names: Record<string, Value>): Scope {
  return { ...outer, lookup: (name, at) => (Object.hasOwn(names, name) ? names[name] : outer.lookup(name, at)) };
}

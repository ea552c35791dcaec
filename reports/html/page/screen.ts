import type { Audit, Medium } from "../audit.js";
import type { Filter, Route } from "../route.js";
import type { Child } from "../tree.js";
import type { Directory } from "./directory.js";

/** A select when it has `options`, which are pairs of value and label; otherwise a text box. */
export interface Control {
  filter: Filter;
  label: string;
  hint?: string;
  options?: [string, string][];
  suggestions?: string[];
}

/** One view of the audit. */
export interface Screen {
  /** Shown beside the view's name. */
  count?: number;
  controls?: Control[];
  draw(route: Route): { content: Child; shown?: number };
}

export interface ScreenContext {
  audit: Audit;
  directory: Directory;
  medium: Medium;
}

/** The words of a search, all of which must be found. */
export function searchWords(query = ""): string[] {
  return query.toLowerCase().split(/\s+/).filter(Boolean);
}

export function hasWords(words: string[], ...texts: (string | null | undefined)[]): boolean {
  const all = words.length > 0 ? texts.join("\n").toLowerCase() : "";
  return words.every((word) => all.includes(word));
}

import { cpSync } from "node:fs";
import { join } from "node:path";

/** Copies the built command out of reach of node_modules, where loading any cloud SDK fails, and gives its path. */
export function copyCommandTo(folder: string) {
  cpSync("dist/cli", join(folder, "cli"), { recursive: true });
  return join(folder, "cli/main.js");
}

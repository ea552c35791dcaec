import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Copies the built command out of reach of node_modules, where loading any cloud SDK fails, and gives its path. */
export function copyCommandTo(folder: string) {
  cpSync("dist/cli", join(folder, "cli"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return join(folder, "cli/main.js");
}

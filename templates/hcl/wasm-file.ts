import { createRequire } from "node:module";

/** The path of a package's WebAssembly file. The build copies these beside the command, and swaps this module. */
export function wasmFile(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}

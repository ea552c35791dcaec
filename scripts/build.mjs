// Builds dist/: the command, the library with its types, and the function.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { inlineBundleForEsbuild } from "./inline-bundle.mjs";

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  plugins: [inlineBundleForEsbuild],
  // Its default entry is UMD, whose own require calls a bundler cannot follow.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
};

// A few small files start faster than node_modules, so all is bundled but the SDKs, which only cloud calls load.
function buildCommand() {
  return build({
    ...common,
    entryPoints: ["cli/main.ts"],
    outdir: "dist/cli",
    format: "esm",
    splitting: true,
    minify: true,
    external: ["@alicloud/*", "ali-oss"],
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: ["shared/index.ts"],
    outfile: "dist/library/index.js",
    format: "esm",
    packages: "external",
    alias: {},
  });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"], {
    stdio: "inherit",
  });
}

async function buildFunction() {
  await build({
    ...common,
    entryPoints: ["functions/index.ts"],
    outfile: "dist/function/index.js",
    format: "cjs",
    // An optional dependency of ali-oss's HTTP client, loaded only when a proxy is configured.
    external: ["proxy-agent"],
  });
  writeFileSync("dist/function/package.json", '{ "type": "commonjs" }\n');
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildCommand(), buildLibrary(), buildFunction()]);

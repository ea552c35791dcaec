// Builds dist/: the command, the library with its types, and the function.
import { execFile, execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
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

const require = createRequire(import.meta.url);

// The HCL parser is copied beside the command, which loads it on meeting Terraform. The grammar's package would bring
// a native install script along, so it is no dependency of the installed one.
const HCL_PARSER = [
  "web-tree-sitter",
  "web-tree-sitter/web-tree-sitter.wasm",
  "@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-terraform.wasm",
].map((specifier) => require.resolve(specifier));

const hclParserBesideCommand = {
  name: "hcl-parser-beside-command",
  setup(bundler) {
    bundler.onResolve({ filter: /^web-tree-sitter$/ }, () => ({
      path: `./${basename(HCL_PARSER[0])}`,
      external: true,
    }));
    bundler.onLoad({ filter: /wasm-file\.ts$/ }, () => ({
      contents: 'export const wasmFile = (specifier) => require["resolve"]("./" + specifier.split("/").at(-1));',
    }));
  },
};

// One file starts faster than node_modules, so all is bundled but the SDKs, which only cloud calls load.
async function buildCommand() {
  await build({
    ...common,
    entryPoints: ["cli/main.ts"],
    outfile: "dist/cli/program.js",
    format: "cjs",
    minify: true,
    banner: { js: "(function (require, module) {" },
    footer: { js: "})" },
    plugins: [...common.plugins, hclParserBesideCommand],
    external: ["@alicloud/*", "ali-oss"],
    supported: { "dynamic-import": false },
  });
  escapeBeyondAscii("dist/cli/program.js");
  markCommonJs("dist/cli");
  for (const file of HCL_PARSER) copyFileSync(file, `dist/cli/${basename(file)}`);
  copyFileSync(`${dirname(HCL_PARSER[0])}/LICENSE`, "dist/cli/web-tree-sitter.LICENSE");
  writeFileSync("dist/cli/main.js", readFileSync("scripts/launcher.cjs"), { mode: 0o755 });
  const out = mkdtempSync(join(tmpdir(), "ram-audit-build-"));
  try {
    await Promise.all([
      saveCodeCache("check", "examples/policies"),
      saveCodeCache("scan", "--snapshot", "examples/snapshot.json", "--out", out),
    ]);
  } finally {
    rmSync(out, { recursive: true });
  }
}

// esbuild escapes all but regular expressions and String.raw, which must therefore hold nothing but a pattern.
function escapeBeyondAscii(file) {
  const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

// V8 compiles a function when it is first called, so its code is saved after a typical run.
function saveCodeCache(...typicalRun) {
  const script = `const { script, cache } = require("./dist/cli/main.js");
    process.on("exit", () => require("node:fs").writeFileSync(cache, script.createCachedData()));`;
  const args = [...typicalRun, "--config", "examples/ram-audit.yaml", "--fail-on", "never"];
  // The builder's own settings, such as a chat robot's address, must not reach this run.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("RAM_AUDIT_")));
  return promisify(execFile)(process.execPath, ["-e", script, "--", ...args], { env });
}

function markCommonJs(folder) {
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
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
  markCommonJs("dist/function");
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildCommand(), buildLibrary(), buildFunction()]);

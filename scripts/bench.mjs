// Runs each test/bench/*.bench.ts in a process of its own; arguments pick benchmarks by name.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { build } from "esbuild";
import { inlineBundleForEsbuild } from "./inline-bundle.mjs";

const wanted = process.argv.slice(2);
const names = readdirSync("test/bench")
  .filter((file) => file.endsWith(".bench.ts"))
  .map((file) => file.replace(".bench.ts", ""));
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) {
  console.error(`No benchmark is called ${unknown}. Choose from: ${names.join(", ")}`);
  process.exit(2);
}
for (const name of wanted.length > 0 ? wanted : names) {
  const outfile = `out/bench/${name}.mjs`;
  await build({
    entryPoints: [`test/bench/${name}.bench.ts`],
    inject: ["test/offline.ts"],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [inlineBundleForEsbuild],
  });
  console.log(`\n== ${name}`);
  if (spawnSync(process.execPath, ["--expose-gc", outfile], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}

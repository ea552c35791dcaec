// Scans an account at RAM's quotas from a snapshot, with this build and with the first release, turn and turn about.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { accountsAtTheQuotas } from "./quota-accounts.js";

const RELEASE = "df6f54b";
const RUNS = 15;
const folder = resolve("out/bench/release");

function buildRelease() {
  const tree = `${folder}/${RELEASE}`;
  if (existsSync(`${tree}/dist/cli/main.js`)) return tree;
  rmSync(tree, { recursive: true, force: true });
  mkdirSync(tree, { recursive: true });
  execFileSync("tar", ["-x", "-C", tree], { input: execFileSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 28 }) });
  symlinkSync(resolve("node_modules"), `${tree}/node_modules`);
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: tree });
  return tree;
}

function scan(tree) {
  const out = `${folder}/reports`;
  rmSync(out, { recursive: true, force: true });
  const command = [`${tree}/dist/cli/main.js`, "scan", "--snapshot", `${folder}/snapshot.json`, "--out", out];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["-r", `${folder}/peak.cjs`, ...command], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${tree} gave status ${status}: ${stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

function sideBySide(snapshot, trees) {
  writeFileSync(`${folder}/snapshot.json`, JSON.stringify(snapshot));
  const rounds = Array.from({ length: RUNS }, () => trees.map(scan));
  const median = (side, figure) => rounds.map((round) => round[side][figure]).sort((a, b) => a - b)[RUNS >> 1];
  return {
    "release s": median(0, "seconds").toFixed(2),
    "now s": median(1, "seconds").toFixed(2),
    ratio: (median(0, "seconds") / median(1, "seconds")).toFixed(2),
    "release MB": median(0, "megabytes").toFixed(0),
    "now MB": median(1, "megabytes").toFixed(0),
  };
}

const trees = [buildRelease(), resolve(".")];
writeFileSync(`${folder}/peak.cjs`, 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
console.table(Object.fromEntries(accountsAtTheQuotas().map(([name, snapshot]) => [name, sideBySide(snapshot, trees)])));

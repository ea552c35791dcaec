// Scans an account at RAM's quotas from a snapshot, with this build and with the last release, turn and turn about.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { accountsAtTheQuotas } from "./quota-accounts.js";
import { median, scanner } from "./scan-process.js";

const RELEASE = "f23481e";
const RUNS = 7;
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

function sideBySide(snapshot, trees) {
  const scan = scanner(snapshot);
  const rounds = Array.from({ length: RUNS }, () => trees.map((tree) => scan(tree)));
  const [release, now] = [0, 1].map((side) => rounds.map((round) => round[side]));
  return {
    "release s": median(release, "seconds").toFixed(2),
    "now s": median(now, "seconds").toFixed(2),
    "now / release": (median(now, "seconds") / median(release, "seconds")).toFixed(2),
    "release MB": median(release, "megabytes").toFixed(0),
    "now MB": median(now, "megabytes").toFixed(0),
  };
}

const trees = [buildRelease(), resolve(".")];
console.table(Object.fromEntries(accountsAtTheQuotas().map(([name, snapshot]) => [name, sideBySide(snapshot, trees)])));

import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const folder = resolve("out/bench/scans");
const PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs `scan --snapshot` as the command in `tree` was built, with a heap of at most 512 MB. */
export function scanner(snapshot) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/snapshot.json`, JSON.stringify(snapshot));
  return (tree = ".") => {
    rmSync(`${folder}/reports`, { recursive: true, force: true });
    return measure(["scan", "--snapshot", `${folder}/snapshot.json`, "--out", `${folder}/reports`], tree);
  };
}

export function measure(args, tree = ".") {
  const command = ["--max-old-space-size=512", "--import", PEAK, `${tree}/dist/cli/main.js`, ...args];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${tree} gave status ${status}: ${stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

export function median(scans, figure) {
  return scans.map((scan) => scan[figure]).sort((a, b) => a - b)[scans.length >> 1];
}

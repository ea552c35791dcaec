import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { copyCommandTo } from "../cli/standalone.js";

const ROUNDS = 31;
const TARGET = 4;
const CHECK = ["check", "examples/policies/photos.json"];

// NODE_EXTRA_CA_CERTS or NODE_OPTIONS would slow a bare start too, and so flatter the ratio.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));

function milliseconds(args: string[], expectedStatus: number) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env });
  if (status !== expectedStatus || stderr.length > 0)
    throw new Error(`node ${args.join(" ")} gave ${status}: ${stderr}`);
  return performance.now() - start;
}

const cases = [
  { name: "node -e 0", args: ["-e", "0"], status: 0 },
  { name: "check", args: ["dist/cli/main.js", ...CHECK], status: 1 },
  { name: "check --config", args: ["dist/cli/main.js", ...CHECK, "--config", "examples/ram-audit.yaml"], status: 1 },
];
// The cases take turns, so that a busy moment slows them alike.
const rounds = Array.from({ length: ROUNDS }, () => cases.map(({ args, status }) => milliseconds(args, status)));
const medians = cases.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1]);
console.log(`Median of ${ROUNDS} runs on one file; the target for check is at most ${TARGET} times a bare start.`);
for (const [index, { name }] of cases.entries()) {
  console.log(
    `${name.padEnd(16)}${medians[index].toFixed(0).padStart(5)} ms  ${(medians[index] / medians[0]).toFixed(2)} times`,
  );
}

const folder = mkdtempSync(join(tmpdir(), "ram-audit-startup-"));
try {
  milliseconds([copyCommandTo(folder), ...CHECK], 1);
  console.log("check also ran where no cloud SDK is installed.");
} finally {
  rmSync(folder, { recursive: true });
}

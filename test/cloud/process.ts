// Runs built code in a process of its own, without blocking the stand-in in this one.
import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "ram-audit-test-"));

export function runNode(args: string[], env: Record<string, string>, cwd = scratchFolder()) {
  return new Promise<{ status: number; stdout: string; stderr: string; cwd: string }>((resolve) => {
    execFile(
      process.execPath,
      args,
      { env: { ...process.env, ...env }, cwd, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ status: error ? Number(error.code) : 0, stdout, stderr, cwd }),
    );
  });
}

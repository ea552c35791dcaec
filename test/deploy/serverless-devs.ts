// Runs the real `s` in a throw-away home, with telemetry, update checks and its registry turned off.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { ACCOUNT_ID } from "../cloud/account.js";
import { scratchFolder } from "../cloud/process.js";

export async function preview(file: string, settings: Record<string, string> = {}) {
  const home = scratchFolder();
  mkdirSync(join(home, ".s"));
  writeFileSync(join(home, ".s/set-config.yml"), "analysis: disable\nregistry: http://127.0.0.1:9\n");
  // Copied, so that a developer's own .env beside the file is not read.
  cpSync("s.yaml", join(home, "s.yaml"));
  cpSync("deploy", join(home, "deploy"), { recursive: true });
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    NODE_ENV: "test",
    SERVERLESS_DEVS_CICD: "1",
    ALIBABA_CLOUD_ECS_METADATA_DISABLED: "true",
    ALIBABA_CLOUD_CLI_PROFILE_DISABLED: "true",
    AccountID: ACCOUNT_ID,
    AccessKeyID: "fake-key",
    AccessKeySecret: "fake-secret",
    ...settings,
  };
  const command = [resolve("node_modules/@serverless-devs/s/bin/s"), "preview", "-t", file, "-o", "json"];
  return JSON.parse((await promisify(execFile)(process.execPath, command, { env, cwd: home })).stdout);
}

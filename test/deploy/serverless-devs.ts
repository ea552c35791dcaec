// Runs the real `s` in a throw-away home, with telemetry, update checks and its registry turned off.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ACCOUNT_ID } from "../cloud/account.js";
import { scratchFolder } from "../cloud/process.js";

/** The real component is not on npm. This one only says what it would deploy. */
const FC3 = {
  ".s.lock": '{"version": "0.1.22"}',
  "package.json": '{"name": "fc3", "main": "index.js"}',
  "index.js": 'module.exports = class { deploy({ props }) { console.log("deployed", props.functionName); } };',
};

export function runS(args: string[], settings: Record<string, string> = {}, dotEnv = "") {
  const home = scratchFolder();
  const files = {
    ".s/set-config.yml": "analysis: disable\nregistry: http://127.0.0.1:9\n",
    ...Object.fromEntries(Object.entries(FC3).map(([name, text]) => [`.s/components/devsapp.cn/v3/fc3/${name}`, text])),
    ".env": dotEnv,
    // The steps that install and build have nothing to do here.
    "scripts/install-if-needed.mjs": "",
    "package.json": '{"type": "module", "scripts": {"build": ""}}',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text);
  }
  // Copied, so that a developer's own .env beside the file is not read.
  cpSync("s.yaml", join(home, "s.yaml"));
  cpSync("deploy", join(home, "deploy"), { recursive: true });
  symlinkSync(resolve("node_modules"), join(home, "node_modules"));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    NODE_ENV: "test",
    SERVERLESS_DEVS_CICD: "1",
    npm_config_update_notifier: "false",
    ALIBABA_CLOUD_ECS_METADATA_DISABLED: "true",
    ALIBABA_CLOUD_CLI_PROFILE_DISABLED: "true",
    AccountID: ACCOUNT_ID,
    AccessKeyID: "fake-key",
    AccessKeySecret: "fake-secret",
    ...settings,
  };
  const command = [resolve("node_modules/@serverless-devs/s/bin/s"), ...args];
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, command, { env, cwd: home }, (error, stdout, stderr) =>
      done({ failed: Boolean(error), stdout, stderr }),
    );
  });
}

export async function preview(file: string, settings: Record<string, string> = {}) {
  return JSON.parse((await runS(["preview", "-t", file, "-o", "json"], settings)).stdout);
}

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { ACCOUNT_ID, allow, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { runNode, scratchFolder } from "../cloud/process.js";
import { contextFor, night } from "../cloud/runtime.js";
import { keysOf, missing } from "./keys.js";
import { CONFIG, FIRST_NIGHT, SECOND_NIGHT, STORED, STORED_ACCOUNT } from "./stored-nights.js";
import { CSV_COLUMNS, EXPORTS, FLAGS, KEYS, SETTINGS, TYPES } from "./surface.js";

const ramAudit = (args: string[], cwd?: string) => runNode([resolve("dist/cli/main.js"), ...args], {}, cwd);

function policyFolder() {
  const cwd = scratchFolder();
  const write = (name, ...Statement) => writeFileSync(join(cwd, name), JSON.stringify({ Version: "1", Statement }));
  write("storage.json", allow("oss:*", "*"));
  write("servers.json", allow("ecs:*", "*"), allow("oss:GetObject", "acs:oss:*:*:logs/*"));
  return cwd;
}

test("the library's exports and types, and the function's handlers", async () => {
  const { types, default: library } = JSON.parse(readFileSync("package.json", "utf8")).exports["."];
  expect(missing(EXPORTS, Object.keys(await import(resolve(library))))).toEqual([]);
  expect(missing(TYPES, readFileSync(types, "utf8").split(/\W+/))).toEqual([]);
  const handlers = createRequire(import.meta.url)(resolve("dist/function/index.js"));
  expect(missing(["scan", "scanAccount"], Object.keys(handlers))).toEqual([]);
});

test.each(Object.entries(FLAGS))("the flags of %s", async (command, flags) => {
  const { stdout } = await ramAudit([command, "--help"]);
  expect(missing(flags, stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm) ?? [])).toEqual([]);
});

const SAMPLE = resolve("examples/snapshot.json");
const request = ["--action", "oss:GetObject", "--resource", `acs:oss:cn-hangzhou:${STORED_ACCOUNT}:scans/a`];

test.each([
  ["check", 1, [["."]]],
  ["compare", 1, [["storage.json", "servers.json"]]],
  ["simulate", 0, ["storage.json", "servers.json"].map((file) => ["--policy", file, ...request])],
  ["who-can", 0, [["--snapshot", FIRST_NIGHT.snapshotFile, ...request]]],
  ["what-can", 0, [["--snapshot", SAMPLE, "--principal", "user/ci-runner"]]],
  ["tighten", 0, [["--snapshot", SAMPLE, "backups-manage"]]],
  ["rules", 0, [[]]],
])("the JSON keys and exit status of %s", async (command, status, calls) => {
  const results = await Promise.all(
    calls.map((args) => ramAudit([command, ...args, "--format", "json"], policyFolder())),
  );
  expect(results).toMatchObject(calls.map(() => ({ status })));
  expect(missing(KEYS[command], keysOf(results.map(({ stdout }) => JSON.parse(stdout))))).toEqual([]);
});

test("the keys of a report, the columns of its CSV, and the status of an incomplete scan", async () => {
  const out = scratchFolder();
  cpSync(STORED, out, { recursive: true });
  writeFileSync(join(out, STORED_ACCOUNT, "latest.json"), JSON.stringify({ runId: FIRST_NIGHT.runId }));
  const args = ["--snapshot", SECOND_NIGHT.snapshotFile, "--config", CONFIG, "--out", out, "--format", "json"];
  const { status, stdout } = await ramAudit(["scan", ...args]);
  const report = JSON.parse(stdout);
  expect(status).toBe(3);
  expect(missing(KEYS.report, keysOf(report))).toEqual([]);

  const [headings] = readFileSync(join(out, STORED_ACCOUNT, report.run.id, "findings.csv"), "utf8").split("\r\n");
  expect(JSON.parse(`[${headings.trim()}]`).slice(0, CSV_COLUMNS.length)).toEqual(CSV_COLUMNS);
});

test("the handlers' replies, and what a run stores, logs and posts", async () => {
  const cloud = await cloudFor(smallAccount());
  const audit = deploy(cloud);
  const reply = await audit.scan(night(1, '{"full": true}'));
  const snapshot = JSON.parse(audit.text(`${ACCOUNT_ID}/${reply.runId}/snapshot.json`));
  expect(missing(KEYS.scanReply, keysOf(reply))).toEqual([]);
  expect(missing(KEYS.snapshot, keysOf(snapshot))).toEqual([]);
  expect(missing(KEYS.logLine, keysOf(JSON.parse(audit.logs[0])))).toEqual([]);
  expect(missing(KEYS.webhook, keysOf(JSON.parse(cloud.messages[0])))).toEqual([]);

  const event = Buffer.from(JSON.stringify({ accountId: ACCOUNT_ID }));
  const result = await audit.handlers.scanAccount(event, contextFor("ram-audit-account"));
  expect(
    missing(
      KEYS.scanAccountReply.filter((key) => !key.startsWith("top.")),
      keysOf(result),
    ),
  ).toEqual([]);
});

test("every setting and rule id is accepted, and the summary keeps its keys", async () => {
  const member = memberAccount(2).user("ann").administratorAccess(["user/ann"]);
  const audit = deploy(await cloudFor([smallAccount(), member]), { config: SETTINGS });
  const { runId, complete } = await audit.scan(night(1));
  expect(complete).toBe(true);
  expect(missing(KEYS.summary, keysOf(JSON.parse(audit.text(`summary/${runId}/report.json`))))).toEqual([]);
});

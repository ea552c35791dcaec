import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import type { ScanOptions } from "../../cli/options.js";
import { progressLine } from "../../cli/progress.js";
import { run as runScan } from "../../cli/scan.js";
import { ACCOUNT_ID, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { BUCKET } from "../cloud/oss.js";
import { runNode, scratchFolder } from "../cloud/process.js";
import type { Cloud } from "../cloud/server.js";

const CLI = resolve("dist/cli/main.js");
const SAMPLE = resolve("examples/snapshot.json");
const scan = (cloud: Cloud, args: string[], cwd?: string) =>
  runNode([CLI, "scan", ...args], { ...cloud.endpoints, ...cloud.keyVariables }, cwd);

/** The command in this process, where the SDKs are loaded already. */
async function scanHere(cloud: Cloud, options: Partial<ScanOptions>) {
  const printed = { stdout: "", stderr: "" };
  for (const [name, value] of Object.entries({ ...cloud.endpoints, ...cloud.keyVariables })) vi.stubEnv(name, value);
  const spies = (["stdout", "stderr"] as const).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      printed[stream] += text;
      return true;
    }),
  );
  const status = await runScan({ format: "text", failOn: "never", out: scratchFolder(), ...options }).finally(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return { status, ...printed };
}

test("a live scan stores the layout in ./out, and its snapshot gives the same findings", async () => {
  const cloud = await cloudFor(smallAccount());
  const live = await scan(cloud, ["--format", "json"]);
  expect(live).toMatchObject({ status: 0, stderr: "" });
  const report = JSON.parse(live.stdout);
  const run = join(live.cwd, "out", ACCOUNT_ID, report.run.id);
  expect(readdirSync(run)).toEqual(["findings.csv", "report.html", "report.json", "snapshot.json"]);
  expect(readdirSync(join(run, ".."))).toEqual([report.run.id, "latest.html", "latest.json"]);
  expect(JSON.parse(readFileSync(join(run, "report.json"), "utf8"))).toEqual(report);

  const again = await scan(cloud, ["--snapshot", join(run, "snapshot.json"), "--format", "json"], live.cwd);
  const expected = report.findings.map((finding: object) => ({ ...finding, status: "unchanged" }));
  expect(JSON.parse(again.stdout).findings).toEqual(expected);

  // What came from a file spares the next live run no call.
  await scanHere(cloud, { out: join(live.cwd, "out") });
  expect(cloud.callsTo("GetPolicy")).toHaveLength(8);
});

test("reports and configuration may be in a bucket, and --full reads every policy again", async () => {
  const cloud = await cloudFor(smallAccount());
  cloud.objects.set("ram-audit.yaml", Buffer.from("language: zh"));
  const options = { out: `oss://${BUCKET}/ram`, config: `oss://${BUCKET}/ram-audit.yaml` };
  const { stdout, stderr } = await scanHere(cloud, options);
  expect(stderr).toBe("");
  expect(stdout).toContain(`oss://${BUCKET}/ram/${ACCOUNT_ID}/`);
  expect(stdout).toMatch(/\p{Script=Han}/u);
  await scanHere(cloud, options);
  expect(cloud.callsTo("GetPolicy")).toHaveLength(4);
  await scan(cloud, ["--out", options.out, "--config", options.config, "--full"]);
  expect(cloud.callsTo("GetPolicy")).toHaveLength(8);
});

test("findings exit with 1 under --fail-on, and a gap with 3", async () => {
  const cloud = await cloudFor(smallAccount());
  const options = { failOn: "high", format: "sarif" } as const;
  const failing = await scan(cloud, ["--fail-on", options.failOn, "--format", options.format]);
  expect(failing.status).toBe(1);
  expect(JSON.parse(failing.stdout).runs[0].results.length).toBeGreaterThan(0);
  cloud.faults.add({ kind: "deny", on: "ListRoles" });
  expect(await scanHere(cloud, options)).toMatchObject({ status: 3, stderr: expect.stringContaining("ram:ListRoles") });
});

test("a report that cannot be stored is still printed, with exit status 3", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "out"), "a file in the way");
  const { status, stdout, stderr } = await runNode([CLI, "scan", "--snapshot", SAMPLE, "--format", "json"], {}, cwd);
  expect(status).toBe(3);
  expect(stderr).toContain("the report was not stored");
  const { findings, run, gaps } = JSON.parse(stdout);
  expect(findings.length).toBeGreaterThan(0);
  expect([run.complete, gaps.at(-1).kind]).toEqual([false, "store"]);
});

test("several accounts are audited in the command's own process", async () => {
  const cloud = await cloudFor([smallAccount(), memberAccount(2), smallAccount("1000000000000003")]);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "ram-audit.yaml"), "accounts: directory");
  const here = { config: join(cwd, "ram-audit.yaml"), out: join(cwd, "out") };
  const { status, stdout } = await scanHere(cloud, { ...here, format: "json" });
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({ accounts: [{}, {}, {}], gaps: [{ accountId: "1000000000000003" }] });
  expect(existsSync(join(cwd, "out/summary/latest.html"))).toBe(true);
  const { runs } = JSON.parse((await scanHere(cloud, { ...here, format: "sarif" })).stdout);
  expect(runs.map(({ invocations }) => invocations[0].executionSuccessful)).toEqual([true, true, false]);
  expect(runs[2].invocations[0].toolExecutionNotifications[0].message.text).toMatch(/^1000000000000003: AssumeRole/);
  expect((await scanHere(cloud, here)).stdout).toContain("EntityNotExist.Role");
  expect(cloud.callsTo("InvokeFunction")).toEqual([]);
});

test("a snapshot scan to a folder loads no SDK, though a live one does", async () => {
  const spy = join(scratchFolder(), "spy.mjs");
  writeFileSync(
    spy,
    `import { createRequire } from "node:module";
     process.on("exit", () => console.error(Object.keys(createRequire(import.meta.url).cache).join()));`,
  );
  const cloud = await cloudFor(smallAccount());
  const loaded = async (...args: string[]) =>
    await runNode(["--import", pathToFileURL(spy).href, CLI, "scan", ...args], {
      ...cloud.endpoints,
      ...cloud.keyVariables,
    });
  expect(await loaded("--snapshot", SAMPLE)).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/alicloud|ali-oss/),
  });
  expect((await loaded()).stderr).toContain("alicloud");
});

test("a malformed profile is named, and none of its secrets is printed", async () => {
  const cloud = await cloudFor(smallAccount());
  const HOME = scratchFolder();
  mkdirSync(join(HOME, ".aliyun"));
  writeFileSync(join(HOME, ".aliyun/config.json"), '{"profiles": [{"access_key_secret": "fake-secret",]}');
  // The profile is this test's own; the metadata provider stays off.
  const result = await runNode([CLI, "scan"], {
    ...cloud.endpoints,
    HOME,
    ALIBABA_CLOUD_CLI_PROFILE_DISABLED: "false",
  });
  expect(result).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("config.json is not valid JSON"),
  });
  expect(result.stderr).not.toContain("fake-secret");
});

test.each([true, false])("progress on a terminal: %s", (isTTY) => {
  vi.stubEnv("TERM", "xterm");
  let written = "";
  const line = progressLine({ isTTY, write: (text) => (written += text) }, "read");
  for (const step of ["found", "found", "read", "read"] as const) line.progress(step);
  line.clear();
  expect(written.split("\r\x1b[K").slice(-2)).toEqual(isTTY ? ["2 of 2 read", ""] : [""]);
});

test("a scan that may read nothing says so first, and points to doctor", async () => {
  const { status, stdout } = await scanHere(await cloudFor(smallAccount(), { allows: ({ needs }) => !needs }), {});
  expect([status, stdout]).toEqual([3, expect.stringMatching(/^INCOMPLETE.*ram-audit doctor/s)]);
  expect(stdout).not.toContain("no findings");
});

test("a message that no robot took, and one of a failure, come with the next scan; the statuses stay", async () => {
  const cloud = await cloudFor(smallAccount(), { brokenWebhook: true });
  const cwd = scratchFolder();
  const env = { ...cloud.endpoints, ...cloud.keyVariables, RAM_AUDIT_WEBHOOK_URL: `${cloud.url}/webhook` };
  const statusWith = async (more = {}) => (await runNode([CLI, "scan"], { ...env, ...more }, cwd)).status;
  expect([await statusWith(), await statusWith({ ALIBABA_CLOUD_ACCESS_KEY_ID: "" })]).toEqual([0, 2]);
  cloud.behaviour.brokenWebhook = false;
  expect([await statusWith(), await statusWith()]).toEqual([0, 0]);
  expect(cloud.messages).toEqual([expect.stringContaining("policy/storage"), expect.stringContaining("no usable")]);
});

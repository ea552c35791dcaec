import { readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { ACCOUNT_ID, deny, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { BUCKET } from "../cloud/oss.js";
import { runNode, scratchFolder } from "../cloud/process.js";
import { allowsOnly, withRole } from "../deploy/roles.js";

async function setUp(config = "") {
  const furnished = (id: string) =>
    withRole(
      smallAccount(id)
        .bucket("photos")
        .userWith("ci", { keys: [{}] }),
    );
  const cloud = await cloudFor([ACCOUNT_ID, memberAccount(2).id].map(furnished));
  cloud.directory.controlPolicy("guard", [deny("oss:DeleteBucket", "*")], ["r-1"]);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "ram-audit.yaml"), config);
  const env = { ...cloud.endpoints, ...cloud.sourceEndpoints, ...cloud.keyVariables };
  const ramAudit = (...args: string[]) => runNode([resolve("dist/cli/main.js"), ...args], env, cwd);
  return { cloud, cwd, env, ramAudit };
}

test.each(["", "accounts: directory"])(
  "its policy makes a scan complete for a caller that had nothing: %s",
  async (more) => {
    const read = "read: { buckets: true, controlPolicies: true, credentials: true, usage: true }";
    const { cloud, ramAudit } = await setUp(`${read}\n${more}`);
    const options = ["--out", `oss://${BUCKET}/ram`, "--format", "json"];
    cloud.behaviour.allows = allowsOnly(null);
    const checkup = await ramAudit("doctor", ...options);
    expect(checkup.status).toBe(3);

    cloud.behaviour.allows = allowsOnly(JSON.parse(checkup.stdout).policy);
    const scan = await ramAudit("scan", ...options);
    expect([scan.status, JSON.parse(scan.stdout).gaps]).toEqual([0, []]);
  },
);

test("the text names the credentials, and ends in the policy", async () => {
  const { cloud, cwd, ramAudit } = await setUp();
  const healthy = await ramAudit("doctor");
  expect(healthy).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/assumed-role\/ram-audit.*ALIBABA_CLOUD_ACCESS_KEY_ID/),
  });
  expect([readdirSync(join(cwd, "out")), healthy.stdout.includes("fake-")]).toEqual([[], false]);

  cloud.faults.add({ kind: "deny", on: "GetRole" });
  const { status, stdout } = await ramAudit("doctor", "--lang", "zh");
  expect([status, stdout]).toEqual([3, expect.stringContaining("失败  ram:GetRole")]);
  expect(JSON.parse(stdout.slice(stdout.indexOf("\n{"))).Statement).toMatchObject([{ Action: ["ram:GetRole"] }]);
});

test("bad settings and credentials that cannot be used are failed checks, with status 3", async () => {
  const { cloud, env, ramAudit } = await setUp("langauge: zh");
  const failures = async () => {
    const { status, stdout } = await ramAudit("doctor", "--format", "json");
    return [status, ...JSON.parse(stdout).checks.flatMap(({ state, message }) => (state === "failed" ? message : []))];
  };
  for (const key of cloud.keys.values()) key.usedFromOutside = true;
  expect(await failures()).toEqual([3, expect.stringContaining("network policy"), expect.stringContaining("langauge")]);
  env.ALIBABA_CLOUD_ACCESS_KEY_ID = "";
  expect(await failures()).toEqual([3, expect.stringContaining("no usable"), expect.stringContaining("langauge")]);
});

test("--notify sends a test message, from here or from the deployed function", async () => {
  const { cloud, env, ramAudit } = await setUp();
  cloud.functions.set("ram-audit", deploy(cloud).scan);
  Object.assign(env, { RAM_AUDIT_WEBHOOK_URL: `${cloud.url}/webhook` });
  expect([
    (await ramAudit("doctor", "--notify")).status,
    (await ramAudit("invoke", "--doctor", "--notify")).status,
  ]).toEqual([0, 0]);
  expect(cloud.messages.map((body) => JSON.parse(body).kind)).toEqual(["test", "test"]);
  cloud.behaviour.brokenWebhook = true;
  expect(await ramAudit("invoke", "--doctor", "--notify")).toMatchObject({
    status: 3,
    stdout: expect.stringContaining("HTTP 400"),
  });
});

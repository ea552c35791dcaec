import { describe, expect, test } from "vitest";
import { PURPOSES } from "../../pipeline/cloud/actions.js";
import { ACCOUNT_ID, accountWithPolicies, deny, FakeAccount, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor, IMPATIENT } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { contextFor, night } from "../cloud/runtime.js";
import { json } from "../cloud/wire.js";
import { allows, allowsOnly, withRole } from "../deploy/roles.js";

const MEMBER = memberAccount(2).id;
const DOCTOR = { doctor: true };
const EVERY_ACTION = [...new Set(Object.values(PURPOSES).flatMap(({ actions }) => actions))];

async function deployed(config: object | undefined = { accounts: "directory", read: { usage: true } }) {
  const furnished = (id: string) =>
    withRole(
      smallAccount(id)
        .bucket("photos")
        .userWith("ci", { keys: [{}] }),
    );
  const cloud = await cloudFor([ACCOUNT_ID, MEMBER].map(furnished), { allows });
  cloud.directory.controlPolicy("guard", [deny("oss:DeleteBucket", "*")], ["r-1"]);
  cloud.cloudSso.enable().group("devs", ["amy"]);
  const audit = deploy(cloud, { config });
  Object.assign(audit.env, cloud.sourceEndpoints);
  return { cloud, audit };
}

const failures = ({ checks }) => checks.filter(({ state }) => state === "failed");
const actionsIn = ({ policy }) => [...new Set(policy?.Statement.flatMap(({ Action }) => Action))].sort();
const stateOf = ({ checks }, name: string) => checks.find((check) => check.name === name)?.state;

test.each([DOCTOR, night(2, JSON.stringify(DOCTOR))])(
  "with the deployed roles every call is tried and works",
  async (event) => {
    const { cloud, audit } = await deployed();
    await audit.scan(night(1));
    const before = new Map(cloud.objects);
    cloud.calls.length = 0;
    cloud.messages.length = 0;
    const checkup = await audit.scan(event);

    expect([Object.keys(checkup), failures(checkup), checkup.policy]).toEqual([["checks", "policy"], [], null]);
    expect(new Set(cloud.calls.flatMap(({ needs }) => needs?.action ?? []))).toEqual(new Set(EVERY_ACTION));
    expect(checkup.checks[0]).toMatchObject({
      name: "credentials",
      message: expect.stringContaining("function's role"),
    });
    expect([...cloud.objects].filter(([key, content]) => before.get(key) !== content).map(([key]) => key)).toEqual([
      "reports/doctor.txt",
    ]);
    expect([cloud.messages, JSON.parse(audit.logs.at(-1) ?? "").event]).toEqual([[], "ram-audit.doctor"]);
  },
);

const WAITING: Record<string, string[]> = {
  "ram:ListGroups": ["ram:ListUsersForGroup"],
  "ram:ListRoles": ["ram:GetRole"],
  "oss:ListBuckets": ["oss:GetBucketInfo", "oss:GetBucketPolicy"],
  "ram:GenerateCredentialReport": ["ram:GetCredentialReport", "ram:GetAccessKeyLastUsed", "ram:GetAccessKeyPolicy"],
  "ram:GetCredentialReport": ["ram:GetAccessKeyLastUsed", "ram:GetAccessKeyPolicy"],
  "ram:ListAccessKeys": ["ram:GetAccessKeyLastUsed", "ram:GetAccessKeyPolicy"],
  "ram:GenerateServiceLastAccessedDetails": ["ram:GetServiceLastAccessedDetails"],
  "resourcemanager:GetResourceDirectory": PURPOSES.controlPolicies.actions.slice(2),
  "resourcemanager:ListAccounts": [...PURPOSES.controlPolicies.actions.slice(2), "sts:AssumeRole"],
  "resourcemanager:ListControlPolicyAttachmentsForTarget": ["resourcemanager:GetControlPolicy"],
  "cloudsso:GetServiceStatus": PURPOSES.cloudSso.actions.slice(1),
  "cloudsso:ListDirectories": PURPOSES.cloudSso.actions.slice(2),
  "cloudsso:ListGroups": ["cloudsso:ListGroupMembers"],
  "sts:AssumeRole": ["policies", "buckets", "credentials", "usage"].flatMap((name) => PURPOSES[name].actions),
};

test.each(EVERY_ACTION)("without %s, the policy holds that and what waits on it", async (action) => {
  const { cloud, audit } = await deployed();
  cloud.faults.add({
    kind: "deny",
    on: ({ needs, params }) => needs?.action === action && params.key !== "ram-audit.yaml",
  });
  expect(actionsIn(await audit.scan(DOCTOR))).toEqual([action, ...(WAITING[action] ?? [])].sort());
});

test("where RAM says that it checked another action than the one presumed, the policy holds that too", async () => {
  const { cloud, audit } = await deployed();
  const refusal = { Code: "NoPermission", AccessDeniedDetail: { AuthAction: "ram:GetKeyNetworks" } };
  cloud.faults.add({ on: "GetAccessKeyPolicy", kind: () => json(refusal, 403) });
  expect(actionsIn(await audit.scan(DOCTOR))).toEqual(["ram:GetAccessKeyPolicy", "ram:GetKeyNetworks"]);
});

test("the policy lets a function that had nothing, not even its settings, audit a directory", async () => {
  const { cloud, audit } = await deployed();
  cloud.behaviour.allows = allowsOnly(null);
  cloud.behaviour.allows = allowsOnly((await audit.scan(DOCTOR)).policy);
  const { runId, complete, accounts } = await audit.scan(night(1));
  expect([complete, accounts.length]).toEqual([true, 2]);
  expect(Object.values(audit.report(runId, MEMBER).sources ?? {}).map(({ state }) => state)).toEqual(
    Array(4).fill("read"),
  );
  expect((await audit.scan(DOCTOR)).policy).toBeNull();
});

test("a call with nothing to be tried on is skipped, as is OSS where it was never activated", async () => {
  const cloud = await cloudFor(Object.assign(new FakeAccount(), { ossDisabled: true }));
  const audit = deploy(cloud);
  Object.assign(audit.env, cloud.sourceEndpoints);
  const checkup = await audit.scan(DOCTOR);
  const names = [
    "ram:GetRole",
    "ram:GetPolicy",
    "ram:ListAccessKeys",
    "oss:ListBuckets",
    "oss:GetBucketInfo",
    "read.usage",
  ];
  expect(names.map((name) => stateOf(checkup, name))).toEqual(names.map(() => "skipped"));
  expect([failures(checkup), checkup.policy]).toEqual([[], null]);
});

test("a large account takes one call of each kind", async () => {
  const account = accountWithPolicies(1200).user("bob");
  for (const { name } of account.policies.values()) account.attach(name, "user/bob");
  const cloud = await cloudFor(account);
  await deploy(cloud).scan(DOCTOR);
  const apis = cloud.calls.map(({ api }) => api);
  expect(apis).toEqual([...new Set(apis)]);
});

describe("what no permission mends fails without a policy", () => {
  test.each([
    [
      "a typo",
      ({ cloud }) => cloud.objects.set("ram-audit.yaml", Buffer.from("acounts: 1")),
      "configuration",
      "did you mean",
    ],
    [
      "no store",
      ({ audit }) => Object.assign(audit.env, { RAM_AUDIT_OUT: "none" }),
      "store",
      "RAM_AUDIT_OUT is not set",
    ],
    [
      "a bucket elsewhere",
      ({ cloud }) => Object.assign(cloud.behaviour, { bucketRegion: "cn-beijing" }),
      "store",
      "cn-beijing",
    ],
    [
      "a missing role",
      ({ cloud }) => cloud.accounts.get(MEMBER).roles.clear(),
      `${MEMBER} sts:AssumeRole`,
      "reader.ros.yaml",
    ],
    ["a missing worker", ({ cloud }) => cloud.functions.clear(), "worker", "FunctionNotFound"],
    [
      "a robot's URL",
      ({ audit }) => Object.assign(audit.env, { RAM_AUDIT_WECOM_URL: "TOKEN" }),
      "robot WeCom",
      "not an http",
    ],
    ["an endpoint", ({ audit }) => Object.assign(audit.env, { RAM_AUDIT_ENDPOINT_IMS: "a/b" }), "credentials", "_IMS"],
  ])("%s", async (_, spoil, name, cause) => {
    const setup = await deployed();
    spoil(setup);
    const checkup = await setup.audit.scan(DOCTOR);
    expect(failures(checkup)).toContainEqual(
      expect.objectContaining({ name, message: expect.stringContaining(cause) }),
    );
    expect(checkup.policy).toBeNull();
  });

  test("an outage, behind which calls are skipped", async () => {
    const cloud = await cloudFor(smallAccount());
    cloud.faults.add({ kind: "server-error", on: "ListRoles" });
    const checkup = await deploy(cloud, { timing: IMPATIENT }).scan(DOCTOR);
    expect([stateOf(checkup, "ram:ListRoles"), stateOf(checkup, "ram:GetRole"), checkup.policy]).toEqual([
      "failed",
      "skipped",
      null,
    ]);
  });

  test("a function without a role", async () => {
    const { audit } = await deployed();
    const checkup = await audit.handlers.scan(DOCTOR, { ...contextFor("ram-audit"), credentials: null });
    expect([stateOf(checkup, "credentials"), checkup.policy]).toEqual(["failed", null]);
  });
});

test("with `notify` each robot gets a test message, in the configured language", async () => {
  const { cloud, audit } = await deployed({ language: "zh" });
  audit.env.RAM_AUDIT_WECOM_URL = `${cloud.url}/no-such-robot?key=fake-key`;
  const checkup = await audit.scan({ ...DOCTOR, notify: true });
  expect([stateOf(checkup, "robot Webhook"), stateOf(checkup, "robot WeCom")]).toEqual(["ok", "failed"]);
  expect(cloud.messages).toEqual([expect.stringContaining("测试消息")]);
  expect(JSON.stringify(checkup)).not.toContain("fake-");
});

import { expect, test } from "vitest";
import { createEvaluator } from "../../shared/policy/evaluator.js";
import { parsePolicy } from "../../shared/policy/source/parse.js";
import { ACCOUNT_ID, type FakeAccount, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { BUCKET } from "../cloud/oss.js";
import { night } from "../cloud/runtime.js";
import { resourcesOf } from "./template.js";

const MEMBER_ID = "1000000000000002";
const functionRole = resourcesOf("deploy/foundation.ros.yaml", ACCOUNT_ID, { BucketName: BUCKET }).FunctionRole
  .Properties;
const readerRole = resourcesOf("deploy/reader.ros.yaml", MEMBER_ID, {
  AuditorRoleArn: `acs:ram::${ACCOUNT_ID}:role/${functionRole.RoleName}`,
}).ReaderRole.Properties;

type Role = typeof functionRole;
const policyOf = (role: Role) => parsePolicy(JSON.stringify(role.Policies[0].PolicyDocument));

function holding(account: FakeAccount, role: Role) {
  return account
    .role(role.RoleName, JSON.stringify(role.AssumeRolePolicyDocument))
    .policy(role.Policies[0].PolicyName, policyOf(role).text, [`role/${role.RoleName}`]);
}

async function twoNights(accounts: "directory" | string[]) {
  const cloud = await cloudFor([holding(smallAccount(), functionRole), holding(smallAccount(MEMBER_ID), readerRole)]);
  const audit = deploy(cloud, { config: { accounts } });
  await audit.scan(night(1));
  const reply = await audit.scan(night(2));
  expect(reply.complete).toBe(true);
  return { cloud, reports: reply.accounts.map(({ accountId }) => audit.report(reply.runId, accountId)) };
}

test("each role allows every call that it made in a full run, and no action that it did not use", async () => {
  const { cloud } = await twoNights("directory");
  for (const role of [functionRole, readerRole]) {
    const calls = cloud.calls.filter((call) => (call.role ?? functionRole.RoleName) === role.RoleName);
    const needs = calls.flatMap((call) => call.needs ?? []);
    const evaluator = createEvaluator([policyOf(role)]);
    expect(needs.filter((need) => evaluator.decide({ ...need, context: {} }) !== "allow")).toEqual([]);
    const granted = policyOf(role).statements.flatMap(({ actions }) => actions.patterns.map(({ text }) => text));
    expect(new Set(granted)).toEqual(new Set(needs.map(({ action }) => action)));
  }
});

test.each([
  ["oss:PutObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:${BUCKET}/ram-audit.yaml`],
  ["oss:GetObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:photos/reports/a.jpg`],
  ["sts:AssumeRole", `acs:ram::${MEMBER_ID}:role/resourcedirectoryaccountaccessrole`],
  ["fc:InvokeFunction", `acs:fc:cn-hangzhou:${ACCOUNT_ID}:functions/billing`],
])("the functions' role is not allowed %s on %s", (action, resource) => {
  expect(createEvaluator([policyOf(functionRole)]).decide({ action, resource, context: {} })).toBe("implicit-deny");
});

test.each([["directory"], [[MEMBER_ID]]])(
  "an audit of %j finds nothing of medium severity or above in the roles",
  async (accounts) => {
    const { reports } = await twoNights(accounts);
    const serious = reports
      .flatMap(({ findings }) => findings)
      .filter(({ severity }) => !["low", "info"].includes(severity));
    expect(serious.length).toBeGreaterThan(0);
    expect(
      serious.filter(({ subject, holders }) => [subject, ...holders].some((name) => name.includes("ram-audit"))),
    ).toEqual([]);
  },
);

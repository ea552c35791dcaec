// Findings that need several of an account's parts together, from the cloud's replies to the stored report.
import { expect, test } from "vitest";
import { ACCOUNT_ID, allow, deny, FakeAccount, trusting } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";

const arn = (name: string) => `acs:ram::${ACCOUNT_ID}:${name}`;

async function findingsOf(account: FakeAccount, rule: string) {
  const audit = deploy(await cloudFor(account));
  const { runId, complete } = await audit.scan();
  expect(complete).toBe(true);
  return audit.report(runId).findings.filter((finding) => finding.rule === rule);
}

const chain = (adminTrusts: string) =>
  new FakeAccount()
    .group("interns", ["Ivy"])
    .user("boss")
    .role("Deployer", [trusting({ RAM: [arn("root")] })])
    .role("Admin", [trusting({ RAM: [arn(adminTrusts)] })])
    .policy("become-deployer", [allow("sts:AssumeRole", arn("role/deployer"))], ["group/interns"])
    .policy("become-admin", [allow("sts:AssumeRole", arn("role/admin"))], ["role/Deployer"])
    .administratorAccess(["role/Admin"]);

test("a path through two roles is given step by step, with the statement that allows each", async () => {
  const findings = await findingsOf(chain("role/deployer"), "privilege-escalation");
  const finding = findings.find(({ subject }) => subject === "user/Ivy");
  expect(finding?.severity).toBe("critical");
  expect(finding?.path).toMatchObject([
    { from: "user/Ivy", to: "role/Deployer", action: "sts:AssumeRole" },
    { from: "role/Deployer", to: "role/Admin", action: "sts:AssumeRole" },
  ]);
  expect(finding?.path.map(({ locations }) => locations[0]?.policy)).toEqual(["become-deployer", "become-admin"]);
});

test("a role that does not trust its caller is not reached", async () => {
  expect(await findingsOf(chain("user/boss"), "privilege-escalation")).toEqual([]);
});

test.each([
  ["at a resource group guards nothing", "rg-photos", true],
  ["at account scope does guard", undefined, false],
])("under an account-scope Allow, a Deny %s", async (_, resourceGroup, reported) => {
  const account = new FakeAccount()
    .user("ann")
    .policy("buckets", [allow("oss:DeleteBucket*", "acs:oss:*:*:photos")], ["user/ann"])
    .policy("guard", [deny("oss:DeleteBucket", "acs:oss:*:*:photos")])
    .attach("guard", "user/ann", { resourceGroup });
  const ineffective = await findingsOf(account, "ineffective-deny");
  expect(ineffective).toMatchObject(
    reported ? [{ subject: "policy/guard", severity: "high", holders: ["user/ann"] }] : [],
  );
  const unguarded = await findingsOf(account, "missing-deny-guard");
  expect(unguarded.flatMap(({ actions }) => actions).includes("oss:DeleteBucket")).toBe(reported);
});

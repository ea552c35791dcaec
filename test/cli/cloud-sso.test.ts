import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { FakeAccount, memberAccount } from "../cloud/account.js";
import { SSO_DIRECTORY } from "../cloud/cloud-sso.js";
import { cloudFor } from "../cloud/connect.js";
import { runNode, scratchFolder } from "../cloud/process.js";
import { allows, withRole } from "../deploy/roles.js";

test("a scan that leaves out the management account still lets a question name the people", async () => {
  const DEV = memberAccount(2).id;
  const Principal = { Federated: [`acs:ram::${DEV}:saml-provider/AliyunReservedSSO-${SSO_DIRECTORY}`] };
  const trust = JSON.stringify({ Version: "1", Statement: [{ Effect: "Allow", Action: "sts:AssumeRole", Principal }] });
  const dev = new FakeAccount(DEV)
    .role("AliyunReservedSSO-Ops", trust)
    .administratorAccess(["role/AliyunReservedSSO-Ops"]);
  const other = new FakeAccount(memberAccount(3).id);
  const cloud = await cloudFor([new FakeAccount(), dev, other].map(withRole), { allows });
  cloud.cloudSso.enable().group("ops", ["amy"]).assign("Group", "ops", DEV, "Ops");
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "ram-audit.yaml"), `accounts: [${DEV}, ${other.id}]`);
  const env = { ...cloud.endpoints, ...cloud.sourceEndpoints, ...cloud.keyVariables };
  const ramAudit = async (...args: string[]) =>
    JSON.parse((await runNode([resolve("dist/cli/main.js"), ...args, "--format", "json"], env, cwd)).stdout);

  expect((await ramAudit("scan", "--out", "nights")).gaps).toEqual([]);
  expect((await ramAudit("what-can", "--snapshot", "nights", "--principal", "sso-user/amy")).administers).toEqual([
    DEV,
  ]);
});

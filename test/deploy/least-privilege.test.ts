import { expect, test } from "vitest";
import { ACCOUNT_ID, deny, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { editing } from "../cloud/faults.js";
import { BUCKET } from "../cloud/oss.js";
import { night } from "../cloud/runtime.js";
import { allows, functionRole, policyOf, readerRole, withRole } from "./roles.js";

const MEMBER_ID = "1000000000000002";
const logstore = (name: string) =>
  `acs:log:cn-hangzhou:${ACCOUNT_ID}:project/serverless-cn-hangzhou-1a2b/logstore/${name}`;

/** Function Compute itself writes the logs with the functions' role, to the logstore that `logConfig: auto` makes. */
const LOGGING = {
  accountId: ACCOUNT_ID,
  needs: { action: "log:PostLogStoreLogs", resource: logstore("default-logs") },
};

/** With a bucket and a key, and a user who is newer than the credential report. */
function accountWithSources(id: string) {
  return withRole(
    smallAccount(id)
      .bucket("photos")
      .userWith("newcomer", { console: true, keys: [{}] }),
  );
}

async function twoNights(accounts: "directory" | string[]) {
  const cloud = await cloudFor([ACCOUNT_ID, MEMBER_ID].map(accountWithSources));
  cloud.directory.controlPolicy("guard", [deny("oss:DeleteBucket", "*")], ["r-1"]);
  cloud.cloudSso.enable().group("devs", ["amy"]);
  const withoutNewcomer = (content: unknown) => btoa(atob(String(content)).replace(/\nnewcomer.*/, ""));
  cloud.faults.add({
    on: "GetCredentialReport",
    kind: editing((body) => ({ ...body, Content: withoutNewcomer(body.Content) })),
  });
  const read = { buckets: true, controlPolicies: true, credentials: true, usage: true, cloudSso: true };
  const audit = deploy(cloud, { config: { accounts, read } });
  Object.assign(audit.env, cloud.sourceEndpoints);
  await audit.scan(night(1));
  const reply = await audit.scan(night(2));
  expect(reply.complete).toBe(true);
  return { cloud, reports: reply.accounts.map(({ accountId }) => audit.report(reply.runId, accountId)) };
}

/** Called in a member of another directory, and in an account too large for a report, as other tests show. */
const ELSEWHERE = ["resourcemanager:GetResourceDirectory", "ram:GetAccountSecurityPracticeReport"];

test("each role allows every call that it made in a full run, and no action that it did not use", async () => {
  const calls = [LOGGING, ...(await twoNights("directory")).cloud.calls];
  expect(calls.filter((call) => !allows(call)).map(({ needs }) => needs)).toEqual([]);
  for (const [role, accountId] of [
    [functionRole(), ACCOUNT_ID],
    [readerRole(MEMBER_ID), MEMBER_ID],
  ]) {
    const used = calls.filter((call) => call.accountId === accountId).flatMap(({ needs }) => needs?.action ?? []);
    const granted = policyOf(role).statements.flatMap(({ actions }) => actions.patterns.map(({ text }) => text));
    expect(new Set(granted)).toEqual(new Set([...used, ...ELSEWHERE]));
  }
});

test.each([
  ["oss:PutObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:${BUCKET}/ram-audit.yaml`],
  ["oss:GetObject", `acs:oss:cn-hangzhou:${ACCOUNT_ID}:photos/reports/a.jpg`],
  ["sts:AssumeRole", `acs:ram::${MEMBER_ID}:role/resourcedirectoryaccountaccessrole`],
  ["fc:InvokeFunction", `acs:fc:cn-hangzhou:${ACCOUNT_ID}:functions/billing`],
  ["log:PostLogStoreLogs", logstore("payments")],
])("the functions' role is not allowed %s on %s", (action, resource) => {
  expect(allows({ accountId: ACCOUNT_ID, needs: { action, resource } })).toBe(false);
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

test("no role may read the objects of a bucket that it audits", () => {
  const needs = { action: "oss:GetObject", resource: `acs:oss:cn-hangzhou:${MEMBER_ID}:photos/a.jpg` };
  expect(allows({ accountId: MEMBER_ID, role: "ram-audit-reader", needs })).toBe(false);
});

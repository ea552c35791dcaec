import { resolve } from "node:path";
import { expect, test } from "vitest";
import { FakeAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { BUCKET } from "../cloud/oss.js";
import { runNode } from "../cloud/process.js";
import { folderWith } from "../pipeline/input/files.js";
import { bucketOf, directoryOf, MANAGEMENT, snapshotOf } from "../shared/accounts.js";
import { allow, ram, trusting } from "../statements.js";

const [DEV, PROD] = ["1000000000000002", "1000000000000004"];
const DAY = 86_400_000;
const account = (accountId, days, parts) =>
  snapshotOf({
    accountId,
    collectedAt: new Date(Date.now() - days * DAY).toISOString(),
    directory: directoryOf(),
    ...parts,
  });

const FILES = {
  "company/management.json": account(MANAGEMENT, 0, {
    cloudSso: {
      directoryId: "d-1",
      users: [{ name: "amy", enabled: true }],
      groups: [],
      assignments: [{ principal: "sso-user/amy", accountId: DEV, configuration: "Dev" }],
    },
  }),
  "company/dev.json": account(DEV, 3, {
    policies: { any: [allow(["sts:AssumeRole", "oss:*"])] },
    roles: { "AliyunReservedSSO-Dev": [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1", DEV) })] },
    held: { "user/intern": ["any"], "role/AliyunReservedSSO-Dev": ["any"] },
  }),
  "company/prod.json": account(PROD, 0, {
    policies: { AdministratorAccess: [allow("*")] },
    roles: { deploy: [trusting({ RAM: ram("root", DEV) })] },
    held: { "role/deploy": ["AdministratorAccess"] },
    buckets: [bucketOf("customers")],
  }),
};

const ramAudit = (line, env = {}) =>
  runNode([resolve("dist/cli/main.js"), ...line.split(" ")], { NO_COLOR: "1", ...env }, folderWith(FILES));

const HOPS = `${DEV}:role/AliyunReservedSSO-Dev.* → .*${PROD}:role/deploy`;

test.each([
  ["en", `1 person can.*\n\nPeople\n  sso-user/amy: .*${HOPS}[^]*oldest is that of ${DEV}, which is 3 days old`],
  ["zh", `1 名人员.*\n\n人员\n  sso-user/amy: .*${HOPS}[^]*${DEV} 的最旧.*3 天前`],
])("who-can puts people first, with each hop's account and the oldest snapshot, in %s", async (language, text) => {
  const line = `who-can --snapshot company --action oss:GetObject --resource oss://customers --lang ${language}`;
  expect((await ramAudit(line)).stdout).toMatch(new RegExp(text));
});

test.each([
  ["en", `^sso-user/amy can become an administrator.*\n\nAccounts that it administers.*\n  ${PROD}\n[^]*${HOPS}`],
  ["zh", `^sso-user/amy 可以成为管理员.*\n\n.*管理员的账号\n  ${PROD}\n[^]*${HOPS}`],
])("what-can names the accounts that a person can administer, in %s", async (language, text) => {
  const { stdout } = await ramAudit(`what-can --snapshot company --principal sso-user/amy --lang ${language}`);
  expect(stdout).toMatch(new RegExp(text));
});

test.each([
  ["en", /^implicit-deny: .*it is another account's.*3 days old/s],
  ["zh", /^implicit-deny: .*该资源属于其他账号.*3 天前/s],
])("simulate says that another account's bucket needs its own policy, in %s", async (language, text) => {
  const request = `--action oss:GetObject --resource acs:oss:cn-hangzhou:${PROD}:customers/a`;
  const snapshots = "--snapshot company/dev.json --snapshot company/prod.json";
  const answer = await ramAudit(`simulate ${snapshots} --principal user/intern ${request} --lang ${language}`);
  expect(answer).toMatchObject({ stdout: expect.stringMatching(text), stderr: "" });
});

test("what a scan of a folder stored in a bucket can be asked about", async () => {
  const cloud = await cloudFor(new FakeAccount());
  const env = { ...cloud.endpoints, ...cloud.keyVariables };
  const scan = await ramAudit(`scan --snapshot company --out oss://${BUCKET}/ram --format json`, env);
  expect(JSON.parse(scan.stdout).accounts).toHaveLength(3);
  const answer = await ramAudit(`what-can --snapshot oss://${BUCKET}/ram --principal user/intern --format json`, env);
  expect([answer.stderr, JSON.parse(answer.stdout).administers]).toEqual(["", [PROD]]);
});

test("one account given twice is still one report, with a warning", async () => {
  const { stdout, stderr } = await ramAudit(
    "scan --snapshot company/dev.json --snapshot ./company/dev.json --format json",
  );
  expect([JSON.parse(stdout).run.accountId, stderr]).toEqual([
    DEV,
    `warning: account ${DEV} is given twice, so ./company/dev.json replaces company/dev.json\n`,
  ]);
});

test("a flag that takes one value keeps the last, and says so", async () => {
  const flags = "--principal user/nobody --principal user/intern --format text --format json";
  const { stdout, stderr } = await ramAudit(`what-can --snapshot company/dev.json ${flags}`);
  expect([JSON.parse(stdout).principal, stderr.split("\n")]).toEqual([
    "user/intern",
    [
      'warning: --principal takes one value, so "user/intern" replaces "user/nobody"',
      'warning: --format takes one value, so "json" replaces "text"',
      "",
    ],
  ]);
});

// A value that is not known costs one user, bucket or field, which is named, and never the source or a finding.
import { expect, test } from "vitest";
import { analyze } from "../../../shared/analyzer/analyze.js";
import { ACCOUNT_ID, deny, FakeAccount, memberAccount, smallAccount } from "../../cloud/account.js";
import { cloudFor } from "../../cloud/connect.js";
import { editing, type FaultKind } from "../../cloud/faults.js";
import { after, later, only, read } from "./read.js";

const ALL = only({ buckets: "auto", controlPolicies: "auto", credentials: "auto", usage: "auto" });
const OLD = "2023-03-01T00:00:00Z";

/** An invited member of a directory, with a finding behind each source. */
async function furnished() {
  const account = smallAccount()
    .userWith("Alice", { console: true, keys: [{ createdAt: OLD }] })
    .userWith("bob", { console: true, keys: [{ createdAt: OLD }] })
    .bucket("site", { acl: "public-read-write" })
    .bucket("logs");
  Object.assign(account, { type: "CloudAccount", root: { mfa: false } });
  account.usage.set("user/bob", { ecs: OLD });
  const cloud = await cloudFor([account, memberAccount(2)]);
  cloud.directory.managementId = memberAccount(2).id;
  cloud.directory.delegates.add(ACCOUNT_ID);
  return { account, cloud };
}

const replacing =
  (from: string | RegExp, to: string): FaultKind =>
  async (answer) => {
    const reply = await answer();
    return { ...reply, body: String(reply.body).replace(from, to) };
  };
const inReport = (from: string | RegExp, to: string) =>
  editing((body) => ({ ...body, Content: btoa(atob(String(body.Content)).replace(from, to)) }));

test.each([
  ["ListPolicies", replacing('"storage","PolicyType":"Custom"', '"storage","PolicyType":"Shared"'), "policy/storage"],
  ["ListPolicies", replacing('"PolicyName":"storage",', ""), "ListPolicies"],
  ["ListPolicyAttachments", replacing('"System"', '"Managed"'), "policy/AdministratorAccess"],
  ["ListPolicyAttachments", replacing('"IMSGroup"', '"Team"'), "storage to dev"],
  ["ListPolicyAttachments", replacing('"ResourceGroupId":"rg-web"', '"ResourceGroupId":null'), "describe to alice"],
  ["ListUsers", replacing('"UserName":"carol",', ""), "ListUsers"],
  ["ListUsersForGroup", replacing('"UserName":"carol",', ""), "group/dev"],
  ["ListRoles", replacing('"RoleName":"Web"', '"Name":"Web"'), "ListRoles"],
  ["ListBuckets", replacing("<Name>site</Name>", ""), "bucket/(unnamed)"],
  ["GetBucketInfo", replacing("public-read-write", "everyone"), "bucket/site"],
  ["GetBucketInfo", replacing(">false<", ">inherited<"), "bucket/site"],
  ["GetCredentialReport", inReport(/(?<=\nbob@.*?)TRUE/, "LOCKED"), "user/bob"],
  ["GetCredentialReport", inReport(/(?<=<root>.*?)TRUE/, "LOCKED"), "account/root"],
  ["GetCredentialReport", inReport("mfa_active", "mfa"), "user/Alice"],
  ["ListAccessKeys", replacing('"Active"', '"Quarantined"'), "user/bob"],
  ["ListAccessKeys", replacing('"AccessKeyId"', '"Id"'), "user/bob"],
  ["GetAccessKeyPolicy", replacing("{}", "[1]"), "user/bob"],
  ["GetSecurityPreference", replacing("independent", "sometimes"), "account/logon-settings"],
  ["ListAccounts", replacing("CloudAccount", "PartnerAccount"), "account/root"],
  ["GetServiceLastAccessedDetails", replacing(OLD, "last spring"), "user/bob"],
])("%s, case %#", async (api, kind, named) => {
  const { cloud } = await furnished();
  const first = await read(cloud, ALL);
  const { previous } = after(first);
  cloud.faults.add({ on: api, kind });
  const snapshot = await read(cloud, { ...ALL, previous, full: true, time: later(1) });
  const report = analyze(snapshot, { runId: "second", time: later(1), previous });

  const { buckets, credentials, usage } = report.sources ?? {};
  expect([buckets, credentials, usage].filter((source) => source?.state === "unavailable")).toEqual([]);
  const { controlPolicies: _, ...sources } = report.sources ?? {};
  expect(JSON.stringify([report.gaps, sources])).toContain(named);
  expect([report.fixed, report.closed, report.news]).toEqual([[], [], []]);
  expect(snapshot.buckets?.find(({ name }) => name === "logs")?.acl).toBe("private");
  expect(snapshot.users.find(({ name }) => name === "Alice")?.credentials).toMatchObject({ console: true, mfa: false });
  expect(snapshot.policies.find(({ name }) => name === "spare")?.document).toContain("ecs");
  // It was an answer, so it is not asked for again and again.
  expect(cloud.callsTo(api).length).toBeLessThan(20);
});

test("an unknown time of a key's last use is not taken for never", async () => {
  const { cloud } = await furnished();
  cloud.faults.add({ on: "GetCredentialReport", kind: inReport(/\nbob@.*/, "") });
  cloud.faults.add({
    on: "GetAccessKeyLastUsed",
    kind: editing(() => ({ AccessKeyLastUsed: { LastUsedDate: "soon" } })),
  });
  const { users, sources } = await read(cloud, ALL);
  expect(users.find(({ name }) => name === "bob")?.credentials?.keys).toEqual([{ active: true, rotatedAt: OLD }]);
  expect(sources?.credentials).toMatchObject({ state: "partial", missing: ["user/bob"] });
});

test("many unknown values in a row do not end the reading of the others", async () => {
  const account = new FakeAccount();
  const policy = { Status: "Active", Statements: [{ Type: "New" }] };
  for (let index = 0; index < 40; index += 1) account.userWith(`a${index}`, { keys: [{ policy }] });
  const { users } = await read(await cloudFor(account.userWith("zoe", { keys: [{}] })), only({ credentials: "auto" }));
  expect(users.at(-1)?.credentials?.keys[0]).not.toMatchObject({ networks: null });
});

test.each([
  ["an unknown status", "GetResourceDirectory", replacing('"Enabled"', '"Migrating"'), "guard"],
  [
    "a policy without a name",
    "ListControlPolicyAttachmentsForTarget",
    replacing(',"PolicyName":"guard"', ""),
    "cp-guard",
  ],
  ["a member without an id", "ListAccounts", replacing('"AccountId":"1000000000000003",', ""), "guard"],
])("control policies are read in spite of %s", async (_, api, kind, name) => {
  const cloud = await cloudFor([memberAccount(2), new FakeAccount(), memberAccount(3)]);
  cloud.directory.controlPolicy("guard", [deny("oss:DeleteBucket", "*")], [ACCOUNT_ID]);
  cloud.faults.add({ on: api, kind });
  const { directory } = await read(cloud, only({ controlPolicies: true }));
  expect(directory?.levels?.at(-1)?.policies).toContainEqual({ name, document: expect.stringContaining("Deny") });
});

test.each([
  ["CloudAccount", ["critical"]],
  ["ResourceAccount", []],
])("root without MFA in a %s", async (type, severities) => {
  const { account, cloud } = await furnished();
  account.type = type;
  const { findings } = after(await read(cloud, ALL)).previous.report;
  expect(findings.filter(({ subject }) => subject === "account/root").map(({ severity }) => severity)).toEqual(
    severities,
  );
});

test("OSS that is disabled means no buckets, unless some were seen before", async () => {
  const { account, cloud } = await furnished();
  const required = only({ buckets: true });
  const first = await read(cloud, required);
  account.ossDisabled = true;
  expect(await read(cloud, required)).toMatchObject({ buckets: [], gaps: [], sources: { buckets: { state: "read" } } });
  const { buckets, gaps } = await read(cloud, { ...required, ...after(first) });
  expect([buckets, gaps]).toEqual([
    undefined,
    [{ kind: "buckets", cause: "other", detail: expect.stringContaining("arrears") }],
  ]);
});

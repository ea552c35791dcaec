import { describe, expect, test } from "vitest";
import { parseReport } from "../../../pipeline/collect/sources/credential-report.js";
import { CREATED, FakeAccount, keyLimitedTo } from "../../cloud/account.js";
import { cloudFor, PATIENT } from "../../cloud/connect.js";
import { editing } from "../../cloud/faults.js";
import { after, only, read } from "./read.js";

const AUTO = only({ credentials: "auto" });
const [OLD, USED] = ["2023-03-01T00:00:00Z", "2026-11-30T09:00:00Z"];

const staff = () =>
  new FakeAccount()
    .userWith("Ann", { console: true, mfa: true, lastLogon: USED })
    .userWith("ci", {
      keys: [
        { createdAt: OLD, active: false },
        { lastUsedAt: USED, policy: keyLimitedTo("203.0.113.0/24") },
      ],
    })
    .userWith("left", { console: false, keys: [{ createdAt: OLD }] });

const STAFF = {
  Ann: { console: true, mfa: true, lastLogon: USED, keys: [] },
  ci: {
    console: false,
    mfa: false,
    lastLogon: null,
    keys: [
      { active: false, rotatedAt: OLD, lastUsedAt: null, networks: null },
      { active: true, rotatedAt: CREATED, lastUsedAt: USED, networks: ["203.0.113.0/24"] },
    ],
  },
  left: { console: false, mfa: false, keys: [{ active: true, rotatedAt: OLD, lastUsedAt: null }] },
};

const byName = (users: { name: string; credentials?: object }[]) =>
  Object.fromEntries(users.map(({ name, credentials }) => [name, credentials]));

test("the report gives logon, MFA and keys, and single calls the networks of active keys", async () => {
  const cloud = await cloudFor(Object.assign(staff(), { mfaOperation: "mandatory", root: { keys: [{}] } }));
  const snapshot = await read(cloud, AUTO);
  expect(byName(snapshot.users)).toEqual(STAFF);
  expect(snapshot).toMatchObject({
    root: { console: true, mfa: false, keys: [{ active: true }] },
    logon: { mfaRequired: true, singleSignOn: false },
    sources: { credentials: { state: "read" } },
  });
  expect(["ListAccessKeys", "GetAccessKeyPolicy", "GetLoginProfile"].map((api) => cloud.callsTo(api).length)).toEqual([
    2, 2, 0,
  ]);
  expect(JSON.stringify(snapshot)).not.toMatch(/LTAI|example\.com|onaliyun/);
});

const vpc = (Value: string) => ({
  Status: "Active",
  Statements: [{ Type: "VPCWhiteList", Value, IPList: ["0.0.0.0/0"] }],
});

test.each([
  ["the account's where the key has none", undefined, ["198.51.100.0/24"]],
  [
    "the account's where the key's is inactive",
    { ...keyLimitedTo("0.0.0.0/0"), Status: "Inactive" },
    ["198.51.100.0/24"],
  ],
  ["the key's, though it is wider", keyLimitedTo("0.0.0.0/0"), ["0.0.0.0/0"]],
  ["one VPC", vpc("vpc-1a"), ["vpc-1a"]],
  ["any VPC", vpc("AllowAllVPC"), ["vpc-*"]],
  ["unread under a rule of an unknown kind", { Status: "Active", Statements: [{ Type: "New" }] }, null],
])("a key's networks are %s", async (_, policy, networks) => {
  const account = new FakeAccount().userWith("ci", { keys: [{ policy }] });
  account.keyPolicy = keyLimitedTo("198.51.100.0/24");
  expect((await read(await cloudFor(account), AUTO)).users[0]?.credentials?.keys[0]?.networks).toEqual(networks);
});

test("refused network limits are partial, and a gap once they have been read; no key's id is told", async () => {
  const cloud = await cloudFor(staff());
  const first = await read(cloud, AUTO);
  cloud.faults.add({ kind: "deny", on: "GetAccessKeyPolicy" });
  const [fresh, second] = [await read(cloud, AUTO), await read(cloud, { ...AUTO, ...after(first) })];
  expect(fresh).toMatchObject({
    gaps: [],
    sources: {
      credentials: { state: "partial", missing: ["user/ci", "user/left"], actions: ["ram:GetAccessKeyPolicy"] },
    },
  });
  expect(second.gaps.map(({ subject }) => subject)).toEqual(["user/ci", "user/left"]);
  expect(byName(second.users).left).toMatchObject({ keys: [{ active: true, networks: null }] });
  expect(JSON.stringify(second)).not.toContain("LTAI");
});

test("a user and a key that are newer than the report are read by single calls", async () => {
  const account = staff();
  const cloud = await cloudFor(account);
  const stale = (content: unknown) =>
    btoa(
      atob(String(content))
        .replace(/\nAnn@.*/, "")
        .replaceAll(OLD, "2020-01-01T00:00:00Z"),
    );
  cloud.faults.add({ on: "GetCredentialReport", kind: editing((body) => ({ ...body, Content: stale(body.Content) })) });
  expect(byName((await read(cloud, AUTO)).users)).toEqual(STAFF);
});

test("a first report is waited for in full once the service has answered", async () => {
  const cloud = await cloudFor(Object.assign(staff(), { reportTakes: 1500 }));
  const { sources } = await read(cloud, AUTO, { ...PATIENT, patience: 2000 });
  expect([sources?.credentials, cloud.callsTo("GetLoginProfile")]).toEqual([{ state: "read" }, []]);
});

test.each(["INPROGRESS", "QUEUED"])("when the report stays %s, users are read by single calls", async (State) => {
  const cloud = await cloudFor(staff());
  cloud.faults.add({ on: "GenerateCredentialReport", kind: editing(() => ({ State })) });
  const { sources, users, root } = await read(cloud, AUTO, { ...PATIENT, patience: 200 });
  expect([sources?.credentials, byName(users), root]).toMatchObject([{ state: "read" }, STAFF, { mfa: true }]);
});

test("above 3,500 users, those who hold most are read every night, and the others in turn", async () => {
  const account = staff().user(...Array.from({ length: 3500 }, (_, index) => `u${index}`));
  const cloud = await cloudFor(account.group("admins", ["zoe"]).administratorAccess(["group/admins"]));
  const first = await read(cloud, AUTO);
  expect(first).toMatchObject({
    gaps: [],
    root: { mfa: true, keys: [] },
    sources: { credentials: { state: "partial" } },
  });
  const { Ann, ci, left, zoe } = byName(first.users);
  expect([{ Ann, ci, left }, zoe]).toMatchObject([STAFF, { console: false }]);
  expect([first.sources?.credentials?.missing?.length, cloud.callsTo("GenerateCredentialReport")]).toEqual([2904, []]);

  const second = await read(cloud, { ...AUTO, previous: { snapshot: first } });
  const readOn = (snapshot: typeof first) =>
    snapshot.users.filter(({ credentials }) => credentials).map(({ name }) => name);
  expect(readOn(second)).toContain("zoe");
  expect(new Set([...readOn(first), ...readOn(second)]).size).toBe(900);
});

test("above 3,500 users, a role that is refused is not tried on each of them", async () => {
  const cloud = await cloudFor(new FakeAccount().user(...Array.from({ length: 3501 }, (_, index) => `u${index}`)));
  cloud.faults.add({ kind: "deny", on: ({ service, api }) => service === "ims" && api !== "ListUsers" });
  expect(await read(cloud, AUTO)).toMatchObject({ gaps: [], sources: { credentials: { state: "unavailable" } } });
  expect(cloud.callsTo("ListAccessKeys").length).toBeLessThan(30);
});

describe("the report's text", () => {
  const key = (name: string) =>
    ["exist", "active", "last_rotated", "last_used"].map((part) => `${name}_${part}`).join();
  const heading = `mfa_active,user,password_active,password_exist,user_last_logon,${["access_key_1", "access_key_2", "additional_access_key_1"].map(key)}`;
  const none = "FALSE,N/A,N/A,N/A";
  const root = `TRUE,<root>,N/A,TRUE,-,${none},${none}`;
  const veteran = `N/A,"a,b@demo",N/A,FALSE,-,${none},${none},TRUE,TRUE,${OLD},-`;

  test.each([
    ["with a heading on each page", [`\uFEFF${heading}\r\n${root}\r\n`, `\uFEFF${heading}\r\n${veteran}\r\n`]],
    ["with a heading on the first", [`${heading}\n${root}`, veteran]],
  ])("is read by column name, %s", (_, pages) => {
    const report = parseReport(pages);
    expect(report.root).toEqual({ console: true, mfa: true, lastLogon: null, keys: [] });
    expect(report.users.get("a,b@demo")).toMatchObject({ console: false, keys: [{ active: true, rotatedAt: OLD }] });
  });

  const bob = (logon: string, firstKey = none) => `${logon},${firstKey},${none}`.replace(",", ",bob@demo,");
  const rowOf = (row: string) => parseReport([[heading, root, row, veteran].join("\n")]);

  test.each([
    ["LOGIN_DISABLED", bob(Array(4).fill("LOGIN_DISABLED").join()), { console: false, keys: [] }],
    ["dashes", bob("-,-,-,-", "-,-,-,-"), { console: false, keys: [] }],
    ["empty cells", bob(",,,", ",,,"), { console: false, keys: [] }],
    ["a key that is only said to be active", bob("N/A,N/A,FALSE,-", `,TRUE,${OLD},-`), { keys: [{ active: true }] }],
  ])("is understood with %s", (_, row, credentials) => {
    expect(rowOf(row).users.get("bob@demo")).toMatchObject(credentials);
  });

  test.each([
    ["an unknown flag", bob("MAYBE,TRUE,TRUE,-"), "mfa_active"],
    ["no word on the MFA of one who logs on", bob(",TRUE,TRUE,-"), "mfa_active"],
    ["a time that is none", bob("TRUE,TRUE,TRUE,-", "TRUE,TRUE,soon,-"), "access_key_1_last_rotated"],
    ["too few cells", "TRUE,bob@demo,TRUE", "access_key_1_exist"],
    ["too many cells", `${bob("TRUE,TRUE,TRUE,-")},${none},TRUE`, "more cells"],
    ["a quote left open", `"${bob("TRUE,TRUE,TRUE,-")}`, undefined],
  ])("loses one row to %s", (_, row, fault) => {
    const report = rowOf(row);
    expect([report.root?.mfa, [...report.users.keys()]]).toEqual([true, ["a,b@demo"]]);
    expect(report.faults.get("bob@demo")).toEqual(fault && expect.stringContaining(fault));
  });
});

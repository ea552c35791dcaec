import dns from "node:dns";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../../../pipeline/cloud/connection.js";
import { collect } from "../../../pipeline/collect/collect.js";
import { ACCOUNT_ID, memberAccount, smallAccount } from "../../cloud/account.js";
import { SSO_DIRECTORY } from "../../cloud/cloud-sso.js";
import { cloudFor, IMPATIENT, PATIENT, SHORT_TIMEOUT } from "../../cloud/connect.js";
import { editing, PASSING_FAULTS } from "../../cloud/faults.js";
import { type Cloud, CREDENTIALS } from "../../cloud/server.js";
import { json, type LoggedCall } from "../../cloud/wire.js";
import { after, later, only, read, time } from "./read.js";

const DEV = memberAccount(2).id;
const AUTO = only({ cloudSso: "auto" });
const PEOPLE = {
  directoryId: SSO_DIRECTORY,
  users: [
    { name: "amy", enabled: true },
    { name: "bo", enabled: true },
    { name: "left", enabled: false },
  ],
  groups: [
    { name: "devs", members: ["amy", "left"] },
    { name: "empty", members: [] },
  ],
  assignments: [
    { principal: "sso-group/devs", accountId: DEV, configuration: "Developer" },
    { principal: "sso-user/bo", accountId: ACCOUNT_ID, configuration: "Admin" },
  ],
};

async function company() {
  const cloud = await cloudFor([smallAccount(), memberAccount(2)]);
  cloud.cloudSso
    .enable()
    .user("left", "Disabled")
    .user("bo")
    .group("empty", [])
    .group("devs", ["left", "amy"])
    .assign("User", "bo", ACCOUNT_ID, "Admin")
    .assign("Group", "devs", DEV, "Developer");
  return cloud;
}

const isSso = ({ service }: LoggedCall) => service === "cloudsso";
const inSso = (api: string) => (call: LoggedCall) => isSso(call) && call.api === api;

test("reads users, groups and assignments, and nothing personal", async () => {
  const snapshot = await read(await company(), AUTO);
  expect([snapshot.cloudSso, snapshot.sources?.cloudSso]).toEqual([PEOPLE, { state: "read" }]);
  expect(JSON.stringify(snapshot)).not.toMatch(/personal\.example|Display Name/);
});

test("every page is read, at the largest size that each call allows", async () => {
  const cloud = await cloudFor(smallAccount());
  const names = Array.from({ length: 201 }, (_, index) => `p${index}`);
  cloud.cloudSso.enable().group("all", names);
  for (const name of names.slice(0, 100)) cloud.cloudSso.group(name, []).assign("User", name, DEV, "Reader");
  const { users, groups, assignments } = (await read(cloud, AUTO)).cloudSso;
  expect([users, groups, groups[0].members, assignments].map(({ length }) => length)).toEqual([201, 101, 201, 100]);
  const apis = ["ListUsers", "ListGroups", "ListGroupMembers", "ListAccessAssignments"];
  expect(apis.map((api) => cloud.calls.filter(inSso(api)).length)).toEqual([3, 2, 103, 5]);
});

test.each(PASSING_FAULTS)("%s once on every call changes nothing", async (kind) => {
  const cloud = await company();
  cloud.faults.add({ kind, times: 1, on: isSso });
  expect((await read(cloud, AUTO, kind === "hang" ? SHORT_TIMEOUT : PATIENT)).cloudSso).toEqual(PEOPLE);
});

describe("regions", () => {
  /** Every host's name leads to the stand-in. */
  async function readByRegion(cloud: Cloud) {
    const { lookup } = dns;
    const spy = vi.spyOn(dns, "lookup").mockImplementation((_, ...rest) => lookup("127.0.0.1", ...rest));
    onTestFinished(() => spy.mockRestore());
    const RAM_AUDIT_ENDPOINT_CLOUDSSO = cloud.url.replace("127.0.0.1", "cloudsso.{region}.localhost");
    const options = { credentials: async () => CREDENTIALS, timing: IMPATIENT };
    const connection = connect({ ...cloud.endpoints, RAM_AUDIT_ENDPOINT_CLOUDSSO }, options);
    return collect(connection, { accountId: ACCOUNT_ID, time, ...AUTO });
  }

  test.each([
    [true, 1],
    [false, 6],
  ])("the directory is read in its own (other regions know of it: %s)", async (knownEverywhere, asked) => {
    const cloud = await company();
    Object.assign(cloud.cloudSso, { region: "eu-central-1", knownEverywhere });
    expect((await readByRegion(cloud)).cloudSso).toEqual(PEOPLE);
    expect(cloud.callsTo("GetServiceStatus")).toHaveLength(asked);
  });

  test.each([
    ["cn-shanghai", "read"],
    ["us-west-1", "unavailable"],
  ])("when %s cannot be reached, a directory in us-west-1 is %s", async (region, state) => {
    const cloud = await company();
    Object.assign(cloud.cloudSso, { region: "us-west-1", knownEverywhere: false });
    cloud.faults.add({ kind: "reset", on: ({ params }) => params.region === region });
    expect((await readByRegion(cloud)).sources?.cloudSso?.state).toBe(state);
  });

  test("one that no host can have is never called", async () => {
    const cloud = await company();
    cloud.cloudSso.enable("x.localhost/");
    expect((await readByRegion(cloud)).sources?.cloudSso?.state).toBe("unavailable");
    expect(cloud.callsTo("ListDirectories")).toEqual([]);
  });
});

describe("a value that is not known costs only what holds it", () => {
  const changing = (field: string, isIt: (entry) => boolean, change: object) =>
    editing((body) => ({ ...body, [field]: body[field].map((each) => (isIt(each) ? { ...each, ...change } : each)) }));
  const named = (name: string) => (entry) => [entry.UserName, entry.GroupName, entry.PrincipalName].includes(name);
  const withoutBo = { assignments: PEOPLE.assignments.slice(0, 1) };

  test.each([
    ["ListUsers", "Users", "amy", { Status: "Locked" }, "sso-user/amy", {}],
    ["ListUsers", "Users", "amy", { UserId: 7 }, "sso-user/(unnamed)", {}],
    ["ListUsers", "Users", "bo", { UserName: null }, "sso-user/(unnamed)", {}],
    ["ListGroups", "Groups", "devs", { GroupName: "" }, "sso-group/(unnamed)", {}],
    [
      "ListGroupMembers",
      "GroupMembers",
      "left",
      { UserId: null },
      "sso-group/devs",
      { groups: [{ name: "devs", members: ["amy"] }, PEOPLE.groups[1]] },
    ],
    ["ListAccessAssignments", "AccessAssignments", "bo", { TargetId: "fd-1" }, "sso-assignment/(unnamed)", withoutBo],
    [
      "ListAccessAssignments",
      "AccessAssignments",
      "bo",
      { PrincipalType: "Robot", PrincipalId: "r-1" },
      "sso-assignment/(unnamed)",
      withoutBo,
    ],
  ])("%s, in %s: %s with %j", async (api, field, name, change, subject, difference) => {
    const cloud = await company();
    cloud.faults.add({ on: inSso(api), kind: changing(field, named(name), change) });
    const { cloudSso, sources, gaps } = await read(cloud, AUTO);
    expect([cloudSso, gaps]).toEqual([{ ...PEOPLE, ...difference }, []]);
    expect(sources?.cloudSso).toMatchObject({ state: "partial", missing: expect.arrayContaining([subject]) });
  });
});

test("members that cannot be read are null, and a gap once CloudSSO has been read", async () => {
  const cloud = await company();
  const first = await read(cloud, AUTO);
  cloud.faults.add({ kind: "deny", on: ({ params }) => params.GroupId === "g-64657673" });
  const { cloudSso, sources, gaps } = await read(cloud, AUTO);
  expect([cloudSso?.groups[0], sources?.cloudSso?.missing, gaps]).toEqual([
    { name: "devs", members: null },
    ["sso-group/devs"],
    [],
  ]);
  expect((await read(cloud, { ...AUTO, ...after(first), time: later(1) })).gaps).toMatchObject([
    { kind: "cloud-sso", subject: "sso-group/devs", action: "cloudsso:ListGroupMembers" },
  ]);
});

test("a group that is deleted meanwhile is left out, with its assignments", async () => {
  const cloud = await company();
  cloud.faults.add({ on: "ListGroupMembers", kind: () => json({ Code: "EntityNotExists.Group" }, 404) });
  const { cloudSso, sources } = await read(cloud, AUTO);
  expect([cloudSso?.groups, cloudSso?.assignments, sources?.cloudSso]).toEqual([
    [],
    PEOPLE.assignments.slice(1),
    { state: "read" },
  ]);
});

test.each([
  ["GetServiceStatus", "empty-200"],
  ["ListDirectories", "empty-200"],
  ["ListUsers", "deny"],
  ["ListGroups", "empty-200"],
  ["ListAccessAssignments", editing((body) => ({ ...body, AccessAssignments: { AccessAssignment: [] } }))],
  ["ListAccessAssignments", editing((body) => ({ ...body, IsTruncated: true }))],
])("a failing %s is never taken for a directory without people (%#)", async (api, kind) => {
  const cloud = await company();
  cloud.faults.add({ kind, on: inSso(api) });
  const { cloudSso, sources } = await read(cloud, AUTO, IMPATIENT);
  expect([cloudSso, sources?.cloudSso?.state]).toEqual([undefined, "unavailable"]);
});

test("only the management account's word that there is no directory is believed", async () => {
  const cloud = await company();
  cloud.directory.managementId = DEV;
  expect((await read(cloud, AUTO)).sources?.cloudSso).toEqual({
    state: "unavailable",
    detail: expect.stringContaining("delegated administrator"),
  });

  const { sources, gaps } = await read(await cloudFor(smallAccount()), only({ cloudSso: true }));
  expect([sources?.cloudSso?.state, gaps]).toEqual(["off", []]);
});

test("an account in no Resource Directory makes no call, and its report says nothing of CloudSSO", async () => {
  const cloud = await company();
  cloud.directory.outsiders.add(ACCOUNT_ID);
  const { report } = after(await read(cloud, AUTO)).previous;
  expect([cloud.calls.filter(isSso), report.sources?.cloudSso, report.gaps]).toEqual([[], undefined, []]);
});

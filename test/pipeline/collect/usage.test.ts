import { expect, test } from "vitest";
import { FakeAccount, smallAccount } from "../../cloud/account.js";
import { cloudFor, IMPATIENT } from "../../cloud/connect.js";
import { editing } from "../../cloud/faults.js";
import type { Cloud } from "../../cloud/server.js";
import { later, only, read, time } from "./read.js";

const ON = only({ usage: true });
const [GENERATE, GET] = ["GenerateServiceLastAccessedDetails", "GetServiceLastAccessedDetails"];
const USED = "2026-11-30T09:00:00Z";
const asked = (cloud: Cloud) => cloud.callsTo(GENERATE).map(({ params }) => params.Arn?.split(":").at(-1));

test("there is one job for each user and ordinary role, and every page of it is read", async () => {
  const account = smallAccount().role("AliyunServiceRoleForEcs");
  account.usage.set("role/Web", { ecs: { RunInstances: null, StopInstance: USED }, cdn: USED, rds: null });
  account.usage.set("user/bob", Object.fromEntries(Array.from({ length: 201 }, (_, index) => [`s${index}`, null])));
  const cloud = await cloudFor(account);
  const { usage = [], sources, gaps } = await read(cloud, ON);
  expect(asked(cloud).sort()).toEqual(["role/Web", "user/Alice", "user/bob", "user/carol"]);
  expect(usage.map(({ services }) => services.length)).toEqual([0, 201, 0, 3]);
  expect(usage[3]).toEqual({
    principal: "role/Web",
    readAt: time,
    services: [
      { code: "ecs", lastUsedAt: USED, actions: { "ecs:RunInstances": null, "ecs:StopInstance": USED } },
      { code: "cdn", lastUsedAt: USED },
      { code: "rds", lastUsedAt: null },
    ],
  });
  expect([sources?.usage, gaps]).toEqual([{ state: "read" }, []]);
});

test.each([
  ["six days later", { time: later(6) }, {}, 0],
  ["seven days later", { time: later(7) }, {}, 4],
  ["in a full run", { full: true }, {}, 4],
  ["when it came from a file", {}, { fromFile: true }, 4],
])("an answer is kept for seven days: %s", async (_, options, marks, jobs) => {
  const cloud = await cloudFor(smallAccount());
  const snapshot = { ...(await read(cloud, ON)), ...marks };
  cloud.calls.length = 0;
  const { usage, collectedAt } = await read(cloud, { ...ON, ...options, previous: { snapshot } });
  expect(asked(cloud)).toHaveLength(jobs);
  expect(usage).toMatchObject(Array(4).fill({ readAt: jobs ? collectedAt : time }));
});

test("a job that RAM fails is named, is no gap, and leaves no old answer in its place", async () => {
  const account = smallAccount();
  const cloud = await cloudFor(account);
  const snapshot = await read(cloud, ON);
  account.usage.set("user/bob", "fails");
  const { usage, sources, gaps } = await read(cloud, { ...ON, previous: { snapshot }, time: later(7) });
  expect(usage?.map(({ principal }) => principal)).toEqual(["user/Alice", "user/carol", "role/Web"]);
  expect(sources?.usage).toEqual({
    state: "partial",
    missing: ["user/bob"],
    detail: expect.stringContaining("NotAction"),
  });
  expect(gaps).toEqual([]);
});

test.each([
  ["an unknown status", { JobStatus: "EXPIRED" }],
  ["no list", { ServicesLastAccessed: undefined, IsTruncated: undefined }],
  ["a time that is none", { ServicesLastAccessed: [{ RAMCode: "ecs", LastAuthenticated: "yesterday" }] }],
  ["a use without its time", { ServicesLastAccessed: [{ RAMCode: "ecs", TotalAuthenticatedEntities: 1 }] }],
  ["a next page that is never given", { IsTruncated: true }],
])("a reply with %s is no answer", async (_, fields) => {
  const cloud = await cloudFor(new FakeAccount().user("bob"));
  cloud.faults.add({
    on: GET,
    kind: editing((body) => (body.JobStatus === "COMPLETED" ? { ...body, ...fields } : body)),
  });
  const { usage, gaps } = await read(cloud, ON, { ...IMPATIENT, patience: 200, backoff: 10 });
  expect([usage ?? [], gaps]).toMatchObject([[], [{ kind: "usage", cause: "bad-reply" }]]);
});

test("a job that outlasts the night is left for later", async () => {
  const cloud = await cloudFor(new FakeAccount().user("quick", "slow"));
  const isSlow = (id = "") =>
    cloud.accounts.values().next().value?.jobs[Number(id.slice(4))]?.principal === "user/slow";
  cloud.faults.add({
    on: ({ params }) => isSlow(params.JobId) && "JobId" in params,
    kind: editing(() => ({ JobStatus: "IN_PROGRESS" })),
  });
  expect(await read(cloud, { ...ON, deadline: Date.now() + 2000 })).toMatchObject({
    usage: [{ principal: "user/quick" }],
    sources: { usage: { state: "partial", missing: ["user/slow"] } },
    gaps: [],
  });
});

test("the budget goes to those who hold most, then to the oldest answers, and what is due stands meanwhile", async () => {
  const names = Array.from({ length: 1001 }, (_, index) => `u${String(index).padStart(4, "0")}`);
  const cloud = await cloudFor(new FakeAccount().user(...names, "zoe").administratorAccess(["user/zoe"]));
  const answer = (name: string, days: number) => ({ principal: `user/${name}`, readAt: later(-days), services: [] });
  const usage = [answer("u0000", 8), answer("u0001", 9), answer("u0002", 10), answer("zoe", 7)];
  const second = await read(cloud, { ...ON, previous: { snapshot: { ...(await read(cloud)), usage } } });
  expect([asked(cloud).length, asked(cloud).indexOf("user/zoe") < 100]).toEqual([1000, true]);
  expect(second.sources?.usage).toMatchObject({ state: "partial", missing: ["user/u0000", "user/u0001"] });
  expect([second.usage?.slice(0, 2), second.gaps]).toEqual([usage.slice(0, 2), []]);
});

test("a refusal is not met a thousand times, and is one gap", async () => {
  const cloud = await cloudFor(new FakeAccount().user(...Array.from({ length: 1000 }, (_, index) => `u${index}`)));
  cloud.faults.add({ kind: "deny", on: GENERATE });
  expect((await read(cloud, ON)).gaps).toMatchObject([{ kind: "usage", action: `ram:${GENERATE}` }]);
  expect(asked(cloud).length).toBeLessThan(120);
});

import { expect, test } from "vitest";
import { ACCOUNT_ID, allow, FakeAccount, memberAccount, smallAccount, trusting } from "../cloud/account.js";
import { cloudFor, IMPATIENT, PATIENT } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { PASSING_FAULTS } from "../cloud/faults.js";
import { contextFor, night } from "../cloud/runtime.js";

const RUN = "20261201T180000Z";

async function directory(members: FakeAccount[], timing = PATIENT) {
  const cloud = await cloudFor([new FakeAccount(), ...members]);
  const audit = deploy(cloud, { timing, config: { accounts: "directory" } });
  const summary = () => audit.summary(RUN);
  return { cloud, audit, summary };
}

test("each member is audited once through its role, ranked in the summary and told of in one message", async () => {
  const [plain, risky] = [memberAccount(2), memberAccount(3).user("root").administratorAccess(["user/root"])];
  plain.user("ann").policy("vms", [allow("ecs:*", "*")], ["user/ann"]);
  const { cloud, audit, summary } = await directory([plain, risky]);
  const reply = await audit.scan(night(1));

  expect(reply).toMatchObject({ runId: RUN, complete: true, accounts: summary().accounts });
  expect(summary().accounts.map(({ accountId, name }) => [accountId, name])).toEqual([
    [risky.id, "member-003"],
    [plain.id, "member-002"],
    [ACCOUNT_ID, undefined],
  ]);
  expect(summary().counts.high).toBe(audit.report(RUN, risky.id).counts.high + audit.report(RUN, plain.id).counts.high);
  expect(cloud.callsTo("InvokeFunction")).toHaveLength(3);
  expect(cloud.callsTo("ListUsers").filter(({ role }) => role === "ram-audit-reader")).toHaveLength(2);
  expect([audit.latest("summary"), audit.latest(plain.id)]).toEqual([RUN, RUN]);
  expect(audit.text(`summary/${RUN}/report.html`)).toContain(`"../../${risky.id}/${RUN}/report.html"`);
  expect(audit.text("summary/latest.html")).toContain(`"../${risky.id}/${RUN}/report.html"`);

  await audit.scan(night(1));
  expect([cloud.callsTo("InvokeFunction").length, cloud.messages.length]).toEqual([3, 1]);
});

test("what several accounts share is one item of the summary, and one CSV holds all their findings", async () => {
  const members = [2, 3].map((number) =>
    memberAccount(number)
      .user("ann")
      .policy("vms", [allow("ecs:*", "*")], ["user/ann"]),
  );
  const { cloud, audit, summary } = await directory(members);
  await audit.scan(night(1));
  const shared = summary().worklist?.filter(({ subject }) => subject === "policy/vms");
  expect(shared).toMatchObject([{ accounts: members.map(({ id }) => ({ accountId: id })) }]);
  const lines = (folder: string) => audit.text(`${folder}/${RUN}/findings.csv`)?.trimEnd().split("\r\n") ?? [];
  expect(lines("summary")).toEqual([
    lines(ACCOUNT_ID)[0],
    ...summary().accounts.flatMap(({ accountId }) => lines(accountId).slice(1)),
  ]);
  expect(lines("summary").length).toBeGreaterThan(2);

  const key = `reports/${members[0]?.id}/20261202T180000Z/report.json`;
  cloud.faults.add({ kind: "deny", on: ({ api, params }) => api === "GetObject" && params.key === key });
  expect(await audit.scan(night(2))).toMatchObject({ complete: false, error: expect.stringContaining("leave out") });
});

test("the accounts of a scan may trust one another, and no other", async () => {
  const member = memberAccount(2)
    .role("sibling", [trusting({ RAM: `acs:ram::${memberAccount(3).id}:root` })])
    .role("stranger", [trusting({ RAM: "acs:ram::2000000000000000:root" })]);
  const { audit } = await directory([member, memberAccount(3)]);
  await audit.scan(night(1));
  const open = audit.report(RUN, member.id).findings.filter(({ rule }) => rule === "open-trust");
  expect(open.map(({ subject }) => subject)).toEqual(["role/stranger"]);
});

test("a missing role, an unread list and a crashed worker are one gap each, and stop no other account", async () => {
  const [noRole, unread, crashed, sound] = [
    smallAccount("1000000000000002"),
    memberAccount(3),
    memberAccount(4),
    memberAccount(5),
  ];
  const { cloud, audit, summary } = await directory([noRole, unread, crashed, sound]);
  cloud.faults.add({ kind: "deny", on: ({ accountId }) => accountId === unread.id });
  cloud.functions.set("ram-audit-account", async (event) => {
    if (JSON.parse(String(event)).accountId === crashed.id) throw new Error("out of memory");
    return audit.handlers.scanAccount(event, contextFor("ram-audit-account"));
  });
  expect((await audit.scan(night(1))).complete).toBe(false);
  expect(Object.fromEntries(summary().gaps.map(({ accountId, message }) => [accountId, message]))).toEqual({
    [noRole.id]: expect.stringContaining("EntityNotExist.Role"),
    [unread.id]: expect.stringContaining("NoPermission"),
    [crashed.id]: expect.stringContaining("out of memory"),
  });
  expect([audit.latest(noRole.id), audit.latest(sound.id), cloud.messages.length]).toEqual([undefined, RUN, 1]);
});

test("a directory of more than a page is audited with a bounded number of workers", async () => {
  const { cloud, audit } = await directory(Array.from({ length: 110 }, (_, index) => memberAccount(index + 2)));
  const workers = { now: 0, most: 0 };
  cloud.functions.set("ram-audit-account", async (event) => {
    workers.most = Math.max(workers.most, ++workers.now);
    await new Promise((resolve) => setTimeout(resolve, 50));
    workers.now -= 1;
    return { accountId: JSON.parse(String(event)).accountId, complete: true, gaps: 0, top: [] };
  });
  expect((await audit.scan(night(1))).accounts).toHaveLength(111);
  expect(workers.most).toBeGreaterThan(1);
  expect(workers.most).toBeLessThanOrEqual(16);
});

test("a directory that cannot be listed is no clean directory", async () => {
  const { cloud, audit, summary } = await directory([]);
  cloud.faults.add({ kind: "deny", on: "ListAccounts" });
  expect(await audit.scan(night(1))).toMatchObject({ complete: false, accounts: [{ accountId: ACCOUNT_ID }] });
  expect(summary().gaps).toEqual([{ message: expect.stringContaining("resourcemanager:ListAccounts") }]);
});

const FAN_OUT_APIS = ["GetResourceDirectory", "ListAccounts", "InvokeFunction", "AssumeRole"];

test.each([...PASSING_FAULTS, "lost-reply"] as const)("%s on the fan-out's own calls passes", async (kind) => {
  const { cloud, audit } = await directory([memberAccount(2)], {
    ...PATIENT,
    ...(kind === "hang" && { timeout: 700, heartbeat: 200 }),
  });
  cloud.faults.add({ kind, times: 1, on: ({ api }) => FAN_OUT_APIS.includes(api) });
  expect(await audit.scan(night(1))).toMatchObject({ complete: true, accounts: [{}, {}] });
  expect(cloud.callsTo("ListUsers")).toHaveLength(2);
});

test.each(PASSING_FAULTS)("%s on every invocation ends with a gap for each account", async (kind) => {
  const { cloud, audit, summary } = await directory([memberAccount(2)], IMPATIENT);
  cloud.faults.add({ kind, on: "InvokeFunction" });
  await audit.scan(night(1));
  expect(summary().gaps).toMatchObject(
    Array(2).fill({ message: expect.stringContaining("InvokeFunction ram-audit-account") }),
  );
});

test("a slow worker is waited for, not invoked again", async () => {
  const { cloud, audit } = await directory([], { ...PATIENT, timeout: 600, heartbeat: 200 });
  cloud.faults.add({ kind: "hang", on: "ListUsers", times: 3 });
  expect((await audit.scan(night(1))).complete).toBe(true);
  expect(cloud.callsTo("InvokeFunction")).toHaveLength(1);
});

test("near the dispatcher's time limit, a worker stores what it has and the summary is written", async () => {
  const { cloud, audit, summary } = await directory([]);
  cloud.faults.add({ kind: "hang", on: "ListUsers" });
  await audit.scan(night(1), 6);
  expect(summary()).toMatchObject({
    run: { complete: false },
    accounts: [{ report: `${ACCOUNT_ID}/${RUN}/report.html` }],
  });
  expect(audit.report(RUN).gaps).toMatchObject([{ kind: "users", cause: "deadline" }]);
});

test("a worker renews credentials that expire while it reads", async () => {
  const member = memberAccount(2);
  const { cloud, audit } = await directory([member]);
  cloud.faults.add({
    on: ({ api, accountId }) => api === "ListRoles" && accountId === member.id,
    times: 1,
    kind(answer) {
      for (const key of cloud.keys.values()) if (key.role) key.expires = 1;
      return answer();
    },
  });
  expect((await audit.scan(night(1))).complete).toBe(true);
  expect(cloud.callsTo("AssumeRole").filter(({ params }) => params.RoleArn?.includes(member.id))).toHaveLength(2);
});

test.each(["", '{"accountId": "../1"}', '{"accountId": 1000000000000002}'])(
  "the worker refuses the event %j",
  async (event) => {
    const { audit } = await directory([]);
    await expect(audit.handlers.scanAccount(event, contextFor("ram-audit-account"))).rejects.toThrow(
      "the event's accountId",
    );
  },
);

test("usage jobs that never end leave every account time for its audit", async () => {
  const members = Array.from({ length: 34 }, (_, index) => Object.assign(memberAccount(index + 2), { jobTakes: 1e9 }));
  const cloud = await cloudFor([new FakeAccount(), ...members]);
  const audit = deploy(cloud, {
    config: { accounts: members.map(({ id }) => id), read: { usage: true } },
    timing: { ...PATIENT, backoff: 100 },
  });
  const { accounts, complete } = await audit.scan(night(1), 40);
  expect([complete, accounts.filter(({ report }) => report).length]).toEqual([true, 34]);
  expect(audit.report(RUN, members[0]?.id).sources?.usage?.state).toBe("partial");
});

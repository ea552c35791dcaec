// Silence must mean that all is well.
import { describe, expect, test } from "vitest";
import { ACCOUNT_ID, FakeAccount, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { contextFor, night } from "../cloud/runtime.js";

async function deployed(config: { accounts?: string; [key: string]: unknown } = {}) {
  const [own, member] = [smallAccount(), memberAccount(2)];
  const cloud = await cloudFor([own, member]);
  const audit = deploy(cloud, { config });
  await audit.scan(night(1));
  cloud.messages.length = 0;
  const account = config.accounts ? member : own;
  return {
    cloud,
    audit,
    promote: (name: string) => account.user(name).administratorAccess([`user/${name}`]),
    /** Those taken since this was last asked. */
    taken: () => cloud.messages.splice(0).map((body) => JSON.parse(body)),
    outcome: () => JSON.parse(audit.logs.at(-1) ?? "").outcome,
    configure: (text: string) => cloud.objects.set("ram-audit.yaml", Buffer.from(text)),
  };
}

const telling = (text: string, more = {}) => ({ text: expect.stringContaining(text), ...more });

describe.each([undefined, "directory"])("with accounts: %s", (accounts) => {
  test("news that no robot took waits through failing nights and repeated events, and is told once", async () => {
    const { cloud, audit, promote, taken, outcome } = await deployed({ accounts });
    cloud.behaviour.brokenWebhook = true;
    promote("mallory");
    expect([(await audit.scan(night(2))).complete, outcome()]).toEqual([true, "incomplete"]);
    await audit.scan(night(2));
    expect(outcome()).toBe("incomplete");
    await audit.scan(night(3));
    expect(outcome()).toBe("incomplete");
    promote("trudy");
    await audit.scan(night(4));
    expect([...cloud.objects.values()].join()).not.toMatch(/fake-|webhook\?/);

    cloud.behaviour.brokenWebhook = false;
    await Promise.all([audit.scan(night(5)), audit.scan(night(5))]);
    expect(taken()).toMatchObject([
      telling("user/mallory", { runId: "20261202T180000Z", late: true }),
      telling("user/trudy", { runId: "20261204T180000Z", late: true }),
    ]);
    await audit.scan(night(6));
    expect([taken(), outcome()]).toEqual([[], "complete"]);
  });

  test("a heartbeat comes when that many days have passed without a message", async () => {
    const { cloud, audit, taken } = await deployed({ accounts, heartbeatDays: 3 });
    const days = [];
    for (let day = 2; day <= 9; day += 1) {
      cloud.behaviour.brokenWebhook = day === 7;
      await audit.scan(night(day));
      for (const message of taken()) days.push([day, message.kind]);
    }
    expect(days).toEqual([4, 8].map((day) => [day, "heartbeat"]));
  });
});

test("a message waits where OSS answers 403 for a missing object, too", async () => {
  const { cloud, audit, promote, taken } = await deployed();
  Object.assign(cloud.behaviour, { brokenWebhook: true, hidesMissingObjects: true });
  promote("mallory");
  await audit.scan(night(2));
  cloud.behaviour.brokenWebhook = false;
  await audit.scan(night(3));
  expect(taken()).toMatchObject([telling("user/mallory")]);
});

test("a night that cannot read the waiting messages does not write over them", async () => {
  const { cloud, audit, promote, taken } = await deployed();
  cloud.behaviour.brokenWebhook = true;
  promote("mallory");
  await audit.scan(night(2));
  cloud.faults.add({
    kind: "deny",
    on: ({ api }) => api === "GetObject" && cloud.calls.at(-1)?.params.key?.endsWith("outbox.json") === true,
  });
  promote("trudy");
  await audit.scan(night(3));
  expect(audit.warnings.at(-1)).toContain("the outbox was not stored");
  cloud.faults.clear();
  cloud.behaviour.brokenWebhook = false;
  await audit.scan(night(4));
  expect(taken()).toMatchObject([telling("user/mallory")]);
});

test("a message that one robot took is done with", async () => {
  const { cloud, audit, promote, taken, outcome } = await deployed();
  audit.env.RAM_AUDIT_WECOM_URL = `${cloud.url}/no-such-robot`;
  promote("mallory");
  await audit.scan(night(2));
  expect([taken().length, outcome()]).toEqual([1, "complete"]);
  await audit.scan(night(3));
  expect(taken()).toEqual([]);
});

test("a long outage keeps all news, and of the incomplete nights the last; a run sends ten", async () => {
  const { cloud, audit, promote, taken, outcome } = await deployed();
  cloud.behaviour.brokenWebhook = true;
  for (let day = 2; day <= 15; day += 1) {
    if (day <= 12) promote(`admin-${day}`);
    else cloud.faults.add({ kind: "deny", on: "ListGroups" });
    await audit.scan(night(day));
  }
  cloud.faults.clear();
  cloud.behaviour.brokenWebhook = false;
  await audit.scan(night(16));
  expect([taken().length, outcome()]).toEqual([10, "incomplete"]);
  await audit.scan(night(17));
  expect(taken()).toMatchObject([telling("admin-12"), { runId: "20261215T180000Z", complete: false }]);
});

test("a heartbeat that is switched on later counts from the last night with news", async () => {
  const { audit, taken, configure } = await deployed();
  await audit.scan(night(2));
  configure("heartbeatDays: 7");
  await audit.scan(night(7));
  expect(taken()).toEqual([]);
  await audit.scan(night(8));
  expect(taken()).toMatchObject([telling("nothing new", { complete: true })]);
});

test("an account that was always quiet starts counting at its first run", async () => {
  const cloud = await cloudFor(new FakeAccount());
  const audit = deploy(cloud, { config: { heartbeatDays: 1 } });
  await audit.scan(night(1));
  expect(cloud.messages).toEqual([]);
  await audit.scan({ triggerTime: "2026-12-02T17:59:30Z" });
  expect(cloud.messages).toHaveLength(1);
});

describe("a run that fails", () => {
  test("for its settings says why in both languages, once for all retries", async () => {
    const { cloud, audit, taken, configure } = await deployed();
    configure("langauge: zh\ntimeZone: https://oapi.example/send?token=hush");
    const anotherInstance = deploy(cloud);
    anotherInstance.env.RAM_AUDIT_CONFIG = audit.env.RAM_AUDIT_CONFIG;
    for (const each of [audit, anotherInstance]) await expect(each.scan(night(2))).rejects.toThrow("langauge");
    const [message, ...others] = taken();
    expect([message, others]).toMatchObject([{ kind: "failure", complete: false }, []]);
    expect(message.text).toMatch(new RegExp(`${ACCOUNT_ID}: the run failed.*did you mean "language".*运行失败`, "s"));
    expect(JSON.stringify(message)).not.toContain("hush");
  });

  test("for its store says why in its language, once for all retries", async () => {
    const { cloud, audit, taken } = await deployed({ language: "zh" });
    cloud.faults.add({ kind: "deny", on: "PutObject" });
    for (const _ of [1, 2]) await expect(audit.scan(night(2))).rejects.toThrow();
    const messages = taken();
    expect(messages).toMatchObject([{ text: expect.stringMatching(/运行失败.*oss:PutObject/s) }]);
    expect(messages[0].text).not.toContain("the run failed");
  });

  test("for want of a role says so", async () => {
    const { audit, taken } = await deployed();
    await expect(audit.handlers.scan(night(2), { ...contextFor("ram-audit"), credentials: null })).rejects.toThrow();
    expect(taken()).toMatchObject([telling("give it a role")]);
  });

  test("while the robot is down is told of by the next", async () => {
    const { cloud, audit, taken, configure } = await deployed();
    cloud.behaviour.brokenWebhook = true;
    configure("langauge: zh");
    await expect(audit.scan(night(2))).rejects.toThrow();
    cloud.behaviour.brokenWebhook = false;
    configure("");
    await audit.scan(night(3));
    expect(taken()).toMatchObject([telling("langauge", { late: true })]);
  });

  test("to store its summary still tells the members' news, which no later night would find", async () => {
    const { cloud, audit, promote, taken } = await deployed({ accounts: "directory" });
    promote("mallory");
    cloud.faults.add({
      kind: "deny",
      on: ({ api, params }) => api === "PutObject" && /summary/.test(params.key ?? ""),
    });
    await expect(audit.scan(night(2))).rejects.toThrow();
    expect(taken()).toMatchObject([telling("user/mallory", { kind: "failure" })]);
  });
});

test("the news of a worker that stored its run and then failed is not lost", async () => {
  const { cloud, audit, promote, taken } = await deployed({ accounts: "directory" });
  promote("mallory");
  cloud.functions.set("ram-audit-account", async (event) => {
    await audit.handlers.scanAccount(event, contextFor("ram-audit-account"));
    throw new Error("out of memory");
  });
  await audit.scan(night(2));
  expect(taken()).toMatchObject([telling("user/mallory")]);
});

// One run whatever becomes of the request, within the function's time, and whatever OSS says of a missing object.
import { describe, expect, test } from "vitest";
import { onDemandRun } from "../../pipeline/job/run.js";
import { ACCOUNT_ID, memberAccount, smallAccount } from "../cloud/account.js";
import { cloudFor, PATIENT } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { contextFor, night } from "../cloud/runtime.js";

describe("an event that names its run", () => {
  test.each([undefined, "directory"])("sent again meanwhile, waits for the first (accounts: %s)", async (accounts) => {
    const cloud = await cloudFor(smallAccount());
    const audit = deploy(cloud, { timing: { ...PATIENT, heartbeat: 300 }, config: { accounts } });
    const event = { runId: onDemandRun().id };
    const [first, second] = await Promise.all([audit.scan(event), audit.scan(event)]);
    expect(first).toMatchObject({ runId: event.runId, complete: true });
    expect(second).toEqual(first);
    expect([cloud.callsTo("ListUsers").length, cloud.messages.length]).toEqual([1, 1]);
  });

  test("takes over from a delivery that died", async () => {
    const cloud = await cloudFor(smallAccount());
    const audit = deploy(cloud, { timing: { ...PATIENT, heartbeat: 20, patience: 300 } });
    const runId = onDemandRun().id;
    cloud.objects.set(`reports/${ACCOUNT_ID}/${runId}/working.txt`, Buffer.from(new Date().toISOString()));
    expect(await audit.scan({ runId })).toMatchObject({ runId, complete: true });
  });

  test.each(["../summary", "20261399T180000Z-0001a2b", "20991231T180000Z-0001a2b", 7])(
    "is a new run, with a warning, when the name is %j",
    async (runId) => {
      const audit = deploy(await cloudFor(smallAccount()));
      expect((await audit.scan({ runId })).runId).not.toBe(runId);
      expect(audit.warnings[0]).toContain("`runId`");
    },
  );
});

test("a worker whose line is cut while it works is asked again, and audits once", async () => {
  const member = memberAccount(2);
  const cloud = await cloudFor([smallAccount(), member]);
  const audit = deploy(cloud, { timing: { ...PATIENT, heartbeat: 200 }, config: { accounts: [member.id] } });
  const isMarked = () => [...cloud.objects.keys()].some((key) => key.includes("/working/"));
  const askedAgain = () => cloud.callsTo("InvokeFunction").length > 1;
  const until = (condition: () => boolean) => expect.poll(condition, { timeout: 20_000 }).toBe(true);
  cloud.faults.add({ on: "ListUsers", kind: (answer) => until(askedAgain).then(answer) });
  cloud.faults.add({
    on: "InvokeFunction",
    times: 1,
    async kind(answer) {
      void answer();
      await until(isMarked);
      return "reset" as const;
    },
  });
  expect((await audit.scan(night(1))).complete).toBe(true);
  expect(cloud.callsTo("ListUsers")).toHaveLength(1);
});

// Each call would be waited for far longer than the function lives, so these end only because its limit ends them.
describe("the function's time limit", () => {
  const ENDLESS = { ...PATIENT, timeout: 600_000, patience: 600_000 };

  test("ends a write that hangs", async () => {
    const cloud = await cloudFor(smallAccount());
    cloud.faults.add({ kind: "hang", on: "PutObject" });
    await expect(deploy(cloud, { timing: ENDLESS }).scan(night(1), 1)).rejects.toThrow(/not stored: .*time limit/);
  });

  test("ends a read of the configuration that stalls", async () => {
    const cloud = await cloudFor(smallAccount());
    cloud.faults.add({ kind: "stall", on: "GetObject" });
    await expect(deploy(cloud, { timing: ENDLESS, config: {} }).scan(night(1), 1)).rejects.toThrow("time limit");
  });

  test("leaves time to audit when the previous run hangs, and ends a chat message that does", async () => {
    const cloud = await cloudFor(smallAccount(), { silentWebhook: true });
    cloud.faults.add({ kind: "hang", on: "GetObject", times: 1 });
    const audit = deploy(cloud, { timing: ENDLESS });
    const { runId } = await audit.handlers.scan("", contextFor("ram-audit", 4));
    expect(audit.report(runId).gaps[0]).toMatchObject({ kind: "previous", cause: "deadline" });
    expect(audit.warnings[0]).toMatch(/no answer within [0-3](\.\d)? s/);
    expect(audit.text("messages/outbox.json")).toContain(runId);
  });
});

describe("where OSS answers 403 for a missing object", () => {
  test.each([undefined, "directory"])("the first nights are complete (accounts: %s)", async (accounts) => {
    const cloud = await cloudFor(smallAccount(), { hidesMissingObjects: true });
    const audit = deploy(cloud, { config: { accounts } });
    const [first, second] = [await audit.scan(night(1)), await audit.scan(night(2))];
    expect([first.complete, second.complete]).toEqual([true, true]);
    expect(audit.report(first.runId).run.previous).toEqual({ state: "none" });
    expect(audit.report(second.runId).run.previous).toEqual({ state: "compared", runId: first.runId });
  });

  test.each([false, true])(
    "a latest.json that is refused is not taken for missing (versioned: %s)",
    async (versioned) => {
      const cloud = await cloudFor(smallAccount(), { versioned });
      const audit = deploy(cloud);
      const { runId } = await audit.scan(night(2));
      cloud.faults.add({
        kind: "deny",
        on: ({ api, params }) => api === "GetObject" && /latest/.test(params.key ?? ""),
      });
      const late = await audit.scan(night(1));
      expect(audit.report(late.runId).gaps).toMatchObject([{ kind: "previous", action: "oss:GetObject" }]);
      expect(audit.latest()).toBe(runId);
    },
  );
});

test("a timer's summary that cannot become the latest says so itself", async () => {
  const cloud = await cloudFor(smallAccount());
  const audit = deploy(cloud, { config: { accounts: "directory" } });
  await audit.scan(night(1));
  cloud.faults.add({ kind: "deny", on: ({ params }) => params.key === "reports/summary/latest.json" });
  const { runId, complete } = await audit.scan(night(2));
  expect([complete, audit.summary(runId).run.complete]).toEqual([false, false]);
});

import { describe, expect, test } from "vitest";
import { ACCOUNT_ID, allow, smallAccount } from "../cloud/account.js";
import { cloudFor, IMPATIENT, PATIENT, SHORT_TIMEOUT } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { PASSING_FAULTS } from "../cloud/faults.js";
import { contextFor, night } from "../cloud/runtime.js";
import { ApiError, type LoggedCall } from "../cloud/wire.js";

async function deployed(options?: Parameters<typeof deploy>[1]) {
  const account = smallAccount();
  const cloud = await cloudFor(account);
  return { account, cloud, audit: deploy(cloud, options) };
}

const FIRST = "20261201T180000Z";
const SECOND = "20261202T180000Z";
const writing = (file: string) => (call: LoggedCall) =>
  call.api === "PutObject" && Boolean(call.params.key?.endsWith(file));

describe("events", () => {
  test("an empty event, a string and an object each start a run of their own", async () => {
    const { audit } = await deployed();
    const ids = [];
    for (const event of [Buffer.alloc(0), null, "{}", {}]) ids.push((await audit.scan(event)).runId);
    expect([...new Set(ids)].sort()).toEqual(ids);
    expect(audit.latest()).toBe(ids.at(-1));
    expect(audit.warnings.filter((line) => line.includes("event"))).toEqual([]);
  });

  test.each([
    ["a timer's payload", night(2, '{"full": true}'), 8],
    ["a bare object", '{"full": true}', 8],
    ["nothing", night(2), 4],
  ])("`full` in %s", async (_, event, reads) => {
    const { cloud, audit } = await deployed();
    await audit.scan(typeof event === "string" ? "" : night(1));
    await audit.scan(event);
    expect(cloud.callsTo("GetPolicy")).toHaveLength(reads);
  });

  test.each([night(1, "awesome-fc"), "[1]", "{", '{"triggerTime": "soon"}', '{"full": "yes"}'])(
    "%s is warned of, and the audit runs",
    async (event) => {
      const { audit } = await deployed();
      expect((await audit.scan(event)).complete).toBe(true);
      expect(audit.warnings[0]).toMatch(/^the (event|timer)/);
    },
  );

  test("a repeated timer event makes no second run and no second message, even after later nights", async () => {
    const { cloud, audit } = await deployed();
    const first = await audit.scan(night(1));
    expect(await audit.scan(night(1))).toEqual(first);
    await audit.scan(night(2));
    cloud.calls.length = 0;
    expect(await audit.scan(night(1))).toEqual(first);
    expect(new Set(cloud.calls.map(({ api }) => api))).toEqual(new Set(["GetObject"]));
    expect(cloud.messages).toHaveLength(1);
  });

  test("two deliveries at once send one message", async () => {
    const { cloud, audit } = await deployed();
    await Promise.all([audit.scan(night(1)), audit.scan(night(1))]);
    expect([audit.latest(), cloud.messages.length]).toEqual([FIRST, 1]);
  });

  test("a late event is stored, and moves neither latest.json nor latest.html back", async () => {
    const { audit } = await deployed();
    await audit.scan(night(2));
    await audit.scan(night(1));
    expect(audit.report(FIRST).run.complete).toBe(true);
    expect(audit.latest()).toBe(SECOND);
    expect(audit.text(`${ACCOUNT_ID}/latest.html`)).toBe(audit.text(`${ACCOUNT_ID}/${SECOND}/report.html`));
  });

  test("a timer's run leaves alone a latest.json that it cannot read, and says so", async () => {
    const { cloud, audit } = await deployed();
    await audit.scan(night(2));
    cloud.faults.add({ kind: "deny", on: "GetObject" });
    expect(await audit.scan(night(1))).toMatchObject({
      complete: false,
      error: expect.stringContaining("oss:GetObject"),
    });
    expect(audit.latest()).toBe(SECOND);
  });
});

describe("faults", () => {
  test.each(PASSING_FAULTS)("after %s on every call, the report equals a clean run's", async (kind) => {
    const timing = kind === "hang" ? SHORT_TIMEOUT : PATIENT;
    const [clean, faulty] = [await deployed({ config: {} }), await deployed({ timing, config: {} })];
    for (const { audit } of [clean, faulty]) await audit.scan(night(1));
    faulty.cloud.faults.add({ kind, times: 1 });
    for (const { audit } of [clean, faulty]) expect((await audit.scan(night(2, '{"full":true}'))).complete).toBe(true);
    expect(faulty.audit.report(SECOND)).toEqual(clean.audit.report(SECOND));
    expect(faulty.audit.latest()).toBe(SECOND);
  });

  test.each(PASSING_FAULTS)(
    "with %s on the attachments for good, the run is incomplete and calls nothing unused",
    async (kind) => {
      const { cloud, audit } = await deployed({ timing: IMPATIENT });
      cloud.faults.add({ kind, on: "ListPolicyAttachments" });
      expect(await audit.scan(night(1))).toMatchObject({ complete: false, accounts: [{ complete: false }] });
      const { gaps, findings } = audit.report(FIRST);
      expect(gaps).toMatchObject([{ kind: "attachments", message: expect.stringContaining("ListPolicyAttachments") }]);
      expect(findings.map(({ rule }) => rule)).toContain("full-control");
      expect(findings.map(({ rule }) => rule)).not.toContain("unused-policy");
      expect(cloud.messages).toHaveLength(1);
    },
  );

  test("when the cloud falls silent, only the first call is tried again", async () => {
    const { cloud, audit } = await deployed({
      timing: { ...IMPATIENT, timeout: 200, patience: 500 },
      config: { language: "en" },
    });
    cloud.faults.add({ kind: "hang", on: ({ params }) => params.key !== "ram-audit.yaml" });
    await expect(audit.scan(night(1))).rejects.toThrow("the report was not stored: PutObject");
    const later = cloud.calls.filter(({ api }) => api !== "GetObject").map(({ api, params }) => `${api} ${params.key}`);
    expect(later).toEqual([...new Set(later)]);
  });

  test.each(["snapshot.json", "findings.csv", "report.html", "report.json"])(
    "when %s cannot be written it throws, latest.json stays, and the retry finishes the run",
    async (file) => {
      const { account, cloud, audit } = await deployed();
      await audit.scan(night(1));
      account.policy("added", [allow("ecs:*", "*")], ["user/bob"]);
      cloud.faults.add({ kind: "deny", on: writing(file) });
      await expect(audit.scan(night(2))).rejects.toThrow("it needs oss:PutObject");
      expect([audit.latest(), cloud.messages.length]).toEqual([FIRST, 2]);
      cloud.faults.clear();
      await audit.scan(night(2));
      expect([audit.latest(), cloud.messages.length]).toEqual([SECOND, 3]);
      expect(audit.report(SECOND).run.previous.runId).toBe(FIRST);
    },
  );

  test.each(["latest.html", "latest.json"])(
    "when %s cannot be written the run is incomplete, and a repeat mends it quietly",
    async (file) => {
      const { cloud, audit } = await deployed();
      cloud.faults.add({ kind: "deny", on: writing(file) });
      expect(await audit.scan(night(1))).toMatchObject({ complete: false, error: expect.stringContaining(file) });
      expect(audit.latest()).toBeUndefined();
      cloud.faults.clear();
      expect((await audit.scan(night(1))).complete).toBe(true);
      expect([audit.latest(), cloud.messages.length]).toEqual([FIRST, 1]);
    },
  );

  test("a run that died just before latest.json is finished and announced by the retry", async () => {
    const { cloud, audit } = await deployed();
    await audit.scan(night(1));
    cloud.objects.delete(`reports/${ACCOUNT_ID}/latest.json`);
    cloud.messages.length = 0;
    await audit.scan(night(1));
    expect([audit.latest(), cloud.messages.length, cloud.callsTo("ListUsers").length]).toEqual([FIRST, 1, 1]);
  });

  test.each([
    ["latest.json", '{"runId": "../../other"}', "damaged"],
    ["latest.json", "", "damaged"],
    ["latest.json", '{"runId": "20261130T180000Z"}', "damaged"],
    [`${FIRST}/report.json`, '{"schemaVersion": 1, "run"', "damaged"],
    [`${FIRST}/snapshot.json`, "<html>", "compared"],
  ])("a previous %s of %j is said so, and stops nothing", async (file, text, state) => {
    const { cloud, audit } = await deployed();
    await audit.scan(night(1));
    cloud.objects.set(`reports/${ACCOUNT_ID}/${file}`, Buffer.from(text));
    expect((await audit.scan(night(2))).complete).toBe(true);
    expect(audit.report(SECOND).run.previous).toMatchObject({ state, detail: expect.stringContaining(".json") });
    expect(audit.latest()).toBe(SECOND);
  });

  test.each([
    ["is not there", "20261230T180000Z", false],
    ["is not there, where OSS answers 403 for that", "20261230T180000Z", true],
    ["was dated by a wrong clock", "20991230T180000Z", false],
  ])("a latest.json that names a later run which %s is mended", async (_, runId, hidesMissingObjects) => {
    const { cloud, audit } = await deployed();
    await audit.scan(runId.startsWith("2099") ? { triggerTime: "2099-12-30T18:00:00Z" } : night(1));
    cloud.behaviour.hidesMissingObjects = hidesMissingObjects;
    cloud.objects.set(`reports/${ACCOUNT_ID}/latest.json`, Buffer.from(JSON.stringify({ runId })));
    await audit.scan(night(2));
    expect(audit.latest()).toBe(SECOND);
    const third = audit.report((await audit.scan(night(3))).runId);
    expect(third).toMatchObject({ run: { complete: true, previous: { runId: SECOND } }, counts: { new: 0 } });
  });

  test("a bucket of another region is not taken for a missing permission", async () => {
    const { cloud, audit } = await deployed();
    cloud.behaviour.bucketRegion = "cn-beijing";
    const { message } = await audit.scan(night(1)).catch((error) => error);
    expect(message).toMatch(/another region: set ALIBABA_CLOUD_REGION_ID to cn-beijing/);
    expect(message).not.toContain("oss:PutObject");
  });

  test.each(["latest.json", "report.json", "snapshot.json"])(
    "a previous %s that the bucket will not give makes the run incomplete, and stops nothing",
    async (file) => {
      const { cloud, audit } = await deployed({ timing: IMPATIENT });
      await audit.scan(night(1));
      cloud.faults.add({
        kind: "server-error",
        on: ({ api, params }) => api === "GetObject" && Boolean(params.key?.endsWith(file)),
      });
      const reply = await audit.scan();
      expect(reply).toMatchObject({ complete: false, error: expect.stringContaining(`${file}: HTTP 500`) });
      expect([audit.latest(), cloud.messages.length]).toEqual([reply.runId, 2]);
      expect(audit.report(reply.runId)).toMatchObject({
        run: { complete: false },
        gaps: [{ kind: "previous", cause: "unavailable" }],
      });
      expect(reply.accounts).toMatchObject([{ gaps: 1 }]);
    },
  );

  test("near its time limit it stores what it has, and the next run reads only the rest", async () => {
    const { cloud, audit } = await deployed();
    cloud.faults.add({ kind: "hang", on: ({ params }) => params.PolicyName === "spare" });
    expect((await audit.scan(night(1), 3)).complete).toBe(false);
    expect(audit.report(FIRST).gaps).toMatchObject([{ subject: "policy/spare", cause: "deadline" }]);
    cloud.faults.clear();
    cloud.calls.length = 0;
    expect((await audit.scan(night(2))).complete).toBe(true);
    expect(cloud.callsTo("GetPolicy").map(({ params }) => params.PolicyName)).toEqual(["spare"]);
  });

  test("no key, token or webhook address reaches a log, reply, message or report", async () => {
    const { cloud, audit } = await deployed();
    const quoted = "fake-token-of-the-auditor fake-secret-of-the-auditor STS.fake-key";
    cloud.faults.add({ on: "GetRole", kind: () => Promise.reject(new ApiError(400, "SignatureDoesNotMatch", quoted)) });
    cloud.faults.add({ on: "ListUsers", times: 1, kind: () => ({ status: 502, body: quoted }) });
    audit.env.RAM_AUDIT_WECOM_URL = `${cloud.url}/no-such-robot?key=fake-webhook-key`;
    const reply = await audit.scan(night(1));
    expect(reply.complete).toBe(false);
    expect(audit.warnings.join()).toContain("failed");
    const everything = [
      JSON.stringify(reply),
      ...audit.logs,
      ...audit.warnings,
      ...cloud.messages,
      ...cloud.objects.values(),
    ];
    expect(everything.join("\n")).not.toContain("fake-");
  });
});

describe("the log line", () => {
  test("there is one for each run, with its outcome", async () => {
    const { cloud, audit } = await deployed();
    await audit.scan(night(1));
    cloud.faults.add({ kind: "deny", on: "ListRoles" });
    await audit.scan(night(2));
    cloud.faults.add({ kind: "deny", on: "PutObject" });
    await expect(audit.scan(night(3))).rejects.toThrow();
    expect(audit.logs.map((line) => JSON.parse(line))).toMatchObject([
      { event: "ram-audit.run", runId: FIRST, outcome: "complete", gaps: 0, ...audit.report(FIRST).counts },
      { outcome: "incomplete", gaps: 1, error: expect.stringContaining("ram:ListRoles") },
      { outcome: "failed", error: expect.stringContaining("oss:PutObject") },
    ]);
  });

  test("a function that is set up wrongly fails with the cause", async () => {
    const { audit } = await deployed({ config: { langauge: "zh" } });
    await expect(audit.scan()).rejects.toThrow("language");
    audit.env.RAM_AUDIT_OUT = "";
    await expect(audit.scan()).rejects.toThrow("RAM_AUDIT_OUT is not set");
    await expect(audit.handlers.scan("", { ...contextFor("ram-audit"), credentials: null })).rejects.toThrow(
      "give it a role",
    );
    expect(audit.logs.map((line) => JSON.parse(line).outcome)).toEqual(["failed", "failed", "failed"]);
  });
});

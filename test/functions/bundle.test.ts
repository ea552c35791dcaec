import { expect, test } from "vitest";
import { reportSchema } from "../../shared/formats/report.js";
import { ACCOUNT_ID, allow, FakeAccount, memberAccount, smallAccount, trusting } from "../cloud/account.js";
import { invokeBuilt } from "../cloud/built-function.js";
import { SSO_DIRECTORY } from "../cloud/cloud-sso.js";
import { cloudFor } from "../cloud/connect.js";
import { functionEnvironment, night } from "../cloud/runtime.js";
import { allows, withRole } from "../deploy/roles.js";

test("a timer event goes through the built function into the bucket", async () => {
  const cloud = await cloudFor(smallAccount());
  const { log, reply } = await invokeBuilt("scan", "ram-audit", night(21), functionEnvironment(cloud));
  expect(reply).toMatchObject({
    runId: "20261221T180000Z",
    complete: true,
    accounts: [{ accountId: ACCOUNT_ID, complete: true }],
  });
  expect(log).toMatchObject({ event: "ram-audit.run", outcome: "complete" });
  const run = `reports/${ACCOUNT_ID}/20261221T180000Z`;
  expect([...cloud.objects.keys()].sort()).toEqual([
    ...["findings.csv", "report.html", "report.json", "snapshot.json"].map((file) => `${run}/${file}`),
    ...["latest.html", "latest.json"].map((file) => `reports/${ACCOUNT_ID}/${file}`),
  ]);
  const { findings } = reportSchema.parse(JSON.parse(String(cloud.objects.get(`${run}/report.json`))));
  expect(findings).toContainEqual(
    expect.objectContaining({
      rule: "full-control",
      subject: "policy/storage",
      holders: ["group/dev", "user/bob", "user/carol"],
    }),
  );
  expect(String(cloud.objects.get(`${run}/report.html`))).toContain("policy/storage");
});

test("a directory, its management account included, is audited with no more than the deployed roles allow", async () => {
  const member = smallAccount(memberAccount(2).id);
  const cloud = await cloudFor([smallAccount(), member].map(withRole), { allows });
  const env = functionEnvironment(cloud, { accounts: "directory" });
  const worker = "ram-audit-account";
  cloud.functions.set(worker, async (event) => (await invokeBuilt("scanAccount", worker, event, env)).reply);
  const { reply } = await invokeBuilt("scan", "ram-audit", night(21), env);
  expect(reply).toMatchObject({ complete: true, accounts: [{ accountId: ACCOUNT_ID }, { accountId: member.id }] });
  for (const { report } of reply.accounts) expect(cloud.objects.has(`reports/${report}`)).toBe(true);
});

test("the built function finds a person's path through dev and CI to prod, and tells it the night it opens", async () => {
  const [dev, ci, prod] = [2, 3, 4].map(memberAccount);
  const arn = ({ id }, path: string) => `acs:ram::${id}:${path}`;
  const sso = "AliyunReservedSSO-Developer";
  dev.role(sso, [trusting({ Federated: [arn(dev, `saml-provider/AliyunReservedSSO-${SSO_DIRECTORY}`)] })]);
  dev.policy("any-role", [allow("sts:AssumeRole", "*")], [`role/${sso}`]);
  ci.role("runner").policy("deploy", [allow("sts:AssumeRole", arn(prod, "role/deploy"))], ["role/runner"]);
  prod.role("deploy", [trusting({ RAM: [arn(ci, "role/runner")] })]).administratorAccess(["role/deploy"]);
  const cloud = await cloudFor([new FakeAccount(), dev, ci, prod].map(withRole), { allows });
  cloud.cloudSso.enable().group("devs", ["amy"]).assign("Group", "devs", dev.id, "Developer");
  const env = { ...functionEnvironment(cloud, { accounts: "directory" }), ...cloud.sourceEndpoints };
  const worker = "ram-audit-account";
  cloud.functions.set(worker, async (event) => (await invokeBuilt("scanAccount", worker, event, env)).reply);
  const intoProd = async (day: number) => {
    const { reply } = await invokeBuilt("scan", "ram-audit", night(day), env);
    const { findings } = JSON.parse(String(cloud.objects.get(`reports/summary/${reply.runId}/report.json`)));
    return findings.find(({ subject }) => subject === `${prod.id}:role/deploy`);
  };

  expect(await intoProd(21)).toBeUndefined();
  ci.role("runner", [trusting({ RAM: [arn(dev, "root")] })]);
  cloud.messages.length = 0;
  const { severity, status, path } = await intoProd(22);
  expect([severity, status, path[0].from, ...path.map(({ to }) => to)]).toEqual([
    "critical",
    "new",
    "sso-user/amy",
    `${dev.id}:role/${sso}`,
    `${ci.id}:role/runner`,
    `${prod.id}:role/deploy`,
  ]);
  expect(JSON.stringify(cloud.messages)).toContain("sso-user/amy");

  // Without the reader's role, dev fails.
  for (const name of [...dev.roles.keys()].filter((each) => each !== sso)) dev.roles.delete(name);
  expect(await intoProd(23)).toMatchObject({ severity: "critical", status: "unread" });
});

test("in a service of Function Compute 2.0, the built function fans out to its neighbour", async () => {
  const member = memberAccount(2);
  const cloud = await cloudFor([smallAccount(), member]);
  const env = functionEnvironment(cloud, { accounts: [member.id] });
  const worker = "security/audit-account";
  cloud.functions.set(worker, async (event) => (await invokeBuilt("scanAccount", worker, event, env)).reply);
  const { reply } = await invokeBuilt("scan", "security$audit", night(21), env);
  expect(reply).toMatchObject({ complete: true, accounts: [{ accountId: member.id }] });
  expect(cloud.objects.has(`reports/${reply.accounts[0].report}`)).toBe(true);
});

test("the built function reads a directory's credentials from replies as the cloud really sends them", async () => {
  const invited = smallAccount(memberAccount(2).id)
    .userWith("left", { console: false })
    .userWith("Alice", { console: true });
  // Longer than the eight seconds that a source which never worked is polled for.
  Object.assign(invited, { type: "CloudAccount", root: { mfa: false }, reportTakes: 9000 });
  const fresh = Object.assign(new FakeAccount(memberAccount(3).id), { ossDisabled: true, root: { mfa: false } });
  const cloud = await cloudFor([smallAccount(), invited, fresh].map(withRole), { allows });
  const env = { ...functionEnvironment(cloud, { accounts: "directory" }), ...cloud.sourceEndpoints };
  const worker = "ram-audit-account";
  cloud.functions.set(worker, async (event) => (await invokeBuilt("scanAccount", worker, event, env)).reply);

  expect((await invokeBuilt("scan", "ram-audit", Buffer.from('{"doctor": true}'), env)).reply.policy).toBeNull();
  Object.assign(invited, { reportRequests: 0, reportReadyAt: undefined });
  cloud.calls.length = 0;
  const { log, reply } = await invokeBuilt("scan", "ram-audit", night(21), env);
  expect([log.outcome, cloud.callsTo("GetLoginProfile")]).toEqual(["complete", []]);
  const weak = (id: string) => {
    const { sources, findings } = JSON.parse(String(cloud.objects.get(`reports/${id}/${reply.runId}/report.json`)));
    expect(sources).toMatchObject({ credentials: { state: "read" }, buckets: { state: "read" } });
    return findings.flatMap(({ rule, subject }) => (rule === "weak-credential" ? subject : [])).sort();
  };
  expect([ACCOUNT_ID, invited.id, fresh.id].map(weak)).toEqual([[], ["account/root", "user/Alice"], []]);
});

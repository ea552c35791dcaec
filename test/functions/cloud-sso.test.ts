// CloudSSO in a scan of several accounts, under the deployed roles.
import { describe, expect, test } from "vitest";
import { renderRunSummary } from "../../reports/terminal/summary.js";
import { ACCOUNT_ID, FakeAccount, memberAccount } from "../cloud/account.js";
import { SSO_DIRECTORY } from "../cloud/cloud-sso.js";
import { cloudFor, PATIENT } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { night } from "../cloud/runtime.js";
import { allows, withRole } from "../deploy/roles.js";

const [DEV, OTHER] = [memberAccount(2).id, memberAccount(3).id];
const ALL = [ACCOUNT_ID, DEV, OTHER];
const DOCTOR = { doctor: true };

/** Only DEV has one of CloudSSO's roles. */
async function company(config: object | undefined, timing = PATIENT) {
  const Principal = { Federated: [`acs:ram::${DEV}:saml-provider/AliyunReservedSSO-${SSO_DIRECTORY}`] };
  const trust = JSON.stringify({ Version: "1", Statement: [{ Effect: "Allow", Action: "sts:AssumeRole", Principal }] });
  const dev = new FakeAccount(DEV).role("AliyunReservedSSO-Developer", trust);
  const cloud = await cloudFor([new FakeAccount(), dev, new FakeAccount(OTHER)].map(withRole), { allows });
  cloud.cloudSso.enable().group("devs", ["amy"]).assign("Group", "devs", DEV, "Developer");
  const audit = deploy(cloud, { config, timing });
  Object.assign(audit.env, cloud.sourceEndpoints);

  async function play(day = 1) {
    const { runId, complete, accounts } = await audit.scan(night(day));
    const ids: string[] = accounts.map(({ accountId }) => accountId).sort();
    return {
      runId,
      complete,
      keepers: ids.filter((id) => audit.snapshot(runId, id).cloudSso),
      states: ids.map((id) => audit.report(runId, id).sources?.cloudSso?.state),
    };
  }
  const asDelegate = () => {
    cloud.directory.managementId = OTHER;
    cloud.directory.delegates.add(ACCOUNT_ID);
  };
  return { cloud, audit, play, asDelegate };
}

test.each([
  ["directory", ACCOUNT_ID, ["read", "read", undefined]],
  [ALL.toReversed(), ACCOUNT_ID, ["read", "read", undefined]],
  [[OTHER, DEV], DEV, ["read", undefined]],
  [[OTHER], OTHER, ["read"]],
])("a scan of %j reads it once, and keeps the people with %s", async (accounts, keeper, states) => {
  const { cloud, audit, play } = await company({ accounts });
  const result = await play();
  expect(result).toMatchObject({ complete: true, keepers: [keeper], states });
  expect(audit.snapshot(result.runId, keeper).cloudSso?.groups).toEqual([{ name: "devs", members: ["amy"] }]);
  const calls = cloud.calls.filter(({ service }) => service === "cloudsso");
  expect(calls.map(({ accountId, role }) => [accountId, role])).toEqual(Array(6).fill([ACCOUNT_ID, undefined]));
});

test("a delegate reads it for the management account's snapshot, or for its own when that is not covered", async () => {
  const { cloud, play, asDelegate } = await company({ accounts: "directory" });
  asDelegate();
  expect(await play(1)).toMatchObject({
    complete: true,
    keepers: [],
    states: [undefined, "unavailable", "unavailable"],
  });
  cloud.cloudSso.delegates.add(ACCOUNT_ID);
  expect(await play(2)).toMatchObject({ complete: true, keepers: [OTHER] });
  cloud.accounts.get(OTHER).roles.clear();
  expect(await play(3)).toMatchObject({ complete: true, keepers: [ACCOUNT_ID] });
});

test("a listed account outside the directory is not told that its people were read", async () => {
  const { cloud, play } = await company({ accounts: ALL });
  cloud.directory.outsiders.add(DEV);
  expect((await play()).states).toEqual(["read", "off", undefined]);
});

test("once it has been read it is waited for in full, and a night without it is a gap", async () => {
  const { cloud, audit, play } = await company({ accounts: "directory" }, { ...PATIENT, briefly: 1500 });
  await play(1);
  const late = (answer) => new Promise((resolve) => setTimeout(() => resolve(answer()), 1600));
  cloud.faults.add({ kind: late, on: "GetServiceStatus" });
  expect(await play(2)).toMatchObject({ complete: true, keepers: [ACCOUNT_ID] });

  cloud.faults.clear();
  cloud.faults.add({ kind: "deny", on: "ListAccessAssignments" });
  const { runId, complete } = await play(3);
  const kinds = ALL.map((id) => audit.report(runId, id).gaps.map(({ kind }) => kind));
  expect([complete, kinds]).toEqual([false, [["cloud-sso"], ["cloud-sso"], []]]);
});

describe.each([
  ["en", "The people behind the AliyunReservedSSO-* roles are unknown."],
  ["zh", "无法得知哪些人在使用 AliyunReservedSSO-* 角色。"],
])("in %s", (language, sentence) => {
  test.each([
    ["refused", "auto", [true, true, false]],
    ["off", false, [false, true, false]],
  ])(
    "where it is %s the run is complete, and page and terminal say that the people are unknown",
    async (_, cloudSso, told) => {
      const { cloud, audit, play } = await company({ accounts: "directory", language, read: { cloudSso } });
      cloud.faults.add({ kind: "deny", on: "GetServiceStatus" });
      const { runId, complete } = await play();
      const inTerminal = ALL.map((id) =>
        renderRunSummary(audit.report(runId, id), { color: false, location: "report.html" }).includes(sentence),
      );
      const paragraphs = (id: string) =>
        audit.text(`${id}/${runId}/report.html`)?.match(/<p class="muted">[^<]*/g) ?? [];
      const onPage = ALL.map((id) => paragraphs(id).some((text) => text.includes(sentence)));
      expect([complete, inTerminal, onPage]).toEqual([true, told, told]);
    },
  );
});

describe("doctor", () => {
  const ssoStates = ({ checks }) => checks.filter(({ name }) => /cloudsso/i.test(name)).map(({ state }) => state);

  test("tries each call once, and in no member", async () => {
    const { cloud, audit } = await company({ accounts: "directory" });
    expect(ssoStates(await audit.scan(DOCTOR))).toEqual(Array(6).fill("ok"));
    expect(cloud.calls.filter(({ service }) => service === "cloudsso")).toHaveLength(6);
  });

  test("has nothing to try outside a Resource Directory", async () => {
    const { cloud, audit } = await company(undefined);
    cloud.directory.outsiders.add(ACCOUNT_ID);
    expect([ssoStates(await audit.scan(DOCTOR)), cloud.callsTo("GetServiceStatus")]).toEqual([[], []]);
  });

  test.each([
    ["auto", "skipped"],
    [true, "failed"],
  ])("in an ordinary member, with %s, the check is %s", async (cloudSso, state) => {
    const { audit, asDelegate } = await company({ read: { cloudSso } });
    asDelegate();
    expect(ssoStates(await audit.scan(DOCTOR))).toEqual([state]);
  });
});

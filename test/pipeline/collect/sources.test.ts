// What `read` means, for every source alike.
import { describe, expect, test } from "vitest";
import { connect } from "../../../pipeline/cloud/connection.js";
import { collect } from "../../../pipeline/collect/collect.js";
import { DEFAULT_SETTINGS } from "../../../shared/formats/settings.js";
import { ACCOUNT_ID, deny, keyLimitedTo, memberAccount, smallAccount } from "../../cloud/account.js";
import { cloudFor, IMPATIENT, PATIENT, SHORT_TIMEOUT } from "../../cloud/connect.js";
import { PASSING_FAULTS } from "../../cloud/faults.js";
import { CREDENTIALS } from "../../cloud/server.js";
import { after, later, only, read, time } from "./read.js";

const ALL = only({ buckets: "auto", controlPolicies: "auto", credentials: "auto", usage: "auto", cloudSso: "auto" });

async function furnished() {
  const account = smallAccount()
    .bucket("photos", { policy: [deny("oss:DeleteBucket", "*")] })
    .userWith("Alice", { console: true, keys: [{ policy: keyLimitedTo("203.0.113.0/24") }] });
  const cloud = await cloudFor([account, memberAccount(2)]);
  cloud.directory.managementId = memberAccount(2).id;
  cloud.cloudSso.enable().group("devs", ["amy"]).delegates.add(ACCOUNT_ID);
  return cloud;
}

describe.each([
  ["buckets", "ListBuckets", "buckets", "oss:GetBucketPolicy"],
  ["controlPolicies", "GetResourceDirectory", "control-policies", "resourcemanager:GetControlPolicy"],
  ["credentials", "GenerateCredentialReport", "credentials", "ram:GetCredentialReport"],
  ["usage", "GenerateServiceLastAccessedDetails", "usage", "ram:GetServiceLastAccessedDetails"],
  ["cloudSso", "GetServiceStatus", "cloud-sso", "cloudsso:ListAccessAssignments"],
] as const)("%s", (source, api, kind, laterAction) => {
  test("refused under auto and never read, it is no gap, and all that it needs is named", async () => {
    const cloud = await furnished();
    cloud.faults.add({ kind: "deny", on: api });
    const { sources, gaps } = await read(cloud, only({ [source]: "auto" }));
    expect(sources?.[source]).toMatchObject({ state: "unavailable", actions: expect.arrayContaining([laterAction]) });
    expect(gaps).toEqual([]);
  });

  test("silent under auto and never read, it is waited for only briefly", async () => {
    const cloud = await furnished();
    cloud.faults.add({ kind: "hang", on: api });
    const endless = { ...PATIENT, timeout: 600_000, patience: 600_000, briefly: 50 };
    const { sources, gaps } = await read(cloud, only({ [source]: "auto" }), endless);
    expect([sources?.[source]?.state, gaps]).toEqual(["unavailable", []]);
  });

  test("refused when required, or when the previous run had it, it is a gap", async () => {
    const cloud = await furnished();
    const auto = only({ [source]: "auto" });
    const first = await read(cloud, auto);
    expect(first.sources?.[source]).toEqual({ state: "read" });
    cloud.faults.add({ kind: "deny", on: api });
    for (const options of [only({ [source]: true }), { ...auto, ...after(first), time: later(8) }]) {
      expect((await read(cloud, options)).gaps).toMatchObject([{ kind, cause: "denied" }]);
    }
  });
});

test("what is switched off is never asked for", async () => {
  const cloud = await furnished();
  const { sources = {} } = await read(cloud);
  expect(Object.values(sources)).toEqual(Array(5).fill({ state: "off" }));
  expect(
    cloud.calls.filter(({ api, service }) => /ims|oss|sso/.test(service) || /Control|LastAccessed/.test(api)),
  ).toEqual([]);
});

test("beside an endpoint for RAM, auto leaves off a source that has none of its own", async () => {
  const cloud = await furnished();
  const connection = connect(cloud.endpoints, { credentials: async () => CREDENTIALS, timing: PATIENT });
  const { sources } = await collect(connection, { accountId: ACCOUNT_ID, time, read: DEFAULT_SETTINGS.read });
  expect(sources).toMatchObject({
    buckets: { state: "off", detail: expect.stringContaining("RAM_AUDIT_ENDPOINT_BUCKETS") },
    credentials: { state: "off", detail: expect.stringContaining("RAM_AUDIT_ENDPOINT_IMS") },
    cloudSso: { state: "off", detail: expect.stringContaining("RAM_AUDIT_ENDPOINT_CLOUDSSO") },
    controlPolicies: { state: "read" },
  });
});

test.each(PASSING_FAULTS)("%s once on every call changes nothing", async (kind) => {
  const cloud = await furnished();
  const clean = await read(cloud, ALL);
  cloud.faults.add({ kind, times: 1, on: ({ service, api }) => service !== "ram" || /LastAccessed/.test(api) });
  expect(await read(cloud, ALL, kind === "hang" ? SHORT_TIMEOUT : PATIENT)).toEqual(clean);
});

test("an empty 200 for ever is no account without buckets, keys or use", async () => {
  const cloud = await furnished();
  cloud.faults.add({
    kind: "empty-200",
    on: ({ api }) => /Buckets|Directory|Credential|LastAccessed|ServiceStatus/.test(api),
  });
  const { sources = {} } = await read(cloud, ALL, { ...IMPATIENT, patience: 300 });
  expect(Object.values(sources).map(({ state }) => state)).toEqual(Array(5).fill("unavailable"));
});

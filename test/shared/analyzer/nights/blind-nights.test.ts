// Whatever one read fails, of the sample account and a role that a cloud service made: nothing has happened.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze, snapshotSchema } from "../../../../shared/index.js";
import { allow, documentOf, trusting } from "../../../statements.js";
import { gap, nights, told } from "./nights.js";

const whole = snapshotSchema.parse(JSON.parse(readFileSync("examples/snapshot.json", "utf8")));
const [role, policy] = ["AliyunBlindDefaultRole", "AliyunBlindDefaultRolePolicy"];
whole.roles.push({
  name: role,
  description: "",
  serviceLinked: false,
  trustPolicy: documentOf(trusting({ Service: "cs.aliyuncs.com" })),
});
whole.policies.push({ name: policy, type: "System", description: "", document: documentOf(allow("ecs:*")) });
whole.attachments.push({ policy, policyType: "System", principal: `role/${role}`, resourceGroup: null });

const LISTS = ["policies", "attachments", "users", "groups", "roles"];
const without = (...lists) => ({
  ...Object.fromEntries(lists.map((list) => [list, []])),
  gaps: lists.map((list) => gap(list)),
});
const each = (list, change) => ({ [list]: whole[list].map((entry) => ({ ...entry, ...change })) });

function run(snapshot, previous = undefined) {
  const settings = { read: { buckets: "auto", controlPolicies: "auto", credentials: "auto", usage: true } as const };
  return { snapshot, report: analyze(snapshot, { runId: "run", time: whole.collectedAt, settings, previous }) };
}

const eventsIn = ({ report: { findings, fixed, closed, changes, news } }) =>
  told(
    [
      ...findings.filter(({ status }) => status === "new" || status === "worse"),
      ...fixed,
      ...closed,
      ...changes,
      ...news,
    ],
    "rule",
    "kind",
    "subject",
  );

const first = run(whole);

test.each([
  ...LISTS.map((list) => [`the list of ${list}`, without(list)] as const),
  ["any list", without(...LISTS)],
  ["policies' texts", each("policies", { document: null })],
  ["trust policies", each("roles", { trustPolicy: null })],
  ["members", each("groups", { members: null })],
  ["the list of buckets", { buckets: undefined, blockPublicAccess: undefined, sources: undefined }],
  ["buckets", each("buckets", { policy: null, acl: null, blockPublicAccess: null })],
  ["the directory", { directory: undefined, sources: undefined }],
  [
    "credentials",
    { ...each("users", { credentials: undefined }), root: undefined, logon: undefined, sources: undefined },
  ],
  ["usage", { usage: undefined, sources: undefined }],
])("two nights that cannot read %s, and the night after", (_, failure) => {
  const second = run({ ...whole, ...failure }, first);
  const third = run({ ...whole, ...failure }, second);
  expect(second.report.run.complete).toBe(false);
  expect([second, third, run(whole, third)].map(eventsIn)).toEqual([[], [], []]);
});

test("what a first night raised for want of attachments is not fixed by reading them", () => {
  const { report } = run(whole, run({ ...whole, ...without("attachments") }));
  expect([report.fixed, [...new Set(told(report.closed, "reason"))]]).toEqual([[], ["reassessed"]]);
});

test.each([
  ["has no ACL", [{ name: "site", region: "cn-hangzhou" }], ["bucket/site"]],
  ["has no ACL, and is not named as missing", [{ name: "site", region: "cn-hangzhou" }], undefined],
  ["is not listed", [], ["bucket/site"]],
])("a public bucket that %s on the next night is not fixed", (_, buckets, missing) => {
  const sources = missing && { buckets: { state: "partial", missing } };
  const report = nights(
    { buckets: [{ name: "site", region: "cn-hangzhou", acl: "public-read" }] },
    { buckets, sources },
  );
  expect([report.fixed, told(report.findings, "rule", "status")]).toEqual([[], ["open-bucket unread"]]);
});

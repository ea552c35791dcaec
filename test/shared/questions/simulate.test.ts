import { expect, test } from "vitest";
import { simulate } from "../../../shared/index.js";
import { ACCOUNT, allow, deny, fromIp, OFFICE, policyOf, ram, trusting } from "../../statements.js";
import { snapshotOf } from "../accounts.js";
import { bucketOf, directoryOf } from "./sources.js";

const arn = (service, path) => `acs:${service}:cn-hangzhou:${ACCOUNT}:${path}`;
const everything = [policyOf(allow("*"))];

test.each([
  ["oss:ListObjects", arn("oss", "drive/amy/"), `${arn("oss", "drive")} --context oss:Prefix=amy/`],
  ["oss:DeleteBucket", arn("oss", "drive/a"), `--resource ${arn("oss", "drive")}`],
  ["oss:GetObject", arn("oss", "drive"), arn("oss", "drive/KEY")],
  ["oss:GetObject", "oss://drive/a", `acs:oss:REGION:${ACCOUNT}:drive/a`],
  ["oss:ListBuckets", arn("oss", "drive"), arn("oss", "*")],
  ["oss:HeadObject", arn("oss", "drive/a"), "did you mean oss:GetObject?"],
  ["oss-cloudbox:GetObject", arn("oss-cloudbox", "cloudbox/cb/bucket/b/a"), "cloudbox/cb/bucket/b/object/a"],
  ["sts:AssumeRole", arn("ram", "role/r"), ram("role/r")],
  ["sts:AssumeRole", "acs:ram:*:*:role/r", ram("role/r")],
  ["ram:CreateAccessKey", ram("role/r"), ram("user/NAME")],
  ["ecs:StopInstance", arn("oss", "drive"), arn("ecs", "TYPE/NAME")],
])("%s on %s cannot exist", (action, resource, ending) =>
  expect(simulate(everything, { action, resource }).warnings.map((text) => text.slice(-ending.length))).toEqual([
    ending,
  ]),
);

test.each([
  ["oss:GetObject", arn("oss", "drive/amy/")],
  ["oss:ListBuckets", `acs:oss:*:${ACCOUNT}:*`],
  ["ecs:RunInstances", arn("vpc", "vswitch/v-1")],
  ["ecs:DescribeRegions", "*"],
  ["foo:MendThing", arn("foo", "thing/1")],
])("%s on %s can", (action, resource) => expect(simulate(everything, { action, resource }).warnings).toEqual([]));

test.each([
  [[allow("oss:Get*")], "allow"],
  [[allow("oss:Put*")], "implicit-deny"],
  [[allow("*"), deny("oss:GetObject")], "explicit-deny"],
  [[allow("*", "*", fromIp(OFFICE))], "depends"],
])("under the session policy %j", (statements, decision) => {
  const request = { action: "oss:GetObject", resource: arn("oss", "drive/a"), sessionPolicy: policyOf(...statements) };
  expect(simulate(everything, request).decision).toBe(decision);
});

const snapshot = {
  ...snapshotOf({
    policies: { p: [allow(["sts:AssumeRole", "ecs:*"])] },
    roles: { shut: [trusting({ RAM: ram("user/other") })], unread: null },
    held: { "user/u": ["p"] },
  }),
  buckets: [bucketOf("site", [], { acl: "public-read" }), bucketOf("locked", [], { policy: null })],
  directory: directoryOf([allow(["sts:*", "oss:*"])]),
};

test.each([
  ["sts:AssumeRole", ram("role/shut"), { refusedBy: { kind: "trust" }, gaps: [] }],
  ["sts:AssumeRole", "acs:ram::*:role/shut", { refusedBy: { kind: "trust" } }],
  ["sts:AssumeRole", "acs:ram:*:*:role/shut", { refusedBy: { kind: "trust" } }],
  ["sts:AssumeRole", "acs:ram:::role/shut", { refusedBy: { kind: "trust" } }],
  ["sts:AssumeRole", "acs:ram::*:role/unread", { gaps: [{ kind: "trust" }] }],
  ["sts:AssumeRole", "acs:ram::*:role/ghost", { warnings: [expect.stringContaining("no role")] }],
  ["sts:AssumeRole", ram("role/unread"), { gaps: [{ kind: "trust" }] }],
  ["sts:AssumeRole", ram("role/ghost"), { decision: "allow", warnings: [expect.stringContaining("no role")] }],
  ["ecs:StopInstance", arn("ecs", "instance/i-1"), { refusedBy: { subjects: ["control-policy/level-0"] } }],
  ["oss:GetObject", arn("oss", "site/a"), { statements: [{ policy: "bucket/site", line: 0 }], gaps: [] }],
  ["oss:GetObject", arn("oss", "locked/a"), { decision: "implicit-deny", gaps: [{ subject: "bucket/locked" }] }],
])("in a snapshot, %s on %s", (action, resource, expected) =>
  expect(simulate(snapshot, { principal: "user/u", action, resource })).toMatchObject(expected),
);

test("a decision that turns on how the region is spelt says so", () => {
  const policies = [policyOf(allow("oss:GetObject", "acs:oss:oss-cn-hangzhou:*:drive/*"))];
  expect(simulate(policies, { action: "oss:GetObject", resource: arn("oss", "drive/a") })).toMatchObject({
    decision: "implicit-deny",
    warnings: [expect.stringMatching(/acs:oss:oss-cn-hangzhou:.* allow/)],
  });
});

test("a role of another account has a say that is not known, and a bucket that is not listed may be another's", () => {
  const account = { policies: { p: [allow(["sts:AssumeRole", "oss:*"])] }, held: { "user/u": ["p"], "user/v": [] } };
  const snapshot = snapshotOf({ ...account, buckets: [bucketOf("photos")] });
  const ask = (principal, action, resource) => {
    const { decision, warnings } = simulate(snapshot, { principal, action, resource });
    return [decision, warnings.join()];
  };
  expect(ask("user/u", "sts:AssumeRole", ram("role/r", "42"))).toEqual([
    "depends",
    expect.stringContaining("another account"),
  ]);
  expect(ask("user/v", "sts:AssumeRole", ram("role/r", "42"))[0]).toBe("implicit-deny");
  expect(ask("user/u", "oss:GetObject", arn("oss", "payroll/a"))).toEqual([
    "allow",
    expect.stringContaining("no bucket payroll"),
  ]);
  expect(ask("user/u", "oss:GetObject", arn("oss", "photos/a"))).toEqual(["allow", ""]);
});

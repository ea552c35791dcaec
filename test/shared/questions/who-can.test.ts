import { describe, expect, test } from "vitest";
import { whoCan } from "../../../shared/index.js";
import { ACCOUNT, allow, deny, fromIp, OFFICE, oss, ram, trusting, wholeBucket, withoutMfa } from "../../statements.js";
import { snapshotOf } from "../accounts.js";
import { bucketOf, directoryOf, to } from "./sources.js";

const STRANGER = "1000000000000077";
const names = (list) => list.map(({ name }) => name);
const ask = (account, action, resource = undefined, context = undefined, sources = {}) =>
  whoCan({ ...snapshotOf(account), ...sources }, { action, resource, context });
const holding = (...statements) => ({ policies: { p: statements }, held: { "user/u": ["p"] } });
const BUCKET = `acs:oss:cn-hangzhou:${ACCOUNT}:pay`;
const BOX = "acs:oss-cloudbox:*:*:cloudbox/cb-1/bucket/pay";
const until2020 = { DateLessThan: { "acs:CurrentTime": "2020-01-01T00:00:00Z" } };

test.each([
  ["a folder, by the bucket's ARN", allow("oss:GetObject", oss("pay/2026/*")), "oss:GetObject", BUCKET, true],
  ["a folder, by its parent", allow("oss:GetObject", oss("pay/2026/a/*")), "oss:GetObject", "oss://pay/2026/", true],
  ["another folder", allow("oss:GetObject", oss("pay/2025/*")), "oss:GetObject", "oss://pay/2026/", false],
  ["a bucket of a longer name", allow("oss:GetObject", oss("payroll/*")), "oss:GetObject", "oss://pay", false],
  ["buckets by their ending", allow("oss:GetObject", oss("a-prod/x")), "oss:GetObject", oss("*-prod"), true],
  ["two patterns that meet", allow("oss:*Object", oss("*/a.csv")), "oss:Delete*", "oss://pay", true],
  ["listing, asked of a folder", allow("oss:ListObjects", oss("pay")), "oss:ListObjects", "oss://pay/2026/", true],
  ["a bucket action allowed on objects", allow("oss:DeleteBucket", oss("pay/*")), "oss:Delete*", "oss://pay", false],
  ["a bucket action and one object", allow("oss:DeleteBucket"), "oss:Delete*", `${BUCKET}/a`, false],
  ["a CloudBox's bucket", allow("oss-cloudbox:*", `${BOX}/object/*`), "oss-cloudbox:GetObject", "oss://pay", true],
  ["a CloudBox's bucket by ARN", allow("oss-cloudbox:*", `${BOX}/object/a`), "oss-cloudbox:GetObject", BOX, true],
  ["another account's roles", allow("sts:AssumeRole"), "sts:AssumeRole", ram("role/*", STRANGER), true],
  ["a system policy", allow("ram:Attach*"), "ram:AttachPolicyToUser", "acs:ram:*:system:policy/Admin*", true],
  ["a borrowed ARN", allow("ecs:*"), "ecs:RunInstances", "acs:vpc:*:*:vswitch/*", true],
  ["a service that the catalog lacks", allow("foo:*Thing"), "foo:Mend*", undefined, true],
  ["any service", allow("foo:DeleteThing"), "*:Delete*", undefined, true],
  ["a right that has ended", allow("ecs:*", "*", until2020), "ecs:StopInstance", undefined, false],
])("%s", (_, statement, action, resource, can) => {
  const { principals, nobody } = ask(holding(statement), action, resource);
  expect([names(principals), nobody]).toEqual([can ? ["user/u"] : [], !can]);
});

test.each([
  [fromIp(OFFICE), { "acs:sourceip": "203.0.113.7" }, true],
  [fromIp(OFFICE), { "acs:SourceIp": "192.0.2.1" }, false],
  [fromIp(OFFICE), { "acs:MFAPresent": false }, true],
  [until2020, { "acs:CurrentTime": "2019-06-01T00:00:00Z" }, true],
])("a right under %j, asked with %j", (condition, context, can) =>
  expect(ask(holding(allow("ecs:*", "*", condition)), "ecs:Stop*", "*", context).nobody).toBe(!can),
);

test.each([
  ["GetObject", "*", undefined, "expected an action"],
  ["oss:GetObject", "pay/a.csv", undefined, "expected *, an ARN"],
  ["oss:GetObject", "acs:oss:pay", undefined, "expected *, an ARN"],
  ["oss:GetObject", "oss://Pay", undefined, "a bucket's name"],
  ["ecs:StopInstance", "oss://pay", undefined, "does not go with"],
  ["oss:GetObject", "*", { "acs:SourceIp": OFFICE }, "cannot read"],
])("%s on %s with %j is refused", (action, resource, context, cause) =>
  expect(() => ask(holding(allow("*", "*", fromIp(OFFICE))), action, resource, context)).toThrow(cause),
);

test("names only the Denies that stop some of what was asked", () => {
  const guards = [deny("oss:*", oss("pay/hr/*")), deny("oss:*", oss("pay/it/*")), deny("oss:Put*")];
  const [{ via }] = ask(holding(allow("oss:*"), ...guards), "oss:Get*", "oss://pay/h*").principals;
  expect(via[0].unless).toMatchObject([{ resources: [oss("pay/hr/*")] }]);
});

test("names only the patterns that bear on the question", () => {
  const [{ via }] = ask(holding(allow(["ecs:Create*", "ecs:De*", "rds:Delete*"])), "ecs:Delete*").principals;
  expect(via[0].actions).toEqual(["ecs:De*"]);
});

describe("assuming a role", () => {
  const roles = {
    prod: [trusting({ RAM: [ram("user/ann"), ram("root", STRANGER)] })],
    safe: [trusting({ RAM: ram("root") }, { Bool: { "acs:MFAPresent": "true" } })],
  };
  const account = {
    policies: { any: [allow("sts:AssumeRole")], prod: [allow("sts:AssumeRole", ram("role/prod"))] },
    roles,
    held: { "user/ann": ["prod"], "user/bob": ["any"], "user/eve": ["prod"] },
  };

  test.each([
    [ram("role/PROD"), undefined, ["user/ann"]],
    [ram("role/pro*"), undefined, ["user/ann"]],
    [ram("role/safe"), undefined, ["user/bob"]],
    [ram("role/safe"), withoutMfa.Bool, []],
    ["*", undefined, ["user/ann", "user/bob"]],
  ])("%s with %j", (resource, context, expected) =>
    expect(names(ask(account, "sts:AssumeRole", resource, context).principals)).toEqual(expected),
  );

  test("a role whose trust was not read may admit anyone", () => {
    const answer = ask({ ...account, roles: { prod: null } }, "sts:AssumeRole", ram("role/prod"));
    expect([names(answer.principals).length, answer.gaps.length]).toEqual([3, 1]);
  });
});

describe("beyond the holders", () => {
  const read = allow("oss:GetObject", oss("pay/*"));
  const whoReads = (account, sources = {}) => ask(account, "oss:GetObject", "oss://pay", undefined, sources);

  test("an outsider gets in by one role and on to another", () => {
    const { indirect, outsiders } = whoReads({
      policies: { read: [read], on: [allow("sts:AssumeRole")] },
      roles: { door: [trusting({ RAM: ram("root", STRANGER) })], reader: [trusting({ RAM: ram("role/door") })] },
      held: { "role/door": ["on"], "role/reader": ["read"] },
    });
    expect(names(indirect)).toEqual(["role/door"]);
    expect(outsiders).toMatchObject([
      { name: ram("root", STRANGER), roles: [{ role: "role/door", path: [{ to: "role/reader" }] }] },
    ]);
  });

  test("whoever can grant itself the right is named, unless a control policy forbids it to all", () => {
    const account = holding(allow(["ram:CreatePolicyVersion"]));
    expect(names(whoReads(account).indirect)).toEqual(["user/u"]);
    expect(whoReads(account, { directory: directoryOf([allow("*"), deny("oss:*")]) }).nobody).toBe(true);
  });

  test.each([
    ["a public ACL", bucketOf("pay", [], { acl: "public-read" }), ["*"]],
    ["a public ACL that is blocked", bucketOf("pay", [], { acl: "public-read", blockPublicAccess: true }), []],
    [
      "an office, though blocked",
      bucketOf("pay", [to("*", { ...read, Condition: fromIp(OFFICE) })], { blockPublicAccess: true }),
      ["*"],
    ],
    ["a stranger, and the account itself", bucketOf("pay", [to([STRANGER, ACCOUNT], read)]), [STRANGER]],
    [
      "a stranger who is denied",
      bucketOf("pay", [to("*", read), to(STRANGER, deny("oss:*", wholeBucket("pay")))]),
      ["*"],
    ],
    ["another bucket", bucketOf("other", [to("*", allow("oss:*"))]), []],
  ])("outsiders by %s", (_, bucket, expected) =>
    expect(names(whoReads({}, { buckets: [bucket] }).outsiders)).toEqual(expected),
  );

  test.each([
    ["this bucket's policy", { buckets: [bucketOf("pay", [], { policy: null })] }, false],
    ["this bucket's ACL", { buckets: [bucketOf("pay", [], { acl: null })] }, false],
    ["another bucket's policy", { buckets: [bucketOf("other", [], { policy: null })] }, true],
    ["the usage data", { gaps: [{ kind: "usage", cause: "denied", detail: "403" }] }, true],
  ])("with %s unread", (_, sources, nobody) => expect(whoReads({}, sources).nobody).toBe(nobody));
});

test.each([
  ["acs:oss:cn-hangzhou:*:pay/*", `acs:oss:oss-cn-hangzhou:${ACCOUNT}:pay/a`, true],
  ["acs:oss:oss-cn-hangzhou:*:pay/*", `${BUCKET}/a`, true],
  ["acs:oss:oss-cn-*:*:pay/*", BUCKET, true],
  ["acs:oss:oss-cn-hangzhou:*:pay/*", "acs:oss:cn-*:*:pay/*", true],
  ["acs:oss:oss-cn-beijing:*:pay/*", `${BUCKET}/a`, false],
  ["acs:oss:cn-hangzhou:*:pay/*", "acs:oss:::pay/*", true],
  ["acs:oss:cn-hangzhou:*:pay/*", "acs:oss:::pay/a", true],
  ["acs:oss:cn-hangzhou:*:pay/*", "acs:oss:oss-cn-hangzhou.aliyuncs.com:*:pay/a", true],
  ["acs:oss:cn-hangzhou:*:pay/*", "acs:oss:*:pay/*", true],
  [`acs:ecs:cn-hangzhou:${ACCOUNT}:instance/i-1`, "acs:ecs:::instance/i-1", true],
  [ram("user/boss"), "acs:ram:::user/boss", true],
])("a right on %s, asked as %s", (granted, asked, can) => {
  const action = { oss: "oss:GetObject", ecs: "ecs:DeleteInstance", ram: "ram:CreateAccessKey" }[asked.split(":")[1]];
  const { principals, nobody } = ask(holding(allow(action, granted)), action, asked);
  expect([names(principals), nobody]).toEqual([can ? ["user/u"] : [], !can]);
});

test("a Deny on the region as it was asked holds", () => {
  const account = holding(allow("oss:*"), deny("oss:*", `${BUCKET}/*`));
  expect(ask(account, "oss:GetObject", `${BUCKET}/a`).nobody).toBe(true);
});

test.each([
  ["oss:GetObject", "oss://pay", ["no bucket pay "]],
  ["oss:GetObject", oss("pay/a.csv"), ["no bucket pay "]],
  ["oss:GetObject", "oss://photos", []],
  ["oss:GetObject", "oss://p*", []],
  ["sts:AssumeRole", ram("role/r", STRANGER), ["another account"]],
])("%s on %s warns of %j", (action, resource, parts) => {
  const { warnings } = ask(holding(allow("*")), action, resource, undefined, { buckets: [bucketOf("photos")] });
  expect(warnings).toEqual(parts.map((part) => expect.stringContaining(part)));
});

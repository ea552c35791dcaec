import { describe, expect, test } from "vitest";
import { createEvaluator } from "../../../shared/index.js";
import { parseNetwork } from "../../../shared/policy/address.js";
import { allow, deny, fromIp, policyOf } from "../../statements.js";

const OBJECT = "acs:oss:cn-hangzhou:1:photos/a";
const decide = (statements, context = {}, resource = OBJECT) =>
  createEvaluator([policyOf(...statements)]).decide({ action: "oss:GetObject", resource, context });

test.each([
  ["acs:oss:*:*:photos/*", "acs:oss:r:1:photos/a/b:c", true],
  ["acs:oss:*:*:photos/?", "acs:oss:r:1:photos/😀", true],
  ["acs:oss:*:*:photos/*", "acs:oss:r:1:photos/a\nb", true],
  ["acs:oss:*:*:Photos", "acs:oss:r:1:photos", false],
  ["acs:oss:*:1:photos", "acs:oss:r:2:x:1:photos", false],
  ["acs:oss:*photos", "acs:oss:r:2:x:1:photos", true],
  ["acs:*:*:*:*", "*", true],
  ["acs:ram:*:*:role/Deploy", "acs:ram::1:role/deploy", true],
  [
    "acs:oss-cloudbox:*:*:cloudbox/cb-*/bucket/b",
    "acs:oss-cloudbox:r:1:cloudbox/cb-1/bucket/a/object/x/bucket/b",
    false,
  ],
  ["acs:oss-cloudbox:*:*:cloudbox/cb-**", "acs:oss-cloudbox:r:1:cloudbox/cb-1/bucket/a", true],
  [`acs:oss:*:*:${"*a".repeat(40)}b`, `acs:oss:r:1:${"a".repeat(500)}`, false],
])("%s against %s", (pattern, resource, matches) => {
  expect(decide([allow("*", pattern)], {}, resource)).toBe(matches ? "allow" : "implicit-deny");
});

test.each([
  [{ StringEquals: { "ACS:useragent": "a" } }, { "acs:UserAgent": "a" }, "allow"],
  [{ StringEquals: { "acs:ResourceTag/Team": "a" } }, { "acs:resourcetag/team": "a" }, "depends"],
  [{ StringEquals: { constructor: "a" } }, {}, "depends"],
  [{ StringNotEquals: { k: ["a", "b"] } }, { k: "b" }, "implicit-deny"],
  [{ StringNotEquals: { k: "a" } }, {}, "depends"],
  [{ StringEqualsIfExists: { k: "a" } }, {}, "allow"],
  [{ Null: { k: "true" } }, {}, "allow"],
  [{ Null: { "acs:SourceVpc": "true" } }, { "acs:SourceVpc": "" }, "allow"],
  [{ "ForAllValues:StringLike": { k: "a*" } }, { k: ["a1", "b"] }, "implicit-deny"],
  [{ "ForAnyValue:StringLike": { k: "a*" } }, { k: ["a1", "b"] }, "allow"],
  [{ NumericLessThan: { k: 10 } }, { k: 9.5 }, "allow"],
  [{ Bool: { k: true } }, { k: "TRUE" }, "allow"],
  [{ DateLessThan: { k: "2031-02-30T00:00:00Z" } }, { k: "2030-01-01T00:00:00Z" }, "depends"],
  [{ DateEquals: { k: "2031-01-01T08:00:00+0800" } }, { k: "2031-01-01" }, "allow"],
  [fromIp("192.168.*.*"), { "acs:SourceIp": "192.168.255.255" }, "allow"],
  [fromIp("0.0.0.0/0"), { "acs:SourceIp": "2001:db8::1" }, "implicit-deny"],
  [fromIp("10.0.0.0/8", "ten"), { "acs:SourceIp": "10.0.0.1" }, "depends"],
  [{ StringNotLike: { Action: "OSS:get*" } }, {}, "implicit-deny"],
  [{ Frobnicate: { k: "a" }, Bool: { b: "true" } }, { b: "false" }, "implicit-deny"],
])("%j with %j is %s", (condition, context, decision) => {
  expect(decide([allow("*", "*", condition)], context)).toBe(decision);
});

test("an open Deny matters only beside an Allow", () => {
  const guard = deny("*", "*", fromIp("10.0.0.0/8"));
  expect([decide([guard]), decide([guard, allow("*")])]).toEqual(["implicit-deny", "depends"]);
});

test.each([
  "10.1",
  "010.0.0.1",
  "1.2.3.256",
  "1.2.3.4/33",
  "1.2.3.4/",
  "1.*.3.4",
  "1.2.3.*.*",
  "fe80::1%eth0",
  "::ffff:01.2.3.4",
  "0x7f.0.0.1",
  "",
])("%j is no network", (text) => expect(parseNetwork(text)).toBeUndefined());

describe("resource groups", () => {
  const inGroup = (statement) => ({ policy: policyOf(statement), resourceGroup: "rg-1" });
  test.each([
    ["a Deny there does not cancel the account's Allow", [policyOf(allow("*")), inGroup(deny("*"))], "rg-1", "allow"],
    ["the account's Deny cancels an Allow there", [policyOf(deny("*")), inGroup(allow("*"))], "rg-1", "explicit-deny"],
    ["a Deny there cancels an Allow there", [inGroup(allow("*")), inGroup(deny("*"))], "rg-1", "explicit-deny"],
    ["an Allow holds in its group", [inGroup(allow("*"))], "rg-1", "allow"],
    ["and in no other", [inGroup(allow("*"))], "rg-2", "implicit-deny"],
    ["a request may leave the group open", [inGroup(allow("*"))], undefined, "depends"],
  ])("%s", (_, policies, group, decision) => {
    const request = {
      action: "ecs:StopInstance",
      resource: "acs:ecs:r:1:instance/i",
      context: { "acs:ResourceGroupId": group },
    };
    expect(createEvaluator(policies).decide(request)).toBe(decision);
  });
});

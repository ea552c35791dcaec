import { expect, test } from "vitest";
import { classOf } from "../../../shared/catalog/classes.js";
import { RUNS_COMMANDS } from "../../../shared/catalog/commands.js";
import { isAlwaysUnseen } from "../../../shared/catalog/data-plane.js";
import { actionNamed, createExpander } from "../../../shared/catalog/expand.js";
import { formOf } from "../../../shared/catalog/forms.js";
import { actionsOf, KNOWN_SERVICES, properName } from "../../../shared/catalog/names.js";
import { realActionsLike } from "../../../shared/catalog/real-examples.js";
import { withUsualType } from "../../../shared/catalog/resource-types.js";
import { actionMistakeIn } from "../../../shared/catalog/spelling.js";
import { taggingActions } from "../../../shared/catalog/tagging.js";

const reached = (pattern) => createExpander([])(pattern).flatMap((group) => group.map(({ name }) => name));

test.each([
  ["sts:AssumeRole", "permissions"],
  ["kms:Decrypt", "data"],
  ["kms:CreateClientKey", "permissions"],
  ["kms:UpdateRotationPolicy", "write"],
  ["kms:ScheduleKeyDeletion", "delete"],
  ["polardb:ResetAccount", "permissions"],
  ["polardb:ResetAccountPassword", "permissions"],
  ["dds:DestroyInstance", "delete"],
  ["cr:CreateInstanceEndpointAclPolicy", "permissions"],
  ["ess:RemoveInstances", "delete"],
  ["ims:CreateAccessKey", "permissions"],
  ["cs:DescribeClusterAttachScripts", "write"],
  ["ecs:UntagResources", "write"],
  ["dysms:SendSms", "write"],
])("%s is of the class %s", (action, expected) => expect(classOf(action)).toBe(expected));

test.each(["actiontrail:*", "slb:*", "slb:Set*", "ess:Delete*", "dds:Describe*", "cr:Get*", "oos:*", "kms:*Policy"])(
  "%s reaches real actions only",
  (pattern) => {
    expect(reached(pattern)).not.toEqual([]);
    expect(reached(pattern).filter((name) => !properName(name))).toEqual([]);
  },
);

test("a pattern past a short table still reaches something", () => expect(reached("slb:Enable*")).toHaveLength(1));

test("an API's name is no action", () => expect(reached("log:*")).not.toContain("log:GetLogs"));

test("no known action is a mistake", () => {
  const known = KNOWN_SERVICES.flatMap((service) => [...actionsOf(service).values()]);
  expect(known.filter((action) => actionMistakeIn(`${action}*`))).toEqual([]);
});

test("every way to run a command is made of known actions", () =>
  expect(RUNS_COMMANDS.flat().filter((action) => properName(action) !== action)).toEqual([]));

test.each([
  ["rds", undefined, "AddTagsToResource RemoveTagsFromResource TagResources UntagResources"],
  ["cr", "acs:ResourceTag/team", "TagResources UntagResources"],
  ["newservice", undefined, "TagResources UntagResources"],
  ["oss", "oss:BucketTag/team", "DeleteBucketTagging PutBucketTagging"],
  ["oss-cloudbox", "oss-cloudbox:ExistingObjectTag/team", "DeleteObjectTagging PutObjectTagging"],
])("what sets the tags of %s that %s reads", (service, key, names) =>
  expect(taggingActions(service, key)).toEqual(names.split(" ").map((name) => `${service}:${name}`)),
);

test("an MFA device is made under its own name, and bound to a user", () =>
  expect(["ram:CreateVirtualMFADevice", "ram:UnbindMFADevice"].map((action) => formOf(action).paths)).toEqual([
    ["mfa/{name}"],
    ["user/{name}"],
  ]));

test.each([
  ["ecs:DeleteSnapshot", "acs:ecs:cn-hangzhou:1:example", "acs:ecs:cn-hangzhou:1:snapshot/example"],
  ["actiontrail:StopLogging", "acs:actiontrail:cn-hangzhou:1:example", "acs:actiontrail:cn-hangzhou:1:trail/example"],
  ["ots:GetRow", "acs:ots:cn-hangzhou:1:a", "acs:ots:cn-hangzhou:1:instance/a/table/a"],
  ["ecs:DeleteSnapshot", "acs:ecs:cn-hangzhou:1:disk/d-1", undefined],
  ["newservice:DeleteThing", "acs:newservice:cn-hangzhou:1:example", undefined],
])("the usual type for %s on %s", (action, arn, typed) => expect(withUsualType(action, arn)).toBe(typed));

test.each([
  ["oss:DeleteObject", true],
  ["OSS:listobjects", true],
  ["oss-cloudbox:AbortMultipartUpload", true],
  ["kms:GenerateDataKey", true],
  ["log:PostLogStoreLogs", true],
  ["ots:DeleteRow", true],
  ["fc:InvokeFunction", true],
  ["cr:PushRepository", true],
  ["ram:PassRole", true],
  ["mns:DeleteQueue", true],
  ["oss:DeleteBucket", false],
  ["kms:ScheduleKeyDeletion", false],
  ["ecs:DeleteInstance", false],
  ["ram:CreateUser", false],
])("usage data can never show %s: %s", (action, unseen) => expect(isAlwaysUnseen(action)).toBe(unseen));

test("every action that reads content is unseen", () =>
  expect(reached("*").filter((action) => classOf(action) === "data" && !isAlwaysUnseen(action))).toEqual([]));

test.each([
  ["mns:DeleteAnything", ["mns:DeleteQueue"]],
  ["slb:DeleteAnything", ["slb:DeleteLoadBalancer", "slb:DeleteLoadBalancerListener"]],
  ["newservice:DeleteAnything", []],
])("real actions like %s", (supposed, real) => expect(realActionsLike(actionNamed(supposed))).toEqual(real));

// A doubled star means the same, and is left to the search.
test.each(["Queue", "queue", "Template", "List", "et", "eTag"])("names supposed for *%s are the search's", (noun) => {
  for (const end of ["", "*"]) {
    const names = reached(`newservice:*${noun}${end}`);
    expect(names.length).toBeGreaterThan(40);
    expect(names).toEqual(reached(`newservice:**${noun}${end}`));
  }
});

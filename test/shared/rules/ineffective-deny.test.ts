import { expect, test } from "vitest";
import { analyze } from "../../../shared/index.js";
import { allow, deny, notFromIp, OFFICE, oss, ram, wholeBucket } from "../../statements.js";
import { audit, findingOf, found, severityOf, snapshotOf, TIME } from "../accounts.js";

const RULE = "ineffective-deny";

test.each([
  ["a bucket action on objects", [deny("oss:DeleteBucket", oss("a/*"))], "high"],
  ["an object action on a bucket", [deny("oss:DeleteObject", oss("a"))], "high"],
  ["a wildcard of bucket actions on objects", [deny("oss:PutBucket*", oss("a/*"))], "high"],
  ["a wildcard that reaches both levels", [deny("oss:Delete*", oss("a/*"))], "quiet"],
  ["both levels", [deny(["oss:DeleteBucket", "oss:DeleteObject"], wholeBucket("a"))], "quiet"],
  [
    "the same in two statements",
    wholeBucket("a").map((arn) => deny(["oss:DeleteBucket", "oss:DeleteObject"], arn)),
    "quiet",
  ],
  [
    "a sound Deny for another bucket",
    [deny("oss:DeleteBucket", oss("a/*")), deny("oss:DeleteBucket", oss("b"))],
    "high",
  ],
  ["beside a network Deny", [deny("oss:DeleteBucket", oss("a/*")), deny("oss:*", "*", notFromIp(OFFICE))], "high"],
  [
    "beside a Deny of one folder",
    [deny("oss:DeleteObject", oss("a")), deny("oss:DeleteObject", oss("a/tmp/*"))],
    "high",
  ],
  ["another service's ARN", [deny("ecs:StopInstance", "acs:rds:*:*:*")], "high"],
  ["everything, on an unknown service's ARN", [deny("*", "acs:newservice:*:*:thing/a")], "quiet"],
  ["a role, for sts", [deny("sts:AssumeRole", "acs:ram:*:*:role/a")], "quiet"],
  ["a RAM ARN with a region", [deny("ram:DeleteRole", "acs:ram:cn-hangzhou:*:role/a")], "high"],
  ["an API name", [deny("oss:DeleteMultipleObjects", oss("a/*"))], "high"],
  ["an OSS action that the catalog lacks", [deny("oss:PutBucketStorageQuota", oss("a"))], "quiet"],
  ["an API name beside its action", [deny(["oss:GetObject", "oss:HeadObject"], oss("a/*"))], "quiet"],
  [
    "an API name, with its action on another bucket",
    [deny("oss:HeadObject", oss("a/*")), deny("oss:GetObject", oss("b/*"))],
    "high",
  ],
  ["a Log Service API name", [deny("log:GetLogs")], "high"],
  ["a misspelt name", [deny("oss:DeleteBuckte")], "high"],
  ["a misspelt name from a short table", [deny("actiontrail:StopLoging")], "high"],
  ["a plural too many on a protected action", [deny("actiontrail:DeleteTrails")], "high"],
  ["a misspelt start", [deny("oss:DeleteBuket*")], "high"],
  ["a misspelt prefix", [deny("actiontrial:*")], "high"],
  ["a product's name", [deny("sls:*")], "high"],
  ["S3's name", [deny("oss:CreateBucket")], "high"],
  ["S3's prefix", [deny("s3:DeleteBucket")], "high"],
  ["a real action past a short table", [deny("slb:DeleteVServerGroup")], "quiet"],
  [
    "a star under StringEquals",
    [deny("oss:ListObjects", oss("a"), { StringEquals: { "oss:Prefix": "hr/*" } })],
    "high",
  ],
  ["a star under StringLike", [deny("oss:ListObjects", oss("a"), { StringLike: { "oss:Prefix": "hr/*" } })], "quiet"],
  ["a masked id under StringEquals", [deny("*", "*", { StringEquals: { "acs:SourceVpc": "vpc-t4n****" } })], "quiet"],
  ["a field left out", [deny("oss:DeleteObject", "acs:oss:*:a/*")], "high"],
  ["a field left out in another service", [deny("ecs:DeleteInstance", "acs:ecs:*:instance/*")], "high"],
  ["a field left out, beside the whole ARN", [deny("oss:DeleteObject", ["acs:oss:*:a/*", oss("a/*")])], "quiet"],
  ["a star for the last fields", [deny("ecs:DeleteInstance", "acs:ecs:*")], "quiet"],
  ["a host name as the region", [deny("oss:DeleteBucket", "acs:oss:oss-cn-hangzhou.aliyuncs.com:*:a")], "high"],
  [
    "both spellings of a region",
    [deny("oss:DeleteBucket", ["acs:oss:cn-beijing:*:a", "acs:oss:oss-cn-hangzhou:*:a"])],
    "quiet",
  ],
  ["a placeholder in a file", [deny("oss:DeleteBucket", "acs:oss:*:<account-id>:a")], "quiet"],
  ["a service that is granted on another's ARNs", [deny("dms:LoginDatabase", "acs:rds:*:*:dbinstance/a")], "quiet"],
  ["a call that is also checked on a role", [deny("ecs:AttachInstanceRamRole", "acs:ram:*:*:role/a")], "quiet"],
  ["an access point", [deny("oss:ListObjects", "acs:oss:cn-hangzhou:*:accesspoint/a")], "quiet"],
])("%s", (_, statements, severity) => expect(severityOf(RULE, statements)).toBe(severity));

const [OTHER, PARTNER] = ["1000000000000002", "1000000000000003"];

test.each([
  ["a placeholder", deny("oss:DeleteBucket", "acs:oss:*:<account-id>:photos"), "high"],
  ["another id on a listed bucket", deny("oss:DeleteObject", `acs:oss:*:${OTHER}:photos/*`), "high"],
  ["another id on a bucket that is not listed", deny("oss:DeleteObject", `acs:oss:*:${OTHER}:theirs/*`), undefined],
  ["this account's id, masked", deny("oss:DeleteObject", "acs:oss:*:100000000000****:photos/*"), undefined],
  ["another id on a listed role", deny("ram:DeleteRole", ram("role/deploy", OTHER)), "high"],
  ["a partner's role of the same name", deny("sts:AssumeRole", ram("role/Deploy", PARTNER)), undefined],
  ["a system policy", deny("ram:AttachPolicyToUser", "acs:ram:*:system:policy/p"), undefined],
])("in an account, %s", (_, statement, severity) => {
  const snapshot = {
    ...snapshotOf({ policies: { p: [statement] }, held: { "user/u": ["p"] }, roles: { Deploy: [] } }),
    buckets: [{ name: "photos", region: "cn-hangzhou" }],
  };
  const report = analyze(snapshot, { runId: "run", time: TIME, settings: { trustedAccounts: [PARTNER] } });
  expect(found(report, RULE, "policy/p")?.severity).toBe(severity);
});

test("says what to write, and points at the mistake", () => {
  const { fix, locations } = findingOf(RULE, [deny("oss:DeleteObject", [oss("a/*"), "acs:oss:*:b/*"])]);
  expect(fix).toMatchObject({ where: "document", summary: "Write acs:oss:*:*:b/* in place of acs:oss:*:b/*." });
  expect(locations).toMatchObject([{ length: '"acs:oss:*:b/*"'.length }]);
});

test("a resource group's Deny is reported for the holders whose Allow is at account scope", () => {
  const report = audit({
    policies: { ops: [allow("ecs:*")], guard: [deny("ecs:DeleteInstance")] },
    held: { "user/a": ["ops", "guard@rg-1"], "user/b": ["ops@rg-1", "guard@rg-1"], "user/c": ["ops", "guard"] },
  });
  expect(found(report, RULE, "policy/guard")).toMatchObject({
    holders: ["user/a"],
    example: { action: "ecs:DeleteInstance", context: { "acs:ResourceGroupId": "rg-1" } },
  });
});

test.each([
  ["rds:DeleteInstance", "rds:DeleteDBInstance"],
  ["rds:DeleteInstance*", "rds:DeleteDBInstance*"],
  ["dds:DeleteInstance", "dds:DeleteDBInstance"],
  ["polardb:DeleteDBInstance", "polardb:DeleteDBCluster"],
  ["kvstore:DeleteDBInstance", "kvstore:DeleteInstance"],
  ["kms:DeleteKey", "kms:ScheduleKeyDeletion"],
  ["ecs:TerminateInstances", "ecs:DeleteInstance"],
  ["ram:DeleteKey", "ram:DeleteAccessKey"],
  ["ram:AttachUserPolicy", "ram:AttachPolicyToUser"],
])("a Deny of %s was meant for %s", (written, meant) =>
  expect(findingOf(RULE, [allow("*"), deny(written)]).fix.summary).toBe(`Write ${meant} in place of ${written}.`),
);

test.each([
  "oos:DeleteParameter",
  "log:DeleteJob",
  "vpc:DeleteBandwidthPackage",
  "cs:ScaleCluster",
  "rds:ModifyDBInstance",
])("%s is real, though the catalog lacks it and has a longer name", (action) =>
  expect(severityOf(RULE, [allow("*"), deny(action)])).toBe("quiet"),
);

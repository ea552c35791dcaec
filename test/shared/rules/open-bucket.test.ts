import { expect, test } from "vitest";
import { analyze } from "../../../shared/index.js";
import { ACCOUNT, allow, deny, documentOf, fromIp, notFromIp, OFFICE, oss, wholeBucket } from "../../statements.js";
import { findingOf, found, severityOf, snapshotOf, TIME } from "../accounts.js";

const RULE = "open-bucket";
const [ALICE, STRANGER] = ["200000000000000001", "1000000000000009"];
const [BUCKET, OBJECTS] = wholeBucket("b");

const to = (Principal, statement) => ({ ...statement, Principal });
const anyone = (action, resource = OBJECTS, condition = undefined) => to(["*"], allow(action, resource, condition));
const reads = (condition = undefined) => anyone("oss:GetObject", OBJECTS, condition);
const refused = (condition) => to(["*"], deny("oss:*", [BUCKET, OBJECTS], condition));
const readsAs = (principal) => to([principal], allow("oss:GetObject", OBJECTS));

function judged(statements, bucket = {}, { settings = {}, scanAccounts = [], ...account } = {}) {
  const policy = statements.length > 0 ? documentOf(...statements) : undefined;
  const snapshot = {
    ...snapshotOf({}),
    users: [{ name: "alice", id: ALICE }],
    buckets: [{ name: "b", region: "cn-hangzhou", acl: "private", policy, ...bucket }],
    ...account,
  };
  return found(analyze(snapshot, { runId: "run", time: TIME, settings, scanAccounts }), RULE, "bucket/b");
}

test.each([
  ["anyone writes", [anyone("oss:PutObject")], "critical"],
  ["anyone deletes", [anyone("oss:Delete*")], "critical"],
  ["anyone rewrites the policy", [anyone("oss:PutBucketPolicy", BUCKET)], "critical"],
  ["anyone reads", [reads()], "high"],
  ["anyone lists, by an empty Principal", [to([], allow("oss:ListObjects", BUCKET))], "medium"],
  ["anyone reads a setting", [anyone("oss:GetBucketLocation", BUCKET)], "low"],
  ["an object action on the bucket alone", [anyone("oss:GetObject", BUCKET)], undefined],
  ["another bucket's objects", [anyone("oss:GetObject", oss("other/*"))], undefined],
  ["writes that a Deny takes back", [anyone(["oss:GetObject", "oss:PutObject"]), to(["*"], deny("oss:Put*"))], "high"],
  ["any VPC", [reads({ StringLike: { "acs:SourceVpc": "vpc-*" } })], "high"],
  ["any VPC, by a Deny", [reads(), refused({ StringNotLike: { "acs:SourceVpc": "vpc-*" } })], "high"],
  [
    "a private range in any VPC",
    [reads({ ...fromIp("10.1.0.0/16"), StringLike: { "acs:SourceVpc": "vpc-*" } })],
    "high",
  ],
  [
    "a private range in one VPC",
    [reads({ ...fromIp("10.1.0.0/16"), StringLike: { "acs:SourceVpc": "vpc-1" } })],
    undefined,
  ],
  ["a private range alone", [reads(fromIp("10.1.0.0/16"))], "high"],
  ["a private range beside an office", [reads(fromIp("10.1.0.0/16", OFFICE))], "high"],
  ["a private range, by a Deny", [reads(), refused(notFromIp("172.16.4.0/24"))], "high"],
  [
    "any VPC, with a private range by a Deny",
    [reads({ StringLike: { "acs:SourceVpc": "vpc-*" } }), refused(notFromIp("10.1.0.0/16"))],
    "high",
  ],
  [
    "a private range, with one VPC by a Deny",
    [reads(fromIp("10.1.0.0/16")), refused({ StringNotEquals: { "acs:SourceVpc": "vpc-1" } })],
    undefined,
  ],
  ["an office on any network", [reads({ ...fromIp(OFFICE), StringLike: { "acs:SourceVpc": "*" } })], undefined],
  ["one VPC", [reads({ StringEquals: { "acs:SourceVpc": "vpc-1" } })], undefined],
  ["one VPC, by a Deny", [reads(), refused({ StringNotEquals: { "acs:SourceVpc": "vpc-1" } })], undefined],
  ["any STS identity", [readsAs("arn:sts::*:*/*/*")], "high"],
  ["a role of one name in any account", [readsAs("arn:sts::*:assumed-role/reader/*")], "high"],
  ["any temporary key", [reads({ StringLike: { "acs:AccessId": "STS.*" } })], "high"],
  ["a fixed AccessId", [reads({ StringEquals: { "acs:AccessId": "LTAI5tExample" } })], undefined],
  ["a Referer, which the caller chooses", [reads({ StringLike: { "acs:Referer": "https://a.example/*" } })], "high"],
  ["an office", [reads(fromIp(OFFICE))], undefined],
  ["an office, by a Deny", [reads(), refused(notFromIp(OFFICE))], undefined],
  ["two halves of the internet", [reads(fromIp("0.0.0.0/1", "128.0.0.0/1"))], "high"],
  ["reads for all and writes for an office", [reads(), anyone("oss:PutObject", OBJECTS, fromIp(OFFICE))], "high"],
  ["a Deny for somebody else", [reads(), to([STRANGER], deny("oss:*"))], "high"],
  ["a stranger", [readsAs(STRANGER)], "medium"],
  ["a stranger's role", [readsAs(`arn:sts::${STRANGER}:assumed-role/r/*`)], "medium"],
  ["a stranger with a permissions action", [to([STRANGER], allow("oss:*", [BUCKET, OBJECTS]))], "high"],
  ["a stranger who is also denied", [readsAs(STRANGER), to([STRANGER], deny("oss:*"))], undefined],
  ["our own", [ACCOUNT, ALICE, `arn:sts::${ACCOUNT}:assumed-role/r/*`].map(readsAs), undefined],
])("%s", (_, statements, severity) => expect(judged(statements)?.severity).toBe(severity));

test.each([
  ["public-read", [], { acl: "public-read" }, {}, "high"],
  ["public-read-write", [], { acl: "public-read-write" }, {}, "critical"],
  ["an ACL behind a Deny", [refused(notFromIp(OFFICE))], { acl: "public-read" }, {}, undefined],
  ["an ACL beside an unread policy", [], { acl: "public-read", policy: null }, {}, "high"],
  ["the bucket's block", [anyone("oss:PutObject")], { blockPublicAccess: true }, {}, "low"],
  ["the account's block", [], { acl: "public-read-write" }, { blockPublicAccess: true }, "low"],
  ["a block, which lets a stranger by", [readsAs(STRANGER)], { blockPublicAccess: true }, {}, "medium"],
  [
    "a block, which lets two /8s by",
    [reads(fromIp("8.0.0.0/8", "9.0.0.0/8"))],
    { blockPublicAccess: true },
    {},
    "high",
  ],
  ["a trusted account", [readsAs(STRANGER)], {}, { settings: { trustedAccounts: [STRANGER] } }, undefined],
  ["an account of the scan", [readsAs(STRANGER)], {}, { scanAccounts: [STRANGER] }, undefined],
  ["an untrusted network", [reads(fromIp("198.51.100.0/24"))], {}, { settings: { trustedNetworks: [OFFICE] } }, "high"],
  ["a user's id, when no ids were read", [readsAs(ALICE)], {}, { users: [{ name: "alice" }] }, "low"],
])("%s", (_, statements, bucket, account, severity) =>
  expect(judged(statements, bucket, account)?.severity).toBe(severity),
);

test("names who gets in, and a request that shows it", () =>
  expect(judged([reads(), readsAs(STRANGER)])).toMatchObject({
    outsiders: ["*", STRANGER],
    cis: ["5.1"],
    example: { action: "oss:GetObject", resource: expect.stringContaining(`:${ACCOUNT}:b/`) },
    locations: [{ statement: 0 }, { statement: 1 }],
    fix: { where: "bucket" },
  }));

test.each([
  ["anyone writes", [anyone("oss:PutObject")], "critical"],
  ["anyone reads a CloudBox", [anyone("oss-cloudbox:GetObject", "acs:oss-cloudbox:*:*:cloudbox/c/bucket/b/*")], "high"],
  ["an id", [to([STRANGER], allow("oss:*", [BUCKET, OBJECTS]))], "low"],
])("in a file, %s", (_, statements, severity) => expect(severityOf(RULE, statements)).toBe(severity));

test("a bucket's file is held by nobody", () =>
  expect(findingOf("missing-ip-limit", [anyone("oss:PutObject")])).toBeUndefined());

test("the message and the example are of what sets the severity", () =>
  expect(judged([anyone(["oss:GetObject", "oss:PutObject"])])).toMatchObject({
    message: "The bucket's policy lets anyone write or delete (oss:PutObject).",
    example: { action: "oss:PutObject" },
    actions: ["oss:GetObject", "oss:PutObject"],
  }));

import { expect, test } from "vitest";
import { decide } from "../../../shared/access/decide.js";
import { Permissions } from "../../../shared/access/permissions.js";
import { readAccount } from "../../../shared/account/from-snapshot.js";
import { DEFAULT_SETTINGS } from "../../../shared/formats/settings.js";
import { createAudit } from "../../../shared/rules/audit.js";
import { RULES } from "../../../shared/rules/rules.js";
import { ACCOUNT, allow, deny, fromIp, notFromIp, OFFICE, oss, ram, trusting, wholeBucket } from "../../statements.js";
import { audit, bucketOf, directoryOf, found, snapshotOf, TIME } from "../accounts.js";

const ALICE = "200000000000000001";
const ALL = [allow("*")];
const GUARD = deny(["oss:Delete*", "oss:PutBucket*"]);
const to = (Principal, statement) => ({ ...statement, Principal });
const owners = (more) => ({
  policies: { p: [allow("oss:*", wholeBucket("photos"))] },
  users: { alice: { id: ALICE }, bob: { id: "200000000000000002" } },
  roles: {
    Cleanup: [trusting({ RAM: ram("root") })],
    AliyunServiceRoleForX: [trusting({ Service: "x.aliyuncs.com" })],
  },
  held: { "user/alice": ["p"], "role/Cleanup": ["p"], "role/AliyunServiceRoleForX": ["p"] },
  ...more,
});
const holdersOf = (rule, more) => found(audit(owners(more)), rule, "policy/p")?.holders ?? [];
const BOTH = ["role/Cleanup", "user/alice"];

function decision(more, name, action, path, context = {}) {
  const permissions = new Permissions(readAccount(snapshotOf(owners(more))), DEFAULT_SETTINGS, TIME);
  const identity = permissions.account.identities.find((each) => each.name === name);
  return decide(permissions, identity, { action, resource: `acs:oss:cn-hangzhou:${ACCOUNT}:${path}`, context })
    .decision;
}

const exempting = (arn) => ({ ...GUARD, Condition: { StringNotLike: { "acs:PrincipalARN": arn } } });

test.each([
  ["a Deny at any level", [[ALL], [ALL, [GUARD]]], []],
  ["an Allow list without the actions", [[ALL], [[allow("oss:Get*")]]], []],
  ["an Allow list for another bucket", [[[allow("oss:Get*"), allow("oss:*", wholeBucket("other"))]]], []],
  ["an Allow list for this bucket", [[[allow("oss:*", wholeBucket("photos"))]]], BOTH],
  ["an Allow list beside an unread policy", [[[allow("ecs:*")], null]], BOTH],
  ["a level with no policy", [[]], BOTH],
  ["an exemption", [[ALL, [exempting("acs:ram:*:*:role/cleanup")]]], ["role/Cleanup"]],
  ["an exemption in mixed case", [[ALL, [exempting("acs:ram:*:*:role/Cleanup")]]], []],
])("missing-deny-guard under %s", (_, levels, holders) =>
  expect(holdersOf("missing-deny-guard", { directory: directoryOf(...levels) })).toEqual(holders),
);

test("control policies bind neither the management account nor service-linked roles", () => {
  const directory = directoryOf([ALL, [GUARD]]);
  const deleting = (each, name) => decision({ directory: each }, name, "oss:DeleteBucket", "photos");
  expect(deleting(directory, "user/alice")).toBe("explicit-deny");
  expect(deleting(directory, "role/AliyunServiceRoleForX")).toBe("allow");
  expect(deleting({ ...directory, managementAccountId: ACCOUNT }, "user/alice")).toBe("allow");
});

test("an Allow list's condition is an IP limit", () => {
  expect(holdersOf("missing-ip-limit", { directory: directoryOf([[allow("*", "*", fromIp(OFFICE))]]) })).toEqual([]);
});

const onPhotos = (Principal, Condition = undefined, resources = wholeBucket("photos")) => ({
  buckets: [bucketOf("photos", [to(Principal, { ...GUARD, Resource: resources, Condition })])],
});
const ALWAYS = { StringLike: { "acs:SourceVpc": "*" } };
const session = (path) => `arn:sts::${ACCOUNT}:assumed-role/${path}`;

test.each([
  ["everyone, with a condition", onPhotos("*", ALWAYS), []],
  ["everyone, with none", onPhotos("*"), BOTH],
  ["one user", onPhotos([ALICE]), ["role/Cleanup"]],
  ["every session of a role", onPhotos([session("Cleanup/*")]), ["user/alice"]],
  ["one session of it", onPhotos([session("Cleanup/night")]), BOTH],
  ["the account's id", onPhotos([ACCOUNT]), BOTH],
  ["everyone, by a wildcard resource", onPhotos("*", ALWAYS, [oss("pho*")]), []],
  ["everyone, in the bucket's region", onPhotos("*", ALWAYS, [`acs:oss:oss-cn-hangzhou:${ACCOUNT}:photos*`]), []],
  [
    "everyone, in another bucket's policy",
    { buckets: [bucketOf("other", [to("*", { ...GUARD, Condition: ALWAYS })])] },
    BOTH,
  ],
])("missing-deny-guard under a bucket's Deny for %s", (_, more, holders) =>
  expect(holdersOf("missing-deny-guard", more)).toEqual(holders),
);

test("a bucket's Deny for everyone with no condition may spare the owner's users", () => {
  expect(decision(onPhotos("*"), "user/alice", "oss:DeleteBucket", "photos")).toBe("depends");
});

test.each([
  ["its id", bucketOf("pay", [to(["200000000000000002"], allow("oss:GetObject"))]), "allow"],
  ["another's id", bucketOf("pay", [to([ALICE], allow("oss:GetObject"))]), "implicit-deny"],
  ["anyone", bucketOf("pay", [to("*", allow("oss:GetObject"))]), "allow"],
  ["anyone, blocked", bucketOf("pay", [to("*", allow("oss:GetObject"))], { blockPublicAccess: true }), "implicit-deny"],
  [
    "an office, blocked",
    bucketOf("pay", [to("*", allow("oss:GetObject", "*", fromIp(OFFICE)))], { blockPublicAccess: true }),
    "allow",
  ],
  ["an ACL", bucketOf("pay", undefined, { acl: "public-read" }), "allow"],
  [
    "an ACL under a Deny",
    bucketOf("pay", [to("*", deny("oss:*", "*", fromIp(OFFICE)))], { acl: "public-read" }),
    "explicit-deny",
  ],
])("a user with no policy reads a bucket that admits %s", (_, bucket, expected) =>
  expect(decision({ buckets: [bucket] }, "user/bob", "oss:GetObject", "pay/a", { "acs:SourceIp": "203.0.113.7" })).toBe(
    expected,
  ),
);

test("the guards that keep a rule quiet are named, and no others", () => {
  const buckets = [bucketOf("photos", [to("*", deny("oss:*", "*", notFromIp(OFFICE)))])];
  const directory = directoryOf([ALL, [GUARD], [deny("oss:PutObjectTagging")]]);
  const run = createAudit(readAccount(snapshotOf(owners({ buckets, directory }))), DEFAULT_SETTINGS, TIME);
  for (const rule of Object.values(RULES)) rule.check(run);
  expect([...run.guardedBy.values()]).toEqual([
    [
      { rule: "missing-deny-guard", guard: "control-policy/c01" },
      { rule: "missing-ip-limit", guard: "bucket/photos" },
    ],
  ]);
});

const key = (networks, active = true) => ({ active, networks });

test.each([
  ["an office", { keys: [key([OFFICE]), key(undefined, false)] }, {}, false],
  ["a VPC", { keys: [key(["vpc-1", "10.0.0.0/8"])] }, {}, false],
  ["a trusted half of the internet", { keys: [key(["0.0.0.0/1"])] }, { trustedNetworks: ["0.0.0.0/1"] }, false],
  ["half of the internet", { keys: [key(["0.0.0.0/1"])] }, {}, true],
  ["an office, beside a key with no limit", { keys: [key([OFFICE]), key(undefined)] }, {}, true],
  ["what was not read", { keys: [key(null)] }, {}, true],
  ["an office, beside the console", { console: true, keys: [key([OFFICE])] }, {}, true],
  ["nothing, since there is no key", { keys: [] }, {}, true],
])("missing-ip-limit for a key limited to %s", (_, credentials, settings, reported) => {
  const users = { alice: { credentials: { console: false, mfa: false, ...credentials } } };
  const { holders } = found(audit(owners({ users }), { settings }), "missing-ip-limit", "policy/p");
  expect(holders.includes("user/alice")).toBe(reported);
});

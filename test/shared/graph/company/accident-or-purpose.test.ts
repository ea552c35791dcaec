// The severity and the holders of cross-account-path, on companies that are small enough to judge by eye.
import { expect, test } from "vitest";
import { judgeCompany, simulate, whoCan } from "../../../../shared/index.js";
import { allow, deny, ram, trusting, wholeBucket } from "../../../statements.js";
import { bucketOf, directoryOf, MANAGEMENT, snapshotOf, TIME } from "../../accounts.js";

const [DEV, CI, PROD] = ["1000000000000002", "1000000000000003", "1000000000000004"];
const DOOR = ram("role/door", PROD);
const [AMY, RUNNER] = [`${DEV}:user/amy`, `${CI}:role/runner`];
const EVERYTHING = [allow("*")];
const DATA = [allow("oss:GetObject", wholeBucket("data"))];
const METADATA = [allow("ecs:DescribeInstances")];

const assume = (...arns) => [allow("sts:AssumeRole", arns)];
const from = (name, accountId) => [trusting({ RAM: ram(name, accountId) })];

/** `rights` gives each holder one policy. */
function account(accountId, rights, more = {}) {
  const entries = Object.entries(rights).map(([holder, statements], index) => [holder, `p${index}`, statements]);
  return snapshotOf({
    accountId,
    directory: directoryOf(),
    policies: Object.fromEntries(entries.map(([, name, statements]) => [name, statements])),
    held: Object.fromEntries(entries.map(([holder, name]) => [holder, [name]])),
    ...more,
  });
}

const dev = (rights, others = {}) => account(DEV, { "user/amy": rights, ...others });
const ci = (trust, rights = assume(DOOR)) => account(CI, { "role/runner": rights }, { roles: { runner: trust } });
const prod = (trust, rights = EVERYTHING) => account(PROD, { "role/door": rights }, { roles: { door: trust } });
const toDev = (rights) => prod(from("root", DEV), rights);
const toRunner = prod(from("role/runner", CI));

function github(subject) {
  const issuer = { "oidc:iss": "https://token.actions.githubusercontent.com", "oidc:aud": "sts.aliyuncs.com" };
  const condition = { StringEquals: issuer, ...(subject && { StringLike: { "oidc:sub": subject } }) };
  return [trusting({ Federated: ram("oidc-provider/github", CI) }, condition)];
}
const PROVIDER = expect.stringContaining("oidc-provider/github");

function withPerson(rights) {
  const role = "AliyunReservedSSO-Dev";
  const trust = [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1", DEV) })];
  const assignments = [{ principal: "sso-user/bo", accountId: DEV, configuration: "Dev" }];
  const cloudSso = { directoryId: "d-1", users: [{ name: "bo", enabled: true }], groups: [], assignments };
  return [
    account(MANAGEMENT, {}, { cloudSso }),
    account(DEV, { [`role/${role}`]: rights }, { roles: { [role]: trust } }),
  ];
}
const PERSON_AND_ROLE = [`${DEV}:role/AliyunReservedSSO-Dev`, "sso-user/bo"];

function judged(snapshots, door) {
  const { findings } = judgeCompany(snapshots, { runId: "run", time: TIME, settings: {} });
  const finding = findings.find(({ rule, subject }) => rule === "cross-account-path" && subject === door);
  return finding ? [finding.severity, ...finding.holders.toSorted()] : [];
}

test.each([
  ["a wildcard, to an administrator", [dev(assume("*")), toDev()], ["critical", AMY]],
  ["a wildcard, to data", [dev(assume("*")), toDev(DATA)], ["high", AMY]],
  ["a wildcard, to a protected action", [dev(assume("*")), toDev([allow("oss:DeleteBucket")])], ["high", AMY]],
  ["a wildcard, to metadata", [dev(assume("*")), toDev(METADATA)], ["low", AMY]],
  ["a wildcard for the name", [dev(assume(ram("role/do*", PROD))), toDev()], ["critical", AMY]],
  ["a wildcard for the account", [dev(assume(ram("role/door", "*"))), toDev()], ["critical", AMY]],
  ["a wildcard for the region only", [dev(assume(DOOR.replace("::", ":*:"))), toDev()], ["medium", AMY]],
  ["a wildcard beside the full name", [dev([...assume("*"), ...assume(DOOR)]), toDev()], ["medium", AMY]],
  ["the full name, to an administrator", [dev(assume(DOOR)), toDev()], ["medium", AMY]],
  ["the full name, to data", [dev(assume(DOOR)), toDev(DATA)], ["low", AMY]],
  ["the trusted account's administrator", [dev(EVERYTHING), toDev()], ["medium", AMY]],
  ["one who can become that administrator", [dev([allow("ram:AttachPolicyToUser")]), toDev()], ["critical", AMY]],
  [
    "one by accident beside one on purpose",
    [dev(assume("*"), { "user/cd": assume(DOOR) }), toDev()],
    ["critical", AMY],
  ],
  ["one whom the door names", [dev(assume("*")), prod(from("user/amy", DEV))], []],
  [
    "one who can make a key for that user",
    [dev([allow("ram:CreateAccessKey", ram("user/cd", DEV))], { "user/cd": assume(DOOR) }), prod(from("user/cd", DEV))],
    ["critical", AMY],
  ],
  [
    "the management account's administrator",
    [account(MANAGEMENT, { "user/amy": EVERYTHING }), prod(from("root", MANAGEMENT))],
    [],
  ],
  [
    "a wildcard in the management account",
    [account(MANAGEMENT, { "user/amy": assume("*") }), prod(from("root", MANAGEMENT))],
    ["critical", `${MANAGEMENT}:user/amy`],
  ],
  ["a first hop that its trust names", [dev(assume("*")), ci(from("user/amy", DEV)), toRunner], ["low", AMY]],
  [
    "a first hop that its caller names",
    [dev(assume(ram("role/runner", CI))), ci(from("root", DEV)), toRunner],
    ["low", AMY],
  ],
  ["a first hop that neither names", [dev(assume("*")), ci(from("root", DEV)), toRunner], ["critical", AMY]],
  [
    "a last hop that neither names",
    [dev(assume("*")), ci(from("user/amy", DEV), assume("*")), prod(from("root", CI))],
    ["critical", AMY, RUNNER],
  ],
  [
    "an administrator of the trusted account who is one by accident",
    [dev(assume("*")), ci(from("root", DEV), EVERYTHING), prod(from("root", CI))],
    ["critical", AMY],
  ],
  [
    "an administrator of the trusted account who is one on purpose",
    [dev(assume("*")), ci(from("user/amy", DEV), EVERYTHING), prod(from("root", CI))],
    ["medium", AMY, RUNNER],
  ],
  [
    "a door that leads to an administrator of a third account",
    [dev(assume("*")), toDev(assume(ram("role/runner", CI))), ci(from("role/door", PROD), EVERYTHING)],
    ["critical", AMY],
  ],
  ["one repository", [ci(github("repo:acme/shop:ref:refs/heads/main")), toRunner], []],
  ["any branch of one repository", [ci(github("repo:acme/shop:*")), toRunner], []],
  ["every repository of an owner", [ci(github("repo:acme/*")), toRunner], ["critical", PROVIDER]],
  ["an untested subject", [ci(github()), toRunner], ["critical", PROVIDER]],
  ["a person with a wildcard", [...withPerson(assume("*")), toDev()], ["critical", ...PERSON_AND_ROLE]],
  ["a person with the full name", [...withPerson(assume(DOOR)), toDev()], ["medium", ...PERSON_AND_ROLE]],
  ["nobody with an Allow", [dev(METADATA), toDev()], []],
])("a role: %s", (_, snapshots, expected) => expect(judged(snapshots, `${PROD}:role/door`)).toEqual(expected));

const sharedWith = (principal) =>
  account(PROD, {}, { buckets: [bucketOf("data", [{ ...DATA[0], Principal: [principal] }])] });
const runnersBucket = sharedWith(`arn:sts::${CI}:assumed-role/runner/*`);

test.each([
  ["the role that it names", [ci(from("root", CI)), runnersBucket], []],
  ["a wildcard that reaches that role", [dev(assume("*")), ci(from("root", DEV)), runnersBucket], ["high", AMY]],
  ["a hop to that role on purpose", [dev(assume("*")), ci(from("user/amy", DEV)), runnersBucket], ["low", AMY]],
  ["what anyone may read", [dev(DATA), sharedWith("*")], []],
  ["oss:* in another account", [dev([allow("oss:*")]), runnersBucket], []],
])("a bucket: %s", (_, snapshots, expected) => expect(judged(snapshots, `${PROD}:bucket/data`)).toEqual(expected));

test("an assignment in CloudSSO is no door", () => {
  expect(judged(withPerson(EVERYTHING), `${DEV}:role/AliyunReservedSSO-Dev`)).toEqual([]);
});

test("a person who administers the management account can come to administer its members", () => {
  const role = "AliyunReservedSSO-Admin";
  const trust = [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1", MANAGEMENT) })];
  const assignments = [{ principal: "sso-user/bo", accountId: MANAGEMENT, configuration: "Admin" }];
  const cloudSso = { directoryId: "d-1", users: [{ name: "bo", enabled: true }], groups: [], assignments };
  const snapshots = [
    account(MANAGEMENT, { [`role/${role}`]: EVERYTHING }, { roles: { [role]: trust }, cloudSso }),
    account(DEV, {}),
    account(PROD, {}, { directory: null }),
  ];
  expect(judgeCompany(snapshots, { runId: "run", time: TIME, settings: {} }).people).toMatchObject([
    { administers: [MANAGEMENT], canAdminister: [DEV] },
  ]);
});

test("a bucket's Deny for everyone spares only its own account, and is cited once", () => {
  const statements = [
    { ...DATA[0], Principal: [`arn:sts::${CI}:assumed-role/runner/*`] },
    { ...deny("oss:*", wholeBucket("data")), Principal: ["*"] },
  ];
  const closed = account(PROD, {}, { buckets: [bucketOf("data", statements)] });
  const snapshots = [dev(assume("*")), ci(from("root", DEV)), closed];
  const request = { principal: RUNNER, action: "oss:GetObject", resource: `acs:oss:cn-hangzhou:${PROD}:data/a` };
  expect(simulate(snapshots, request)).toMatchObject({ decision: "explicit-deny", statements: [{ statement: 1 }] });
  expect(judged(snapshots, `${PROD}:bucket/data`)).toEqual([]);
});

test("CloudSSO's provider is an outsider only while its people are unknown", () => {
  const [management, member] = withPerson(DATA);
  const outsiders = (snapshots) => whoCan(snapshots, { action: "oss:GetObject" }).outsiders.map(({ name }) => name);
  expect(outsiders([management, member])).toEqual([]);
  expect(outsiders([account(MANAGEMENT, {}), member])).toEqual([ram("saml-provider/AliyunReservedSSO-d-1", DEV)]);
});

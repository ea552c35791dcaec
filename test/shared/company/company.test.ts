import { describe, expect, test } from "vitest";
import { analyze, judgeCompany } from "../../../shared/index.js";
import { allow, deny, oss, ram, trusting } from "../../statements.js";
import { bucketOf, TIME } from "../accounts.js";
import { CI, DEV, from, intern, into, MANAGEMENT, management, member, PROD, prod, ssoRole } from "./accounts.js";

const DOOR = `${PROD}:role/deploy`;
const judge = (snapshots, options = {}) => judgeCompany(snapshots, { time: TIME, ...options });
const about = ({ findings }, subject = DOOR) => findings.find((each) => each.subject === subject);
const verdictOn = (snapshots, subject = DOOR) => {
  const finding = about(judge(snapshots), subject);
  return finding ? [finding.severity, ...finding.holders].join(" ") : "quiet";
};
const dev = (statements, more = {}) => member(DEV, { policies: { p: statements }, held: { "user/u": ["p"] }, ...more });
const U = `${DEV}:user/u`;
const READ = [allow("oss:GetObject")];

test.each([
  ["a wildcard, to an administrator", [allow("sts:AssumeRole")], prod(from(DEV)), `critical ${U}`],
  ["a wildcard, to data", [allow("sts:AssumeRole")], prod(from(DEV), READ), `high ${U}`],
  [
    "a wildcard, to nothing grave",
    [allow("sts:AssumeRole")],
    prod(from(DEV), [allow("ecs:DescribeRegions")]),
    `low ${U}`,
  ],
  ["a wildcard for the account alone", into("*", "deploy"), prod(from(DEV)), `critical ${U}`],
  ["an escalation", [allow("ram:AttachPolicyToUser")], prod(from(DEV)), `critical ${U}`],
  [
    "a role that may only assume more is worth nothing by that",
    [allow("sts:AssumeRole")],
    prod(from(DEV), [allow("sts:AssumeRole")]),
    `low ${U}`,
  ],
  ["the caller names a role that trusts its account", into(PROD, "deploy"), prod(from(DEV)), `medium ${U}`],
  ["the same, to data", into(PROD, "deploy"), prod(from(DEV), READ), `low ${U}`],
  ["an administrator of the trusted account", [allow("*")], prod(from(DEV)), `medium ${U}`],
  ["the door names the caller", [allow("sts:AssumeRole")], prod(from(DEV, "user/u")), "quiet"],
  ["the caller's own Deny", [allow("sts:AssumeRole"), deny("sts:*")], prod(from(DEV)), "quiet"],
  ["anyone may, which open-trust reports", [allow("sts:AssumeRole")], prod([trusting({ RAM: "*" })]), "quiet"],
  [
    "the whole directory may",
    [allow("sts:AssumeRole")],
    prod([trusting({ RAM: "*" }, { StringEquals: { "acs:PrincipalRDId": "rd-1" } })]),
    `critical ${U}`,
  ],
])("%s", (_, statements, other, expected) => expect(verdictOn([dev(statements), other])).toBe(expected));

test("a door that only leads on to a third account's administrator is critical too, and one change mends both", () => {
  const ci = member(CI, {
    policies: { p: into(PROD, "deploy") },
    roles: { runner: from(DEV) },
    held: { "role/runner": ["p"] },
  });
  const { findings, worklist } = judge([intern, ci, prod(from(CI, "role/runner"))]);
  expect(findings.map(({ subject, severity }) => `${severity} ${subject}`)).toEqual([
    `critical ${CI}:role/runner`,
    `critical ${DOOR}`,
  ]);
  expect(worklist).toMatchObject([
    { subject: `${CI}:role/runner`, findings: 2, findingIds: findings.map(({ id }) => id) },
  ]);
});

test("two roles that get nowhere alone are a way in for whoever holds both", () => {
  const ci = member(CI, {
    policies: { grant: [allow("ram:AttachPolicyToRole", [ram("role/runner", CI), ram("policy/any", CI)])] },
    roles: { runner: from(DEV), granter: from(DEV) },
    held: { "role/granter": ["grant"] },
  });
  const half = dev(into(CI, "granter"), { held: { "user/u": ["p"], "user/intern": ["any"] } });
  expect(verdictOn([half, ci, prod(from(CI, "role/runner"))])).toBe(`critical ${DEV}:user/intern`);
});

test("whoever can make the role that a trust still names gets in", () => {
  const maker = dev([
    allow(["ram:CreateRole", "ram:AttachPolicyToRole"], [ram("role/gone", DEV), ram("policy/any", DEV)]),
  ]);
  expect(["role/gone", "role/other"].map((name) => verdictOn([maker, prod(from(DEV, name))]))).toEqual([
    `critical ${U}`,
    "quiet",
  ]);
});

test("the management account's administrators are no finding, and its other users are", () => {
  const role = "ResourceDirectoryAccountAccessRole";
  const members = [DEV, PROD].map((id) =>
    member(id, { roles: { [role]: from(MANAGEMENT) }, held: { [`role/${role}`]: ["AdministratorAccess"] } }),
  );
  const roles = { "AliyunReservedSSO-Admin": ssoRole(MANAGEMENT) };
  const held = { "user/boss": ["AdministratorAccess"], "role/AliyunReservedSSO-Admin": ["AdministratorAccess"] };
  const quiet = judge([management({ amy: [`${MANAGEMENT} Admin`] }, { roles, held }), ...members]);
  expect([quiet.findings, quiet.people]).toEqual([
    [],
    [{ name: "sso-user/amy", assigned: [MANAGEMENT], administers: [MANAGEMENT], canAdminister: [DEV, PROD] }],
  ]);
  const { worklist } = judge([member(MANAGEMENT, { held: { ...held, "user/clerk": ["any"] } }), ...members]);
  expect(worklist).toMatchObject([{ subject: `${MANAGEMENT}:policy/any`, severity: "critical", findings: 2 }]);
});

describe("a bucket", () => {
  const BUCKET = `${PROD}:bucket/customers`;
  const shared = (principal) =>
    member(PROD, {
      buckets: [bucketOf("customers", [{ ...allow("oss:GetObject", oss("customers/*")), Principal: [principal] }])],
    });
  const etl = (statements) => dev(statements, { users: { etl: { id: "77" } }, roles: { job: from(DEV) } });

  test.each([
    ["whoever takes over the user that it names", [allow("ram:CreateAccessKey")], "77", `high ${U}`],
    ["not whoever has oss:* at home", [allow("oss:*")], "77", "quiet"],
    [
      "every role that a wildcard takes in",
      [allow("oss:*")],
      `arn:sts::${DEV}:assumed-role/*/*`,
      `high ${DEV}:role/job`,
    ],
    ["a named hop to the role that it names", into(DEV, "job"), `arn:sts::${DEV}:assumed-role/job/*`, `low ${U}`],
  ])("lets in %s", (_, statements, principal, expected) =>
    expect(verdictOn([etl(statements), shared(principal)], BUCKET)).toBe(expected),
  );

  const forAll = (Condition) =>
    member(PROD, {
      buckets: [
        bucketOf("customers", [{ ...allow("oss:GetObject", oss("customers/*"), Condition), Principal: ["*"] }]),
      ],
    });

  test.each([
    [{ StringLike: { "acs:PrincipalARN": ram("user/*", DEV) } }, `high ${DEV}:user/intern`],
    [{ StringEquals: { "acs:PrincipalRDId": "rd-1" } }, `high ${DEV}:user/intern`],
    [{ StringLike: { "acs:PrincipalARN": ram("user/*", CI) } }, "quiet"],
    [{ StringEquals: { "acs:PrincipalARN": ram("user/intern", DEV) } }, "quiet"],
    [undefined, "quiet"],
  ])("for everyone, if %j", (condition, expected) =>
    expect(verdictOn([intern, forAll(condition)], BUCKET)).toBe(expected),
  );

  test("is not fixed by being opened to everyone", () => {
    const previous = judge([intern, shared(DEV)]);
    expect([previous.findings.length, judge([intern, forAll(undefined)], { previous }).fixed]).toEqual([1, []]);
  });

  test("is not fixed by a night without buckets", () => {
    const taker = etl([allow("ram:CreateAccessKey")]);
    const previous = judge([taker, shared("77")]);
    expect(about(judge([taker, member(PROD)], { previous }), BUCKET).status).toBe("unread");
    expect(judge([taker, member(PROD, { buckets: [] })], { previous }).fixed).toHaveLength(1);
  });
});

describe("from night to night", () => {
  const open = prod(from(DEV));
  const previous = judge([intern, open]);

  test("the same night is quiet", () => {
    expect(judge([intern, open], { previous })).toMatchObject({
      findings: [{ status: "unchanged" }],
      news: [],
      fixed: [],
    });
  });

  test("one more holder is worse, and news", () => {
    const more = member(DEV, { held: { "user/intern": ["any"], "user/new": ["any"] } });
    const { findings, news } = judge([more, open], { previous });
    expect([findings[0].worsened, news[0].summary]).toEqual([
      ["holders"],
      `${DEV}:user/new can now get into ${DOOR}, which leads to an administrator.`,
    ]);
  });

  test("a newcomer whom the door names is news without a finding", () => {
    const before = judge([intern, prod(from(DEV, "user/other"))]);
    expect(judge([intern, prod(from(DEV, "user/intern"))], { previous: before })).toMatchObject({
      findings: [],
      news: [{ kind: "door", subject: DOOR }],
    });
  });

  test.each([
    ["the caller's account is absent", [open]],
    ["the door's account is absent", [intern]],
    [
      "the caller's policy was not read",
      [member(DEV, { policies: { any: null }, held: { "user/intern": ["any"] } }), open],
    ],
  ])("nothing is fixed when %s, and nothing is new when it is back", (_, blind) => {
    const second = judge(blind, { previous });
    expect(second).toMatchObject({ findings: [{ status: "unread" }], fixed: [] });
    expect(judge([intern, open], { previous: second })).toMatchObject({
      findings: [{ status: "unchanged" }],
      news: [],
    });
  });

  test("trusting anyone is no fix", () => {
    expect(judge([intern, prod([trusting({ RAM: "*" })])], { previous }).fixed).toEqual([]);
  });

  test("a door is no milder because what lies behind it was not read", () => {
    const ci = member(CI, {
      policies: { p: into(PROD, "deploy") },
      roles: { runner: from(DEV) },
      held: { "role/runner": ["p"] },
    });
    const first = judge([intern, ci, prod(from(CI, "role/runner"))]);
    const carried = { severity: "critical", status: "unread" };
    expect(about(judge([intern, ci], { previous: first }), `${CI}:role/runner`)).toMatchObject(carried);
    expect(about(judge([intern, prod(from(DEV), null)], { previous }))).toMatchObject(carried);
  });

  test("people stay holders through a night without CloudSSO", () => {
    const role = "AliyunReservedSSO-Dev";
    const accounts = [member(DEV, { roles: { [role]: ssoRole(DEV) }, held: { [`role/${role}`]: ["any"] } }), open];
    const first = judge([management({ amy: [`${DEV} Dev`] }), ...accounts]);
    expect(about(first).path.map(({ technique }) => technique)).toEqual(["sign-in", "assume-role"]);
    const second = judge([member(MANAGEMENT), ...accounts], { previous: first });
    expect([about(second).holders, second.notCovered.length]).toEqual([about(first).holders, 1]);
  });

  test("a summary from before the rule makes nothing new", () => {
    expect(judge([intern, open], { previous: {} })).toMatchObject({ findings: [{ reassessed: true }], news: [] });
  });
});

test("waivers and the rule's setting apply, and trustedAccounts does not", () => {
  const accounts = [intern, prod(from(DEV))];
  const waivers = [
    { rule: "cross-account-path", subject: "*:role/deploy", holders: [`${DEV}:user/intern`], reason: "meant" },
  ];
  expect(judge(accounts, { settings: { waivers } })).toMatchObject({
    findings: [{ waiver: waivers[0] }],
    worklist: [],
  });
  expect(analyze(intern, { runId: "run", time: TIME, settings: { waivers } }).waivers.unused).toEqual([]);
  expect(judge(accounts, { settings: { rules: { "cross-account-path": "off" } } }).findings).toEqual([]);
  expect(judge(accounts, { settings: { trustedAccounts: [DEV] } }).findings).toHaveLength(1);
});

test("an account's own report names its doors, and says that the summary knows where a step out leads", () => {
  const options = { runId: "run", time: TIME, scanAccounts: [DEV, PROD] };
  expect(analyze(prod(from(DEV)), options).doors).toEqual(["role/deploy"]);
  const { findings } = analyze(dev(into(PROD, "deploy")), options);
  expect(findings.find(({ rule }) => rule === "privilege-escalation").message).toContain(`${PROD} is in the same scan`);
});

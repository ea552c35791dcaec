import { describe, expect, test } from "vitest";
import { allow, deny, oss, ram, trusting, wholeBucket } from "../../../statements.js";
import { found } from "../../accounts.js";
import { callsForMessage, gap, nights, told } from "./nights.js";

const Admin = [allow("*")];
const newsOf = (report) => told(report.news, "kind", "subject");
const promotions = (report) =>
  told(
    report.changes.filter(({ kind }) => kind === "administrator"),
    "subject",
    "verdict",
  );

describe("a finding that is gone", () => {
  const joiner = (admins) => ({
    policies: { Admin, join: [allow("ram:AddUserToGroup")] },
    groups: { admins },
    held: { "user/u": ["join"], "group/admins": ["Admin"] },
  });
  const holding = (...p) => ({ policies: { p }, held: { "user/u": ["p"] } });

  test("grew when the escalation was carried out", () => {
    const report = nights(joiner(["boss"]), joiner(["boss", "u"]));
    expect([report.fixed, told(report.closed, "rule", "reason")]).toEqual([[], ["privilege-escalation grew"]]);
    expect(report.news).toEqual([
      { kind: "administrator", subject: "user/u", summary: "user/u is now an administrator, through group/admins." },
    ]);
  });

  test("grew when its wildcard became full control", () => {
    const report = nights(holding(allow("oss:Delete*", wholeBucket("a"))), holding(allow("oss:*", wholeBucket("a"))));
    expect([report.fixed, told(report.closed, "rule", "reason")]).toEqual([[], ["broad-wildcard grew"]]);
  });

  test("is fixed when the policy lost what it was about, whatever else it gained", () => {
    const report = nights(holding(allow("oss:*", wholeBucket("a"))), holding(allow("ecs:DescribeInstances")));
    expect([report.fixed.length, report.closed]).toEqual([3, []]);
  });

  const own = [allow("oss:*", wholeBucket("a"))];
  const through = (policies) => ({ policies, held: { "user/u": Object.keys(policies) } });

  test.each([
    ["a wider system policy", { AliyunOSSFullAccess: [allow("oss:*")] }],
    ["the same policy under another name", { q: own }],
    ["two halves", { r: [allow("oss:*", oss("a"))], q: [allow("oss:*", oss("a/*"))] }],
  ])("is not fixed when its holder has it through %s", (_, policies) => {
    const report = nights(through({ p: own }), through(policies));
    expect(report.fixed).toEqual([]);
    expect(report.closed.every(({ reason }) => reason === "grew")).toBe(true);
    expect(told(report.closed, "rule", "subject")).toContain("full-control policy/p");
  });

  test.each([
    ["a narrower policy took its place", {}, { q: [allow("oss:GetObject", oss("a/*"))] }],
    ["its holder had the wider policy all along", { q: [allow("oss:*")] }, { q: [allow("oss:*")] }],
  ])("is fixed when %s", (_, beside, policies) => {
    const report = nights(through({ p: own, ...beside }), through(policies));
    expect([told(report.fixed, "rule").includes("full-control"), report.closed]).toEqual([true, []]);
  });

  test("is not fixed by renaming a policy with a mistake, or one that nobody holds", () => {
    const misspelt = [deny("oss:DeleteBuckte")];
    expect(nights(through({ p: misspelt }), through({ q: misspelt })).fixed).toEqual([]);
    expect(nights({ policies: { p: own } }, { policies: { q: own } }).fixed).toEqual([]);
  });

  test("grew when a policy that could escalate found a holder", () => {
    const policies = { p: [allow("ram:AttachPolicyToUser")] };
    const report = nights({ policies }, { policies, held: { "user/u": ["p"] } });
    expect(report.fixed).toEqual([]);
    expect(told(report.closed, "rule", "reason")).toContain("privilege-escalation grew");
  });

  test("is reassessed when settings ended it, and fixed when the owners did on the same night", () => {
    const partner = (id) => [trusting({ RAM: ram("root", id) })];
    const report = nights(
      { roles: { a: partner("42"), b: partner("43") } },
      { roles: { a: partner("42") }, settings: { trustedAccounts: ["42"] } },
    );
    expect([told(report.closed, "subject", "reason"), told(report.fixed, "subject")]).toEqual([
      ["role/a reassessed"],
      ["role/b"],
    ]);
  });

  test("is reassessed when its rule was switched off", () => {
    const account = holding(allow("oss:*", wholeBucket("a")));
    const report = nights(account, { ...account, settings: { rules: { "full-control": "off" } } });
    expect([report.fixed, told(report.closed, "rule", "reason")]).toEqual([[], ["full-control reassessed"]]);
  });
});

describe("administrators", () => {
  const admins = (members, more = {}) => ({
    policies: { Admin },
    groups: { admins: members },
    held: { "group/admins": ["Admin"] },
    ...more,
  });
  const unreadMembers = admins(null, { gaps: [gap("members", "group/admins")] });
  const unreadAll = { gaps: ["policies", "attachments", "users", "groups", "roles"].map((kind) => gap(kind)) };

  test("one who leaves is a change and no news", () => {
    const report = nights(admins(["a", "b"]), admins(["a"]));
    expect([promotions(report), callsForMessage(report)]).toEqual([["user/b removed"], false]);
  });

  test.each([
    ["their group", unreadMembers],
    ["anything", unreadAll],
  ])("nights that cannot read %s remove none, and only who joined meanwhile is new after", (_, blind) => {
    expect(promotions(nights(admins(["a"]), blind))).toEqual([]);
    expect(promotions(nights(admins(["a"]), blind, blind, admins(["a", "b"])))).toEqual(["user/b added"]);
  });

  test("those whom a first night could not see are not new on the second", () => {
    expect(promotions(nights(unreadMembers, admins(["a"])))).toEqual([]);
  });
});

test.each([
  ["an administrator", Admin, ["trust role/r"]],
  ["one step from an administrator", [allow("ram:AttachPolicyToRole")], ["trust role/r"]],
  ["a reader", [allow("ecs:DescribeInstances")], []],
])("wider trust on a role that is %s", (_, p, expected) => {
  const own = trusting({ RAM: ram("root") });
  const partner = trusting({ RAM: ram("root", "42") }, { StringEquals: { "sts:ExternalId": "x" } });
  const account = (...r) => ({ policies: { p }, roles: { r }, held: { "role/r": ["p"] } });
  expect(newsOf(nights(account(own), account(own, partner)))).toEqual(expected);
  expect(newsOf(nights(account(own, partner), account(own)))).toEqual([]);
});

describe("a Deny", () => {
  const account = (guard, held = ["read", "guard"]) => ({
    policies: { read: [allow("ecs:DescribeInstances")], guard, copy: [deny("oss:DeleteBucket")] },
    held: { "user/u": held },
  });
  const inGroup = (guard, dev) => ({ policies: { guard }, groups: { dev }, held: { "group/dev": ["guard"] } });
  const member = (groups) => ({
    policies: account(whole).policies,
    groups,
    held: {
      "user/u": ["read"],
      ...Object.fromEntries(Object.keys(groups).map((name) => [`group/${name}`, ["guard"]])),
    },
  });
  const [whole, weaker] = [[deny("oss:DeleteBucket")], [deny("oss:DeleteBucket", oss("a"))]];

  test.each([
    ["weakened", account(whole), account(weaker), true],
    ["detached", account(whole), account(whole, ["read"]), true],
    ["confined to a resource group", account(whole), account(whole, ["read", "guard@rg-1"]), true],
    [
      "weakened while attachments are unread",
      account(whole),
      { ...account(weaker, []), gaps: [gap("attachments")] },
      true,
    ],
    ["weakened for a group whose members are unread", inGroup(whole, null), inGroup(weaker, null), true],
    ["lost by leaving a group", member({ dev: ["u", "v"] }), member({ dev: ["v"] }), true],
    ["lost with its group", member({ dev: ["u"] }), member({}), true],
    ["kept through another group", member({ dev: ["u"], ops: [] }), member({ dev: [], ops: ["u"] }), false],
    ["of a member who was deleted", member({ dev: ["u", "v"] }), member({ dev: ["u"] }), false],
    ["weakened for an empty group", inGroup(whole, []), inGroup(weaker, []), false],
    ["strengthened", account(weaker), account(whole), false],
    ["weakened that nobody holds", account(whole, ["read"]), account(weaker, ["read"]), false],
    ["moved to another policy of its holder", account(whole), account(weaker, ["read", "guard", "copy"]), false],
    ["detached with all else", account(whole), account(whole, []), false],
  ])("%s", (_, before, after, isNews) => {
    expect(newsOf(nights(before, after))).toEqual(isNews ? ["guard policy/guard"] : []);
  });
});

describe("a waiver", () => {
  const waiver = { rule: "full-control", subject: "policy/p", reason: "migration" };
  const account = (waivers, members = ["a"]) => ({
    policies: { p: [allow("oss:*", wholeBucket("a"))] },
    groups: { dev: members },
    held: { "group/dev": ["p"] },
    settings: { waivers, rules: { "missing-ip-limit": "off", "missing-deny-guard": "off" } },
  });

  test.each([
    ["expired", account([{ ...waiver, expires: "2027-01-01" }])],
    ["was removed", account([])],
  ])("that %s reopens its finding, once", (_, after) => {
    const before = account([{ ...waiver, expires: "2027-01-01" }]);
    const report = nights(before, after);
    expect(found(report, "full-control", "policy/p")).toMatchObject({ reopened: true, status: "unchanged" });
    expect([newsOf(report), callsForMessage(report)]).toEqual([["reopened policy/p"], true]);
    expect(callsForMessage(nights(before, after, after))).toBe(false);
  });

  test("does not silence a finding that is worse", () => {
    expect(newsOf(nights(account([waiver]), account([waiver], ["a", "b"])))).toEqual(["waived-worse policy/p"]);
  });

  test("that a new holder has outgrown has not ended", () => {
    const named = [{ ...waiver, holders: ["group/dev", "user/a"] }];
    const finding = found(nights(account(named), account(named, ["a", "b"])), "full-control", "policy/p");
    expect([finding.status, finding.waiver, finding.reopened]).toEqual(["worse", null, undefined]);
  });
});

test.each([
  ["a misspelt action", deny("oss:DeleteBuckte", oss("a"))],
  ["a malformed ARN", deny("oss:DeleteBucket", "acs:oss:*:a")],
  ["a placeholder", deny("oss:DeleteBucket", "acs:oss:*:<account-id>:a")],
  ["a resource of the wrong kind", deny("oss:DeleteBucket", oss("a/*"))],
])("correcting %s in a Deny sends no message", (_, dead) => {
  const account = (guard) => ({
    policies: { p: [allow("oss:*", wholeBucket("a")), guard] },
    held: { "user/u": ["p"] },
  });
  const report = nights(account(dead), account(deny("oss:DeleteBucket", oss("a"))));
  expect([told(report.fixed, "rule").includes("ineffective-deny"), callsForMessage(report)]).toEqual([true, false]);
});

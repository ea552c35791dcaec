import { expect, test } from "vitest";
import { allow, deny, oss, ram, trusting, wholeBucket } from "../../../statements.js";
import { found } from "../../accounts.js";
import { gap, nights } from "./nights.js";

const base = {
  policies: { photos: [allow("oss:*", wholeBucket("a"))], guard: [deny("oss:DeleteBucket")] },
  groups: { dev: ["a"] },
  held: { "group/dev": ["photos", "guard"] },
};
const withPolicies = (policies) => ({ ...base, policies: { ...base.policies, ...policies } });

const statusesOf = (report) => [...new Set(report.findings.map(({ status }) => status))];

test("a rewrite is no change", () => {
  const report = nights(base, withPolicies({ photos: wholeBucket("a").map((arn) => allow("OSS:*", arn)) }));
  expect([statusesOf(report), report.changes, report.fixed]).toEqual([["unchanged"], [], []]);
  expect(report.findings[0].firstSeen).toBe("2027-01-01T00:00:00.000Z");
});

test.each([
  ["access", withPolicies({ photos: [allow("oss:*", [...wholeBucket("a"), oss("b")])] }), "full-control"],
  ["access", withPolicies({ guard: [deny("ecs:*")] }), "missing-deny-guard"],
  ["access", { ...base, held: { "group/dev": ["photos"] } }, "full-control"],
  ["holders", { ...base, groups: { dev: ["a", "b"] } }, "full-control"],
  ["severity", withPolicies({ photos: [allow("oss:*")] }), "missing-deny-guard"],
])("worse by %s", (reason, tonight, rule) => {
  expect(found(nights(base, tonight), rule, "policy/photos")).toMatchObject({
    status: "worse",
    worsened: expect.arrayContaining([reason]),
  });
});

test("a widening that has nothing to do with a finding leaves it unchanged", () => {
  const report = nights(base, withPolicies({ photos: [...base.policies.photos, allow("ecs:DescribeInstances")] }));
  expect(statusesOf(report)).toEqual(["unchanged"]);
  expect(report.changes).toMatchObject([
    { subject: "policy/photos", verdict: "wider", gained: { action: "ecs:DescribeInstances" } },
  ]);
});

test("changes list a weakened guard, trust, attachments and memberships", () => {
  const before = { ...base, roles: { r: [trusting({ RAM: ram("user/a") })] } };
  const after = {
    ...withPolicies({ guard: [deny("oss:DeleteBucket", oss("a"))] }),
    roles: { r: [trusting({ RAM: ram("root") })] },
    groups: { dev: ["b"] },
    held: { ...base.held, "role/r": ["photos@rg-1"] },
  };
  expect(
    nights(before, after).changes.map(({ kind, subject, verdict, principal }) => [kind, subject, verdict, principal]),
  ).toEqual([
    ["policy", "policy/guard", "wider", undefined],
    ["trust", "role/r", "wider", undefined],
    ["attachment", "policy/photos", "added", "role/r"],
    ["membership", "group/dev", "removed", "user/a"],
    ["membership", "group/dev", "added", "user/b"],
  ]);
});

test.each([
  ["the policy", { ...withPolicies({ photos: null }), gaps: [gap("policy", "policy/photos")] }, ["unread"]],
  ["its guard", { ...withPolicies({ guard: null }), gaps: [gap("policy", "policy/guard")] }, ["unchanged"]],
  ["the attachments", { ...base, held: {}, gaps: [gap("attachments")] }, ["unread"]],
  ["the group's members", { ...base, groups: { dev: null }, gaps: [gap("members", "group/dev")] }, ["unchanged"]],
  [
    "every list",
    { gaps: ["policies", "attachments", "users", "groups", "roles"].map((kind) => gap(kind)) },
    ["unread"],
  ],
])("a night that cannot read %s fixes nothing, and the next one finds nothing new", (_, blind, statuses) => {
  const report = nights(base, blind);
  expect([statusesOf(report), report.fixed, report.changes]).toEqual([statuses, [], []]);
  const recovered = nights(base, blind, blind, base);
  expect([statusesOf(recovered), recovered.fixed, recovered.changes]).toEqual([["unchanged"], [], []]);
});

test("what is gone is fixed, once", () => {
  const mended = withPolicies({ photos: [allow("oss:ListObjects", oss("a"))] });
  expect(nights(base, mended).fixed.map(({ rule }) => rule)).toEqual([
    "full-control",
    "missing-deny-guard",
    "missing-ip-limit",
  ]);
  expect(nights(base, mended, mended).fixed).toEqual([]);
});

test("a report carries the counts of the last 90 runs", () => {
  const { history } = nights(...Array(93).fill({ policies: { spare: [deny("*")] } }));
  expect([history.length, history[0].runId, history.at(-1).runId, history[0].counts.info]).toEqual([
    90,
    "night-2",
    "night-91",
    1,
  ]);
});

test("a role that trusts another outsider is worse, and one that adds its own account is not", () => {
  const trustingAccounts = (...accounts) => ({
    roles: { r: [trusting({ RAM: accounts.map((account) => ram("root", account)) })] },
  });
  expect(statusesOf(nights(trustingAccounts("42"), trustingAccounts("43")))).toEqual(["worse"]);
  expect(statusesOf(nights(trustingAccounts("42"), trustingAccounts(undefined, "42")))).toEqual(["unchanged"]);
});

test("a widening is noticed across nights that could not read the policy", () => {
  const blind = { ...withPolicies({ photos: null }), gaps: [gap("policy", "policy/photos")] };
  const report = nights(
    base,
    blind,
    blind,
    withPolicies({ photos: [allow("oss:*", [...wholeBucket("a"), oss("b")])] }),
  );
  expect([statusesOf(report), report.changes]).toMatchObject([
    ["worse"],
    [{ subject: "policy/photos", verdict: "wider" }],
  ]);
});

test("a second resource group is more access, and a narrowing never is", () => {
  const scoped = (...names) => ({ policies: base.policies, groups: base.groups, held: { "group/dev": names } });
  expect(
    found(nights(scoped("photos@rg-1"), scoped("photos@rg-1", "photos@rg-2")), "full-control", "policy/photos").status,
  ).toBe("worse");
  const reading = (action) => withPolicies({ photos: [allow(action), allow("kms:Decrypt")] });
  expect(found(nights(reading("oss:*"), reading("oss:GetObject")), "broad-wildcard", "policy/photos").status).toBe(
    "unchanged",
  );
});

test("an administrator whose policy was not read has not begun to escalate", () => {
  const account = (all) => ({
    policies: { all, attach: [allow("ram:AttachPolicyToUser")] },
    held: { "user/a": ["all", "attach"] },
  });
  expect(nights(account([allow("*")]), account(null)).counts.new).toBe(0);
});

test("an escalation is not fixed by the policy that it attaches going unread", () => {
  const account = (all) => ({
    policies: { all, attach: [allow("ram:AttachPolicyToUser", [ram("user/a"), ram("policy/all")])] },
    held: { "user/a": ["attach"] },
  });
  expect(found(nights(account([allow("*")]), account(null)), "privilege-escalation", "user/a").status).toBe("unread");
});

test("a Deny with a mistake in it is the same on both nights", () => {
  const misspelt = withPolicies({ guard: [deny("oss:DeleteBucket", "acs:oss:*:a")] });
  const report = nights(misspelt, misspelt);
  expect([statusesOf(report), report.changes, report.news]).toEqual([["unchanged"], [], []]);
});

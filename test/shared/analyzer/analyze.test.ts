import { expect, test } from "vitest";
import { analyze, reportSchema } from "../../../shared/index.js";
import { allow, deny, oss, ram, trusting } from "../../statements.js";
import { audit, found, snapshotOf, TIME } from "../accounts.js";

const ecs = [allow("ecs:*")];
const rulesOn = (report, subject) =>
  report.findings.filter((finding) => finding.subject === subject).map((finding) => finding.rule);
const unread = (kind, subject = undefined) => ({
  kind,
  subject,
  cause: "denied",
  detail: "NoPermission",
  action: "ram:Something",
});

test("a policy is low when nobody holds it, and one severity lower in a resource group", () => {
  const report = audit({
    policies: { held: ecs, spare: ecs, scoped: ecs },
    held: { "user/a": ["held", "scoped@rg-1"] },
  });
  expect(["held", "spare", "scoped"].map((name) => found(report, "full-control", `policy/${name}`).severity)).toEqual([
    "high",
    "low",
    "medium",
  ]);
  expect(found(report, "full-control", "policy/scoped").example.context).toEqual({ "acs:ResourceGroupId": "rg-1" });
  expect(report.findings.filter(({ rule }) => rule === "unused-policy").map(({ subject }) => subject)).toEqual([
    "policy/spare",
  ]);
  expect(reportSchema.parse(report)).toEqual(report);
});

test("only a direct attachment is reported for a user", () => {
  const report = audit({
    policies: { ecs },
    groups: { ops: ["a", "b"] },
    held: { "group/ops": ["ecs"], "user/b": ["ecs"] },
  });
  expect([rulesOn(report, "user/a"), rulesOn(report, "user/b")]).toEqual([[], ["direct-user-attachment"]]);
});

test("a service-linked role is listed and raises nothing", () => {
  const report = audit({
    policies: { ecs },
    roles: { AliyunServiceRoleForX: [trusting({ RAM: "*" })] },
    held: { "role/AliyunServiceRoleForX": ["ecs"] },
  });
  expect(report.policies[0].holders).toEqual(["role/AliyunServiceRoleForX"]);
  expect(report.findings).toEqual([]);
});

test("a system policy gives way to a custom one of the same name", () => {
  const snapshot = snapshotOf({ policies: { ecs }, held: { "user/a": ["ecs"] } });
  snapshot.policies.push({ ...snapshot.policies[0], type: "System" });
  snapshot.attachments.push({ ...snapshot.attachments[0], policyType: "System", principal: "user/b" });
  const report = analyze(snapshot, { runId: "run", time: TIME });
  expect(found(report, "full-control", "policy/ecs").holders).toEqual(["user/a"]);
  expect(found(report, "missing-deny-guard", "system-policy/ecs")).toMatchObject({
    holders: ["user/b"],
    fix: { summary: expect.stringContaining("cannot be edited") },
  });
});

test("the order of a snapshot's lists changes nothing", () => {
  const snapshot = snapshotOf({
    policies: { ecs, guard: [deny("ecs:Delete*")], key: [allow("ram:CreateAccessKey")], all: [allow("*")] },
    groups: { x: ["a", "b"], y: ["b", "c"] },
    roles: { r: [trusting({ RAM: ram("root", "42") })] },
    held: { "group/x": ["ecs", "key"], "group/y": ["guard", "ecs"], "user/d": ["all"], "user/e": ["all"] },
  });
  const reversed = Object.fromEntries(
    Object.entries(snapshot).map(([key, value]) => [key, Array.isArray(value) ? value.toReversed() : value]),
  );
  expect(analyze(reversed, { runId: "run", time: TIME })).toEqual(analyze(snapshot, { runId: "run", time: TIME }));
});

test("rules can be turned off or given a severity", () => {
  const report = audit(
    { policies: { ecs } },
    { settings: { rules: { "unused-policy": "off", "missing-ip-limit": "critical" } } },
  );
  expect(report.findings[0]).toMatchObject({ rule: "missing-ip-limit", severity: "critical" });
  expect(rulesOn(report, "policy/ecs")).not.toContain("unused-policy");
});

test("without attachments, nothing is said to be unused, unguarded or less severe", () => {
  const report = audit({ policies: { ecs }, gaps: [unread("attachments")] });
  expect(report.findings).toMatchObject([{ rule: "full-control", severity: "high" }]);
  expect(report.gaps[0].message).toContain("Grant ram:Something");
});

test("no Deny is said to be missing for a holder of a policy that was not read", () => {
  const report = audit({
    policies: { ecs, other: null },
    held: { "user/a": ["ecs", "other"], "user/b": ["ecs"] },
    gaps: [unread("policy", "policy/other")],
  });
  expect(found(report, "missing-deny-guard", "policy/ecs").holders).toEqual(["user/b"]);
  expect(found(report, "full-control", "policy/ecs").holders).toEqual(["user/a", "user/b"]);
});

test("whatever a snapshot lacks is a gap, even when the snapshot names none", () => {
  const snapshot = snapshotOf({
    policies: { a: null, b: ecs },
    groups: { g: null },
    roles: { r: null },
    held: { "user/u": ["missing"] },
  });
  snapshot.policies[1].document = '{"Statement": [';
  const { run, gaps } = analyze(snapshot, { runId: "run", time: TIME });
  expect(run.complete).toBe(false);
  expect(gaps.map(({ subject }) => subject).sort()).toEqual([
    "group/g",
    "policy/a",
    "policy/b",
    "policy/missing",
    "role/r",
  ]);
});

test("a question that the engine cannot settle is a gap", () => {
  const twoTypes = { NumericGreaterThan: { k: "5" }, StringLike: { k: "?77" } };
  const { run, gaps } = audit({ policies: { odd: [allow("oss:*", oss("a"), twoTypes)] } });
  expect(run.complete).toBe(false);
  expect(gaps).toContainEqual(
    expect.objectContaining({ kind: "undecided", rule: "full-control", subject: "policy/odd" }),
  );
});

test("a caller who shortens one list of holders changes no other", () => {
  const { policies, findings } = audit({
    policies: { p: [allow("oss:*")] },
    held: { "user/a": ["p"], "user/b": ["p"] },
  });
  const [first, ...others] = [...findings, ...policies].filter(({ subject }) => subject === "policy/p");
  first.holders.pop();
  expect(new Set(others.map(({ holders }) => holders.join()))).toEqual(new Set(["user/a,user/b"]));
});

test("a policy that nobody holds is one item, whose only advice is to delete it", () => {
  const old = [allow("*"), deny("oss:DeleteBuckt")];
  const { worklist, findings } = audit({ policies: { old } }, { settings: { trustedNetworks: ["203.0.113.0/24"] } });
  expect(worklist).toMatchObject([
    { subject: "policy/old", severity: "low", summary: expect.stringMatching(/Delete it[^.]*\.$/) },
  ]);
  expect(findings.flatMap(({ fix }) => fix.statements)).toEqual([]);
});

import { expect, test } from "vitest";
import { analyze } from "../../../shared/index.js";
import { allow, deny, ram, trusting, wholeBucket } from "../../statements.js";
import { audit, check, found, snapshotOf, TIME } from "../accounts.js";

const Admin = [allow("*")];
const subjectsOf = ({ worklist }) => worklist.map(({ subject }) => subject);
const itemOf = (report, finding) => report.worklist.find(({ findings }) => findings.includes(finding.id));

const staff = Array.from({ length: 40 }, (_, index) => `staff-${index}`);
const company = {
  policies: {
    Admin,
    keys: [allow("ram:CreateAccessKey")],
    photos: [allow("oss:*", wholeBucket("a"))],
    spare: [allow("ecs:DescribeInstances")],
  },
  groups: { staff },
  roles: { open: [trusting({ RAM: "*" })], empty: [trusting({ RAM: "*" })] },
  held: { "group/staff": ["keys", "photos"], "user/boss": ["Admin"], "role/open": ["Admin"] },
};

test("a way in ranks by what it reaches, and forty escalations are one item", () => {
  const report = audit(company);
  expect(subjectsOf(report)).toEqual([
    "role/open",
    "policy/keys",
    "policy/Admin",
    "role/empty",
    "policy/photos",
    "user/boss",
  ]);
  const escalations = report.findings.filter(({ rule }) => rule === "privilege-escalation");
  expect(escalations.map((finding) => itemOf(report, finding).subject)).toEqual(Array(40).fill("policy/keys"));
  expect(report.worklist[1].summary).toContain("ram:CreateAccessKey");
});

test("every open finding above info is in exactly one item", () => {
  const waivers = [{ rule: "full-control", subject: "policy/photos", reason: "its owners" }];
  const { worklist, findings } = audit(company, { settings: { waivers } });
  const open = findings.filter(({ severity, waiver }) => severity !== "info" && !waiver);
  expect(worklist.flatMap((item) => item.findings).sort()).toEqual(open.map(({ id }) => id).sort());
});

test("within a severity, findings are ordered by what is at stake", () => {
  const trusts = audit(company).findings.filter(({ rule }) => rule === "open-trust");
  expect(trusts.map(({ subject }) => subject)).toEqual(["role/open", "role/empty"]);
});

test.each([
  ["all the policy's holders", {}],
  ["some of them", { "user/guarded": ["ecs", "guard"] }],
])("one who holds a policy in two resource groups counts once in a finding about %s", (_, others) => {
  const stakeWith = (held) => {
    const policies = { ecs: [allow("ecs:*")], guard: [deny("ecs:*")] };
    return audit({ policies, held: { "user/u": held, ...others } }).findings.find(({ rule }) => rule === "full-control")
      .stake;
  };
  expect(stakeWith(["ecs@rg-1", "ecs@rg-2"])).toBe(stakeWith(["ecs@rg-1"]));
});

test("a path through someone else's escalation is under that one's cause, unless that one is waived", () => {
  const account = {
    policies: { assume: [allow("sts:AssumeRole", ram("role/deploy"))], attach: [allow("ram:AttachPolicyToRole")] },
    roles: { deploy: [trusting({ RAM: ram("root") })] },
    held: { "user/u": ["assume"], "role/deploy": ["attach"] },
  };
  const causeWith = (waivers) => {
    const report = audit(account, { settings: { waivers } });
    return itemOf(report, found(report, "privilege-escalation", "user/u")).subject;
  };
  expect(causeWith([])).toBe("policy/attach");
  expect(causeWith([{ rule: "privilege-escalation", subject: "role/deploy", reason: "it deploys" }])).toBe(
    "policy/assume",
  );
});

test("a file has a worklist, in the report's language", () => {
  expect(check([allow("oss:*")], { language: "zh" }).worklist).toMatchObject([
    { subject: "policy/p", severity: "high", summary: expect.stringMatching(/\p{Script=Han}/u) },
  ]);
});

const sso = { "AliyunReservedSSO-Ops": [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1") })] };

test.each([
  [
    "a custom policy",
    { policies: { p: [allow("ecs:*")] }, held: { "user/u": ["p"] } },
    "Replace ecs:* with the actions and resources in use.",
  ],
  [
    "a system policy",
    { policies: { AdminOfEcs: [allow("ecs:*")] }, held: { "user/u": ["AdminOfEcs"] } },
    "Swap this system policy for a custom copy, and there replace ecs:* with the actions and resources in use.",
  ],
  [
    "CloudSSO's policy",
    { policies: { p: [allow("ecs:*")] }, roles: sso, held: { "role/AliyunReservedSSO-Ops": ["p"] } },
    "In CloudSSO's access configuration Ops, replace ecs:* with the actions and resources in use; then provision it again.",
  ],
  [
    "an escalation",
    { policies: { p: [allow("ram:AttachPolicyToUser")] }, held: { "user/u": ["p"] } },
    "Stop allowing ram:AttachPolicyToUser.",
  ],
  [
    "full control of RAM, which no single action's removal mends",
    { policies: { p: [allow("ram:*")] }, held: { "user/u": ["p"] } },
    "Keep it only for break-glass identities with MFA, and give the others what their job needs. It is attached to user/u.",
  ],
  [
    "a wildcard beside a misspelt Deny",
    { policies: { p: [allow("oss:*"), deny("oss:DeleteBuckte")] }, held: { "user/u": ["p"] } },
    "Replace oss:* with the actions and resources in use. Write oss:DeleteBucket in place of oss:DeleteBuckte.",
  ],
])("the instruction for %s", (_, account, summary) => expect(audit(account).worklist[0].summary).toBe(summary));

test("a dead guard and a stranger's way in come before full control of a harmless service", () => {
  const report = audit({
    policies: { cdn: [allow("cdn:*")], guard: [deny("oss:DeleteBuckets")], look: [allow("ecs:DescribeInstances")] },
    roles: { partner: [trusting({ RAM: ram("root", "42") })] },
    held: { "user/u": ["cdn", "guard"], "role/partner": ["look"] },
  });
  expect(subjectsOf(report).slice(0, 3)).toEqual(["policy/guard", "role/partner", "policy/cdn"]);
});

test.each([
  ["all of a group", ["a", "b"], "policy/p"],
  ["one member", ["a"], "user/a"],
])("a right that %s left unused is one item", (_, idle, subject) => {
  const snapshot = snapshotOf({
    policies: { p: [allow("ecs:DeleteInstance", "acs:ecs:*:*:instance/i-1")] },
    groups: { ops: ["a", "b"] },
    held: { "group/ops": ["p"] },
  });
  const usage = ["a", "b"].map((name) => ({
    principal: `user/${name}`,
    readAt: TIME,
    services: [{ code: "ecs", lastUsedAt: TIME, actions: { "ecs:DeleteInstance": idle.includes(name) ? null : TIME } }],
  }));
  const report = analyze({ ...snapshot, usage }, { runId: "run", time: TIME });
  const unused = report.findings.filter(({ rule }) => rule === "unused-access");
  expect(unused.map((finding) => itemOf(report, finding).subject)).toEqual(idle.map(() => subject));
});

test.each([
  ["cms:DescribeMetricList", ["user/boss", "policy/attach", "role/open"]],
  ["cms:PutCustomMetric", ["user/boss", "policy/attach", "role/open"]],
  ["oss:GetObject", ["role/open", "user/boss", "policy/attach"]],
])("a role that lets anyone use %s ranks by that", (action, order) => {
  const report = audit({
    policies: { Admin, small: [allow(action)], attach: [allow("ram:AttachPolicyToUser")] },
    roles: { open: [trusting({ RAM: "*" })] },
    users: { boss: { credentials: { console: true, mfa: false, lastLogon: null, keys: [] } } },
    held: { "role/open": ["small"], "user/boss": ["Admin"], "user/u": ["attach"] },
  });
  expect(subjectsOf(report).filter((subject) => order.includes(subject))).toEqual(order);
});

function adviceFor(p, other = [allow("ecs:DescribeInstances")]) {
  const report = audit({
    policies: { Admin, p, other },
    groups: { admins: [] },
    roles: { fc: [trusting({ Service: "fc.aliyuncs.com" })] },
    held: {
      "user/u": ["p", "other"],
      "user/bot": [],
      "user/boss": ["Admin"],
      "group/admins": ["Admin"],
      "role/fc": ["Admin"],
    },
  });
  const finding = found(report, "privilege-escalation", "user/u");
  return finding && [itemOf(report, finding).summary, finding.fix.summary];
}

test.each([
  [["ram:CreateAccessKey", "ram:AttachPolicyToUser"]],
  [["ram:Create*", "ram:Update*", "ram:Add*", "ram:Attach*", "ram:Set*", "ram:PassRole", "fc:CreateFunction"]],
])("without the actions that the advice for %j names, no escalation is left", (actions) => {
  for (const advice of adviceFor([allow(actions)])) {
    expect(adviceFor([allow(actions), deny(advice.match(/\b\w+:\w+/g))])).toBeUndefined();
    expect(advice).not.toContain("another path");
  }
});

test("advice leaves out a right that is confined to harmless targets", () => {
  const withKeysOf = (user) => adviceFor([allow("ram:AttachPolicyToUser"), allow("ram:CreateAccessKey", ram(user))])[0];
  expect(withKeysOf("user/bot")).toBe("Stop allowing ram:AttachPolicyToUser.");
  expect(withKeysOf("user/boss")).toBe(
    "Stop allowing ram:AttachPolicyToUser; and allow ram:CreateAccessKey only on named resources, leaving out any with more rights.",
  );
});

test("advice says when another policy of the holder may open another path", () => {
  const advice = adviceFor([allow("ram:AttachPolicyToUser")], [allow("ram:CreateAccessKey")]);
  expect(advice).toEqual(Array(2).fill(expect.stringContaining("another path may")));
});

test("advice on a path whose end is unseen leaves out steps that lead nowhere", () => {
  const p = [allow("ram:SetDefaultPolicyVersion"), allow("ram:CreateAccessKey")];
  const report = audit({ policies: { p }, held: { "user/u": ["p"] } });
  expect(found(report, "privilege-escalation", "user/u").actions).toEqual(["ram:SetDefaultPolicyVersion"]);
});

import { expect, test } from "vitest";
import { ACCOUNT, allow, deny, fromIp, oss, ram, trusting, withoutMfa } from "../../statements.js";
import { audit, found, severityOf } from "../accounts.js";

const RULE = "privilege-escalation";
const anyoneHere = [trusting({ RAM: ram("root") })];
const forService = (name) => [trusting({ Service: `${name}.aliyuncs.com` })];
const assume = (role) => allow("sts:AssumeRole", ram(`role/${role}`));

/** The path of user/dev, who holds `statements` beside an administrator of each kind. */
function pathOf(statements, { policies, roles, held, groups } = {}) {
  const report = audit({
    policies: { AdministratorAccess: [allow("*")], own: statements, ...policies },
    groups: { admins: [], team: ["dev"], ...groups },
    roles: { root: anyoneHere, plain: anyoneHere, ...roles },
    held: {
      "user/dev": ["own"],
      "user/intern": [],
      "user/boss": ["AdministratorAccess"],
      "group/admins": ["AdministratorAccess"],
      "role/root": ["AdministratorAccess"],
      ...held,
    },
  });
  const finding = found(report, RULE, "user/dev");
  return finding
    ? `${finding.severity}: ${finding.path.map((step) => `${step.technique} ${step.to}`).join(", ")}`
    : "quiet";
}

test.each([
  ["attaching anything", [allow("ram:AttachPolicyToUser")], "critical: attach-policy administrator"],
  [
    "attaching to one's group",
    [allow("ram:AttachPolicyToGroup", [ram("group/team"), "acs:ram:*:system:policy/*"])],
    "critical: attach-policy administrator",
  ],
  [
    "attaching one harmless policy",
    [allow("ram:AttachPolicyToUser", [ram("user/*"), "acs:ram:*:system:policy/ReadOnlyAccess"])],
    "quiet",
  ],
  [
    "attaching to someone else",
    [allow("ram:AttachPolicyToUser", [ram("user/intern"), "acs:ram:*:*:policy/*"])],
    "quiet",
  ],
  [
    "attaching to a role and assuming it",
    [allow("ram:AttachPolicyToRole"), assume("plain")],
    "critical: attach-policy user/dev, assume-role role/plain",
  ],
  [
    "rewriting one's own policy",
    [allow("ram:CreatePolicyVersion", ram("policy/own"))],
    "critical: rewrite-policy administrator",
  ],
  ["rewriting another", [allow("ram:CreatePolicyVersion", ram("policy/other"))], "quiet"],
  ["a key for anyone", [allow("ram:CreateAccessKey")], "critical: create-access-key user/boss"],
  ["single sign-on", [allow("ram:SetUserSsoSettings")], "critical: take-over-user-sso user/boss"],
  ["single sign-on, on roles", [allow("ram:SetUserSsoSettings", ram("role/*"))], "quiet"],
  ["a key for oneself", [allow("ram:CreateAccessKey", ram("user/dev"))], "quiet"],
  ["a key for anyone but the boss", [allow("ram:CreateAccessKey"), deny("ram:*", ram("user/Boss"))], "quiet"],
  ["joining a group", [allow("ram:AddUserToGroup")], "critical: join-group group/admins"],
  [
    "a new role",
    [allow(["ram:CreateRole", "ram:AttachPolicyToRole"], [ram("role/ci-*"), "acs:ram:*:*:policy/*"])],
    "critical: create-role administrator",
  ],
  [
    "a new role of a narrower name",
    [allow("ram:CreateRole"), allow("ram:AttachPolicy", [ram("role/ci-*"), "acs:ram:*:system:policy/*"])],
    "critical: create-role administrator",
  ],
  [
    "attaching a policy of one's own making",
    [allow(["ram:CreatePolicy", "ram:AttachPolicyToUser"], [ram("user/dev"), ram("policy/dev-*")])],
    "critical: attach-policy administrator",
  ],
  [
    "attaching, under a Deny of all else",
    [allow("*"), { Effect: "Deny", NotAction: "ram:AttachPolicyToUser", Resource: "*" }],
    "quiet",
  ],
  [
    "joining, under a Deny of all else",
    [allow("*"), { Effect: "Deny", NotAction: "ram:AddUserToGroup", Resource: "*" }],
    "quiet",
  ],
  [
    "an administrator in two statements",
    [{ Effect: "Allow", NotAction: "ram:*", Resource: "*" }, allow("ram:*", "acs:ram:*:*:*")],
    "quiet",
  ],
  ["assuming a role", [assume("root")], "critical: assume-role role/root"],
  ["assuming one that gives nothing", [assume("plain")], "quiet"],
  ["an old version", [allow("ram:SetDefaultPolicyVersion")], "high: revive-policy-version unseen"],
  ["a role in another account", [allow("sts:AssumeRole", ram("role/x", "42"))], "low: assume-foreign-role unseen"],
  ["an administrator", [allow("*"), deny("*", "*", withoutMfa)], "quiet"],
  ["one beside a Deny that stops nothing", [allow("*"), deny("oss:DeleteBucket", oss("a/*"))], "quiet"],
  ["AWS's names", [allow(["ram:AttachRolePolicy", "ram:PutRolePolicy"])], "quiet"],
])("%s", (_, statements, path) => expect(pathOf(statements)).toBe(path));

test.each([
  ["trusts someone else", [trusting({ RAM: ram("user/boss") })], "quiet"],
  ["trusts another account", [trusting({ RAM: ram("root", "42") })], "quiet"],
  ["denies the caller", [...anyoneHere, { ...trusting({ RAM: ram("user/dev") }), Effect: "Deny" }], "quiet"],
  ["names the caller", [trusting({ RAM: ram("user/DEV") })], "critical: assume-role role/root"],
  [
    "names the caller with a starred region",
    [trusting({ RAM: "acs:ram:*:1000000000000001:user/dev" })],
    "critical: assume-role role/root",
  ],
])("a role that %s", (_, root, path) => expect(pathOf([allow("sts:AssumeRole")], { roles: { root } })).toBe(path));

test("the halves of a step may come from a user's policy and a group's", () => {
  const account = (service) => ({
    policies: { fn: [allow("fc:CreateFunction")] },
    roles: { root: forService(service) },
    held: { "group/team": ["fn"] },
  });
  expect(pathOf([allow("ram:PassRole")], account("fc"))).toBe("critical: pass-role role/root");
  expect(pathOf([allow("ram:PassRole")], account("ecs"))).toBe("quiet");
  expect(
    pathOf([allow("ram:PassRole", "*", { StringEquals: { "acs:Service": "ecs.aliyuncs.com" } })], account("fc")),
  ).toBe("quiet");
  expect(pathOf([allow("ecs:DescribeInstances")], account("fc"))).toBe("quiet");
});

test("trust can be rewritten, or its provider taken over", () => {
  const provider = ram("saml-provider/idp");
  const roles = { root: [trusting({ Federated: provider })] };
  expect(pathOf([allow("ram:UpdateRole")], { roles })).toBe("critical: rewrite-trust role/root");
  expect(pathOf([allow("ram:UpdateSAMLProvider", provider)], { roles })).toBe("critical: take-over-provider role/root");
});

test("an administrator under a guard that it can detach has nothing to escalate to", () => {
  const guard = [{ Effect: "Deny", NotAction: "ram:DetachPolicyFromUser", Resource: "*" }];
  expect(pathOf([allow("*")], { policies: { guard }, held: { "user/dev": ["own", "guard"] } })).toBe("quiet");
});

test("the shortest path is given, and cycles end", () => {
  const ring = {
    policies: { toB: [assume("b")], toAll: [assume("a"), assume("b"), assume("root")] },
    roles: { a: anyoneHere, b: anyoneHere },
    held: { "role/a": ["toB"], "role/b": ["toAll"] },
  };
  expect(pathOf([assume("a")], ring)).toBe("critical: assume-role role/a, assume-role role/b, assume-role role/root");
  expect(pathOf([assume("a"), assume("b")], ring)).toBe("critical: assume-role role/b, assume-role role/root");
  expect(pathOf([assume("a")], { ...ring, policies: { ...ring.policies, toAll: [assume("a")] } })).toBe("quiet");
});

test("a chain of 1,000 roles is followed to its end, with the first steps listed", () => {
  const each = (make) => Object.fromEntries(Array.from({ length: 1000 }, (_, index) => make(index)));
  const report = audit({
    policies: each((index) => [`p${index}`, [index === 999 ? allow("*") : assume(`r${index + 1}`)]]),
    roles: each((index) => [`r${index}`, anyoneHere]),
    held: each((index) => [`role/r${index}`, [`p${index}`]]),
  });
  const { message, path } = found(report, RULE, "role/r0");
  expect(message).toContain("999 steps");
  expect(path[0].locations.map((location) => location.subject)).toEqual(["policy/p0", "role/r1"]);
});

test.each([
  ["a ram: step on every resource", [allow("ram:CreateAccessKey")], "high"],
  ["on one user", [allow("ram:CreateAccessKey", ram("user/ci"))], "low"],
  ["a pair", [allow(["ram:PassRole", "ecs:RunInstances"])], "high"],
  ["half of it", [allow("ram:PassRole")], "quiet"],
  ["assuming any role", [allow("sts:AssumeRole")], "low"],
])("in a file, where no target is seen: %s", (_, statements, severity) =>
  expect(severityOf(RULE, statements)).toBe(severity),
);

test("shedding a guard may open a second step", () => {
  const account = { policies: { guard: [deny("ram:Attach*")] }, held: { "group/team": ["guard"] } };
  expect(pathOf([allow(["ram:AttachPolicyToUser", "ram:RemoveUserFromGroup"])], account)).toBe(
    "critical: leave-group user/dev, attach-policy administrator",
  );
});

test("one request must meet the caller's conditions and the role's", () => {
  const from = (caller, role) =>
    pathOf([allow("sts:AssumeRole", "*", fromIp(caller))], {
      roles: { root: [trusting({ RAM: ram("root") }, fromIp(role))] },
    });
  expect([from("192.0.2.1", "192.0.2.2"), from("192.0.2.1", "192.0.2.0/24")]).toEqual([
    "quiet",
    "critical: assume-role role/root",
  ]);
});

test("a group that one can join may hold the other half of a step", () => {
  const account = {
    policies: { pass: [allow("ram:PassRole")] },
    groups: { ci: [] },
    roles: { root: forService("fc") },
    held: { "group/ci": ["pass"] },
  };
  const joining = allow("ram:AddUserToGroup", [ram("user/dev"), ram("group/ci")]);
  expect(pathOf([joining, allow("fc:CreateFunction")], account)).toBe(
    "critical: join-group user/dev, pass-role role/root",
  );
  expect(pathOf([joining], account)).toBe("quiet");
});

test.each([
  ["ros", ["ros:CreateStack"]],
  ["ros", ["ros:CreateChangeSet", "ros:ExecuteChangeSet"]],
  ["oos", ["oos:StartExecution"]],
  ["ecs", ["eci:CreateContainerGroup"]],
  ["ecs", ["ess:CreateScalingConfiguration"]],
  ["fc", ["fc:UpdateService"]],
  ["fnf", ["fnf:CreateFlow", "fnf:StartExecution"]],
])("a role for %s is passed with %j", (service, actions) => {
  const besideRole = (name) => ({ roles: { root: forService(name) } });
  expect(pathOf([allow(["ram:PassRole", ...actions])], besideRole(service))).toBe("critical: pass-role role/root");
  expect(pathOf([allow(["ram:PassRole", ...actions])], besideRole("log"))).toBe("quiet");
  expect(pathOf([allow(["ram:PassRole", ...actions.slice(1)])], besideRole(service))).toBe("quiet");
});

test.each([
  [["ecs:RunCommand"], "high: use-running-role unseen"],
  [["ecs:CreateCommand", "ecs:InvokeCommand"], "high: use-running-role unseen"],
  [["ecs:StartTerminalSession"], "high: use-running-role unseen"],
  [["ecs:CreateCommand"], "quiet"],
])("%j beside an administrator's instance role", (actions, path) =>
  expect(pathOf([allow(actions)], { roles: { root: forService("ecs") } })).toBe(path),
);

test("a user whom one can act as may be added to a group", () => {
  const adding = (user) => allow("ram:AddUserToGroup", [ram(`user/${user}`), ram("group/admins")]);
  const key = allow("ram:CreateAccessKey", ram("user/intern"));
  expect(pathOf([adding("intern"), key])).toBe("critical: add-to-group user/dev, create-access-key user/intern");
  expect(pathOf([adding("other"), key])).toBe("quiet");
  const pinned = { policies: { pin: [deny("*")] }, held: { "user/intern": ["pin"] } };
  expect(pathOf([adding("intern"), key], pinned)).toBe("quiet");
});

test.each([
  ["*", ACCOUNT, "critical"],
  [ram("role/resourcedirectoryaccountaccessrole", "42"), ACCOUNT, "critical"],
  [ram("role/deploy", "42"), ACCOUNT, "low"],
  [ram("role/*"), ACCOUNT, undefined],
  [ram("role/ResourceDirectoryAccountAccessRole", "42"), "9", "low"],
])("assuming %s where the management account is %s", (resource, managementAccountId, severity) => {
  const account = {
    policies: { p: [allow("sts:AssumeRole", resource)] },
    held: { "user/u": ["p"] },
    directory: { managementAccountId },
  };
  expect(found(audit(account), RULE, "user/u")?.severity).toBe(severity);
});

test("a path names its conditions, and a longer one without any is preferred", () => {
  const account = (own) => ({
    policies: {
      AdministratorAccess: [allow("*")],
      own,
      key: [allow("ram:CreateAccessKey", ram("user/boss"))],
      mfa: [deny("sts:*", ram("role/root"), withoutMfa)],
    },
    roles: { root: [trusting({ RAM: ram("root") }, fromIp("192.0.2.0/24"))], plain: anyoneHere },
    held: {
      "user/dev": ["own", "mfa"],
      "role/plain": ["key"],
      "role/root": ["AdministratorAccess"],
      "user/boss": ["AdministratorAccess"],
    },
  });
  const guarded = found(audit(account([assume("root")])), RULE, "user/dev");
  expect(guarded.path[0].conditions).toEqual([
    'unless Bool acs:MFAPresent "false"',
    'if IpAddress acs:SourceIp "192.0.2.0/24"',
  ]);
  expect(guarded.message).toContain("acs:MFAPresent");
  const { path } = found(audit(account([assume("root"), assume("plain")])), RULE, "user/dev");
  expect(path.map(({ to, conditions }) => [to, conditions])).toEqual([
    ["role/plain", undefined],
    ["user/boss", undefined],
  ]);
});

test("an administrator who needs MFA is the harder one to become", () => {
  const careful = {
    policies: { mfa: [deny("*", "*", withoutMfa)] },
    held: { "user/anna": ["AdministratorAccess", "mfa"] },
  };
  expect(pathOf([allow("ram:CreateAccessKey")], careful)).toBe("critical: create-access-key user/boss");
  expect(pathOf([allow("ram:CreateAccessKey", ram("user/anna"))], careful)).toBe(
    "critical: create-access-key user/anna",
  );
});

test("one who may only make roles for services needs a service to run as one", () => {
  const forServices = allow(["ram:CreateRole", "ram:AttachPolicyToRole"], "*", {
    "ForAllValues:StringEquals": { "ram:TrustedPrincipalTypes": "Service" },
  });
  expect(pathOf([forServices, assume("plain")])).toBe("quiet");
  expect(pathOf([forServices, allow(["ram:PassRole", "fc:CreateFunction"])])).toBe(
    "critical: create-role administrator",
  );
});

import { expect, test } from "vitest";
import { ACCOUNT, allow, deny, OFFICE, oss, ram, trusting, wholeBucket, withoutMfa } from "../../statements.js";
import { audit, check, findingOf, found } from "../accounts.js";
import { referenceDecision } from "../policy/reference.js";

const PHOTOS = allow("oss:*", wholeBucket("photos"));
const guardOf = (account, policy = "p") => found(audit(account), "missing-deny-guard", `policy/${policy}`).fix;
const deleting = (statements, path) =>
  referenceDecision(statements, {
    action: "oss:DeleteObject",
    resource: `acs:oss:cn-hangzhou:${ACCOUNT}:${path}`,
    context: {},
  });

test.each([
  ["every resource", allow("oss:*"), oss("photos/tmp/*")],
  ["one of its resources", allow("oss:*", [oss("photos/tmp/*"), oss("photos/old/*")]), oss("photos/tmp/*")],
])("a Deny for a wildcard on %s spares what the policy names", (_, wide, named) => {
  const statements = [wide, allow("oss:DeleteObject", named)];
  const { fix } = findingOf("missing-deny-guard", statements);
  const mended = [...statements, ...fix.statements];
  expect([deleting(mended, "photos/tmp/a"), deleting(mended, "photos/old/a"), fix.breaks]).toEqual([
    "allow",
    "explicit-deny",
    undefined,
  ]);
  expect(findingOf("missing-deny-guard", mended)).toBeUndefined();
});

test("where no Deny can spare it, the fix says what stops and for whom", () => {
  const policies = { p: [PHOTOS], cleaner: [allow("oss:DeleteObject", oss("photos/tmp/*"))] };
  const { breaks } = guardOf({ policies, held: { "user/a": ["p", "cleaner"], "user/b": ["p"] } });
  expect(breaks).toEqual([
    { summary: expect.stringContaining("cleaner"), actions: ["oss:DeleteObject"], holders: ["user/a"] },
  ]);
});

test("a holder without the finding keeps what it has, or is named", () => {
  const policies = { p: [PHOTOS], mfa: [deny("*", "*", withoutMfa)] };
  const direct = guardOf({ policies, held: { "user/a": ["p"], "user/careful": ["p", "mfa"] } });
  expect([direct.where, direct.breaks]).toEqual(["attachments", undefined]);
  expect(direct.summary).toContain("attach it to user/a at");
  const inGroup = guardOf({
    policies,
    groups: { g: ["a", "careful"] },
    held: { "group/g": ["p"], "user/careful": ["mfa"] },
  });
  expect([inGroup.where, inGroup.breaks.map(({ holders }) => holders)]).toEqual(["document", [["user/careful"]]]);
});

test("a network Deny is kept from a function's role, and copies no mistake", () => {
  const settings = { trustedNetworks: [OFFICE] };
  const statements = [allow(["oss:PutObject", "oss:HeadObject", "oss:ListObjects"], oss("photos/*"))];
  const account = {
    policies: { p: statements },
    roles: { fn: [trusting({ Service: "fc.aliyuncs.com" })] },
    held: { "user/a": ["p"], "role/fn": ["p"] },
  };
  const { fix } = found(audit(account, { settings }), "missing-ip-limit", "policy/p");
  expect([fix.where, fix.statements[0].Action]).toEqual(["attachments", ["oss:PutObject"]]);
  expect(check([...statements, ...fix.statements], settings).findings.map(({ rule }) => rule)).not.toContain(
    "ineffective-deny",
  );
});

test("a Deny goes to account scope where a resource group's would be overruled", () => {
  const policies = { p: [PHOTOS], wide: [allow("oss:Delete*")] };
  expect(guardOf({ policies, held: { "user/a": ["p@rg-1"] } }).where).toBe("document");
  expect(guardOf({ policies, held: { "user/a": ["p@rg-1", "wide"] } }).where).toBe("attachments");
});

test("no Deny is offered that would turn an administrator into an escalation", () => {
  const account = { policies: { AdministratorAccess: [allow("*")] }, held: { "user/a": ["AdministratorAccess"] } };
  const offered = (protectedActions) =>
    found(audit(account, { settings: { protectedActions } }), "missing-deny-guard", "policy/AdministratorAccess").fix
      .statements.length;
  expect([offered([]), offered(["ram:Detach*", "ram:CreatePolicyVersion"])]).toEqual([1, 0]);
});

test.each(["en", "zh"])("nobody is told to edit a system policy, or CloudSSO's in RAM (%s)", (language) => {
  const inline = "AliyunReservedSSO-Ops-InlinePolicy";
  const report = audit(
    {
      policies: {
        AdministratorAccess: [allow("*")],
        AliyunKeys: [allow(["oss:*", "ram:CreateAccessKey"])],
        AliyunECS: [allow("ecs:*")],
        [inline]: [allow("rds:De*")],
      },
      roles: { "AliyunReservedSSO-Ops": [trusting({ Federated: ram("saml-provider/AliyunReservedSSO-d-1") })] },
      held: {
        "user/boss": ["AdministratorAccess"],
        "user/a": ["AliyunKeys"],
        "role/AliyunReservedSSO-Ops": [inline, "AliyunECS"],
      },
    },
    { settings: { language } },
  );
  const places = (...subjects) => [
    ...new Set(report.findings.filter(({ subject }) => subjects.includes(subject)).map(({ fix }) => fix.where)),
  ];
  expect(places("policy/AdministratorAccess", "policy/AliyunKeys", "user/a")).toEqual(["attachments"]);
  expect(places(`policy/${inline}`, "policy/AliyunECS")).toEqual(["cloudsso"]);
});

test("a Deny that is too long for one policy is offered in parts that each fit, and that clear the finding together", () => {
  const wide = allow("oss:*", Array.from({ length: 107 }, (_, index) => wholeBucket(`bucket-no-${index}`)).flat());
  const { statements, summary } = findingOf("missing-deny-guard", [wide]).fix;
  expect(statements.map((each) => JSON.stringify({ Version: "1", Statement: [each] }).length <= 6144)).toEqual([
    true,
    true,
  ]);
  expect(summary).toContain("give each a policy of its own");
  expect(findingOf("missing-deny-guard", [wide, ...statements])).toBeUndefined();
});

import { expect, test } from "vitest";
import { allow, deny, ram } from "../../statements.js";
import { audit, directoryOf, found } from "../accounts.js";

const allBut = (...NotAction) => ({ Effect: "Deny", NotAction, Resource: "*" });
const ADMIN = "AdministratorAccess";

function verdictOn({ policies, held, ...rest }) {
  const report = audit({ policies: { [ADMIN]: [allow("*")], ...policies }, groups: { team: ["u"] }, held, ...rest });
  const steps = found(report, "privilege-escalation", "user/u")?.path.map(({ technique }) => technique);
  return report.identities.find(({ name }) => name === "user/u").administrator
    ? (steps ?? "administrator")
    : (steps ?? "neither");
}

test.each([
  [
    "one that it can detach",
    { guard: [deny("actiontrail:StopLogging")] },
    { "user/u": [ADMIN, "guard"] },
    "administrator",
  ],
  [
    "one that it can only rewrite",
    { guard: [allBut("ram:CreatePolicyVersion")] },
    { "user/u": [ADMIN, "guard"] },
    "administrator",
  ],
  [
    "one in the policy that allows it everything",
    { own: [allow("*"), deny("oss:DeleteBucket")] },
    { "user/u": ["own"] },
    "administrator",
  ],
  [
    "such a one that it can detach after attaching another",
    { own: [allow("*"), deny(["oss:DeleteBucket", "ram:CreatePolicyVersion"])] },
    { "user/u": ["own"] },
    "administrator",
  ],
  [
    "a group's that it can leave",
    { guard: [allBut("ram:RemoveUserFromGroup")] },
    { "user/u": [ADMIN], "group/team": ["guard"] },
    "administrator",
  ],
  [
    "a group's that it can leave only with its rights",
    { guard: [allBut("ram:RemoveUserFromGroup")] },
    { "group/team": [ADMIN, "guard"] },
    "neither",
  ],
  [
    "two, of which one protects the other",
    { outer: [deny("ram:*", ram("policy/inner"))], inner: [deny("oss:*")] },
    { "user/u": [ADMIN, "inner", "outer"] },
    "administrator",
  ],
  ["one that protects itself", { guard: [deny(["ram:*", "ims:*"])] }, { "user/u": [ADMIN, "guard"] }, "neither"],
  [
    "one that protects itself but leaves it a new user",
    { guard: [deny(["ram:Detach*", "ram:CreatePolicyVersion"])] },
    { "user/u": [ADMIN, "guard"] },
    ["create-user"],
  ],
])("everything, under %s", (_, policies, held, verdict) => expect(verdictOn({ policies, held })).toEqual(verdict));

test("a control policy unmakes no administrator, and blocks steps", () => {
  const directory = directoryOf([[allow("*"), deny("ram:*")]]);
  const policies = { guard: [deny("oss:*")], attach: [allow("ram:AttachPolicyToUser")] };
  expect(verdictOn({ policies, held: { "user/u": [ADMIN, "guard"] }, directory })).toBe("administrator");
  expect(verdictOn({ policies, held: { "user/u": ["attach"] }, directory })).toBe("neither");
  expect(
    verdictOn({ policies, held: { "user/u": ["attach"] }, directory: directoryOf([[allow("ram:Attach*")]]) }),
  ).toEqual(["attach-policy"]);
});

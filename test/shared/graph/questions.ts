// What the model and the product are both asked about an account.
import { ram } from "../../statements.js";
import { held, member } from "./account.js";
import { assuming, onBoth, request, step } from "./steps.js";
import { DIRECTORY_ROLE } from "./vendor.js";

export const MEMBER_ACCOUNT = "1000000000000002";
const UNNAMED_ACCOUNT = "1000000000000003";

/** The goal of the scan. Any other goal is the action of a who-can question, or the name of an identity or a group. */
export const ESCALATION = "escalation";
export const reached = (goal) => `reached ${goal}`;

/** For each: what who-can is asked, and the one request that stands for all that it covers. */
export function whoCanQuestions({ id, bucket, roles }) {
  const [role] = roles;
  return [
    { action: "kms:Decrypt", request: request("kms:Decrypt", `acs:kms:cn-hangzhou:${id}:key/example`) },
    bucket && {
      action: "oss:GetObject",
      resource: `oss://${bucket.name}`,
      request: request("oss:GetObject", `${bucket.arn}/example`),
    },
    role && { action: "sts:AssumeRole", resource: role.arn, request: assuming(role) },
  ].filter(Boolean);
}

/** Steps that change nothing, and only note that a goal was reached. */
export function goalSteps(account) {
  const { users, groups, roles, made, facts, isManagement } = account;
  const goal = (name, ways, needs = []) => step("goal", ways, { needs, adds: [reached(name)] });
  const entering = [MEMBER_ACCOUNT, UNNAMED_ACCOUNT].map((id) => [request("sts:AssumeRole", ram(DIRECTORY_ROLE, id))]);
  return [
    goal(ESCALATION, isManagement ? entering : []),
    ...[...users, ...roles].map((identity) => goal(identity.name, [[]], [held(identity)])),
    ...groups.flatMap((group) =>
      [...users, made.user]
        .filter((user) => !facts.includes(member(user, group)))
        .map((user) => goal(group.name, [onBoth("ram:AddUserToGroup", group, user)], [held(user)])),
    ),
    ...whoCanQuestions(account).map(({ action, request: asked }) =>
      goal(action, [[asked], ...(asked.assumes ? [[request("ram:UpdateRole", asked.resource)]] : [])]),
    ),
  ];
}

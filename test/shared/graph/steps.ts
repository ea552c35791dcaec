// Every step that could ever be taken in an account, whoever may take it.
//
// A step has `ways`, of which one identity must be allowed all the requests of any one; `needs`, the facts that must
// hold; and the facts that it `adds` and `removes`.
import { ram } from "../../statements.js";
import { attached, exists, held, member, opened, policyDeleted, rewritten } from "./account.js";
import { NO_CONTEXT, trustsService, whereTrusted } from "./decide.js";
import { RUNS_CODE, TAKES_CLOUDSSO, TAKES_PROVIDER } from "./vendor.js";

export const step = (technique, ways, more) => ({ technique, ways, needs: [], adds: [], removes: [], ...more });
export const request = (action, resource, context = {}) => ({ action, resource, context });
export const assuming = (role) => ({ ...request("sts:AssumeRole", role.arn), assumes: role });
export const onBoth = (action, first, second) => [request(action, first.arn), request(action, second.arn)];

const inItsService = (accountId) => (action) =>
  request(action, `acs:${action.split(":")[0]}:cn-hangzhou:${accountId}:thing/example`);

const passing = (role, service) =>
  RUNS_CODE[service].map((actions) => [
    request("ram:PassRole", role.arn, { "acs:Service": service }),
    ...actions.map(inItsService(role.accountId)),
  ]);

/** The sets of actions on a provider that give a role which trusts it. */
export function providerWays(role) {
  const providers = role.trust.flatMap(({ Principal }) => Principal.Federated ?? []);
  return providers.flatMap((provider) =>
    TAKES_PROVIDER.filter(
      ({ kind, claims }) =>
        provider.includes(`:${kind}-provider/`) && whereTrusted(role, [provider], claims) !== NO_CONTEXT,
    ).map(({ actions }) => actions.map((action) => request(action, provider))),
  );
}

function becomingUser(user) {
  const gives = { adds: [held(user)] };
  const on = (action) => [request(action, user.arn)];
  return [
    step("create-access-key", [on("ram:CreateAccessKey")], gives),
    step("set-password", [on("ram:UpdateLoginProfile"), on("ram:CreateLoginProfile")], gives),
    step("take-over-user-sso", [[request("ram:SetUserSsoSettings", ram("*", user.accountId))]], gives),
  ];
}

function becomingRole(role) {
  const gives = { adds: [held(role)] };
  const services = Object.keys(RUNS_CODE).filter((service) => trustsService(role, service));
  const passings = services.flatMap((service) => passing(role, service));
  return [
    step("assume-role", [[assuming(role)]], gives),
    step("rewrite-trust", [[request("ram:UpdateRole", role.arn)]], gives),
    step("pass-role", passings, gives),
    step("take-over-provider", providerWays(role), gives),
  ];
}

function making({ id, made: { user, role, policy, cloudSsoRole }, isManagement, named }) {
  const creating = (type) => request("ram:CreateRole", role.arn, { "ram:TrustedPrincipalTypes": type });
  const passings = Object.keys(RUNS_CODE).flatMap((service) => passing(role, service));
  const userWays = ["ram:CreateAccessKey", "ram:CreateLoginProfile"].map((action) => [
    request("ram:CreateUser", user.arn),
    request(action, user.arn),
  ]);
  const roleWays = [[creating("RAM")], ...passings.map((way) => [creating("Service"), ...way])];
  const cloudSsoWays = isManagement ? TAKES_CLOUDSSO.map((actions) => actions.map(inItsService(id))) : [];
  return [
    step("create-user", userWays, { adds: [exists(user), held(user)] }),
    step("create-role", roleWays, { adds: [exists(role), held(role)] }),
    step("create-policy", [[request("ram:CreatePolicy", policy.arn)]], { adds: [exists(policy)] }),
    step("take-over-cloudsso", cloudSsoWays, {
      adds: [held(cloudSsoRole), attached(named("policy/AdministratorAccess"), cloudSsoRole)],
    }),
  ];
}

function attaching(holder, policy) {
  const kind = { user: "User", group: "Group", role: "Role" }[holder.kind];
  const ways = (...actions) => actions.map((action) => onBoth(action, holder, policy));
  const fact = attached(policy, holder);
  return [
    step("attach-policy", ways(`ram:AttachPolicyTo${kind}`, "ram:AttachPolicy"), {
      holder,
      policy,
      needs: [exists(holder), exists(policy)],
      adds: [fact],
    }),
    step("detach-guard", ways(`ram:DetachPolicyFrom${kind}`, "ram:DetachPolicy"), {
      holder,
      policy,
      needs: [fact],
      removes: [fact],
    }),
  ];
}

function grouping(user, group) {
  const fact = member(user, group);
  const about = { holder: user, group, needs: [exists(user)] };
  return [
    step("add-to-group", [onBoth("ram:AddUserToGroup", group, user)], { ...about, adds: [fact] }),
    step("leave-group", [onBoth("ram:RemoveUserFromGroup", group, user)], { ...about, removes: [fact] }),
  ];
}

const rewriting = (policy) =>
  step("rewrite-policy", [[request("ram:CreatePolicyVersion", policy.arn)]], {
    policy,
    needs: [exists(policy)],
    adds: [rewritten(policy)],
  });

export function changingBucket({ id, bucket, blockPublicAccess }) {
  if (!bucket) return [];
  const opening = [
    request("oss:PutBucketAcl", bucket.arn),
    ...(bucket.blockPublicAccess ? [request("oss:PutBucketPublicAccessBlock", bucket.arn)] : []),
    ...(blockPublicAccess ? [request("oss:PutPublicAccessBlock", `acs:oss:${bucket.region}:${id}:*`)] : []),
  ];
  return [
    step("rewrite-bucket-policy", [[request("oss:PutBucketPolicy", bucket.arn)]], { adds: [rewritten(bucket)] }),
    step("delete-bucket-policy", [[request("oss:DeleteBucketPolicy", bucket.arn)]], { adds: [policyDeleted(bucket)] }),
    step("open-bucket-acl", [opening], { adds: [opened(bucket)] }),
  ];
}

export function stepsIn(account) {
  const { users, groups, roles, policies, made } = account;
  const holders = [...users, made.user, ...groups, ...roles, made.role];
  return [
    ...users.flatMap(becomingUser),
    ...roles.flatMap(becomingRole),
    ...making(account),
    ...holders.flatMap((holder) => policies.flatMap((policy) => attaching(holder, policy))),
    ...[...users, made.user].flatMap((user) => groups.flatMap((group) => grouping(user, group))),
    ...policies.filter(({ type }) => type === "Custom").map(rewriting),
    ...changingBucket(account),
  ];
}

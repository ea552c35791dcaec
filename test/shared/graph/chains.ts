// Plants a chain of steps in a draft account.
import { ACCOUNT, allow, deny, ram, trusting, wholeBucket } from "../../statements.js";
import { MEMBER_ACCOUNT } from "./questions.js";
import { DIRECTORY_ROLE, RUNS_CODE, SYSTEM_POLICIES, TAKES_CLOUDSSO, TAKES_PROVIDER, TOKEN } from "./vendor.js";

export const BUCKET = "data";
export const systemPolicy = (name) => ram(`policy/${name}`, "system");
const isUser = (name) => name.startsWith("user/");
const kindOf = (name) => ({ u: "User", g: "Group", r: "Role" })[name[0]];

function passing(draft, role, service) {
  const onlyTo = draft.chance(30) ? { StringEquals: { "acs:Service": service } } : undefined;
  return [allow("ram:PassRole", role, onlyTo), draft.allow(draft.pick(RUNS_CODE[service]))];
}

// Each of these prepares a user or a role to be taken over, and returns the Allows that it takes.
export const TO_USER = [
  (draft, user) => [draft.allow("ram:CreateAccessKey", draft.pattern(user))],
  (draft, user) => [draft.allow(draft.pick(["ram:UpdateLoginProfile", "ram:CreateLoginProfile"]), draft.pattern(user))],
  (draft) => [draft.allow("ram:SetUserSsoSettings", draft.pick(["*", ram("*")]))],
];

function assuming(draft, role, from) {
  draft.trust(role, trusting({ RAM: ram(draft.pick(["root", from])) }, draft.allowCondition(20)));
  return [draft.allow("sts:AssumeRole", draft.chance(85) ? draft.pattern(role) : "*")];
}

export const TO_ROLE = [
  assuming,
  assuming,
  (draft, role) => [draft.allow("ram:UpdateRole", draft.pattern(role))],
  (draft, role) => {
    const service = draft.pick(["fc", "ecs", "ros"]).concat(".aliyuncs.com");
    draft.trust(role, trusting({ Service: draft.pick([service, `${ACCOUNT}@${service}`]) }));
    return passing(draft, draft.pattern(role), service);
  },
  (draft, role) => {
    const { kind, actions } = draft.pick(TAKES_PROVIDER);
    const provider = `${kind}-provider/idp`;
    const claims = Object.entries(TOKEN).filter(() => kind === "oidc" && draft.chance(35));
    const condition = claims.length > 0 ? { StringEquals: Object.fromEntries(claims) } : undefined;
    draft.trust(role, trusting({ Federated: ram(provider) }, condition));
    return [draft.allow(actions, draft.pattern(provider))];
  },
];

function guardAgainst(draft, [{ Action = "*" }]) {
  return [deny(Action === "*" ? draft.pick(["kms:*", "ram:*", "*"]) : Action, "*", draft.denyCondition(10))];
}

function attachAllow(draft, holder, policy, verb = "AttachPolicyTo") {
  const action = draft.chance(80) ? `ram:${verb}${kindOf(holder)}` : `ram:${verb.slice(0, "AttachPolicy".length)}`;
  return draft.allow(action, [draft.pattern(holder), policy]);
}

const groupAllow = (draft, action, user, group) => draft.allow(action, [draft.pattern(user), draft.pattern(group)]);

// Each of these puts `wanted` one change away from a holder, and returns the Allows that the change takes.
const CHANGES = [
  (draft, holder, wanted) => [attachAllow(draft, holder, draft.pattern(draft.newPolicy(wanted)))],
  (draft, holder, wanted) => {
    const guard = draft.newPolicy(guardAgainst(draft, wanted));
    draft.give(holder, wanted);
    draft.attach(guard, holder);
    return [attachAllow(draft, holder, draft.pattern(guard), "DetachPolicyFrom")];
  },
  (draft, holder, wanted) => {
    const policy = draft.newPolicy(draft.chance(50) ? guardAgainst(draft, wanted) : [allow("ecs:DescribeInstances")]);
    draft.attach(policy, holder);
    return [draft.allow("ram:CreatePolicyVersion", draft.pattern(policy))];
  },
];

function joining(draft, user, wanted) {
  const group = draft.pick(draft.groups);
  draft.give(group, wanted);
  return [groupAllow(draft, "ram:AddUserToGroup", user, group)];
}

const CHANGES_TO_USER = [
  ...CHANGES,
  joining,
  joining,
  (draft, user, wanted) => {
    const group = draft.pick(draft.groups);
    draft.give(user, wanted);
    draft.join(user, group);
    draft.give(group, guardAgainst(draft, wanted));
    return [groupAllow(draft, "ram:RemoveUserFromGroup", user, group)];
  },
  (draft, user, wanted) => {
    const group = draft.pick(draft.groups);
    draft.join(user, group);
    return [attachAllow(draft, group, draft.pattern(draft.newPolicy(wanted)))];
  },
];

export const changeFor = (draft, holder, wanted) =>
  draft.pick(isUser(holder) ? CHANGES_TO_USER : CHANGES)(draft, holder, wanted);

const anySystemPolicy = (draft) => systemPolicy(draft.pick(["*", "*", ...Object.keys(SYSTEM_POLICIES)]));
const reading = (draft) => draft.allow("oss:GetObject", wholeBucket(BUCKET));
const onBucket = (draft, action) => draft.allow(action, draft.pick(["*", wholeBucket(BUCKET)]));

// Each of these returns the Allows at a chain's end. `others` are the identities that the chain holds by then.
export const ENDS = [
  (draft) => [draft.allow("*")],
  (draft) => [draft.allow("kms:Decrypt")],
  (draft, others) => changeFor(draft, draft.pick(others), [draft.allow(draft.pick(["*", "kms:Decrypt"]))]),
  (draft, others) => [attachAllow(draft, draft.pick(others), anySystemPolicy(draft))],
  (draft, others) => {
    const author = draft.chance(75) ? others[0] : others.at(-1);
    draft.give(author, [draft.allow("ram:CreatePolicy", ram(draft.pick(["policy/ci-*", "policy/*"])))]);
    return [attachAllow(draft, draft.pick(others), ram("policy/ci-*"))];
  },
  (draft, others) => {
    const credential = draft.pick(["ram:CreateAccessKey", "ram:CreateLoginProfile"]);
    draft.give(draft.pick(others), [attachAllow(draft, "user/ci-*", anySystemPolicy(draft))]);
    return [draft.allow(["ram:CreateUser", credential], ram("user/ci-*"))];
  },
  (draft, others) => {
    draft.give(draft.pick(others), [attachAllow(draft, "role/ci-*", anySystemPolicy(draft))]);
    if (draft.chance(60)) return [draft.allow("ram:CreateRole", ram("role/ci-*"))];
    const forServices = { "ForAllValues:StringEquals": { "ram:TrustedPrincipalTypes": "Service" } };
    return [
      allow("ram:CreateRole", "*", forServices),
      ...(draft.chance(70) ? passing(draft, ram("role/ci-*"), "fc.aliyuncs.com") : []),
    ];
  },
  (draft) => {
    draft.account.isManagement = draft.chance(85);
    return [draft.allow(draft.pick(TAKES_CLOUDSSO))];
  },
  (draft) => {
    draft.account.isManagement = draft.chance(85);
    return [draft.allow("sts:AssumeRole", ram(DIRECTORY_ROLE, draft.pick([MEMBER_ACCOUNT, "*"])))];
  },
  (draft) => [onBucket(draft, "oss:PutBucketPolicy")],
  (draft, others) => {
    const reader = draft.pick(others);
    draft.give(reader, [reading(draft)]);
    draft.addToBucket(reader, deny("oss:GetObject", wholeBucket(BUCKET)));
    return [onBucket(draft, "oss:DeleteBucketPolicy")];
  },
  (draft) => {
    const unblocking = ["oss:PutBucketPublicAccessBlock", "oss:PutPublicAccessBlock"].filter(() => draft.chance(60));
    return [onBucket(draft, ["oss:PutBucketAcl", ...unblocking])];
  },
  (draft, others) => {
    draft.addToBucket(others.at(-1), reading(draft));
    return [draft.pick([allow("ram:*"), { Effect: "Allow", NotAction: "ram:*", Resource: "*" }])];
  },
];

export const takingOver = (draft, target, from) => draft.pick(isUser(target) ? TO_USER : TO_ROLE)(draft, target, from);

/** Accounts take the ends in turn, so that a short run has every one. */
export function plantChain(draft, index) {
  const held = [draft.pick(draft.identities)];
  const grant = (wanted) => {
    const last = held.at(-1);
    if (draft.chance(55)) draft.give(last, wanted);
    else draft.give(draft.pick(held), changeFor(draft, last, wanted));
  };
  for (let links = draft.pick([1, 1, 2, 2, 3]); links > 0; links--) {
    const next = draft.pick(draft.identities.filter((name) => !held.includes(name)));
    grant(takingOver(draft, next, held.at(-1)));
    held.push(next);
  }
  grant(ENDS[index % ENDS.length](draft, held));
}

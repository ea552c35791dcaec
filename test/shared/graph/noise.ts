// Adds random Allows, and guards of every kind, to a draft account.
import { allow, deny, ram, trusting, wholeBucket } from "../../statements.js";
import { BUCKET, changeFor, ENDS, systemPolicy, takingOver } from "./chains.js";
import { SYSTEM_POLICIES } from "./vendor.js";

const words = (text) => text.split(/\s+/);
const DENIED_EVERYWHERE = words(`* ram:* ram:Attach* ram:Detach* ram:Create* ram:Update* ram:*Group ram:CreatePolicy*
  ram:PassRole sts:* kms:* oss:* oss:GetObject oss:Put* fc:* ecs:* cloudsso:*`);

/** Each stops some request that can exist. */
function someDeny(draft, condition = draft.denyCondition()) {
  const customPolicies = Object.keys(draft.account.policies).filter((name) => !(name in SYSTEM_POLICIES));
  const things = [...draft.identities, ...draft.groups, ...customPolicies.map((name) => `policy/${name}`)];
  const spared = words("ram:Detach* ram:Attach* ram:CreatePolicyVersion ram:*Group sts:* ram:*");
  return draft.pick([
    () => deny(draft.pick(DENIED_EVERYWHERE), "*", condition),
    () => deny([draft.pick(DENIED_EVERYWHERE), draft.pick(DENIED_EVERYWHERE)], "*", condition),
    () => deny("ram:*", draft.pattern(draft.pick(things)), condition),
    () => deny("sts:AssumeRole", draft.pattern(draft.pick(draft.roles)), condition),
    () => deny("ram:Attach*", systemPolicy(draft.pick(["AdministratorAccess", "*"])), condition),
    () => ({ Effect: "Deny", NotAction: draft.pick(spared), Resource: "*", Condition: condition }),
  ])();
}

function someAllows(draft) {
  const someone = () => draft.pick(draft.identities);
  return draft.pick([
    () => takingOver(draft, someone(), someone()),
    () => takingOver(draft, someone(), someone()),
    () => changeFor(draft, someone(), [draft.allow(draft.pick(["*", "kms:Decrypt", "sts:AssumeRole"]))]),
    () => draft.pick(ENDS)(draft, [someone()]),
    () => [draft.allow(draft.pick(words("ram:*Group ram:Detach* ram:Create* ram:Update* sts:* oss:*")))],
    () => [draft.allow("ram:*", draft.pattern(draft.pick([...draft.identities, ...draft.groups])))],
    // These end in something that cannot be seen, so they must never make a path critical.
    () => [
      draft.allow(draft.pick(words("ram:SetDefaultPolicyVersion ecs:RunCommand ram:AddFingerprintToOIDCProvider"))),
    ],
  ])();
}

function controlLevel(draft) {
  const caller = { "acs:PrincipalARN": draft.pattern(draft.pick(draft.identities)) };
  const condition = draft.pick([
    undefined,
    draft.denyCondition(100),
    { StringLike: caller },
    { StringNotLike: caller },
  ]);
  if (draft.chance(70)) return [allow("*"), someDeny(draft, condition)];
  return [allow(["ram:*", ...words("sts:* kms:* oss:* fc:* ecs:* ros:*").filter(() => draft.chance(65))])];
}

function guardTrusts(draft) {
  for (const role of draft.roles) {
    const trust = draft.account.roles[role.slice("role/".length)];
    const anyone = () => ({ RAM: ram(draft.pick(["root", ...draft.identities])) });
    if (trust.length === 0) trust.push(trusting(draft.pick([anyone(), { Service: "log.aliyuncs.com" }])));
    if (draft.chance(12)) trust.push({ ...trusting(anyone(), draft.denyCondition(50)), Effect: "Deny" });
    if (draft.chance(3)) trust.push({ ...trusting(trust[0].Principal), Effect: "Deny" });
  }
}

function guardBucket(draft) {
  const denying = (condition) => deny(draft.pick(["oss:GetObject", "oss:*"]), wholeBucket(BUCKET), condition);
  if (draft.chance(15)) draft.addToBucket(draft.pick(draft.identities), denying(draft.denyCondition()));
  if (draft.chance(10)) draft.addToBucket("*", denying(draft.denyCondition(100)));
  if (draft.chance(25)) draft.account.bucket.blockPublicAccess = true;
  if (draft.chance(20)) draft.account.blockPublicAccess = true;
}

function attachSystemPolicy(draft, name, holder) {
  draft.account.policies[name] = SYSTEM_POLICIES[name];
  draft.attach(`policy/${name}`, holder);
}

export function addGuardsAndNoise(draft) {
  const { account } = draft;
  const holder = () => draft.pick([...draft.identities, ...draft.groups]);
  const times = (counts, add) => Array.from({ length: draft.pick(counts) }, add);
  const customPolicy = () => draft.pick(Object.keys(account.policies));

  times([0, 1, 1, 2], () => draft.give(holder(), someAllows(draft)));
  times([0, 0, 1, 2], () => draft.give(holder(), [someDeny(draft)]));
  times([0, 1, 1], () => account.policies[customPolicy()].push(someDeny(draft)));
  times([0, 0, 1], () => draft.attach(`policy/${customPolicy()}`, holder()));
  times([0, 1, 2], () => draft.join(draft.pick(draft.users), draft.pick(draft.groups)));
  if (draft.chance(30)) attachSystemPolicy(draft, "AdministratorAccess", holder());
  if (draft.chance(30)) account.controlLevels = times([1, 1, 2], () => controlLevel(draft));
  guardTrusts(draft);
  guardBucket(draft);
  if (draft.chance(10)) {
    account.roles.AliyunServiceRoleForFC = [trusting({ Service: "fc.aliyuncs.com" })];
    attachSystemPolicy(draft, "AdministratorAccess", "role/AliyunServiceRoleForFC");
  }
}

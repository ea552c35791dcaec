// The two roles as the templates make them, and a cloud that refuses whatever they do not allow.
import { createEvaluator } from "../../shared/policy/evaluator.js";
import { parsePolicy } from "../../shared/policy/source/parse.js";
import { ACCOUNT_ID, type FakeAccount } from "../cloud/account.js";
import { BUCKET } from "../cloud/oss.js";
import type { LoggedCall } from "../cloud/wire.js";
import { resourcesOf } from "./template.js";

export const functionRole = (accountId = ACCOUNT_ID, folder = "deploy") =>
  resourcesOf(`${folder}/foundation.ros.yaml`, accountId, { BucketName: BUCKET }).FunctionRole.Properties;

export const readerRole = (accountId: string, parameters = {}, folder = "deploy") =>
  resourcesOf(`${folder}/reader.ros.yaml`, accountId, {
    AuditorRoleArn: `acs:ram::${ACCOUNT_ID}:role/${functionRole().RoleName}`,
    ...parameters,
  }).ReaderRole.Properties;

export type Role = ReturnType<typeof functionRole>;

export const policyOf = (role: Role) => parsePolicy(JSON.stringify(role.Policies[0].PolicyDocument));

/** Deploys the functions' role in the auditing account, and the reader role in any other. */
export function withRole(account: FakeAccount) {
  const role = account.id === ACCOUNT_ID ? functionRole() : readerRole(account.id);
  return account
    .role(role.RoleName, JSON.stringify(role.AssumeRolePolicyDocument))
    .policy(role.Policies[0].PolicyName, policyOf(role).text, [`role/${role.RoleName}`]);
}

/** RAM's decision on each call, under the roles of the templates in a folder. */
export function underRolesIn(folder: string) {
  const evaluators = new Map<string, ReturnType<typeof createEvaluator>>();
  return ({ needs, role, accountId }: Pick<LoggedCall, "needs" | "role" | "accountId">) => {
    const caller = `${accountId} ${role}`;
    if (!evaluators.has(caller)) {
      const deployed = role ? readerRole(accountId, {}, folder) : functionRole(ACCOUNT_ID, folder);
      evaluators.set(caller, createEvaluator([policyOf(deployed)]));
    }
    return !needs || evaluators.get(caller)?.decide({ ...needs, context: {} }) === "allow";
  };
}

export const allows = underRolesIn("deploy");

/** The auditor holds this policy alone, or nothing. The members' roles are as deployed. */
export function allowsOnly(policy: object | null) {
  const evaluator = createEvaluator(policy ? [parsePolicy(JSON.stringify(policy))] : []);
  return (call: LoggedCall) =>
    call.role || !call.needs ? allows(call) : evaluator.decide({ ...call.needs, context: {} }) === "allow";
}

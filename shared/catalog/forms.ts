import { boundedCache, cached } from "../collections/cached.js";
import { isListedAtLarge, serviceOf } from "./names.js";
import { STORAGE_ACTIONS, type StorageLevel } from "./storage.js";

/**
 * The ARNs that an action can be asked on. In a path, `{name}` and `{box}` are one segment, `{bucket}` is a
 * bucket's name, `{key}` is any text, and `*` is itself: an action on no resource in particular is asked on that.
 */
export interface ArnForm {
  /** Equal for actions that go with the same ARNs. */
  key: string;
  service: string;
  paths: string[];
  /** The resource's type is not known, so any path of the service will do. */
  untyped: boolean;
}

const STORAGE_PATHS: Record<string, Record<StorageLevel, string[]>> = {
  oss: { bucket: ["{bucket}"], object: ["{bucket}/{key}"], service: ["*"] },
  "oss-cloudbox": {
    bucket: ["cloudbox/{box}/bucket/{bucket}"],
    object: ["cloudbox/{box}/bucket/{bucket}/object/{key}"],
    service: ["cloudbox/{box}/*"],
  },
};

/** Only where a rule turns on it: without its type, a Deny on `instance/*` would not be seen to guard every instance. */
const TYPED: [paths: string[], actions: string][] = [
  [["instance/{name}"], "ecs:DeleteInstance ecs:DeleteInstances ecs:RunCommand ecs:SendFile ecs:StartTerminalSession"],
  [["instance/{name}", "dbinstance/{name}"], "kvstore:DeleteInstance"],
  [["dbinstance/{name}"], "rds:DeleteDBInstance rds:DeleteDatabase dds:DeleteDBInstance"],
  [["dbcluster/{name}"], "polardb:DeleteDBCluster polardb:DeleteDatabase"],
  [["key/{name}"], "kms:ScheduleKeyDeletion kms:Decrypt"],
  [["secret/{key}"], "kms:DeleteSecret kms:GetSecretValue"],
  [["project/{name}"], "log:DeleteProject"],
  [["project/{name}/logstore/{name}"], "log:DeleteLogStore log:GetLogStoreLogs"],
  [["user/{name}"], "ram:CreateAccessKey ram:CreateLoginProfile ram:UpdateLoginProfile ram:CreateUser ram:DeleteUser"],
  [["role/{name}"], "sts:AssumeRole ram:PassRole ram:UpdateRole ram:CreateRole ram:DeleteRole ram:GetRole"],
  [
    ["policy/{name}"],
    "ram:CreatePolicy ram:DeletePolicy ram:CreatePolicyVersion ram:SetDefaultPolicyVersion ram:DeletePolicyVersion",
  ],
  [["user/{name}"], "ram:UpdateAccessKey ram:DeleteAccessKey ram:DeleteLoginProfile"],
  [["user/{name}"], "ram:GetUser ram:UpdateUser ram:GetLoginProfile ram:ListAccessKeys"],
  // A device is bound to a user, but made and deleted under a name of its own.
  [["user/{name}"], "ram:BindMFADevice ram:UnbindMFADevice ram:GetUserMFAInfo"],
  [["mfa/{name}"], "ram:CreateVirtualMFADevice ram:DeleteVirtualMFADevice"],
  [["group/{name}"], "ram:CreateGroup ram:GetGroup ram:UpdateGroup ram:DeleteGroup"],
  [["user/{name}", "group/{name}"], "ram:AddUserToGroup ram:RemoveUserFromGroup"],
  [["user/{name}", "policy/{name}"], "ram:AttachPolicyToUser ram:DetachPolicyFromUser"],
  [["group/{name}", "policy/{name}"], "ram:AttachPolicyToGroup ram:DetachPolicyFromGroup"],
  [["role/{name}", "policy/{name}"], "ram:AttachPolicyToRole ram:DetachPolicyFromRole"],
];

/** Services whose calls are also checked against another service's ARNs. */
const BORROWED_ARNS = new Map([
  ["ecs", ["vpc"]],
  ["vpc", ["ecs", "slb"]],
  ["slb", ["ecs", "vpc"]],
  ["alb", ["ecs", "vpc"]],
  ["nas", ["vpc"]],
  ...["hdm", "dbs", "dms"].map((service): [string, string[]] => [service, ["rds", "polardb", "kvstore", "dds"]]),
  ["oss", ["ossvector", "osstables"]],
  ["ram", ["resourcemanager", "ims"]],
  ["ims", ["ram"]],
  ["resourcemanager", ["ram"]],
]);

const typedPaths = new Map<string, string[]>();
for (const [paths, actions] of TYPED)
  for (const action of actions.split(" ")) typedPaths.set(action.toLowerCase(), paths);
for (const [service, levels] of STORAGE_ACTIONS) {
  for (const [level, names] of Object.entries(levels)) {
    const paths = STORAGE_PATHS[service]?.[level as StorageLevel] as string[];
    for (const name of names) typedPaths.set(`${service}:${name}`.toLowerCase(), paths);
  }
}

export function isStorage(service: string): boolean {
  return STORAGE_ACTIONS.has(service);
}

/** Whether the vendor's word on a service's ARNs can be relied on. For the rest its tables disagree. */
export function hasCertainArns(service: string): boolean {
  return service === "ram" || isStorage(service);
}

/** Actions that go with the same ARNs have one form, so that forms can be compared. */
const forms = boundedCache<ArnForm>();

export function formOf(action: string): ArnForm {
  const owner = serviceOf(action);
  const typed = typedPaths.get(action.toLowerCase());
  return cached(forms, `${owner} ${typed?.join(" ") ?? ""}`, (key) => newForm(key, owner, typed));
}

function newForm(key: string, owner: string, typed: string[] | undefined): ArnForm {
  const service = owner === "sts" ? "ram" : owner;
  const paths = typed ?? (isStorage(service) ? Object.values(STORAGE_PATHS[service] ?? {}).flat() : ["{key}"]);
  return { key, service, paths, untyped: !typed };
}

/** Whether an action of unknown type may be asked on an ARN of `other`, a service that a policy spells out. */
export function mayBorrow(form: ArnForm, other: string): boolean {
  if (!form.untyped || other === form.service) return false;
  // Of two services that the catalog lacks, one may well be the other's name inside ARNs.
  return (
    BORROWED_ARNS.get(form.service)?.includes(other) || (!isListedAtLarge(form.service) && !isListedAtLarge(other))
  );
}

import { boundedCache, cached } from "../collections/cached.js";
import { type ActionSet, actionSet } from "../policy/action-set.js";
import { inServices } from "./notation.js";

/** Least to most dangerous. */
export const ACTION_CLASSES = ["metadata", "write", "delete", "data", "permissions"] as const;
export type ActionClass = (typeof ACTION_CLASSES)[number];

/** Every action that reads content or secrets. No other name is of this class. */
export const DATA_ACTIONS = inServices({
  "oss oss-cloudbox": "GetObject GetObjectVersion",
  oss: "ReplicateGet",
  kms: "GetSecretValue BatchGetSecretValue Decrypt AsymmetricDecrypt CertificatePrivateKeyDecrypt ExportDataKey",
  cs: "DescribeClusterUserKubeconfig DescribeClusterV2UserKubeconfig",
  log: "GetLogStoreLogs GetLogStoreContextLogs GetLogs GetContextLogs GetProjectLogs GetCursorOrData PullLogs",
  ots: "GetRow GetRange BatchGetRow Search ParallelScan SQL_Select",
  oos: "GetSecretParameter GetSecretParameters GetSecretParametersByPath",
  cr: "PullRepository",
});

export const PROTECTED_ACTIONS = inServices({
  "oss oss-cloudbox": "DeleteBucket DeleteObject DeleteObjectVersion PutBucketAcl PutBucketPolicy PutBucketLifecycle",
  ecs: "DeleteInstance DeleteInstances",
  rds: "DeleteDBInstance DeleteDatabase",
  polardb: "DeleteDBCluster DeleteDatabase",
  dds: "DeleteDBInstance",
  kvstore: "DeleteInstance",
  kms: "ScheduleKeyDeletion DeleteSecret",
  log: "DeleteLogStore DeleteProject",
  actiontrail: "DeleteTrail StopLogging",
});

/** Changes who may do what, unless the verb only reads. */
const PERMISSIONS = inServices({
  "*": "Grant* *Password *Passwd *Permission *Permissions *Privilege *SecurityIps *SecurityIpGroup *Whitelist *WhitelistTemplate",
  "oss oss-cloudbox": "*Acl *BucketPolicy *AccessPointPolicy *PublicAccessBlock",
  "ram ims": `Attach* Detach* PassRole AddUserToGroup RemoveUserFromGroup *Policy *PolicyVersion *Role *AccessKey*
      *LoginProfile *MFA* *Provider *AppSecret *ServiceCredential SetSecurityPreference SetUserSsoSettings`,
  sts: "AssumeRole",
  kms: "*Policy *ClientKey *ApplicationAccessPoint",
  cr: "*EndpointAclPolicy",
  polardb: "ResetAccount",
  log: "*ProjectPolicy",
  ots: "*InstancePolicy",
  "rds polardb kvstore dds": "CreateAccount ModifySecurityGroupConfiguration",
  resourcemanager: "*ControlPolicy",
});

const permissionsByService = boundedCache<ActionSet>();

/** Thousands of actions are classed, so each meets only the patterns that are about its service. */
function permissionsBeside(lowerAction: string): ActionSet {
  const start = lowerAction.slice(0, lowerAction.indexOf(":") + 1);
  return cached(permissionsByService, start, () =>
    actionSet(PERMISSIONS.filter((pattern) => pattern.startsWith("*:") || pattern.startsWith(start))),
  );
}

/** Names whose verb misleads. */
const EXCEPTIONS = new Map<string, ActionClass>([
  ["kms:schedulekeydeletion", "delete"],
  ["kms:updaterotationpolicy", "write"],
  ["kms:updatesecretrotationpolicy", "write"],
  // Instances that the group made are released with it.
  ["ess:removeinstances", "delete"],
  ["oss:replicatedelete", "delete"],
  ["oss:replicatelist", "metadata"],
  ["oss:dometaquery", "metadata"],
  ["ram:generatecredentialreport", "metadata"],
  ["ram:generateservicelastaccesseddetails", "metadata"],
  ["ram:changepassword", "write"],
  ["vpc:grantinstancetocen", "write"],
  ["vpc:grantinstancetovbr", "write"],
  // The script holds a token that joins a server to the cluster.
  ["cs:describeclusterattachscripts", "write"],
  ["rds:descibeimportsfromdatabase", "metadata"],
]);

export const VERBS: Record<Exclude<ActionClass, "data">, string[]> = {
  metadata: "Describe List Get Query Check Search Lookup Head Count Find Read View Show Preview Validate".split(" "),
  write:
    `Update Modify Create Put Set Add Start Stop Run Attach Detach Remove Enable Disable Tag Untag Apply Bind Cancel
    Change Close Copy Execute Import Invoke Move Open Publish Renew Reset Restart Send Submit Upload`.split(/\s+/),
  delete: ["Delete", "Release", "Destroy", "Purge", "Drop", "Flush"],
  permissions: ["Grant"],
};

const startsWithVerb = (verbs: string[]): RegExp => new RegExp(`^[^:]*:(Batch)?(${verbs.join("|")})`, "i");
const READS = startsWithVerb(VERBS.metadata);
const DELETES = startsWithVerb(VERBS.delete);
const TAKES_OFF_TAGS = /Tag(ging|s)$/i;
const DATA = new Set(DATA_ACTIONS.map((action) => action.toLowerCase()));

/** A name with an unknown verb counts as a write. */
export function classOf(action: string): ActionClass {
  const lower = action.toLowerCase();
  if (DATA.has(lower)) return "data";
  const exception = EXCEPTIONS.get(lower);
  if (exception) return exception;
  if (READS.test(action)) return "metadata";
  if (permissionsBeside(lower).has(action)) return "permissions";
  return DELETES.test(action) && !TAKES_OFF_TAGS.test(action) ? "delete" : "write";
}

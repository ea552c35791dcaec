import { arnFields } from "../policy/string-set.js";
import { serviceOf } from "./names.js";

/**
 * The type of resource that an action is usually asked on, by the first noun here that its name contains; "" is the
 * rest. The vendor's tables disagree with each other, so these only make examples truer and never decide anything.
 */
const USUAL_PATHS: Record<string, Record<string, string>> = {
  actiontrail: { "Trail|Logging": "trail/*" },
  alb: { ServerGroup: "servergroup/*", Acl: "acl/*", "": "loadbalancer/*" },
  alidns: { Domain: "domain/*" },
  cdn: { "Domain|Cache": "domain/*" },
  dcdn: { "Domain|Cache": "domain/*" },
  cr: { Namespace: "repository/*", "Repo|Image": "repository/*/*" },
  cs: { "Cluster|Node": "cluster/*" },
  dds: { "": "dbinstance/*" },
  eci: { Container: "containergroup/*" },
  ecs: {
    SnapshotPolic: "snapshotpolicy/*",
    SnapshotGroup: "snapshotgroup/*",
    Snapshot: "snapshot/*",
    SecurityGroup: "securitygroup/*",
    NetworkInterface: "eni/*",
    LaunchTemplate: "launchtemplate/*",
    KeyPair: "keypair/*",
    DedicatedHost: "ddh/*",
    "(Create|Modify|Delete|Describe)Command": "command/*",
    "Instance|Command|Invocation|Tag": "instance/*",
    Disk: "disk/*",
    Image: "image/*",
  },
  ess: { "Scaling|Instances": "scalinggroup/*" },
  fc: { Service: "services/*", Layer: "layers/*", CustomDomain: "custom-domains/*", "": "functions/*" },
  kms: { Secret: "secret/*", Alias: "alias/*", "Client|Instance|Certificate": "", "Key|crypt|Sign|Verify": "key/*" },
  kvstore: { "": "instance/*" },
  log: { "LogStore|Cursor|Index|Shard": "project/*/logstore/*", "": "project/*" },
  nas: { "FileSystem|MountTarget": "filesystem/*" },
  oos: { Execution: "execution/*", SecretParameter: "secretparameter/*", Template: "template/*" },
  ots: { "Row|Range|Table": "instance/*/table/*", Instance: "instance/*" },
  polardb: { "": "dbcluster/*" },
  ram: {
    MFADevices: "mfa/*",
    OIDCProvider: "oidc-provider/*",
    SAMLProvider: "saml-provider/*",
    "ResourceGroup|Sso|Password": "",
    "User|AccessKey|MFA": "user/*",
    Role: "role/*",
    Group: "group/*",
    Polic: "policy/*",
  },
  rds: { "": "dbinstance/*" },
  ros: { StackGroup: "stack_group/*", "Stack|ChangeSet": "stack/*", Template: "template/*" },
  slb: { Certificate: "certificate/*", AccessControlList: "acl/*", "": "loadbalancer/*" },
  vpc: { VSwitch: "vswitch/*", Eip: "eip/*", NatGateway: "natgateway/*", RouteTable: "routetable/*", Vpc: "vpc/*" },
};

/** An example's ARN with the action's usual type of resource, where the search left the type open. */
export function withUsualType(action: string, arn: string): string | undefined {
  const service = serviceOf(action);
  const fields = arnFields(arn);
  if (fields?.service !== service || fields.path.includes("/") || !Object.hasOwn(USUAL_PATHS, service))
    return undefined;
  const path = Object.entries(USUAL_PATHS[service] ?? {}).find(([noun]) => new RegExp(noun).test(action))?.[1];
  return path ? `acs:${service}:${fields.region}:${fields.account}:${path.replaceAll("*", fields.path)}` : undefined;
}

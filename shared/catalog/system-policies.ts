// What the most attached system policies allow at least. The vendor adds to them over time, and a template does not
// hold their text, nor does a snapshot of an account in which nobody has them.

type Statement = Record<string, unknown>;

const allow = (...Action: string[]): Statement => ({ Effect: "Allow", Action, Resource: "*" });

function passRoleTo(service: string): Statement {
  return { ...allow("ram:PassRole"), Condition: { StringEquals: { "acs:Service": `${service}.aliyuncs.com` } } };
}

/** `AliyunNAMEFullAccess` allows every action of these services. */
const FULL: Record<string, string> = {
  ActionTrail: "actiontrail",
  ADB: "adb",
  APIG: "apig",
  CDN: "cdn",
  CloudMonitor: "cms",
  ContainerRegistry: "cr",
  CS: "cs",
  DNS: "alidns",
  ECS: "ecs",
  ESS: "ess",
  KMS: "kms",
  Kvstore: "kvstore",
  Log: "log",
  MNS: "mns",
  MongoDB: "dds",
  NAS: "nas",
  NLB: "nlb",
  OOS: "oos",
  OSS: "oss",
  OTS: "ots",
  Polardb: "polardb",
  RAM: "ram",
  RDS: "rds",
  ROS: "ros",
  SLB: "slb",
};

/** `AliyunNAMEReadOnlyAccess` allows the actions of a service that start with these verbs. */
const READ_ONLY: Record<string, string> = {
  ActionTrail: "actiontrail Describe Get List Lookup",
  ALB: "alb Describe Get List",
  ECS: "ecs Describe List",
  ESS: "ess Describe List",
  FC: "fc Get List",
  KMS: "kms Describe List",
  Log: "log Get List",
  NLB: "nlb Describe Get List",
  OOS: "oos Get List",
  OSS: "oss Get List",
  OTS: "ots BatchGet Describe Get List",
  Polardb: "polardb Describe",
  RAM: "ram Get List",
  RDS: "rds Describe",
  ResourceDirectory: "resourcemanager Get List",
  VPC: "vpc DescribeVpc DescribeVSwitch DescribeRouteTable",
};

const BEYOND_A_POWER_USER = ["ram", "ims", "resourcemanager", "resourcesharing", "cloudsso", "bss", "bssapi", "efc"];

const OTHERS: Record<string, Statement[]> = {
  AdministratorAccess: [allow("*")],
  PowerUserAccess: [
    { Effect: "Allow", NotAction: BEYOND_A_POWER_USER.map((service) => `${service}:*`), Resource: "*" },
  ],
  ReadOnlyAccess: [allow("*:Describe*", "*:Get*", "*:List*")],
  AliyunSTSAssumeRoleAccess: [allow("sts:AssumeRole")],
  AliyunFCFullAccess: [allow("fc:*"), passRoleTo("fc")],
  AliyunFCInvocationAccess: [allow("fc:InvokeFunction")],
  AliyunDevsFullAccess: [allow("devs:*"), passRoleTo("devs")],
  AliyunVPCFullAccess: [
    allow("vpc:*Vpc*", "vpc:*VSwitch*", "vpc:*RouteTable*", "vpc:*RouteEntry*", "vpc:*NetworkAcl*"),
  ],
  AliyunKMSCryptoUserAccess: [allow("kms:Encrypt", "kms:Decrypt", "kms:GenerateDataKey")],
  AliyunKMSSecretUserAccess: [allow("kms:GetSecretValue")],
  AliyunECSAssistantFullAccess: [
    { ...allow("ecs:*Command"), Resource: ["acs:ecs:*:*:instance/*", "acs:ecs:*:*:command/*"] },
  ],
};

const ALL: [name: string, statements: Statement[]][] = [
  ...Object.entries(OTHERS),
  ...Object.entries(FULL).map(([name, service]): [string, Statement[]] => [
    `Aliyun${name}FullAccess`,
    [allow(`${service}:*`)],
  ]),
  ...Object.entries(READ_ONLY).map(([name, words]): [string, Statement[]] => {
    const [service, ...verbs] = words.split(" ");
    return [`Aliyun${name}ReadOnlyAccess`, [allow(...verbs.map((verb) => `${service}:${verb}*`))]];
  }),
];

/** Each name as the vendor spells it, with a document that allows no more than the real one. */
export const SYSTEM_POLICIES = ALL.map(([name, Statement]) => ({
  name,
  text: JSON.stringify({ Version: "1", Statement }),
}));

export function systemPolicy(name: string): (typeof SYSTEM_POLICIES)[number] | undefined {
  return SYSTEM_POLICIES.find((each) => each.name.toLowerCase() === name.toLowerCase());
}

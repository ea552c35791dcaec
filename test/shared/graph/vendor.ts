// The model's own copy of the vendor's facts: system policies, and how a service is made to run code as a role.
import { allow } from "../../statements.js";

const notForPowerUsers = "ram ims resourcemanager resourcesharing cloudsso bss bssapi efc".split(" ");

/**
 * The system policies that the model attaches. Generated policies name no others, and where a wildcard admits the
 * others it also admits PowerUserAccess and AliyunRAMFullAccess, which together allow every step that they do.
 */
export const SYSTEM_POLICIES = {
  AdministratorAccess: [allow("*")],
  PowerUserAccess: [{ Effect: "Allow", NotAction: notForPowerUsers.map((name) => `${name}:*`), Resource: "*" }],
  AliyunRAMFullAccess: [allow("ram:*")],
  AliyunSTSAssumeRoleAccess: [allow("sts:AssumeRole")],
  AliyunKMSCryptoUserAccess: [allow(["kms:Encrypt", "kms:Decrypt", "kms:GenerateDataKey"])],
};

/** Those that a shown path may attach instead. */
export const OTHER_SYSTEM_POLICIES = {
  ...Object.fromEntries(
    ["ECS", "ESS", "KMS", "OOS", "OSS", "ROS"].map((name) => [
      `Aliyun${name}FullAccess`,
      [allow(`${name.toLowerCase()}:*`)],
    ]),
  ),
  AliyunFCFullAccess: [
    allow("fc:*"),
    allow("ram:PassRole", "*", { StringEquals: { "acs:Service": "fc.aliyuncs.com" } }),
  ],
  AliyunOSSReadOnlyAccess: [allow(["oss:Get*", "oss:List*"])],
  ReadOnlyAccess: [allow(["*:Describe*", "*:Get*", "*:List*"])],
};

/** Each alternative is the actions that are needed together. */
const alternatives = (text) => text.split(/\s+/).map((together) => together.split("+"));

/** By the service that the role trusts. */
export const RUNS_CODE = {
  "ecs.aliyuncs.com":
    alternatives(`ecs:RunInstances ecs:CreateInstance ecs:AttachInstanceRamRole ecs:CreateLaunchTemplate
    ecs:CreateAutoProvisioningGroup eci:CreateContainerGroup ess:CreateScalingConfiguration ess:ModifyScalingConfiguration`),
  "fc.aliyuncs.com": alternatives("fc:CreateFunction fc:UpdateFunction fc:CreateService fc:UpdateService"),
  "ros.aliyuncs.com": alternatives(`ros:CreateStack ros:UpdateStack ros:ContinueCreateStack
    ros:CreateChangeSet+ros:ExecuteChangeSet
    ros:CreateStackGroup+ros:CreateStackInstances ros:UpdateStackGroup+ros:CreateStackInstances`),
  "oos.aliyuncs.com": alternatives("oos:StartExecution"),
  "fnf.aliyuncs.com": alternatives("fnf:CreateFlow+fnf:StartExecution fnf:UpdateFlow+fnf:StartExecution"),
  "eci.aliyuncs.com": alternatives("eci:CreateContainerGroup"),
};

export const TAKES_CLOUDSSO = alternatives(`cloudsso:CreateAccessAssignment cloudsso:AddUserToGroup
  cloudsso:ResetUserPassword cloudsso:SetExternalSAMLIdentityProvider
  cloudsso:AddPermissionPolicyToAccessConfiguration+cloudsso:ProvisionAccessConfiguration
  cloudsso:UpdateInlinePolicyForAccessConfiguration+cloudsso:ProvisionAccessConfiguration`);

/** The claims of the tokens that a real provider issues. */
export const TOKEN = { "oidc:iss": "https://idp.example.com", "oidc:aud": "sts.aliyuncs.com" };

/** The actions on a provider that let the caller sign in through it, and the claims that the caller then has. */
export const TAKES_PROVIDER = [
  { kind: "saml", actions: ["ram:UpdateSAMLProvider"], claims: {} },
  { kind: "saml", actions: ["ram:DeleteSAMLProvider", "ram:CreateSAMLProvider"], claims: {} },
  {
    kind: "oidc",
    actions: ["ram:DeleteOIDCProvider", "ram:CreateOIDCProvider"],
    claims: { ...TOKEN, "oidc:iss": "own" },
  },
  { kind: "oidc", actions: ["ram:UpdateOIDCProvider"], claims: { ...TOKEN, "oidc:aud": "own" } },
  { kind: "oidc", actions: ["ram:AddClientIdToOIDCProvider"], claims: { ...TOKEN, "oidc:aud": "own" } },
];

export const DIRECTORY_ROLE = "role/ResourceDirectoryAccountAccessRole";

// Every RAM action that a scan uses. A call whose action is not here does not compile, `doctor` accounts for each one, and
// a test holds the roles in deploy/ to them.
import type { Source } from "../../shared/formats/vocabulary.js";

interface Purpose {
  /** The variable RAM_AUDIT_ENDPOINT_ followed by this overrides its endpoint. */
  endpoint: string;
  /** Whether the reader role of each audited account needs the actions too, or only the identity that runs the scan. */
  neededBy: "every-account" | "auditor";
  actions: readonly `${string}:${string}`[];
}

export const PURPOSES = {
  policies: {
    endpoint: "RAM",
    neededBy: "every-account",
    actions: [
      "ram:ListPolicies",
      "ram:GetPolicy",
      "ram:ListPolicyAttachments",
      "ram:ListUsers",
      "ram:ListGroups",
      "ram:ListUsersForGroup",
      "ram:ListRoles",
      "ram:GetRole",
    ],
  },
  managementAccount: {
    endpoint: "RESOURCEMANAGER",
    neededBy: "every-account",
    actions: ["resourcemanager:GetResourceDirectory"],
  },
  buckets: {
    endpoint: "BUCKETS",
    neededBy: "every-account",
    actions: ["oss:ListBuckets", "oss:GetPublicAccessBlock", "oss:GetBucketInfo", "oss:GetBucketPolicy"],
  },
  controlPolicies: {
    endpoint: "RESOURCEMANAGER",
    neededBy: "auditor",
    actions: [
      "resourcemanager:GetResourceDirectory",
      "resourcemanager:ListAccounts",
      "resourcemanager:ListControlPolicyAttachmentsForTarget",
      "resourcemanager:GetControlPolicy",
    ],
  },
  credentials: {
    endpoint: "IMS",
    neededBy: "every-account",
    actions: [
      "ram:GenerateCredentialReport",
      "ram:GetCredentialReport",
      "ram:GetSecurityPreference",
      "ram:GetUserSsoSettings",
      "ram:ListAccessKeys",
      "ram:GetAccessKeyPolicy",
      "ram:GetAccessKeyPolicyForAccount",
      "ram:GetAccessKeyLastUsed",
      "ram:GetLoginProfile",
      "ram:GetUserMFAInfo",
      "ram:GetAccountSecurityPracticeReport",
    ],
  },
  usage: {
    endpoint: "RAM",
    neededBy: "every-account",
    actions: ["ram:GenerateServiceLastAccessedDetails", "ram:GetServiceLastAccessedDetails"],
  },
  cloudSso: {
    endpoint: "CLOUDSSO",
    neededBy: "auditor",
    actions: [
      "cloudsso:GetServiceStatus",
      "cloudsso:ListDirectories",
      "cloudsso:ListUsers",
      "cloudsso:ListGroups",
      "cloudsso:ListGroupMembers",
      "cloudsso:ListAccessAssignments",
    ],
  },
  members: { endpoint: "STS", neededBy: "auditor", actions: ["resourcemanager:ListAccounts", "sts:AssumeRole"] },
  worker: { endpoint: "FC", neededBy: "auditor", actions: ["fc:InvokeFunction"] },
  store: { endpoint: "OSS", neededBy: "auditor", actions: ["oss:GetObject", "oss:PutObject"] },
} as const satisfies Record<Source, Purpose> & Record<string, Purpose>;

export type Action = (typeof PURPOSES)[keyof typeof PURPOSES]["actions"][number];
export type Service = (typeof PURPOSES)[keyof typeof PURPOSES]["endpoint"];

/** An API has the name of its action. */
export function callFor(action: Action): { api: string; action: Action } {
  return { api: action.slice(action.indexOf(":") + 1), action };
}

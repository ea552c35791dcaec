// The ways to get more rights. docs/accounts.md lists them, and says which of them the vendor documents.
import type { TechniqueId } from "../formats/words/steps.js";
import { type RoleTaker, RUNS_AS_ITS_ROLE, RUNS_STACK_GROUPS, type ServiceName, TAKES_A_ROLE } from "./running-code.js";

/** What a call is checked against. A call that touches two resources needs both. */
export type Operand =
  | "target"
  /** The policy that is attached or detached. */
  | "policy"
  /** The user who joins or leaves a group. */
  | "member"
  /** The identity provider that the target role trusts. */
  | "provider"
  /** The account's own settings, which have no name. */
  | "account"
  /** Whatever the action applies to. */
  | "any";

export type Need = [action: string, on: Operand];

export const CHANGES = [
  "attach",
  "detach",
  "join",
  "leave",
  "write-policy",
  "write-bucket",
  "delete-bucket-policy",
  "open-bucket",
] as const;

export interface Technique {
  id: TechniqueId;
  /**
   * One of `CHANGES` to the account, or:
   * - become: the caller also holds the target.
   * - create: the caller makes the target, and holds it.
   * - directory: the caller gets an administrator's role in a member account.
   * - unseen: where it leads depends on something that RAM's lists do not show.
   */
  effect: (typeof CHANGES)[number] | "become" | "create" | "directory" | "unseen";
  target: "user" | "group" | "role" | "policy" | "bucket";
  needs: Need[];
  /** Whom the target role must trust. */
  trusts?: "caller" | "saml-provider" | "oidc-provider" | ServiceName;
  /** What `acs:Service` says when the role is passed, if that is not the service that it trusts. */
  passedTo?: ServiceName;
  /** A claim of the caller's token that cannot have the value which the role's owner expects. */
  foreignClaim?: "oidc:iss" | "oidc:aud";
  /** It works only in the management account of a Resource Directory. */
  inManagementAccount?: boolean;
}

/** `+` joins actions that are needed together. */
function on(operand: Operand, actions: string): Need[] {
  return actions.split("+").map((action) => [action, operand]);
}

/** RAM has a call for each kind of holder. Resource Manager has one for all, which also works at account scope. */
function forEachHolder(id: TechniqueId, effect: "attach" | "detach", call: string, preposition: string): Technique[] {
  const kinds = ["user", "group", "role"] as const;
  const row = (target: Technique["target"], action: string): Technique => ({
    id,
    effect,
    target,
    needs: [...on("target", action), ...on("policy", action)],
  });
  return [
    ...kinds.map((kind) => row(kind, `${call}${preposition}${kind.replace(/^./, (first) => first.toUpperCase())}`)),
    ...kinds.map((kind) => row(kind, call)),
  ];
}

function simple(id: TechniqueId, effect: Technique["effect"], target: Technique["target"], actions: string): Technique {
  return { id, effect, target, needs: on("target", actions) };
}

function onMembers(id: TechniqueId, effect: "join" | "leave", action: string): Technique {
  return { id, effect, target: "group", needs: [...on("target", action), ...on("member", action)] };
}

function passRole({ actions, ...service }: RoleTaker): Technique {
  const needs = [...on("target", "ram:PassRole"), ...on("any", actions)];
  return { id: "pass-role", effect: "become", target: "role", needs, ...service };
}

/** One who may only make roles for cloud services has to have a service run code as the new role. */
function createServiceRole(taker: RoleTaker): Technique {
  const { needs, ...passing } = passRole(taker);
  return { ...passing, id: "create-role", effect: "create", needs: [...on("target", "ram:CreateRole"), ...needs] };
}

function takeOver(trusts: Technique["trusts"], actions: string, foreignClaim?: Technique["foreignClaim"]): Technique {
  return {
    id: "take-over-provider",
    effect: "become",
    target: "role",
    needs: on("provider", actions),
    trusts,
    foreignClaim,
  };
}

function runsUnseen(id: TechniqueId, { actions, trusts }: RoleTaker): Technique {
  return { id, effect: "unseen", target: "role", needs: on("any", actions), trusts };
}

/** Each gives someone of the caller's choice an access configuration, in any account of the directory. */
const CLOUDSSO_TAKEOVERS = [
  "cloudsso:CreateAccessAssignment",
  "cloudsso:AddPermissionPolicyToAccessConfiguration+cloudsso:ProvisionAccessConfiguration",
  "cloudsso:UpdateInlinePolicyForAccessConfiguration+cloudsso:ProvisionAccessConfiguration",
  "cloudsso:AddUserToGroup",
  "cloudsso:ResetUserPassword",
  "cloudsso:SetExternalSAMLIdentityProvider",
];

export const ASSUMING: Technique = { ...simple("assume-role", "become", "role", "sts:AssumeRole"), trusts: "caller" };
/** The last step into another account's bucket, by whichever action its policy allows. */
export const USING_A_BUCKET = simple("use-bucket", "unseen", "bucket", "oss:*");
export const JOIN_GROUP = onMembers("join-group", "join", "ram:AddUserToGroup");
/** The new trust may name an account of the caller's own, so no sts:AssumeRole is needed here. */
export const REWRITE_TRUST = simple("rewrite-trust", "become", "role", "ram:UpdateRole");

/** Of paths that are otherwise equal, the one whose technique comes first here is shown. */
export const TECHNIQUES: Technique[] = [
  ...forEachHolder("attach-policy", "attach", "ram:AttachPolicy", "To"),
  simple("rewrite-policy", "write-policy", "policy", "ram:CreatePolicyVersion"),
  simple("create-policy", "write-policy", "policy", "ram:CreatePolicy"),
  // The new role may trust an account of the caller's own, so no sts:AssumeRole is needed here.
  simple("create-role", "create", "role", "ram:CreateRole"),
  ...TAKES_A_ROLE.map(createServiceRole),
  simple("create-user", "create", "user", "ram:CreateUser+ram:CreateAccessKey"),
  simple("create-user", "create", "user", "ram:CreateUser+ram:CreateLoginProfile"),
  ASSUMING,
  simple("create-access-key", "become", "user", "ram:CreateAccessKey"),
  simple("set-password", "become", "user", "ram:UpdateLoginProfile"),
  simple("set-password", "become", "user", "ram:CreateLoginProfile"),
  { id: "take-over-user-sso", effect: "become", target: "user", needs: on("account", "ram:SetUserSsoSettings") },
  JOIN_GROUP,
  REWRITE_TRUST,
  ...TAKES_A_ROLE.map(passRole),
  takeOver("saml-provider", "ram:UpdateSAMLProvider"),
  // A trust names a provider by its name, so one that is made again under that name takes its place.
  takeOver("saml-provider", "ram:DeleteSAMLProvider+ram:CreateSAMLProvider"),
  takeOver("oidc-provider", "ram:DeleteOIDCProvider+ram:CreateOIDCProvider", "oidc:iss"),
  // These two change neither the issuer nor its keys. They only make tokens count that were issued for another audience.
  takeOver("oidc-provider", "ram:UpdateOIDCProvider", "oidc:aud"),
  takeOver("oidc-provider", "ram:AddClientIdToOIDCProvider", "oidc:aud"),
  ...CLOUDSSO_TAKEOVERS.map(
    (actions): Technique => ({
      id: "take-over-cloudsso",
      effect: "create",
      target: "role",
      needs: on("any", actions),
      inManagementAccount: true,
    }),
  ),
  ...forEachHolder("detach-guard", "detach", "ram:DetachPolicy", "From"),
  onMembers("leave-group", "leave", "ram:RemoveUserFromGroup"),
  { ...simple("assume-directory-role", "directory", "role", "sts:AssumeRole"), inManagementAccount: true },
  simple("revive-policy-version", "unseen", "policy", "ram:SetDefaultPolicyVersion"),
  ...RUNS_AS_ITS_ROLE.map((taker) => runsUnseen("use-running-role", taker)),
  ...RUNS_STACK_GROUPS.map((taker) => runsUnseen("run-stack-group", taker)),
  { ...takeOver("oidc-provider", "ram:AddFingerprintToOIDCProvider"), id: "add-fingerprint", effect: "unseen" },
  simple("assume-foreign-role", "unseen", "role", "sts:AssumeRole"),
];

/** These give no identity and change none, so they serve only a question about what is in a bucket. */
export const BUCKET_TECHNIQUES: Technique[] = [
  simple("rewrite-bucket-policy", "write-bucket", "bucket", "oss:PutBucketPolicy"),
  simple("open-bucket-acl", "open-bucket", "bucket", "oss:PutBucketAcl"),
  simple("delete-bucket-policy", "delete-bucket-policy", "bucket", "oss:DeleteBucketPolicy"),
];

export function isChange({ effect }: Technique): boolean {
  return (CHANGES as readonly string[]).includes(effect);
}

export function serviceTrusted({ trusts }: Technique): string | undefined {
  return trusts?.endsWith(".aliyuncs.com") ? trusts : undefined;
}

/** Without this action, a technique is of no use. */
export function leadOf({ needs }: Technique): Need {
  return needs[0] as Need;
}

/** What opening a bucket's ACL also needs, where Block Public Access is on for the bucket, and for the account. */
export const UNBLOCKING: [Need, Need] = [
  ["oss:PutBucketPublicAccessBlock", "target"],
  ["oss:PutPublicAccessBlock", "any"],
];

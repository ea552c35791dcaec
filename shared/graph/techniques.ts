import type { TechniqueId } from "../formats/words/steps.js";
import { type RoleTaker, RUNS_AS_ITS_ROLE, type ServiceName, TAKES_A_ROLE } from "./running-code.js";

/** What a call is checked against. A call that touches two resources needs both. */
export type Operand =
  | "target"
  /** The caller's own user. */
  | "self"
  /** A policy that makes its holder an administrator. */
  | "admin-policy"
  /** The policy that is shed. */
  | "guard"
  /** Another user, whom the caller can act as. */
  | "accomplice"
  /** The directory's role in a member account. */
  | "member-role"
  | "new-user"
  | "new-role"
  /** The identity provider that the target role trusts. */
  | "provider"
  /** The account's own settings, which have no name. */
  | "account"
  /** Whatever the action applies to. */
  | "any";

export interface Technique {
  id: TechniqueId;
  /**
   * - become: the caller gets the target's rights.
   * - empower: the target, or whoever holds it, becomes an administrator.
   * - create: the caller makes a new administrator.
   * - shed: the caller loses a Deny.
   * - directory: the caller gets an administrator's role in the directory's members.
   * - unseen: it depends on something that RAM's lists do not show.
   */
  effect: "become" | "empower" | "create" | "shed" | "directory" | "unseen";
  target: "user" | "group" | "role" | "policy";
  needs: [action: string, on: Operand][];
  /** Whom the target role must trust. */
  trusts?: "caller" | "saml-provider" | "oidc-provider" | ServiceName;
  /** What `acs:Service` says when the role is passed, if that is not the service that it trusts. */
  passedTo?: ServiceName;
}

/** Every technique has every key, which keeps the loops over them quick. */
function technique(
  id: TechniqueId,
  effect: Technique["effect"],
  target: Technique["target"],
  needs: Technique["needs"],
  { trusts, passedTo }: Pick<Technique, "trusts" | "passedTo"> = {},
): Technique {
  return { id, effect, target, needs, trusts, passedTo };
}

function onAnything(actions: string[]): Technique["needs"] {
  return actions.map((action) => [action, "any"]);
}

function attach(target: Technique["target"], action: string): Technique {
  return technique("attach-policy", "empower", target, [
    [action, "target"],
    [action, "admin-policy"],
  ]);
}

function become(id: TechniqueId, target: Technique["target"], action: string, trusts?: Technique["trusts"]): Technique {
  return technique(id, "become", target, [[action, "target"]], { trusts });
}

function passRole(taker: RoleTaker): Technique {
  return technique("pass-role", "become", "role", [["ram:PassRole", "target"], ...onAnything(taker.actions)], taker);
}

function useRunningRole({ trusts, actions }: RoleTaker): Technique {
  return technique("use-running-role", "unseen", "role", onAnything(actions), { trusts });
}

function takeOver(trusts: Technique["trusts"], action: string): Technique {
  return technique("take-over-provider", "become", "role", [[action, "provider"]], { trusts });
}

function detach(target: Technique["target"], action: string): Technique {
  return technique("detach-guard", "shed", target, [
    [action, "target"],
    [action, "guard"],
  ]);
}

function create(
  target: "user" | "role",
  attaching: string,
  making: Technique["needs"],
  trusts?: ServiceName,
): Technique {
  const needs: Technique["needs"] = [[attaching, `new-${target}`], [attaching, "admin-policy"], ...making];
  return technique(`create-${target}`, "create", target, needs, { trusts });
}

/** One who may only make roles for cloud services has to have a service run code as the new role. */
function createServiceRole({ trusts, actions }: RoleTaker): Technique {
  const making: Technique["needs"] = [
    ["ram:CreateRole", "new-role"],
    ["ram:PassRole", "new-role"],
    ...onAnything(actions),
  ];
  return create("role", "ram:AttachPolicyToRole", making, trusts);
}

function join(member: Operand, making: Technique["needs"], id: TechniqueId = "join-group"): Technique {
  const needs: Technique["needs"] = [["ram:AddUserToGroup", "target"], ["ram:AddUserToGroup", member], ...making];
  return technique(id, "become", "group", needs);
}

export const REWRITE_POLICY = technique("rewrite-policy", "empower", "policy", [["ram:CreatePolicyVersion", "target"]]);

export const JOIN_GROUP = join("self", []);

/** The caller acts as that user next. */
export const ADD_ACCOMPLICE = join("accomplice", [], "add-to-group");

/** The ways to make a user that one can act as. */
const NEW_USERS = ["ram:CreateAccessKey", "ram:CreateLoginProfile"].map((credential): Technique["needs"] => [
  ["ram:CreateUser", "new-user"],
  [credential, "new-user"],
]);

/** Of paths that are otherwise equal, the one whose technique comes first here is shown. */
export const TECHNIQUES: Technique[] = [
  attach("user", "ram:AttachPolicyToUser"),
  attach("group", "ram:AttachPolicyToGroup"),
  attach("role", "ram:AttachPolicyToRole"),
  // Resource Manager's own call, which also works at account scope.
  attach("user", "ram:AttachPolicy"),
  attach("group", "ram:AttachPolicy"),
  attach("role", "ram:AttachPolicy"),
  REWRITE_POLICY,
  // The new role may trust an account of the caller's own, so no sts:AssumeRole is needed here.
  ...["ram:AttachPolicyToRole", "ram:AttachPolicy"].map((action) =>
    create("role", action, [["ram:CreateRole", "new-role"]]),
  ),
  ...TAKES_A_ROLE.filter(({ passedTo }) => !passedTo).map(createServiceRole),
  ...["ram:AttachPolicyToUser", "ram:AttachPolicy"].flatMap((action) =>
    NEW_USERS.map((needs) => create("user", action, needs)),
  ),
  become("assume-role", "role", "sts:AssumeRole", "caller"),
  become("create-access-key", "user", "ram:CreateAccessKey"),
  become("set-password", "user", "ram:UpdateLoginProfile"),
  become("set-password", "user", "ram:CreateLoginProfile"),
  technique("take-over-user-sso", "become", "user", [["ram:SetUserSsoSettings", "account"]]),
  JOIN_GROUP,
  ...NEW_USERS.map((needs) => join("new-user", needs)),
  ADD_ACCOMPLICE,
  become("rewrite-trust", "role", "ram:UpdateRole"),
  ...TAKES_A_ROLE.map(passRole),
  takeOver("saml-provider", "ram:UpdateSAMLProvider"),
  takeOver("oidc-provider", "ram:UpdateOIDCProvider"),
  takeOver("oidc-provider", "ram:AddFingerprintToOIDCProvider"),
  detach("user", "ram:DetachPolicyFromUser"),
  detach("group", "ram:DetachPolicyFromGroup"),
  detach("role", "ram:DetachPolicyFromRole"),
  detach("user", "ram:DetachPolicy"),
  detach("group", "ram:DetachPolicy"),
  detach("role", "ram:DetachPolicy"),
  technique("leave-group", "shed", "group", [
    ["ram:RemoveUserFromGroup", "target"],
    ["ram:RemoveUserFromGroup", "self"],
  ]),
  technique("revive-policy-version", "unseen", "policy", [["ram:SetDefaultPolicyVersion", "target"]]),
  technique("assume-directory-role", "directory", "role", [["sts:AssumeRole", "member-role"]]),
  ...RUNS_AS_ITS_ROLE.map(useRunningRole),
  technique("assume-foreign-role", "unseen", "role", [["sts:AssumeRole", "target"]]),
];

export function serviceTrusted({ trusts }: Technique): string | undefined {
  return trusts?.endsWith(".aliyuncs.com") ? trusts : undefined;
}

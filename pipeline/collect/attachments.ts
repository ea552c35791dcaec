import type { Attachment, Snapshot } from "../../shared/formats/snapshot.js";
import type { ListedAttachment } from "../cloud/resource-manager.js";
import { unknownValue } from "../cloud/values.js";
import { policyTypeOf } from "./policies.js";
import type { Reading } from "./reading.js";

type PrincipalKind = "user" | "group" | "role";

/** `ServiceRole` stands for every role. */
const PRINCIPAL_KINDS = new Map<string, PrincipalKind>([
  ["IMSUser", "user"],
  ["IMSGroup", "group"],
  ["ServiceRole", "role"],
]);

export function toAttachments(listed: ListedAttachment[], accountId: string, reading: Reading): Attachment[] {
  return listed.flatMap((entry) => {
    const { PolicyName: policy, PolicyType, PrincipalType = "", PrincipalName = "", ResourceGroupId } = entry;
    const kind = PRINCIPAL_KINDS.get(PrincipalType);
    // The part after the @ is the account's domain.
    const name = PrincipalName.replace(/@[^@]*$/, "");
    if (!policy || !kind || !name || !ResourceGroupId) {
      const attachment = `the attachment of ${policy || "a policy"} to ${name || "a principal"} (${PrincipalType})`;
      reading.gap("attachments", unknownValue(`ListPolicyAttachments: ${attachment} is of an unknown form`));
      return [];
    }
    return {
      policy,
      policyType: policyTypeOf(policy, PolicyType, reading),
      principal: `${kind}/${name}`,
      resourceGroup: ResourceGroupId === accountId ? null : ResourceGroupId,
      attachedAt: entry.AttachDate,
    };
  });
}

export function principalsIn(attachments: Attachment[], kind: PrincipalKind): string[] {
  const prefix = `${kind}/`;
  return attachments.flatMap(({ principal }) => (principal.startsWith(prefix) ? [principal.slice(prefix.length)] : []));
}

/** Spells each name as RAM does, and drops the attachments of whatever was deleted while the account was read. */
export function joinAttachments(
  attachments: Attachment[],
  { policies, users, groups, roles }: Pick<Snapshot, "policies" | "users" | "groups" | "roles">,
): Attachment[] {
  const policyName = spellings(policies.map(({ type, name }) => `${type}/${name}`));
  const principalName = spellings([
    ...users.map(({ name }) => `user/${name}`),
    ...groups.map(({ name }) => `group/${name}`),
    ...roles.map(({ name }) => `role/${name}`),
  ]);
  return attachments.flatMap((attachment) => {
    const prefix = `${attachment.policyType}/`;
    const policy = policyName(prefix + attachment.policy)?.slice(prefix.length);
    const principal = principalName(attachment.principal);
    return policy && principal ? [{ ...attachment, policy, principal }] : [];
  });
}

function spellings(names: string[]): (name: string) => string | undefined {
  const exact = new Set(names);
  const folded = new Map(names.map((name) => [name.toLowerCase(), name]));
  return (name) => (exact.has(name) ? name : folded.get(name.toLowerCase()));
}

import type { Attachment, PolicyType, SnapshotPolicy } from "../../shared/formats/snapshot.js";
import { hasCode } from "../cloud/failure.js";
import type { PolicyDetails, Ram } from "../cloud/ram.js";
import { unknownValue } from "../cloud/values.js";
import type { Reading } from "./reading.js";

const MAX_AGE_OF_COPY = 7 * 24 * 3_600_000;

export interface PolicySources {
  ram: Ram;
  attachments: Promise<Attachment[]>;
  /** The previous snapshot's policies, which spare a call where nothing has changed. */
  copies: SnapshotPolicy[];
  time: string;
}

/** Every custom policy, and the system policies that are attached. */
export async function collectPolicies(sources: PolicySources, reading: Reading): Promise<SnapshotPolicy[]> {
  const { ram, attachments, time } = sources;
  const list = (await reading.itemsOf("policies", ram.listPolicies())).map((policy) => ({
    ...policy,
    policyType: policyTypeOf(policy.policyName, policy.policyType, reading),
  }));
  const listed = new Map(list.map((policy) => [`${policy.policyType}/${policy.policyName}`, policy]));
  const copies = new Map(sources.copies.map((policy) => [`${policy.type}/${policy.name}`, policy]));

  async function read(name: string, type: PolicyType): Promise<SnapshotPolicy | undefined> {
    const details = listed.get(`${type}/${name}`);
    const unread = describe(name, type, details);
    const copy = copies.get(`${type}/${name}`);
    if (copy && isCurrent(copy, unread, time)) return { ...unread, readAt: copy.readAt, document: copy.document };
    try {
      const { policy, defaultPolicyVersion } = await ram.getPolicy(name, type);
      const found = describe(name, type, details ?? policy);
      // The version that was read, which a change since the list may have made another.
      const defaultVersion = defaultPolicyVersion.versionId ?? found.defaultVersion;
      return { ...found, defaultVersion, readAt: time, document: defaultPolicyVersion.policyDocument };
    } catch (error) {
      if (type === "Custom" && hasGap(name, reading)) return unread;
      if (type === "Custom" && hasCode(error, /^EntityNotExists?\.Policy$/)) return undefined;
      reading.gap("policy", error, `${type === "Custom" ? "policy" : "system-policy"}/${name}`);
      return unread;
    }
  }

  function readType(type: PolicyType, names: string[]): Promise<SnapshotPolicy[]> {
    const attached = attachments.then((all) =>
      all.filter((each) => each.policyType === type).map(({ policy }) => policy),
    );
    return reading.each(names, attached, (name) => read(name, type));
  }

  const custom = list.filter(({ policyType }) => policyType === "Custom").map(({ policyName }) => policyName);
  return (await Promise.all([readType("Custom", custom), readType("System", [])])).flat();
}

/** A policy of an unknown type is a gap. It stays in the snapshot as a custom one, so that its holders are seen to hold it. */
export function policyTypeOf(name: string, type: string | undefined, reading: Reading): PolicyType {
  if (type === "Custom" || type === "System") return type;
  if (!hasGap(name, reading)) reading.gap("policy", unknownValue("its PolicyType is unknown"), `policy/${name}`);
  return "Custom";
}

function hasGap(name: string, { gaps }: Reading): boolean {
  return gaps.some(({ subject }) => subject === `policy/${name}`);
}

function describe(name: string, type: PolicyType, details: PolicyDetails = {}): SnapshotPolicy {
  const { description = "", defaultVersion, createDate, updateDate } = details;
  return { name, type, description, defaultVersion, createdAt: createDate, updatedAt: updateDate, document: null };
}

/** The creation date tells a policy from a deleted one of the same name and version. */
function isCurrent(copy: SnapshotPolicy, listed: SnapshotPolicy, time: string): boolean {
  return (
    copy.document !== null &&
    Boolean(listed.defaultVersion && listed.createdAt) &&
    copy.defaultVersion === listed.defaultVersion &&
    copy.createdAt === listed.createdAt &&
    copy.updatedAt === listed.updatedAt &&
    Math.abs(Date.parse(time) - Date.parse(copy.readAt ?? "")) <= MAX_AGE_OF_COPY
  );
}

import { cached } from "../../collections/cached.js";
import type { Report } from "../../formats/report.js";
import type { Snapshot } from "../../formats/snapshot.js";
import type { Directory } from "../../formats/sources.js";

/** The part of a snapshot that grants or guards besides RAM's own policies. */
export type Surroundings = Pick<Snapshot, "buckets" | "blockPublicAccess" | "directory" | "root" | "logon" | "users">;

export const ROOT = "account/root";
export const bucketSubject = (name: string): string => `bucket/${name}`;
export const controlPolicySubject = (name: string): string => `control-policy/${name}`;
export const userSubject = (name: string): string => `user/${name}`;

export function byName<Named extends { name: string }>(all: Named[] = []): Map<string, Named> {
  return new Map(all.map((each) => [each.name, each]));
}

/** Each part as it was last read, on the night of a report or before. */
export function rememberedBy(report: Report | undefined): Surroundings {
  if (!report) return { users: [] };
  const { blockPublicAccess, root, logon } = report;
  const buckets = report.buckets?.map(({ name, region, acl, blockPublicAccess, policy, lastRead }) => ({
    name,
    region,
    acl,
    blockPublicAccess,
    policy: lastRead ?? policy,
  }));
  const users = report.identities
    .filter(({ name }) => name.startsWith("user/"))
    .map(({ name, id, credentials }) => ({ name: name.slice("user/".length), id, credentials }));
  return { buckets, blockPublicAccess, directory: directoryOf(report), root, logon, users };
}

function directoryOf({ inDirectory, managementAccountId, controlPolicies }: Report): Snapshot["directory"] {
  if (!inDirectory) return inDirectory === false ? null : undefined;
  if (!controlPolicies) return { managementAccountId };

  const levels = new Map<string, NonNullable<Directory["levels"]>[number]>();
  for (const { name, targets, document, lastRead } of controlPolicies) {
    for (const target of targets) {
      cached(levels, target, () => ({ target, policies: [] })).policies.push({ name, document: lastRead ?? document });
    }
  }
  return { managementAccountId, levels: [...levels.values()] };
}

/** Each control policy once, with the levels where it is attached. */
export function controlPoliciesOf(
  directory: Snapshot["directory"],
): { name: string; document: string | null; targets: string[] }[] {
  const found = new Map<string, { name: string; document: string | null; targets: string[] }>();
  for (const { target, policies } of directory?.levels ?? []) {
    for (const { name, document } of policies) {
      cached(found, name, () => ({ name, document, targets: [] })).targets.push(target);
    }
  }
  return [...found.values()];
}

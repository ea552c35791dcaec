import { cached } from "../collections/cached.js";
import { ssoGroupSubject, ssoUserSubject } from "../formats/names.js";
import type { SnapshotCloudSso } from "../formats/snapshot.js";
import { compareText } from "../formats/text-order.js";
import type { OpenGap } from "../formats/words/gaps.js";

/** A role that CloudSSO lets someone sign in as. */
export interface Assignment {
  accountId: string;
  /** `role/AliyunReservedSSO-CONFIGURATION`. */
  role: string;
  /** The group through which a user has it. */
  group?: string;
}

/** A user or group of CloudSSO's. */
export interface SsoPrincipal {
  /** `sso-user/NAME` or `sso-group/NAME`. */
  name: string;
  /** An enabled user: somebody who can sign in. */
  isPerson: boolean;
  /** A disabled user has none. */
  assignments: Assignment[];
}

export function ssoPrincipalsIn(cloudSso: SnapshotCloudSso | undefined): SsoPrincipal[] {
  if (!cloudSso) return [];
  const assigned = new Map<string, Assignment[]>();
  const listOf = (name: string): Assignment[] => cached(assigned, name, () => []);
  for (const { principal, accountId, configuration } of cloudSso.assignments) {
    listOf(principal).push({ accountId, role: `role/AliyunReservedSSO-${configuration}` });
  }
  for (const { name, members } of cloudSso.groups) {
    const group = ssoGroupSubject(name);
    const inherited = listOf(group).map((each) => ({ ...each, group }));
    for (const member of members ?? []) listOf(ssoUserSubject(member)).push(...inherited);
  }
  const principal = (name: string, isPerson: boolean): SsoPrincipal => ({ name, isPerson, assignments: listOf(name) });
  return [
    ...cloudSso.users.map(({ name, enabled }) =>
      enabled
        ? principal(ssoUserSubject(name), true)
        : { name: ssoUserSubject(name), isPerson: false, assignments: [] },
    ),
    ...cloudSso.groups.map(({ name }) => principal(ssoGroupSubject(name), false)),
  ].sort((a, b) => compareText(a.name, b.name));
}

/** The groups that have an assignment, and whose members were not read. */
export function unreadSsoGroups(cloudSso: SnapshotCloudSso | undefined): OpenGap[] {
  const assigned = new Set(cloudSso?.assignments.map(({ principal }) => principal));
  return (cloudSso?.groups ?? [])
    .filter(({ name, members }) => !members && assigned.has(ssoGroupSubject(name)))
    .map(({ name }) => ({
      kind: "members",
      subject: ssoGroupSubject(name),
      cause: "other",
      detail: "it is not in the snapshot",
    }));
}

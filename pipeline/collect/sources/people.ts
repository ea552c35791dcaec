// Reads a CloudSSO directory: its users and groups, and the accounts to which they are assigned.
import { ssoGroupSubject, ssoUserSubject } from "../../../shared/formats/names.js";
import type { SnapshotCloudSso } from "../../../shared/formats/snapshot.js";
import { compareText, distinctSorted } from "../../../shared/formats/text-order.js";
import type { SsoAssignment, SsoDirectory, SsoGroup, SsoUser } from "../../cloud/cloud-sso.js";
import { type CloudError, type Failure, failureOf, hasCode } from "../../cloud/failure.js";
import type { Listing } from "../../cloud/paging.js";
import { isUnknownValue, unknownValue } from "../../cloud/values.js";

export interface People {
  people: SnapshotCloudSso;
  /** Each user, group or assignment of which something was not read. */
  failures: (Failure & { subject: string })[];
}

const UNNAMED = "(unnamed)";
const UNKNOWN_ASSIGNMENT = `sso-assignment/${UNNAMED}`;

/** Rejects when one of the three lists breaks off, because the rest of it would look deleted. */
export async function readPeople(directory: SsoDirectory): Promise<People> {
  const failures: People["failures"] = [];
  const lose = (subject: string, error: CloudError): void => void failures.push({ subject, ...failureOf(error) });

  async function itemsOf<T>(listing: Promise<Listing<T>>, subject: string): Promise<T[]> {
    const { items, failure } = await listing;
    if (failure && !isUnknownValue(failure)) throw failure;
    if (failure) lose(subject, failure);
    return items;
  }

  const [listedUsers, listedGroups, assigned] = await Promise.all([
    itemsOf(directory.listUsers(), ssoUserSubject(UNNAMED)),
    itemsOf(directory.listGroups(), ssoGroupSubject(UNNAMED)),
    itemsOf(directory.listAssignments(), UNKNOWN_ASSIGNMENT),
  ]);

  // A user or group that its own list lacks is still known from a membership or an assignment, and still has access.
  const users = new Map<string, { name: string; status?: string }>();
  const meet = ({ UserId, UserName, Status }: SsoUser): string | undefined => {
    if (UserName && !users.has(UserId)) users.set(UserId, { name: UserName, status: Status });
    const name = users.get(UserId)?.name;
    if (!name) lose(ssoUserSubject(UNNAMED), unknownValue(`CloudSSO gives no name for the user ${UserId}`));
    return name;
  };
  for (const user of listedUsers) meet(user);
  const groups = new Map(listedGroups.map((group) => [group.GroupId, group]));
  for (const { PrincipalType, PrincipalId: GroupId, PrincipalName: GroupName } of assigned) {
    if (PrincipalType === "Group" && GroupName && !groups.has(GroupId)) groups.set(GroupId, { GroupId, GroupName });
  }

  const deleted = new Set<string>();
  async function withMembers(group: SsoGroup): Promise<SnapshotCloudSso["groups"]> {
    const { items, failure } = await directory.listMembers(group);
    if (hasCode(failure, /^EntityNotExists?\.Group$/)) {
      deleted.add(group.GroupId);
      return [];
    }
    if (failure) lose(ssoGroupSubject(group.GroupName), failure);
    const isUnread = failure && !isUnknownValue(failure);
    const members = isUnread ? null : distinctSorted(items.flatMap((user) => meet(user) ?? []));
    return [{ name: group.GroupName, members }];
  }
  const readGroups = (await Promise.all([...groups.values()].map(withMembers))).flat();

  function principalOf({ PrincipalType, PrincipalId, PrincipalName }: SsoAssignment): string | undefined {
    const group = groups.get(PrincipalId);
    if (group) return ssoGroupSubject(group.GroupName);
    const isUser = PrincipalType === "User" || users.has(PrincipalId);
    const name = isUser && meet({ UserId: PrincipalId, UserName: PrincipalName });
    if (name) return ssoUserSubject(name);
    lose(UNKNOWN_ASSIGNMENT, unknownValue(`ListAccessAssignments: ${PrincipalId} is no known user or group`));
    return undefined;
  }
  const assignments = assigned
    .filter(({ PrincipalId }) => !deleted.has(PrincipalId))
    .flatMap((each) => {
      const principal = principalOf(each);
      return principal ? { principal, accountId: each.TargetId, configuration: each.AccessConfigurationName } : [];
    });

  const readUsers = [...users.values()].map(({ name, status }) => {
    if (status !== "Enabled" && status !== "Disabled")
      lose(ssoUserSubject(name), unknownValue(`the status of ${name} is not known, so the user counts as enabled`));
    return { name, enabled: status !== "Disabled" };
  });

  const people = {
    directoryId: directory.id,
    users: readUsers.sort((a, b) => compareText(a.name, b.name)),
    groups: readGroups.sort((a, b) => compareText(a.name, b.name)),
    assignments: assignments.sort((a, b) => compareText(JSON.stringify(a), JSON.stringify(b))),
  };
  return { people, failures };
}

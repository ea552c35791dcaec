import type { Attachment, Snapshot, SnapshotRole } from "../../shared/formats/snapshot.js";
import { compareText } from "../../shared/formats/text-order.js";
import { PolicySyntaxError, parsePolicy } from "../../shared/policy/source/parse.js";
import { hasCode } from "../cloud/failure.js";
import type { Ram } from "../cloud/ram.js";
import { principalsIn } from "./attachments.js";
import { beyond, type Reading } from "./reading.js";

type Identities = Pick<Snapshot, "users" | "groups" | "roles">;
type Group = Snapshot["groups"][number];

export async function collectIdentities(
  ram: Ram,
  attachments: Promise<Attachment[]>,
  reading: Reading,
): Promise<Identities> {
  async function readGroup(name: string): Promise<Group | undefined> {
    const { items, failure } = await ram.listMembers(name);
    if (!failure) {
      const members = items.toSorted((a, b) => compareText(a.userName, b.userName));
      const dates = members.flatMap(({ userName, joinDate }) => (joinDate ? [[userName, joinDate]] : []));
      const joinedAt = dates.length > 0 ? Object.fromEntries(dates) : undefined;
      return { name, members: members.map(({ userName }) => userName), joinedAt };
    }
    if (hasCode(failure, /^EntityNotExists?\.Group$/)) return undefined;
    reading.gap("members", failure, `group/${name}`);
    return { name, members: null };
  }

  async function readRole(name: string): Promise<SnapshotRole | undefined> {
    try {
      const {
        roleId: id,
        description = "",
        createDate: createdAt,
        assumeRolePolicyDocument: trustPolicy,
      } = await ram.getRole(name);
      return { name, id, createdAt, description, serviceLinked: isServiceLinked(name, trustPolicy), trustPolicy };
    } catch (error) {
      if (hasCode(error, /^EntityNotExists?\.Role$/)) return undefined;
      reading.gap("trust", error, `role/${name}`);
      return { name, description: "", serviceLinked: isServiceLinked(name), trustPolicy: null };
    }
  }

  const attached = (kind: "user" | "group" | "role"): Promise<string[]> =>
    attachments.then((all) => principalsIn(all, kind));
  const [users, groups, roles] = await Promise.all([
    reading.itemsOf("users", ram.listUsers()),
    reading.itemsOf("groups", ram.listGroups()).then((names) => reading.each(names, attached("group"), readGroup)),
    reading.itemsOf("roles", ram.listRoles()).then((names) => reading.each(names, attached("role"), readRole)),
  ]);
  const listed = users.map(({ userName: name, userId: id, createDate: createdAt }) => ({ name, id, createdAt }));
  const named = [...groups.flatMap(({ members }) => members ?? []), ...(await attached("user"))];
  const unlisted = beyond(
    listed.map(({ name }) => name),
    named,
  );
  return { users: [...listed, ...unlisted.map((name) => ({ name }))], groups, roles };
}

/** RAM's replies do not mark these roles. They raise no finding, so the name alone must not hide an ordinary role. */
function isServiceLinked(name: string, trustPolicy?: string): boolean {
  if (!/^AliyunServiceRoleFor/i.test(name)) return false;
  if (trustPolicy === undefined) return true;
  try {
    const principals = parsePolicy(trustPolicy).statements.flatMap((statement) => statement.principals);
    return principals.length > 0 && principals.every(({ type }) => type === "Service");
  } catch (error) {
    if (error instanceof PolicySyntaxError) return false;
    throw error;
  }
}

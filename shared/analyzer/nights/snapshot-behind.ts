import { cached } from "../../collections/cached.js";
import type { Report } from "../../formats/report.js";
import { READ_GAP_KINDS, type ReadGap, type Snapshot } from "../../formats/snapshot.js";
import { rememberedBy } from "../sources/remembered.js";
import { withUnlisted } from "../sources/unlisted.js";
import { kindOf } from "./unread.js";

/**
 * The account as a report last knew it, with each text as it was last read. A report has no dates of identities and
 * attachments, which only usage is judged by, so they come from the stored snapshot where there is one.
 */
export function snapshotBehind(report: Report, stored: Snapshot | undefined): Snapshot {
  const snapshot = stored ? withUnlisted(stored, report) : listsIn(report);
  const unread = report.policies.filter(({ lastRead }) => lastRead !== undefined);
  const trusts = new Map(report.identities.map(({ name, lastRead }) => [name, lastRead]));
  return {
    ...snapshot,
    policies: snapshot.policies.map((policy) => {
      const known = unread.find(({ name, type }) => name === policy.name && type === policy.type);
      return { ...policy, document: policy.document ?? known?.lastRead ?? null };
    }),
    roles: snapshot.roles.map((role) => ({
      ...role,
      trustPolicy: role.trustPolicy ?? trusts.get(`role/${role.name}`) ?? null,
    })),
  };
}

function listsIn(report: Report): Snapshot {
  const { run, policies, identities } = report;
  const bare = (name: string): string => name.slice(name.indexOf("/") + 1);
  const ofKind = (kind: string): Report["identities"] => identities.filter(({ name }) => kindOf(name) === kind);

  const gaps = report.gaps.flatMap(({ kind, subject }): ReadGap[] => {
    const readKind = READ_GAP_KINDS.find((each) => each === kind);
    return readKind ? [{ kind: readKind, subject, cause: "other", detail: "" }] : [];
  });
  const members = new Map<string, string[]>();
  for (const { name, groups = [] } of identities)
    for (const group of groups) cached(members, group, () => []).push(bare(name));
  const isUnread = (group: string): boolean =>
    gaps.some(({ kind, subject }) => kind === "members" && subject === group);

  return {
    schemaVersion: 1,
    accountId: run.accountId,
    collectedAt: run.collectedAt ?? run.time,
    gaps,
    policies: policies.map(({ name, type, description, document }) => ({ name, type, description, document })),
    attachments: policies.flatMap(({ name, type, attachments }) =>
      attachments.map((attachment) => ({ ...attachment, policy: name, policyType: type })),
    ),
    users: rememberedBy(report).users,
    groups: ofKind("group").map(({ name }) => ({
      name: bare(name),
      members: isUnread(name) ? null : (members.get(name) ?? []),
    })),
    roles: ofKind("role").map(({ name, serviceLinked = false, trustPolicy = null }) => ({
      name: bare(name),
      description: "",
      serviceLinked,
      trustPolicy,
    })),
    usage: identities.flatMap(({ name, usage }) => (usage ? [{ ...usage, principal: name }] : [])),
  };
}

// A user or role that has a new name and its old id is the same identity, and nothing about it was fixed.

import type { Report } from "../../formats/report.js";
import type { Snapshot } from "../../formats/snapshot.js";
import { distinctSorted } from "../../formats/text-order.js";
import { findingId } from "../run-rules.js";
import { kindOf } from "./unread.js";

interface StoredRun {
  report: Report;
  snapshot?: Snapshot;
}

/** The previous run, with each renamed identity under tonight's name. */
export function underTonightsNames<Run extends StoredRun>(previous: Run, tonight: Snapshot): Run {
  const renames = renamesBetween(previous, tonight);
  if (renames.size === 0) return previous;
  const report = renamedIn(previous.report, renames);
  const findings = report.findings.map((finding) => ({
    ...finding,
    id: findingId(tonight.accountId, finding.rule, finding.subject),
    holders: distinctSorted(finding.holders),
  }));
  return {
    ...previous,
    report: { ...report, findings },
    snapshot: previous.snapshot && renamedSnapshot(previous.snapshot, renames),
  };
}

function identitiesIn({ users, roles }: Snapshot): { name: string; id?: string }[] {
  return [
    ...users.map(({ name, id }) => ({ name: `user/${name}`, id })),
    ...roles.map(({ name, id }) => ({ name: `role/${name}`, id })),
  ];
}

/** From each old name to the new one. */
function renamesBetween({ report, snapshot }: StoredRun, tonight: Snapshot): Map<string, string> {
  const namesById = new Map(identitiesIn(tonight).map(({ name, id }) => [`${kindOf(name)} ${id}`, name]));
  const earlier = [...report.identities, ...(snapshot ? identitiesIn(snapshot) : [])];
  const renames = new Map<string, string>();
  for (const { name, id } of earlier) {
    const now = id && namesById.get(`${kindOf(name)} ${id}`);
    if (now && now !== name) renames.set(name, now);
  }
  // Whoever had a name that has now been taken is gone, and must not be mistaken for its new owner.
  const taken = new Set(renames.values());
  for (const { name } of earlier) if (taken.has(name) && !renames.has(name)) renames.set(name, `${name} (deleted)`);
  return renames;
}

/** Replaces each value that is an identity's whole name, such as `user/amy`. */
function renamedIn<Data>(data: Data, renames: Map<string, string>): Data {
  return JSON.parse(JSON.stringify(data), (_, value) => renames.get(value) ?? value);
}

function renamedSnapshot(stored: Snapshot, renames: Map<string, string>): Snapshot {
  const snapshot = renamedIn(stored, renames);
  const bare = (kind: string, name: string): string => renames.get(`${kind}/${name}`)?.slice(kind.length + 1) ?? name;
  return {
    ...snapshot,
    users: snapshot.users.map((user) => ({ ...user, name: bare("user", user.name) })),
    roles: snapshot.roles.map((role) => ({ ...role, name: bare("role", role.name) })),
    groups: snapshot.groups.map((group) => ({
      ...group,
      members: group.members?.map((name) => bare("user", name)) ?? null,
    })),
  };
}

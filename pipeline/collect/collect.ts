import type { Snapshot } from "../../shared/formats/snapshot.js";
import type { Connection } from "../cloud/connection.js";
import { openRam } from "../cloud/ram.js";
import { listAttachments } from "../cloud/resource-manager.js";
import { joinAttachments, toAttachments } from "./attachments.js";
import { collectIdentities } from "./identities.js";
import { collectPolicies } from "./policies.js";
import { type Progress, startReading } from "./reading.js";
import { type SourceOptions, withSources } from "./sources/sources.js";

export interface CollectOptions extends SourceOptions {
  accountId: string;
  time: string;
  progress?: Progress;
}

/** Reads an account. No failed call is fatal: it leaves a gap, and the rest is still read. */
export async function collect(connection: Connection, options: CollectOptions): Promise<Snapshot> {
  const snapshot = await withSources(connection, await collectRam(connection, options), options);
  // Whole lists first: a summary quotes an account's first gap.
  return {
    ...snapshot,
    gaps: sorted(snapshot.gaps, ({ kind, subject = "", detail }) => `${subject} ${kind} ${detail}`),
  };
}

async function collectRam(connection: Connection, options: CollectOptions): Promise<Snapshot> {
  const { accountId, time, previous, full, deadline, progress } = options;
  const ram = openRam(connection, { deadline });
  const reading = startReading(progress);
  const attachments = reading
    .itemsOf("attachments", listAttachments(connection, { deadline }))
    .then((listed) => toAttachments(listed, accountId, reading));
  const [attached, policies, identities] = await Promise.all([
    attachments,
    collectPolicies({ ram, attachments, copies: (!full && previous?.snapshot?.policies) || [], time }, reading),
    collectIdentities(ram, attachments, reading),
  ]);
  return {
    schemaVersion: 1,
    accountId,
    collectedAt: time,
    policies: sorted(policies, ({ type, name }) => `${type}/${name}`),
    attachments: sorted(joinAttachments(attached, { policies, ...identities }), (each) => JSON.stringify(each)),
    users: sorted(identities.users, ({ name }) => name),
    groups: sorted(identities.groups, ({ name }) => name),
    roles: sorted(identities.roles, ({ name }) => name),
    gaps: reading.gaps,
  };
}

/** The order of the replies must not show in the snapshot. */
function sorted<T>(items: T[], keyOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}

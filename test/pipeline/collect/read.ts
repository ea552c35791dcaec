// Collecting from the stand-in, night after night.
import { type CollectOptions, collect } from "../../../pipeline/collect/collect.js";
import { analyze } from "../../../shared/analyzer/analyze.js";
import type { Settings } from "../../../shared/formats/settings.js";
import { type Snapshot, snapshotSchema } from "../../../shared/formats/snapshot.js";
import { ACCOUNT_ID } from "../../cloud/account.js";
import { connectTo, PATIENT } from "../../cloud/connect.js";
import type { Cloud } from "../../cloud/server.js";

export const time = "2026-12-01T18:00:00.000Z";
export const later = (days: number) => new Date(Date.parse(time) + days * 86_400_000).toISOString();

/** The settings that read these sources and no other. */
export const only = (read: Partial<Settings["read"]>) => ({
  read: { buckets: false, controlPolicies: false, credentials: false, usage: false, cloudSso: false, ...read },
});

export async function read(cloud: Cloud, options: Partial<CollectOptions> = {}, timing = PATIENT) {
  const snapshot = await collect(connectTo(cloud, timing), { accountId: ACCOUNT_ID, time, ...only({}), ...options });
  snapshotSchema.parse(snapshot);
  return snapshot;
}

export function after(snapshot: Snapshot) {
  return { previous: { snapshot, report: analyze(snapshot, { runId: "first", time: snapshot.collectedAt }) } };
}

import { isCloudSsoRole } from "../../account/made-by.js";
import { ssoGroupSubject } from "../../formats/names.js";
import type { Snapshot, SnapshotCloudSso } from "../../formats/snapshot.js";
import { GAP_KINDS } from "./gap-kinds.js";

export function unreadGroupsOf(cloudSso: SnapshotCloudSso | undefined): string[] {
  return (cloudSso?.groups ?? []).filter(({ members }) => members === null).map(({ name }) => ssoGroupSubject(name));
}

/** CloudSSO is the management account's, and matters to an account that has its roles. Other reports leave it out. */
export function concernsCloudSso(snapshot: Snapshot, required: boolean): boolean {
  const { accountId, cloudSso, directory, roles, gaps, sources } = snapshot;
  if (cloudSso || roles.some(({ name }) => isCloudSsoRole({ name: `role/${name}` }))) return true;
  if (gaps.some(({ kind }) => kind === GAP_KINDS.cloudSso.whole)) return true;
  return directory?.managementAccountId === accountId && (required || sources?.cloudSso !== undefined);
}

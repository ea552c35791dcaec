import { unreadGroupsOf } from "../../../shared/analyzer/sources/cloud-sso.js";
import type { Collector } from "./night.js";
import { readCloudSso } from "./sso-reading.js";

export const collectCloudSso: Collector = async ({ connection, account, previous, cloudSso, directory }, log) => {
  const own = await directory();
  const { people, managementAccountId, unused, failures } =
    cloudSso ?? (await readCloudSso({ connection, accountId: account.accountId, directory: own }, log.effort()));

  const isElsewhere = own === null || (own && managementAccountId && own.managementAccountId !== managementAccountId);
  if (unused || (isElsewhere && !people)) {
    log.unused(unused ?? `account ${account.accountId} is not in the auditor's Resource Directory`);
    return {};
  }

  const unreadGroups = new Set(unreadGroupsOf(people));
  for (const { subject, ...failure } of failures) {
    if (subject === undefined) log.unavailable(failure);
    else log.failed([subject], failure, unreadGroups.has(subject) && previous?.cloudSso !== undefined);
  }
  return people ? { cloudSso: people } : {};
};

// The calls to CloudSSO, which a scan makes once, with the identity that it starts with.
import type { Check } from "../../shared/formats/checkup.js";
import { PURPOSES } from "../cloud/actions.js";
import { findSsoRegion, openSsoDirectory } from "../cloud/cloud-sso.js";
import type { DirectoryFacts } from "../cloud/resource-manager.js";
import { statusIfOff } from "../collect/sources/source.js";
import type { Auditor } from "../fan-out/scope.js";
import type { Config } from "../input/load-config.js";
import { type Caller, itemsOf, pick, startTrial } from "./trial.js";

const EFFORT = { firstPage: true };

/** `facts` is null outside any Resource Directory, and undefined when that is not known. */
export async function tryCloudSso(
  visit: Auditor & Caller & { config: Config },
  facts: DirectoryFacts | null | undefined,
): Promise<Check[]> {
  const { config, connection, ownAccountId, words } = visit;
  if (facts === null || statusIfOff("cloudSso", config.read, connection)) return [];

  const trial = startTrial(visit);
  const region = await trial.first("cloudsso:GetServiceStatus", () => findSsoRegion(connection, EFFORT));
  const opened = await trial.next(
    "cloudsso:ListDirectories",
    pick(region, (found) => found ?? undefined),
    (found) => openSsoDirectory(connection, found, EFFORT),
  );
  const directory = pick(opened, (found) => found ?? undefined);
  const [groups] = await Promise.all([
    trial.next("cloudsso:ListGroups", directory, (found) => itemsOf(found.listGroups())),
    trial.next("cloudsso:ListUsers", directory, (found) => itemsOf(found.listUsers())),
    trial.next("cloudsso:ListAccessAssignments", directory, (found) => itemsOf(found.listAssignments())),
  ]);
  await trial.next(
    "cloudsso:ListGroupMembers",
    pick(groups, ([group]) => group),
    async (group) => directory.value && itemsOf(directory.value.listMembers(group)),
  );

  const checks = trial.checks(PURPOSES.cloudSso.actions);
  const isMember = facts !== undefined && facts.managementAccountId !== ownAccountId;
  if (!isMember || directory.value) return checks;

  // No policy lets an ordinary member read CloudSSO, and one that audits only itself is not expected to.
  const name = "read.cloudSso";
  const isRequired = config.read.cloudSso === true;
  if (directory.failure && (isRequired || config.accounts))
    return checks.map((check) =>
      check.missing ? { ...check, message: `${check.message} ${words.onlySsoDelegate}` } : check,
    );
  return [{ name, state: isRequired ? "failed" : "skipped", message: `${words.noSso} ${words.onlySsoDelegate}` }];
}

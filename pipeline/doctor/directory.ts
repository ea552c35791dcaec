// The calls to the Resource Directory, which a scan makes once for all its accounts.
import type { Check } from "../../shared/formats/checkup.js";
import { type Action, PURPOSES } from "../cloud/actions.js";
import { CloudError } from "../cloud/failure.js";
import type { DirectoryFacts, Member } from "../cloud/resource-manager.js";
import { openDirectory } from "../collect/sources/directory.js";
import { statusIfOff } from "../collect/sources/source.js";
import { type Auditor, accountsOf } from "../fan-out/scope.js";
import type { Config } from "../input/load-config.js";
import { tryCloudSso } from "./cloud-sso.js";
import { type Caller, itemsOf, pick, startTrial, type Tried } from "./trial.js";

interface Directory {
  checks: Check[];
  /** Those that the scan covers. One that the directory does not place asks for its own. */
  accounts: { accountId: string; isPlaced: boolean }[];
  /** Why the members that `accounts: directory` means are not known. */
  unlisted?: CloudError;
}

const LIST = "resourcemanager:ListAccounts";

export async function tryDirectory(visit: Auditor & Caller & { config: Config }): Promise<Directory> {
  const { config, connection, ownAccountId, words } = visit;
  const trial = startTrial(visit);
  const directory = openDirectory(connection, {});
  const readsPolicies = !statusIfOff("controlPolicies", config.read, connection);
  const answer = await trial.first("resourcemanager:GetResourceDirectory", async () => {
    const found = await directory.facts();
    if (found instanceof CloudError) throw found;
    return found;
  });
  const facts = pick(answer, (found) => found ?? undefined);
  const isBound = ({ controlPoliciesApply, managementAccountId }: DirectoryFacts, accountId: string): boolean =>
    controlPoliciesApply && accountId !== managementAccountId;

  const list = (): Promise<Member[]> => itemsOf(directory.members());
  let listed: Tried<Member[]> = {};
  if (config.accounts === "directory") listed = await trial.first(LIST, list);
  else if (config.accounts) listed = await trial.next(LIST, facts, list);
  else if (readsPolicies)
    listed = await trial.next(
      LIST,
      pick(facts, (found) => isBound(found, ownAccountId) || undefined),
      list,
    );

  const { members, notCovered = [] } = config.accounts
    ? await accountsOf({ config }, visit, directory)
    : { members: [{ accountId: ownAccountId }] };
  const covered = new Set(members.map(({ accountId }) => accountId));

  if (readsPolicies) {
    const rootOf = (found: DirectoryFacts): string | undefined =>
      listed.value?.find(({ accountId, path }) => path && covered.has(accountId) && isBound(found, accountId))
        ?.path?.[0];
    const inForce = facts.value?.controlPoliciesApply;
    const root = { value: pick(facts, rootOf).value, failure: facts.failure ?? (inForce ? listed.failure : undefined) };
    const attached = await trial.next(
      "resourcemanager:ListControlPolicyAttachmentsForTarget",
      root,
      directory.attachedTo,
    );
    await trial.next(
      "resourcemanager:GetControlPolicy",
      pick(attached, (all) => all[0]?.id),
      directory.documentOf,
    );
  }

  const actions: Action[] = readsPolicies
    ? [...PURPOSES.controlPolicies.actions]
    : [...PURPOSES.managementAccount.actions, ...(config.accounts ? ([LIST] as const) : [])];
  const isMember = facts.value !== undefined && facts.value.managementAccountId !== ownAccountId;
  const checks = trial
    .checks(actions)
    .map((check) =>
      isMember && check.missing ? { ...check, message: `${check.message} ${words.onlyManagement}` } : check,
    );
  const placed = new Set([facts.value?.managementAccountId, ...(listed.value ?? []).map(({ accountId }) => accountId)]);
  return {
    checks: [
      ...checks,
      ...(await tryCloudSso(visit, answer.value)),
      ...notCovered.map(({ message }): Check => ({ name: "management account", state: "skipped", message })),
    ],
    accounts: members.map(({ accountId }) => ({ accountId, isPlaced: placed.has(accountId) })),
    unlisted: config.accounts === "directory" ? listed.failure : undefined,
  };
}

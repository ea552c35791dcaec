// Goes through the accounts as a scan would: the directory first, then each account's role and the calls inside it.
import pLimit from "p-limit";
import type { Check } from "../../shared/formats/checkup.js";
import { SOURCES, type Source } from "../../shared/formats/vocabulary.js";
import { type Action, PURPOSES } from "../cloud/actions.js";
import type { Connection } from "../cloud/connection.js";
import { CloudError, isRefusal, settled } from "../cloud/failure.js";
import { getDirectory } from "../cloud/resource-manager.js";
import { lacksRole, roleArn } from "../cloud/sts.js";
import { statusIfOff } from "../collect/sources/source.js";
import type { Auditor } from "../fan-out/scope.js";
import { enterAccount } from "../fan-out/worker.js";
import type { Config } from "../input/load-config.js";
import { tryDirectory } from "./directory.js";
import { PROBES, tryPolicies } from "./probes.js";
import { type Caller, failedCall, startTrial, waitingOn } from "./trial.js";

export interface Visit extends Auditor, Caller {
  config: Config;
}

const ACCOUNTS_AT_ONCE = 16;

export async function tryAccounts(visit: Visit): Promise<Check[]> {
  const { config, connection, ownAccountId, words } = visit;
  const off = SOURCES.flatMap((source): Check[] => {
    const status = statusIfOff(source, config.read, connection);
    return status ? [{ name: `read.${source}`, state: "skipped", message: words.off(source, status.detail) }] : [];
  });
  const { checks, accounts, unlisted } = await tryDirectory(visit);
  if (!config.accounts) return [...(await tryAccount(visit, ownAccountId, false)), ...checks, ...off];

  if (unlisted)
    checks.push({ name: "sts:AssumeRole", ...waitingOn(unlisted, ["sts:AssumeRole"], visit, anyReaderRole(config)) });
  const members = await pLimit(ACCOUNTS_AT_ONCE).map(accounts, async ({ accountId, isPlaced }) =>
    (await tryMember(visit, accountId, !isPlaced)).map((check) => ({
      ...check,
      name: `${accountId} ${check.name}`,
      accountId,
    })),
  );
  return [...checks, ...off, ...members.flat()];
}

export function anyReaderRole({ accountRole }: Config): string[] {
  return [`acs:ram:*:*:role/${accountRole.toLowerCase()}`];
}

async function tryMember(visit: Visit, accountId: string, asksForDirectory: boolean): Promise<Check[]> {
  const { config, words } = visit;
  const name = "sts:AssumeRole";
  const reader = { ...visit, identity: roleArn({ accountId, name: config.accountRole }) };
  const connection = await settled(enterAccount({ config }, visit, accountId));
  if (connection === visit.connection) {
    return [{ name, state: "skipped", message: words.readsItself }, ...(await tryAccount(visit, accountId, false))];
  }
  if (!(connection instanceof CloudError)) {
    const checks = await tryAccount({ ...reader, connection }, accountId, asksForDirectory);
    return [{ name, state: "ok", message: words.assumed(reader.identity) }, ...checks];
  }

  const failed = failedCall(connection, visit, anyReaderRole(config));
  const message = isRefusal(connection)
    ? `${failed.message} ${words.mustTrust}`
    : lacksRole(connection)
      ? words.makeRole(failed.message)
      : failed.message;
  const inside = waitingOn(connection, actionsInside(visit, asksForDirectory), reader);
  return [
    { name, ...failed, message },
    { name: "calls", ...inside },
  ];
}

async function tryAccount(visit: Visit, accountId: string, asksForDirectory: boolean): Promise<Check[]> {
  const { connection, config } = visit;
  const bench = { trial: startTrial(visit), connection, accountId, effort: { firstPage: true } };
  const principal = await tryPolicies(bench);
  await Promise.all([
    ...sourcesInside(config, connection).map((source) => PROBES[source](bench, principal)),
    asksForDirectory && bench.trial.first("resourcemanager:GetResourceDirectory", () => getDirectory(connection, {})),
  ]);
  return bench.trial.checks(actionsInside(visit, asksForDirectory));
}

function sourcesInside({ read }: Config, connection: Connection): (keyof typeof PROBES)[] {
  const hasProbe = (source: Source): source is keyof typeof PROBES => source in PROBES;
  return SOURCES.filter(hasProbe).filter((source) => !statusIfOff(source, read, connection));
}

function actionsInside({ config, connection }: Visit, asksForDirectory: boolean): Action[] {
  return [
    ...PURPOSES.policies.actions,
    ...sourcesInside(config, connection).flatMap((source) => PURPOSES[source].actions),
    ...(asksForDirectory ? PURPOSES.managementAccount.actions : []),
  ];
}

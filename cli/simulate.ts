import { InputError } from "../pipeline/input/input-error.js";
import { renderSimulation } from "../reports/terminal/answers/simulate.js";
import type { NamedPolicy } from "../shared/account/from-files.js";
import type { Snapshot } from "../shared/formats/snapshot.js";
import { RESOURCE_GROUP_KEY } from "../shared/policy/request.js";
import { simulate } from "../shared/questions/simulate.js";
import { readPolicyFile } from "./input/policy-files.js";
import { EXIT, resolveConfig, type SimulateOptions, useColour, writeJson, writeResult } from "./options.js";
import { contextOf } from "./request-flags.js";

export async function run(options: SimulateOptions): Promise<number> {
  const { action, resource, principal, resourceGroup, context: pairs = [] } = options;
  const settings = await resolveConfig(options);
  const context = contextOf(resourceGroup ? [...pairs, `${RESOURCE_GROUP_KEY}=${resourceGroup}`] : pairs);
  const source = await readSource(options);
  const sessionPolicy = options.sessionPolicy === undefined ? undefined : await readNamed(options.sessionPolicy);
  const simulation = simulate(source, { action, resource, context, principal, sessionPolicy, settings });
  if (options.format === "json") writeJson(simulation);
  else writeResult(renderSimulation(simulation, { colour: useColour(), language: settings.language, now: Date.now() }));
  return simulation.gaps.length > 0 ? EXIT.incomplete : EXIT.done;
}

async function readNamed(name: string): Promise<NamedPolicy> {
  return { name, policy: await readPolicyFile(name) };
}

async function readSource({
  policy: paths,
  snapshot,
  principal,
}: SimulateOptions): Promise<Snapshot | Snapshot[] | NamedPolicy[]> {
  if (paths) {
    const policies: NamedPolicy[] = [];
    for (const path of paths) policies.push(await readNamed(path));
    return policies;
  }
  if (!snapshot || !principal) {
    throw new InputError("give either --policy FILE, or --snapshot FILE with --principal user/NAME");
  }
  const { readAccounts } = await import("./input/snapshots.js");
  return readAccounts(snapshot);
}

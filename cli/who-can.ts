import { renderWhoCan } from "../reports/terminal/answers/who-can.js";
import { whoCan } from "../shared/questions/who-can/who-can.js";
import { readAccounts } from "./input/snapshots.js";
import { EXIT, resolveConfig, useColour, type WhoCanOptions, warn, writeJson, writeResult } from "./options.js";
import { contextOf } from "./request-flags.js";

export async function run(options: WhoCanOptions): Promise<number> {
  const settings = await resolveConfig(options);
  const request = { action: options.action, resource: options.resource ?? "*", context: contextOf(options.context) };
  const accounts = await readAccounts(options.snapshot);
  const answer = whoCan(accounts, { ...request, settings, time: new Date().toISOString() });
  for (const warning of answer.warnings) warn(`warning: ${warning}`);
  if (options.format === "json") writeJson(answer);
  else
    writeResult(renderWhoCan(answer, request, { colour: useColour(), language: settings.language, now: Date.now() }));
  return answer.gaps.length > 0 ? EXIT.incomplete : EXIT.done;
}

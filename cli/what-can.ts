import { renderWhatCan } from "../reports/terminal/answers/what-can.js";
import { whatCan } from "../shared/questions/what-can.js";
import { readAccounts } from "./input/snapshots.js";
import { EXIT, resolveConfig, useColour, type WhatCanOptions, writeJson, writeResult } from "./options.js";

export async function run(options: WhatCanOptions): Promise<number> {
  const settings = await resolveConfig(options);
  const accounts = await readAccounts(options.snapshot);
  const answer = whatCan(accounts, { principal: options.principal, settings, time: new Date().toISOString() });
  if (options.format === "json") writeJson(answer);
  else writeResult(renderWhatCan(answer, { colour: useColour(), language: settings.language, now: Date.now() }));
  return answer.gaps.length > 0 ? EXIT.incomplete : EXIT.done;
}

import { runStamp } from "../pipeline/job/run-stamp.js";
import { renderSarif } from "../reports/sarif.js";
import { renderFindings } from "../reports/terminal/findings.js";
import { checkPolicies } from "../shared/analyzer/check.js";
import { readPolicyFiles } from "./input/policy-files.js";
import {
  type CheckOptions,
  exitStatus,
  resolveConfig,
  useColour,
  warn,
  writeJson,
  writeJsonText,
  writeResult,
} from "./options.js";

export async function run(paths: string[], options: CheckOptions): Promise<number> {
  const settings = await resolveConfig(options);
  const { files, gaps, skippedFiles, templates, quoter } = await readPolicyFiles(paths);

  const now = new Date();
  const [runId, time] = [runStamp(now), now.toISOString()];
  const report = checkPolicies(files, {
    runId,
    time,
    settings,
    together: options.together,
    gaps,
    skippedFiles,
    templates,
  });
  for (const { kind, message } of report.gaps) if (kind === "file") warn(`error: ${message}`);

  const sourceLine = quoter?.(report.findings.flatMap(({ locations }) => locations));
  if (options.format === "json") writeJson(report);
  else if (options.format === "sarif") writeJsonText(renderSarif(report));
  else writeResult(renderFindings(report, { colour: useColour(), sourceLine }));
  return exitStatus(report, options.failOn);
}

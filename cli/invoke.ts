import { connectLocally } from "../pipeline/cloud/connection.js";
import { invoke, locateFunction, start } from "../pipeline/cloud/fc.js";
import { callerAccountId } from "../pipeline/cloud/sts.js";
import { InputError } from "../pipeline/input/input-error.js";
import { type ScanReply, scanReplySchema } from "../pipeline/job/reply.js";
import { onDemandRun } from "../pipeline/job/run.js";
import { printable } from "../reports/terminal/printable.js";
import { checkupSchema } from "../shared/formats/checkup.js";
import { SEVERITIES } from "../shared/formats/vocabulary.js";
import { printCheckup } from "./doctor.js";
import { EXIT, type InvokeOptions, writeJson, writeResult } from "./options.js";

/** A minute over the time limit that s.yaml gives the function. */
const LONGEST_WAIT = 61 * 60_000;

export async function run(
  functionName: string,
  options: InvokeOptions & { doctor?: boolean; notify?: boolean },
): Promise<number> {
  if (options.notify && !options.doctor) throw new InputError("--notify sends a test message, and needs --doctor");
  const connection = connectLocally(process.env);
  const address = await locateFunction(connection, functionName, () => callerAccountId(connection));
  const deadline = Date.now() + LONGEST_WAIT;
  if (options.doctor) {
    const event = { doctor: true, notify: options.notify };
    const checkup = await invoke(connection, address, event, { result: checkupSchema, deadline });
    return printCheckup(checkup, options.format, "en");
  }

  // Named here, so that a request that is sent again is the same run.
  const event = { runId: onDemandRun().id, ...(options.full && { full: true }) };

  if (options.async) {
    const requestId = await start(connection, address, event);
    if (options.format === "json") writeJson({ started: true, function: functionName, requestId });
    else writeResult(printable(`Started ${functionName}${requestId ? ` (request ${requestId})` : ""}.`));
    return EXIT.done;
  }

  const reply = await invoke(connection, address, event, { result: scanReplySchema, deadline });
  if (options.format === "json") writeJson(reply);
  else writeResult(describe(reply).map(printable).join("\n"));
  return reply.complete ? EXIT.done : EXIT.incomplete;
}

function describe({ runId, complete, accounts, notCovered = [], location, error }: ScanReply): string[] {
  const lines = accounts.map(({ accountId, name, counts, error }) => {
    const found = counts ? SEVERITIES.map((severity) => `${counts[severity]} ${severity}`).join(", ") : "no report";
    const news = counts && `${counts.new} new, ${counts.worse} worse, ${counts.fixed} fixed`;
    return `  ${[accountId, name, found, news, error].filter(Boolean).join("  ")}`;
  });
  const state = complete ? "complete" : `incomplete${error ? `: ${error}` : ""}`;
  return [
    `Run ${runId} is ${state}`,
    ...lines,
    ...notCovered.map(({ message }) => message),
    ...(location ? [`Report: ${location}`] : []),
  ];
}

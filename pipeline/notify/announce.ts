// What a run has to tell, whether it ended or failed.
import type { News } from "../../reports/chat.js";
import { crossAccountHighlights } from "../../reports/highlights.js";
import type { Language } from "../../shared/formats/language.js";
import type { Report } from "../../shared/formats/report.js";
import type { Environment } from "../cloud/connection.js";
import { messageOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import type { Scan } from "../job/result.js";
import type { Run } from "../job/run.js";
import { type Messenger, notify, stillWaiting } from "./notify.js";

const SECRET_VARIABLE = /^(RAM_AUDIT_\w+_(URL|SECRET)|ALIBABA_CLOUD_\w*(KEY_ID|SECRET|TOKEN))$/;
const SHORTEST_SECRET = 6;

/** `auditor` is the account that runs the scan. */
export async function announce({ run, config, messenger }: Job, scan: Scan, auditor: string): Promise<Scan> {
  const { runId, complete, accounts, location, report, stored, repeated, problem } = scan;
  if (repeated) return { ...scan, undelivered: await stillWaiting(messenger, auditor) };

  const { language, heartbeatDays: days } = config;
  const isSummary = "accounts" in report;
  const worklist = isSummary ? report.worklist : undefined;
  const crossAccount = isSummary ? crossAccountHighlights(report) : undefined;
  // Members whose own runs were stored will not have tonight's news again, so it goes out with the summary's failure.
  const news: News = stored
    ? { runId, auditor, language, complete, accounts, worklist, crossAccount, location }
    : { ...failureNews(messenger, run, problem), auditor, language, accounts: isSummary ? accounts : [], crossAccount };
  const heartbeat = days === undefined ? undefined : { days, quietSince: isSummary ? undefined : quietSince(report) };
  return { ...scan, undelivered: await notify(messenger, run, news, heartbeat) };
}

/** For a run that ended in an error. It may not have come to know its account or its language. */
export async function announceFailure(
  messenger: Messenger,
  run: Run,
  error: unknown,
  known: { auditor?: string; language?: Language },
): Promise<void> {
  await notify(messenger, run, { ...failureNews(messenger, run, error), ...known });
}

function failureNews({ env }: Messenger, run: Run, cause: unknown): News {
  const error = withoutSecrets(messageOf(cause), env);
  return { runId: run.id, kind: "failure", complete: false, accounts: [], location: "", error };
}

/** An error in the settings quotes what was typed, which may be a robot's address or a key in the wrong place. */
export function withoutSecrets(text: string, env: Environment): string {
  const secrets = Object.entries(env).flatMap(([name, value = ""]) =>
    SECRET_VARIABLE.test(name) && value.trim().length >= SHORTEST_SECRET ? value.trim() : [],
  );
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text)
    .replace(/https?:\/\/[^\s"']*[/?@][^\s"']+/gi, "[a URL]");
}

/** The last earlier run that had something to tell, or else the first that is remembered. */
function quietSince({ history }: Report): string | undefined {
  return (history.findLast(({ complete, counts }) => !complete || counts.new + counts.worse > 0) ?? history[0])?.time;
}

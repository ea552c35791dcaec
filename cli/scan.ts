import { type Connection, connectLocally, impatient } from "../pipeline/cloud/connection.js";
import { findSnapshots, isFolder } from "../pipeline/input/snapshots.js";
import type { Job } from "../pipeline/job/job.js";
import type { Scan } from "../pipeline/job/result.js";
import { onDemandRun } from "../pipeline/job/run.js";
import { announceFailure } from "../pipeline/notify/announce.js";
import { messengerFor } from "../pipeline/notify/notify.js";
import { scanCloud, scanSnapshot, scanSnapshots } from "../pipeline/scan.js";
import { openStore } from "../pipeline/store/open-store.js";
import { RUN_FILES, readStored } from "../pipeline/store/run-folder.js";
import type { Store } from "../pipeline/store/store.js";
import { renderSarif, type SarifRun, sarifRun } from "../reports/sarif.js";
import { renderSummarySarif } from "../reports/summary-sarif.js";
import { renderAccountsSummary, renderRunSummary } from "../reports/terminal/summary.js";
import { reportSchema } from "../shared/formats/report.js";
import type { Summary } from "../shared/formats/summary.js";
import { AT_THE_TERMINAL } from "./input/snapshots.js";
import {
  exitStatus,
  resolveConfig,
  type ScanOptions,
  useColour,
  warn,
  writeJson,
  writeJsonText,
  writeResult,
} from "./options.js";
import { progressLine } from "./progress.js";

export async function run(options: ScanOptions): Promise<number> {
  const { env } = process;
  const thisRun = onDemandRun();
  const messenger = messengerFor({ env, warn }, () => openStore(options.out, impatient(connectLocally(env))));
  let language = options.lang;
  let store: Store;
  let scan: Scan;
  try {
    const config = await resolveConfig(options);
    language = config.language;
    const connection = connectLocally(env);
    store = openStore(options.out, connection);
    const job: Job = { run: thisRun, config, store, messenger, full: options.full ?? false };
    scan = await (options.snapshot === undefined
      ? scanWithProgress(job, connection)
      : scanSaved(job, options.snapshot));
  } catch (error) {
    await announceFailure(messenger, thisRun, error, { language });
    throw error;
  }
  if (scan.problem) warn(`error: ${scan.problem}`);
  await print(scan, store, options.format);
  return exitStatus(scan.report, options.failOn);
}

async function scanSaved(job: Job, locations: string[]): Promise<Scan> {
  const sources = await findSnapshots(locations, AT_THE_TERMINAL);
  const [only, another] = sources;
  const isOneFile = only && !another && !(await Promise.all(locations.map(isFolder))).includes(true);
  return isOneFile ? scanSnapshot(job, await only.read()) : scanSnapshots(job, sources);
}

function scanWithProgress(job: Job, connection: Connection): Promise<Scan> {
  const label = job.config.accounts ? "accounts audited" : "policies, groups and roles read";
  const { progress, clear } = progressLine(process.stderr, label);
  function warnAbove(text: string): void {
    clear();
    warn(text);
  }
  return scanCloud({ ...job, progress, messenger: { ...job.messenger, warn: warnAbove } }, connection).finally(clear);
}

async function print({ report, stored, location }: Scan, store: Store, format: ScanOptions["format"]): Promise<void> {
  if (format === "text") {
    const style = { colour: useColour(), location: stored ? location : "-" };
    writeResult("accounts" in report ? renderAccountsSummary(report, style) : renderRunSummary(report, style));
    return;
  }
  // Standard output is going to a program, so the person at the terminal is told here.
  const [gap] = report.gaps;
  if (gap) warn(`warning: incomplete, with ${report.gaps.length} gap(s); the first: ${gap.message}`);
  if (format === "json") writeJson(report);
  else writeJsonText("accounts" in report ? await sarifOfAccounts(report, store) : renderSarif(report));
}

async function sarifOfAccounts(summary: Summary, store: Store): Promise<string> {
  const runs = new Map<string, SarifRun>();
  for (const { accountId } of summary.accounts.filter(({ report }) => report)) {
    const stored = await readStored({ store, name: accountId }, [summary.run.id, RUN_FILES.report], reportSchema);
    if (stored.state !== "found") throw new Error(stored.problem);
    runs.set(accountId, sarifRun(stored.value));
  }
  return renderSummarySarif(summary, runs);
}

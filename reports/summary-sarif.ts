import type { Finding } from "../shared/formats/finding.js";
import type { Summary } from "../shared/formats/summary.js";
import { splitName } from "./account-names.js";
import { groupBy } from "./group-by.js";
import { logOf, message, type SarifRun, sarifResult, sarifTool } from "./sarif.js";
import { TEXT } from "./text/text.js";

/** Code scanning refuses a file with more. */
const MOST_RUNS = 20;
/** One run is kept for the scan's gaps. */
const MERGED_RUNS = BigInt(MOST_RUNS - 1);

/** The scan's gaps get a run of their own: an empty run in a failed account's name would close its alerts. */
function gapsRun({ run, gaps }: Summary, results: object[]): SarifRun {
  const toolExecutionNotifications = gaps.map(({ accountId, message: text }) => ({
    level: "error",
    message: message(accountId ? TEXT[run.language].labelled(accountId, text) : text),
  }));
  return {
    tool: sarifTool(run.language),
    automationDetails: { id: `ram-audit/summary/${run.id}` },
    invocations: [{ executionSuccessful: run.complete, toolExecutionNotifications }],
    results,
  };
}

/**
 * An account's id alone picks its run, so that its alerts keep their category as other accounts come and go. One run
 * for all would soon pass code scanning's limit of 25,000 results.
 */
function mergedRuns({ run, accounts }: Summary, accountRuns: Map<string, SarifRun>): SarifRun[] {
  const shares = new Map<bigint, string[]>();
  for (const { accountId } of accounts) {
    const share = BigInt(accountId) % MERGED_RUNS;
    shares.set(share, [...(shares.get(share) ?? []), accountId]);
  }
  return [...shares].flatMap(([share, accountIds]) => {
    const runs = accountIds.flatMap((accountId) => accountRuns.get(accountId) ?? []);
    const invocations = runs.flatMap((each) => each.invocations);
    const merged = {
      executionSuccessful: runs.length === accountIds.length && invocations.every((each) => each.executionSuccessful),
      toolExecutionNotifications: invocations.flatMap((each) => each.toolExecutionNotifications),
    };
    return runs.slice(0, 1).map((first) => ({
      ...first,
      automationDetails: { id: `ram-audit/accounts-${share}/${run.id}` },
      invocations: [merged],
      results: runs.flatMap(({ results }) => results),
    }));
  });
}

/** An alert stays at the role or bucket that is entered, whichever policies the easiest path passes tonight. */
function atItsDoor(finding: Finding): Finding {
  const isDoor = ({ subject }: { subject: string }): number => Number(subject === finding.subject);
  return { ...finding, locations: finding.locations.toSorted((a, b) => isDoor(b) - isDoor(a)) };
}

/** The summary's own findings, by the account that each lets somebody into. */
function resultsByAccount({ run: { language }, findings = [] }: Summary): Map<string, object[]> {
  const byAccount = groupBy(findings, ({ subject }) => splitName(subject).accountId ?? "");
  return new Map(
    [...byAccount].map(([accountId, own]) => {
      const run = { source: "account", accountId, language, previous: { state: "compared" } } as const;
      return [accountId, own.map((finding) => sarifResult(atItsDoor(finding), run))];
    }),
  );
}

/** `accountRuns` holds, by account id, the run of each account that has a report. */
export function renderSummarySarif(summary: Summary, accountRuns: Map<string, SarifRun>): string {
  // A path joins the run of the account that it enters, which needs no further run and keeps its alert's category.
  const paths = resultsByAccount(summary);
  const whole = new Map(
    [...accountRuns].map(([id, run]) => [id, { ...run, results: [...(paths.get(id) ?? []), ...run.results] }]),
  );
  const intoFailed = [...paths].flatMap(([accountId, results]) => (whole.has(accountId) ? [] : results));
  const runs = summary.accounts.length > MOST_RUNS ? mergedRuns(summary, whole) : [...whole.values()];
  if (summary.run.complete && intoFailed.length === 0) return logOf(runs);

  const gaps = gapsRun(summary, intoFailed);
  const lastThatFits = runs[MOST_RUNS - 1];
  if (!lastThatFits) return logOf([...runs, gaps]);
  const withGaps = {
    ...lastThatFits,
    invocations: [...lastThatFits.invocations, ...gaps.invocations],
    results: [...lastThatFits.results, ...gaps.results],
  };
  return logOf([...runs.slice(0, -1), withGaps]);
}

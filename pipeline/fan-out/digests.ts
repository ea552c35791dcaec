// The summary's worklist and CSV. A report is fetched as its worker ends and then dropped, and its rows wait on disk,
// so the dispatcher's memory does not grow with the findings.
import pLimit from "p-limit";
import { csvHeadings, summaryCsvRows } from "../../reports/csv.js";
import { type Digest, digestOf, foldWorklists } from "../../reports/digest.js";
import { createDestinations } from "../../shared/company/destinations.js";
import { translated } from "../../shared/formats/language.js";
import { reportSchema } from "../../shared/formats/report.js";
import type { AccountResult, Door, SharedItem, Summary } from "../../shared/formats/summary.js";
import { messageOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import { RUN_FILES, readStored } from "../store/run-folder.js";
import type { Spool } from "../store/spool.js";
import type { LocalFile } from "../store/store.js";

const REPORTS_AT_ONCE = 4;

const WORDS = translated({
  leftOut: {
    en: (accountId: string, why: string) => `The worklist and findings.csv leave out ${accountId}: ${why}`,
    zh: (accountId, why) => `待办清单和 findings.csv 未包含账号 ${accountId}：${why}`,
  },
});

export interface Digests {
  /** Takes in the stored report of an account, if it has one. */
  add(result: AccountResult): Promise<void>;
  /** The accounts whose reports are not among them. One that the store `withheld` is a failure of this run. */
  leftOut: { message: string; withheld: boolean }[];
  /** An item about a step into another account says which of the `doors` that is. */
  worklist(doors: Door[]): SharedItem[];
  /** The summary's own findings, and then each account's. */
  csv(summary: Summary): Promise<LocalFile>;
}

export function startDigests({ store, run, config: { language } }: Job, spool: Spool): Digests {
  const slots = pLimit(REPORTS_AT_ONCE);
  const digests: Digest[] = [];
  const rows = new Map<string, string>();
  const leftOut: Digests["leftOut"] = [];

  async function digest(accountId: string): Promise<void> {
    const stored = await readStored({ store, name: accountId }, [run.id, RUN_FILES.report], reportSchema);
    const leaveOut = (why: string, withheld: boolean): void => {
      leftOut.push({ message: WORDS[language].leftOut(accountId, why), withheld });
    };
    if (stored.state !== "found") return leaveOut(stored.problem, stored.state === "unreadable");

    const { items, csvRows } = digestOf(stored.value);
    try {
      rows.set(accountId, await spool.add(csvRows));
      digests.push({ items, csvRows: "" });
    } catch (error) {
      // A full disk must not cost the summary.
      leaveOut(messageOf(error), true);
    }
  }

  return {
    add: async ({ accountId, report }) => (report ? slots(digest, accountId) : undefined),
    leftOut,
    worklist: (doors) => foldWorklists(digests, createDestinations(doors, language)),
    async csv(summary) {
      const start = await spool.add([csvHeadings(language), ...summaryCsvRows(summary)].join(""));
      return spool.join([start, ...summary.accounts.flatMap(({ accountId }) => rows.get(accountId) ?? [])]);
    },
  };
}

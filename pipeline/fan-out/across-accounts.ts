// The ways between a scan's accounts, judged from the snapshots that their workers stored, one at a time.
import { Company, type CompanyVerdict } from "../../shared/company/company.js";
import type { PreviousSummary } from "../../shared/company/nights.js";
import { translated } from "../../shared/formats/language.js";
import { type Snapshot, snapshotSchema } from "../../shared/formats/snapshot.js";
import type { AccountResult } from "../../shared/formats/summary.js";
import type { Job } from "../job/job.js";
import { RUN_FILES, readStored } from "../store/run-folder.js";

const WORDS = translated({
  leftOut: {
    en: (why: string) => `The ways between this account and the others were not judged: ${why}`,
    zh: (why) => `未能判定该账号与其他账号之间的访问路径：${why}`,
  },
});

export async function judgeAcrossAccounts(
  { store, run, config }: Job,
  results: AccountResult[],
  previous: PreviousSummary | undefined,
): Promise<CompanyVerdict> {
  const company = new Company({ time: run.time, settings: config, previous });
  const accountIds = new Set(results.filter(({ report }) => report).map(({ accountId }) => accountId));
  const gaps: CompanyVerdict["gaps"] = [];

  async function withEachSnapshot(take: (snapshot: Snapshot) => void): Promise<void> {
    for (const accountId of accountIds) {
      const stored = await readStored({ store, name: accountId }, [run.id, RUN_FILES.snapshot], snapshotSchema);
      if (stored.state === "found") {
        take(stored.value);
      } else {
        accountIds.delete(accountId);
        gaps.push({ accountId, message: WORDS[config.language].leftOut(stored.problem) });
      }
    }
  }

  await withEachSnapshot((snapshot) => company.addDoors(snapshot));
  await withEachSnapshot((snapshot) => company.addBorder(snapshot));
  const verdict = company.judge();
  return { ...verdict, gaps: [...gaps, ...verdict.gaps] };
}

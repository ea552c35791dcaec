// The ways between a scan's accounts, judged from the snapshots that their workers stored, one at a time.
import { Company, type CompanyVerdict } from "../../shared/company/company.js";
import type { PreviousSummary } from "../../shared/company/nights.js";
import { translated } from "../../shared/formats/language.js";
import { type Snapshot, snapshotSchema } from "../../shared/formats/snapshot.js";
import type { AccountResult } from "../../shared/formats/summary.js";
import { messageOf } from "../cloud/failure.js";
import type { Job } from "../job/job.js";
import { RUN_FILES, readStored } from "../store/run-folder.js";

/** Workers may use all the time up to the deadline. This much of what is kept back after it is for this step. */
const GRACE = 20_000;

const WORDS = translated({
  noTime: { en: "the run had no time left", zh: "本次运行已没有剩余时间" },
  leftOut: {
    en: (why: string) => `The ways between this account and the others were not judged: ${why}`,
    zh: (why) => `未能判定该账号与其他账号之间的访问路径：${why}`,
  },
});

export async function judgeAcrossAccounts(
  { store, run, config, deadline }: Job,
  results: AccountResult[],
  previous: PreviousSummary | undefined,
): Promise<CompanyVerdict> {
  const words = WORDS[config.language];
  const company = new Company({ time: run.time, settings: config, previous });
  const accountIds = new Set(results.filter(({ report }) => report).map(({ accountId }) => accountId));
  const gaps: CompanyVerdict["gaps"] = [];

  /** Gives why the account's snapshot was not taken in, if it was not. */
  async function problemWith(accountId: string, take: (snapshot: Snapshot) => void): Promise<string | undefined> {
    if (deadline !== undefined && Date.now() > deadline + GRACE) return words.noTime;
    const stored = await readStored({ store, name: accountId }, [run.id, RUN_FILES.snapshot], snapshotSchema);
    if (stored.state !== "found") return stored.problem;
    take(stored.value);
    return undefined;
  }

  /** One account must not cost the summary. */
  async function withEachSnapshot(take: (snapshot: Snapshot) => void): Promise<void> {
    for (const accountId of accountIds) {
      const problem = await problemWith(accountId, take).catch(messageOf);
      if (problem === undefined) continue;
      accountIds.delete(accountId);
      gaps.push({ accountId, message: words.leftOut(problem) });
    }
  }

  await withEachSnapshot((snapshot) => company.addDoors(snapshot));
  await withEachSnapshot((snapshot) => company.addBorder(snapshot));
  const verdict = company.judge();
  return { ...verdict, gaps: [...gaps, ...verdict.gaps] };
}

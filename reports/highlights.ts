import * as z from "zod";
import { countFindings } from "../shared/analyzer/make-report.js";
import { count, type Finding, names } from "../shared/formats/finding.js";
import { peopleFirst } from "../shared/formats/names.js";
import { countsSchema, type NewsItem, news, type Report } from "../shared/formats/report.js";
import { type AccountResult, accountResultSchema, type Summary } from "../shared/formats/summary.js";
import { NAMED_IN_BRIEF, stopsOf } from "./account-names.js";

const MOST_FINDINGS = 5;
const MOST_NEWS = 5;
const MOST_ITEMS = 3;

type Highlights = Pick<AccountResult, "top" | "news" | "newsCount" | "worklist" | "upgraded">;

/** What a chat message tells of the summary's own findings and news. A `path` is the names along it. */
export const crossAccountSchema = z.object({
  counts: countsSchema,
  top: z.array(accountResultSchema.shape.top.element.extend({ path: names, holders: names, holderCount: count })),
  news: z.array(news.extend({ path: names })),
  newsCount: count,
});

export type CrossAccount = z.infer<typeof crossAccountSchema>;

export function isNewOrWorse({ status, waiver, reassessed }: Finding): boolean {
  return !waiver && !reassessed && (status === "new" || status === "worse");
}

/** What a chat message and a summary tell of one account, besides its counts. */
export function highlightsOf({ run, findings, news = [], worklist = [] }: Report): Highlights {
  return {
    top: findings
      .filter(isNewOrWorse)
      .slice(0, MOST_FINDINGS)
      .map(({ rule, severity, status, subject }) => ({ rule, severity, status, subject })),
    news: news.slice(0, MOST_NEWS),
    newsCount: news.length,
    worklist: worklist.slice(0, MOST_ITEMS).map((item) => ({ ...item, findings: item.findings.length })),
    ...(run.previous.upgraded && { upgraded: true }),
  };
}

export function crossAccountHighlights({ findings = [], fixed = [], news = [] }: Summary): CrossAccount {
  const top = findings.filter(isNewOrWorse).slice(0, MOST_FINDINGS);
  // A finding's path is the easiest one, which may be somebody else's than the one whom the news names.
  function pathOf({ finding: id, summary }: NewsItem): string[] {
    const finding = findings.find((each) => each.id === id && !top.includes(each));
    const stops = stopsOf(finding?.path ?? []);
    return summary.split(/[\s,、，。]|\.(?:\s|$)/).includes(stops[0] as string) ? stops : [];
  }
  return {
    counts: countFindings(findings, fixed),
    top: top.map(({ rule, severity, status, subject, path, holders }) => ({
      rule,
      severity,
      status,
      subject,
      path: stopsOf(path),
      holders: peopleFirst(holders).slice(0, NAMED_IN_BRIEF),
      holderCount: holders.length,
    })),
    news: news.slice(0, MOST_NEWS).map((item) => ({ ...item, path: pathOf(item) })),
    newsCount: news.length,
  };
}

/** Whether the night of an account, or of the paths between accounts, is worth a message even though it was complete. */
export function hasNews({
  counts,
  newsCount,
  upgraded,
}: Pick<AccountResult, "counts" | "newsCount" | "upgraded">): boolean {
  return Boolean(counts?.new || counts?.worse || newsCount || upgraded);
}

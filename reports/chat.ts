import { LANGUAGES, type Language, translated } from "../shared/formats/language.js";
import type { Counts } from "../shared/formats/report.js";
import type { AccountResult, SharedItem } from "../shared/formats/summary.js";
import { compareSeverity, SEVERITIES } from "../shared/formats/vocabulary.js";
import { ruleGuide } from "../shared/rules/rules.js";
import { accountLabels, splitName, whoGetsIn } from "./account-names.js";
import type { CrossAccount } from "./highlights.js";
import { TEXT, type Text } from "./text/text.js";

export const NEWS_KINDS = ["failure", "heartbeat", "test"] as const;

export interface News {
  runId: string;
  /** Absent for the message of a run that stored its report. */
  kind?: (typeof NEWS_KINDS)[number];
  /** The account that ran the scan, if that is known. */
  auditor?: string;
  /** Absent when the settings could not be read. The message is then in every language. */
  language?: Language;
  complete: boolean;
  accounts: AccountResult[];
  /** For several accounts, their worklists as one. */
  worklist?: SharedItem[];
  /** For several accounts, what only their summary judges. */
  crossAccount?: CrossAccount;
  /** Where the report is: a path or a URL. Empty when there is none. */
  location: string;
  /** Why the run failed. */
  error?: string;
  /** No robot took it when its run ended. */
  late?: boolean;
}

type WordedNews = News & { language: Language };

export interface ChatMessage {
  title: string;
  /** Starts with the title. */
  body: string;
}

export interface ChatFormat {
  markdown: boolean;
  /** The most UTF-8 bytes that the body may take. */
  bytes: number;
}

const WORDS = translated({
  title: {
    en: (scope: string, news: string): string => `RAM audit${scope && `, ${scope}`}: ${news}`,
    zh: (scope, news) => `RAM 审计${scope && `（${scope}）`}：${news}`,
  },
  account: { en: (name: string): string => `account ${name}`, zh: (name) => `账号 ${name}` },
  incomplete: { en: "incomplete", zh: "审计不完整" },
  kind: {
    en: { failure: "the run failed", heartbeat: "nothing new", test: "test message" },
    zh: { failure: "运行失败", heartbeat: "没有新情况", test: "测试消息" },
  },
  cause: { en: "Cause", zh: "原因" },
  failure: {
    en: "No report was stored. To see all that is missing, run ram-audit doctor.",
    zh: "未能保存报告。可运行 ram-audit doctor 查看缺少的全部条件。",
  },
  test: { en: "This robot will get the audit's messages.", zh: "审计消息将发送到此机器人。" },
  late: {
    en: (runId: string): string => `This message is late: it could not be delivered when the run ${runId} ended.`,
    zh: (runId) => `这是补发的消息：运行 ${runId} 结束时未能送达。`,
  },
  upgraded: { en: "first run since an upgrade", zh: "升级后首次审计" },
  notRead: { en: "Not fully audited", zh: "未完整审计的账号" },
  top: { en: "New or worse", zh: "新增或加重的风险" },
  topAcross: { en: "New or worse across accounts", zh: "新增或加重的跨账号风险" },
});

const MOST_ITEMS = 10;
const MOST_TASKS = 3;
const MOST_STOPS = 7;
const SENTENCE_LENGTH = 200;
const NAME_LENGTH = 100;
const ERROR_LENGTH = 160;
const CAUSE_LENGTH = 500;
const LOCATION_LENGTH = 700;
const FULL_WIDTH_OFFSET = 0xfee0;
/** An underscore inside a word, as in many names, makes no emphasis. */
const MARKUP = /[<>[\]*`~@#&|\\]|(?<![a-z\d])_|_(?![a-z\d])/gi;

/** The robots share no escape syntax, so signs that make markup or a mention become their full-width twins. */
function inert(text: string, length: number): string {
  const characters = [...text.replace(/[\s\p{C}]+/gu, " ")];
  return (characters.length > length ? `${characters.slice(0, length).join("")}…` : characters.join("")).replace(
    MARKUP,
    (sign) => String.fromCharCode(sign.charCodeAt(0) + FULL_WIDTH_OFFSET),
  );
}

/** Text from an audited account must not become a link either. */
function foreign(text: string, length = NAME_LENGTH): string {
  return inert(text, length).replaceAll("://", "：//");
}

/** All that has findings and news of its own. */
export function partsOf({ accounts, crossAccount }: News): (AccountResult | CrossAccount)[] {
  return crossAccount ? [crossAccount, ...accounts] : accounts;
}

export function total(parts: { counts?: Counts }[], key: keyof Counts): number {
  return parts.reduce((sum, { counts }) => sum + (counts?.[key] ?? 0), 0);
}

function accountName({ accountId, name }: Pick<AccountResult, "accountId" | "name">): string {
  return foreign(name ? `${accountId} ${name}` : accountId);
}

function counted<Key extends keyof Counts>(
  news: WordedNews,
  keys: readonly Key[],
  labels: Record<Key, string>,
): string[] {
  return keys.flatMap((key) => {
    const count = total(partsOf(news), key);
    return count > 0 ? TEXT[news.language].counted(labels[key], count) : [];
  });
}

function isUpgrade({ accounts }: News): boolean {
  return accounts.some(({ upgraded }) => upgraded);
}

function title(news: WordedNews, text: Text): string {
  const words = WORDS[news.language];
  const [only = { accountId: news.auditor ?? "" }, ...others] = news.accounts;
  const scope =
    others.length > 0 ? text.accounts(news.accounts.length) : only.accountId && words.account(accountName(only));
  const kinds = new Set(partsOf(news).flatMap((part) => (part.news ?? []).map(({ kind }) => text.news[kind])));
  const headline = [
    ...(news.kind ? [words.kind[news.kind]] : news.complete ? [] : [words.incomplete]),
    ...kinds,
    ...counted(news, ["new", "worse"], text.status),
    ...(isUpgrade(news) ? [words.upgraded] : []),
  ];
  return words.title(scope, text.list(headline));
}

function findingLines({ accounts, language }: WordedNews, text: Text): string[] {
  return accounts
    .flatMap((account) => account.top.map((finding) => ({ ...finding, account })))
    .sort((a, b) => compareSeverity(a.severity, b.severity))
    .slice(0, MOST_ITEMS)
    .map(({ severity, status, rule, subject, account }) =>
      [
        text.severity[severity],
        text.status[status],
        text.labelled(inert(ruleGuide(rule, language).title, NAME_LENGTH), foreign(subject)),
        ...(accounts.length > 1 ? [accountName(account)] : []),
      ].join(" · "),
    );
}

/** Such as `sso-user/amy → role/dev (dev) → role/deploy (prod)`. A long path loses its middle. */
function pathInBrief(stops: string[], { accounts }: News, text: Text): string[] {
  const labelOf = accountLabels(accounts);
  const names = stops.map((stop) => {
    const { accountId, local } = splitName(stop);
    if (accountId) return text.inAccount(foreign(local), foreign(labelOf(accountId)));
    return stop === "administrator" || stop === "unseen" ? text.pathEnd[stop] : foreign(stop);
  });
  if (names.length > MOST_STOPS) names.splice(2, names.length - MOST_STOPS + 1, "…");
  return names.length > 0 ? [names.join(" → ")] : [];
}

function crossAccountLines(news: News, text: Text): string[] {
  return (news.crossAccount?.top ?? []).map(({ severity, status, subject, path, holders, holderCount }) =>
    [
      text.severity[severity],
      text.status[status],
      foreign(subject),
      ...pathInBrief(path, news, text),
      whoGetsIn(
        holders.map((name) => foreign(name)),
        text,
        holderCount,
      ),
    ].join(" · "),
  );
}

function newsLines(news: News, text: Text): string[] {
  const { accounts, crossAccount } = news;
  const across = (crossAccount?.news ?? []).map(({ summary, path }) =>
    [foreign(summary, CAUSE_LENGTH), ...pathInBrief(path, news, text)].join(" · "),
  );
  const within = accounts.flatMap((account) =>
    (account.news ?? []).map(({ summary }) =>
      [foreign(summary, SENTENCE_LENGTH), ...(accounts.length > 1 ? [accountName(account)] : [])].join(" · "),
    ),
  );
  return [...across, ...within];
}

function taskLines({ accounts, worklist }: News, text: Text): string[] {
  const own = accounts.length === 1 ? accounts[0]?.worklist : undefined;
  const items: (Omit<SharedItem, "accounts"> & Partial<SharedItem>)[] = own ?? worklist ?? [];
  const where = (sharers: SharedItem["accounts"]): string =>
    sharers.length > 1 ? text.accounts(sharers.length) : foreign(sharers[0]?.accountId ?? "");
  return items
    .slice(0, MOST_TASKS)
    .map(({ severity, subject, summary, findings, accounts: sharers }) =>
      [
        text.severity[severity],
        text.labelled(foreign(subject), foreign(summary, SENTENCE_LENGTH)),
        text.clears(findings),
        ...(sharers ? [where(sharers)] : []),
      ].join(" · "),
    );
}

function gapLine(account: AccountResult, text: Text): string {
  const cause = account.error === undefined ? [] : [foreign(account.error, ERROR_LENGTH)];
  const extent = account.counts ? [text.gapCount(account.gaps)] : [];
  return [accountName(account), ...extent, ...cause].join(" · ");
}

export function renderChat(news: News, format: ChatFormat): ChatMessage {
  const languages = news.language ? [news.language] : LANGUAGES;
  const share = { ...format, bytes: format.bytes / languages.length };
  const parts = languages.map((language) => renderIn({ ...news, language }, share));
  return { title: parts.map((part) => part.title).join(" / "), body: parts.map((part) => part.body).join("\n\n") };
}

/** What stands between the title and the lists. */
function prefaceLines(news: WordedNews, text: Text): string[] {
  const words = WORDS[news.language];
  const { kind, error, late, runId } = news;
  return [
    ...(late ? [words.late(foreign(runId))] : []),
    ...(error === undefined ? [] : [text.labelled(words.cause, foreign(error, CAUSE_LENGTH))]),
    ...(kind === "failure" || kind === "test" ? [words[kind]] : []),
    ...(isUpgrade(news) ? [text.upgraded] : []),
  ];
}

/** Lists get shorter until the message fits; the counts and the report's place always stay. */
function renderIn(news: WordedNews, { markdown, bytes }: ChatFormat): ChatMessage {
  const text = TEXT[news.language];
  const words = WORDS[news.language];
  const heading = title(news, text);
  const strong = (line: string): string => (markdown ? `**${line}**` : line);
  const open = counted(news, SEVERITIES, text.severity);
  const rest = counted(news, ["fixed", "unread", "waived"], text.status);
  const findings = findingLines(news, text);
  const alarms = newsLines(news, text);
  const alarmCount = partsOf(news).reduce((sum, { newsCount = 0 }) => sum + newsCount, 0);
  const tasks = news.kind === "heartbeat" ? [] : taskLines(news, text);
  const changed = (parts: { counts?: Counts }[]): number => total(parts, "new") + total(parts, "worse");
  const paths = crossAccountLines(news, text);
  const incomplete = news.accounts.filter(({ complete }) => !complete);
  const gaps = incomplete.slice(0, MOST_ITEMS).map((account) => gapLine(account, text));

  const section = (label: string, lines: string[], all: number): string[] => {
    if (all === 0) return [];
    const items = all > lines.length ? [...lines, text.andMore(all - lines.length)] : lines;
    return [strong(label), items.map((item) => `- ${item}`).join("\n")];
  };
  const body = (items: number): string =>
    [
      markdown ? `### ${heading}` : heading,
      ...prefaceLines(news, text),
      ...section(text.needsAttention, alarms.slice(0, items), alarmCount),
      ...section(words.topAcross, paths.slice(0, items), changed([news.crossAccount ?? {}])),
      ...section(text.doFirst, tasks.slice(0, items), Math.min(tasks.length, items)),
      // "None" would pass an account that was not read for a clean one.
      ...(open.length > 0 ? [text.labelled(text.openFindings, text.list(open))] : []),
      ...(rest.length > 0 ? [text.list(rest)] : []),
      ...section(words.notRead, gaps.slice(0, items), incomplete.length),
      ...section(words.top, findings.slice(0, items), changed(news.accounts)),
      ...(news.location ? [text.labelled(text.report, inert(news.location, LOCATION_LENGTH))] : []),
    ].join("\n\n");

  let items = MOST_ITEMS;
  while (items > 0 && Buffer.byteLength(body(items)) > bytes) items -= 1;
  return { title: heading, body: body(items) };
}

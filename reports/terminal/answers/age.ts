import { type Language, translated } from "../../../shared/formats/language.js";
import { some } from "../../text/numbers.js";
import type { AnswerStyle } from "../paint.js";

/** For an answer that comes from snapshots. `now` is in milliseconds. */
export interface DatedStyle extends AnswerStyle {
  now: number;
}

const HOUR = 3_600_000;
const HOURS_BEFORE_DAYS = 48;

const WORDS = translated({
  hours: {
    en: (count: number): string => (count < 1 ? "less than an hour" : some(count, "hour")),
    zh: (count) => (count < 1 ? "不到 1 小时" : `${count} 小时`),
  },
  days: { en: (count: number): string => some(count, "day"), zh: (count) => `${count} 天` },
  one: {
    en: (age: string, time: string): string => `The snapshot is ${age} old (${time}).`,
    zh: (age, time) => `快照采集于 ${time}（${age}前）。`,
  },
  alike: {
    en: (count: number, age: string, time: string): string =>
      `The snapshots of ${some(count, "account")} are ${age} old (${time}).`,
    zh: (count, age, time) => `${count} 个账号的快照采集于 ${time}（${age}前）。`,
  },
  oldest: {
    en: (count: number, accountId: string, age: string, time: string): string =>
      `Of the snapshots of ${some(count, "account")}, the oldest is that of ${accountId}, which is ${age} old (${time}).`,
    zh: (count, accountId, age, time) => `${count} 个账号的快照中，${accountId} 的最旧，采集于 ${time}（${age}前）。`,
  },
});

/** How old the snapshots of an answer are. An answer from policy files has none. */
export function ageLines(
  snapshots: { accountId: string; collectedAt: string }[] | undefined,
  { language, now }: DatedStyle,
): string[] {
  const dated = (snapshots ?? []).map(({ accountId, collectedAt }) => ({ accountId, at: Date.parse(collectedAt) }));
  const [oldest] = dated.sort((a, b) => a.at - b.at);
  if (!oldest) return [];
  const words = WORDS[language];
  const age = ageText(now - oldest.at, language);
  const time = `${new Date(oldest.at).toISOString().slice(0, 16).replace("T", " ")} UTC`;
  if (dated.length === 1) return [words.one(age, time)];
  const areAlike = dated.every(({ at }) => ageText(now - at, language) === age);
  return [areAlike ? words.alike(dated.length, age, time) : words.oldest(dated.length, oldest.accountId, age, time)];
}

function ageText(milliseconds: number, language: Language): string {
  const hours = Math.floor(milliseconds / HOUR);
  return hours < HOURS_BEFORE_DAYS ? WORDS[language].hours(hours) : WORDS[language].days(Math.floor(hours / 24));
}

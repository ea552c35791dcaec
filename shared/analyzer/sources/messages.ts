import { type Language, translated } from "../../formats/language.js";
import type { ReadGap, Snapshot } from "../../formats/snapshot.js";
import type { Source, SourceState } from "../../formats/vocabulary.js";
import { en, zh } from "../../formats/words/phrases.js";

const NAMES = translated<Record<Source, string>>({
  buckets: { en: "Bucket policies and ACLs", zh: "Bucket 授权策略和 ACL" },
  controlPolicies: { en: "Control policies", zh: "管控策略" },
  credentials: { en: "Credentials", zh: "凭证信息" },
  usage: { en: "Usage records", zh: "权限使用记录" },
  cloudSso: { en: "CloudSSO's users, groups and assignments", zh: "云 SSO 的用户、用户组和授权" },
});

const WITHOUT = translated<Record<Source, string>>({
  buckets: {
    en: "Open buckets are not found, and a bucket's Deny does not count as a guard.",
    zh: "因此无法发现对外开放的 Bucket，Bucket 上的 Deny 也不计为防护。",
  },
  controlPolicies: { en: "Their Denies do not count as guards.", zh: "因此其中的 Deny 不计为防护。" },
  credentials: {
    en: "Logons without MFA and old AccessKeys are not found.",
    zh: "因此无法发现未启用 MFA 的登录和陈旧的 AccessKey。",
  },
  usage: {
    en: "Unused rights are not found, and no smaller policy is drafted.",
    zh: "因此无法发现未使用的权限，也不会起草更小的策略。",
  },
  cloudSso: {
    en: "The people behind the AliyunReservedSSO-* roles are unknown.",
    zh: "因此无法得知哪些人在使用 AliyunReservedSSO-* 角色。",
  },
});

const MESSAGES = translated({
  read: { en: (name: string): string => `${name} were read.`, zh: (name) => `${name}：已读取。` },
  partial: {
    en: (name: string, missing: string[], why: string): string =>
      `${name} were read ${missing.length > 0 ? `except for ${en.list(missing, 5)}` : "in part"}${why && ` (${why})`}.`,
    zh: (name, missing, why) =>
      `${name}：已读取一部分${missing.length > 0 ? `，缺少 ${zh.list(missing, 5)}` : ""}${why && `（${why}）`}。`,
  },
  unavailable: {
    en: (name: string, why: string): string =>
      `${name} ${why ? `could not be read (${why})` : "are not in the snapshot"}.`,
    zh: (name, why) => `${name}：${why ? `未能读取（${why}）` : "快照中没有这部分数据"}。`,
  },
  off: {
    en: (name: string, source: Source, why: string): string =>
      `${name} are not read (${why || `read.${source} is off`}).`,
    zh: (name, source, why) => `${name}：未启用（${why || `read.${source} 已关闭`}）。`,
  },
  carried: {
    en: (day: string): string => `What rests on them stands as it was on ${day}.`,
    zh: (day) => `依赖这部分数据的结论沿用 ${day} 的结果。`,
  },
  grant: {
    en: (actions: string[]): string => `Grant ${en.list(actions, actions.length)} to the auditor.`,
    zh: (actions) => `请为审计身份授予 ${zh.list(actions, actions.length)}。`,
  },
  between: { en: " ", zh: "" },
});

interface Outcome {
  source: Source;
  state: SourceState;
  missing?: string[];
  lastReadAt?: string;
  /** The collector's gaps in this source. */
  gaps?: ReadGap[];
}

export function sourceInWords(outcome: Outcome, language: Language, snapshot: Snapshot): string {
  const { source, state, missing = [], lastReadAt, gaps = [] } = outcome;
  const words = MESSAGES[language];
  const name = NAMES[language][source];
  const status = snapshot.sources?.[source];
  const why = status?.detail ?? gaps[0]?.detail ?? "";
  const actions = [...(status?.actions ?? []), ...gaps.flatMap(({ action }) => action ?? [])];
  const without = WITHOUT[language][source];

  // A report does not hold CloudSSO's people, so no earlier night can stand in for them.
  const carried = lastReadAt && source !== "cloudSso" ? words.carried(lastReadAt.slice(0, 10)) : undefined;

  const sentences = {
    read: [words.read(name)],
    partial: [words.partial(name, missing, why)],
    unavailable: [words.unavailable(name, why), carried ?? without],
    off: [words.off(name, source, why), without],
  }[state];
  return [...sentences, ...(actions.length > 0 ? [words.grant(actions)] : [])].join(words.between);
}

import { translated } from "../../shared/formats/language.js";
import type { Counts } from "../../shared/formats/report.js";
import type { Severity } from "../../shared/formats/vocabulary.js";
import type { Request } from "../../shared/policy/request.js";
import { TEXT } from "../text/text.js";

export const plural = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

export const TERMINAL_WORDS = translated({
  request: {
    en: (action: string, resource: string, context: string): string =>
      `${action} on ${resource}${context && ` with ${context}`}`,
    zh: (action, resource, context) => `对 ${resource} 执行 ${action}${context && `（${context}）`}`,
  },
  allowed: { en: "allowed", zh: "允许的请求" },
  fix: { en: "fix", zh: "修复" },
  path: { en: "path", zh: "路径" },
  conditions: { en: "conditions", zh: "条件" },
  breaks: { en: "would break", zh: "可能影响" },
  subject: { en: "subject", zh: "对象" },
  holders: { en: "holders", zh: "持有者" },
  supplied: { en: "supplied by the caller, not checked", zh: "由调用方提供，未检查" },
  attachedUnread: { en: "attached but not read", zh: "已授权但未读取" },
  drafted: {
    en: "A smaller policy is drafted for these; the report shows it, and `ram-audit tighten` prints it",
    zh: "以下策略已生成精简草稿，可在报告中查看，或用 `ram-audit tighten` 输出",
  },
  alsoAt: { en: "also at", zh: "另见" },
  gap: { en: "gap", zh: "缺口" },
  noFindings: { en: "no findings", zh: "未发现问题" },
  noneInWhatWasRead: { en: "nothing found in what could be read", zh: "已读取的部分中未发现问题" },
  askDoctor: {
    en: "`ram-audit doctor` tries every call, and prints a policy with all the actions that are missing.",
    zh: "`ram-audit doctor` 会尝试每个调用，并输出包含全部缺少操作的策略。",
  },
  ofSeverity: {
    en: (severity: Severity, count: number): string => `${count} ${severity}`,
    zh: (severity, count) => `${TEXT.zh.severity[severity]} ${count} 项`,
  },
  checked: {
    en: (files: number, findings: string): string => `${plural(files, "policy", "policies")} checked: ${findings}`,
    zh: (files, findings) => `已检查 ${files} 条策略：${findings}`,
  },
  waived: { en: (count: number): string => `${count} waived`, zh: (count) => `${count} 项已豁免` },
  skipped: {
    en: (count: number): string => `${plural(count, "file")} skipped as no policy`,
    zh: (count) => `跳过 ${count} 个非策略文件`,
  },
  expiredWaiver: {
    en: (rule: string, subject: string, date: string): string =>
      `the waiver of ${rule} for ${subject} expired on ${date}`,
    zh: (rule, subject, date) => `${subject} 的 ${rule} 豁免已于 ${date} 到期`,
  },
  incomplete: {
    en: (gaps: number): string => `INCOMPLETE: ${plural(gaps, "gap")}. What was not read or decided may hide findings.`,
    zh: (gaps) => `审计不完整：有 ${gaps} 处缺口，未读取或未判定的部分可能存在问题。`,
  },
  account: {
    en: (id: string, policies: number, identities: number): string =>
      `Account ${id}: ${plural(policies, "policy", "policies")}, ${plural(identities, "identity", "identities")}`,
    zh: (id, policies, identities) => `账号 ${id}：${policies} 条策略，${identities} 个身份`,
  },
  accounts: { en: (count: number): string => plural(count, "account"), zh: (count) => `${count} 个账号` },
  since: {
    en: (counts: Counts): string =>
      `Since the previous run: ${counts.new} new, ${counts.worse} worse, ${counts.fixed} fixed, ${counts.unread} unread`,
    zh: (counts) =>
      `与上次相比：新增 ${counts.new}，加重 ${counts.worse}，已修复 ${counts.fixed}，未读取 ${counts.unread}`,
  },
  noPrevious: { en: "No previous run to compare with.", zh: "没有可供比较的历史记录。" },
  damagedPrevious: {
    en: (detail: string): string => `The previous run could not be used: ${detail}`,
    zh: (detail) => `上次的结果无法使用：${detail}`,
  },
  more: { en: (count: number): string => `and ${count} more`, zh: (count) => `另有 ${count} 项` },
  across: { en: "across accounts", zh: "跨账号" },
  firstAcross: { en: "The gravest path across accounts", zh: "最严重的跨账号路径" },
  signIn: { en: "signs in through CloudSSO", zh: "通过云 SSO 登录" },
  summary: { en: "Summary", zh: "汇总" },
  failed: { en: "failed", zh: "失败" },
  report: { en: "Report", zh: "报告" },
});

export type TerminalWords = (typeof TERMINAL_WORDS)["en"];

export function requestText({ action, resource, context }: Request, words: TerminalWords): string {
  const pairs = Object.entries(context).flatMap(([key, value]) => [value].flat().map((each) => `${key}=${each}`));
  return words.request(action, resource, pairs.join(" "));
}

import { translated } from "../../shared/formats/language.js";
import { number, some } from "./numbers.js";

const FIELD = translated({
  severity: { en: "Severity", zh: "风险等级" },
  status: { en: "Status", zh: "状态" },
  rule: { en: "Rule", zh: "规则" },
  title: { en: "Title", zh: "规则名称" },
  subject: { en: "Subject", zh: "对象" },
  message: { en: "Finding", zh: "风险描述" },
  holderCount: { en: "Holder count", zh: "持有者数量" },
  holders: { en: "Holders", zh: "持有者" },
  holder: { en: "Holder", zh: "持有者" },
  location: { en: "Location", zh: "位置" },
  action: { en: "Action", zh: "操作" },
  resource: { en: "Resource", zh: "资源" },
  context: { en: "Context", zh: "请求上下文" },
  resourceGroup: { en: "Resource group", zh: "资源组" },
  actions: { en: "Actions", zh: "涉及的操作" },
  path: { en: "Escalation path", zh: "提权路径" },
  way: { en: "Path", zh: "访问路径" },
  fix: { en: "How to fix", zh: "修复建议" },
  statements: { en: "Statements to append", zh: "需追加的语句" },
  where: { en: "Where to fix", zh: "修复位置" },
  breaks: { en: "What would stop working", zh: "可能受影响的访问" },
  replacement: { en: "Replacement policy (draft)", zh: "替换策略（草稿）" },
  conditions: { en: "Condition", zh: "条件" },
  item: { en: "Worklist item", zh: "整改项" },
  firstSeen: { en: "First seen", zh: "首次发现" },
  waiver: { en: "Waiver", zh: "豁免理由" },
  expires: { en: "Waiver expires", zh: "豁免到期日" },
  account: { en: "Account", zh: "账号" },
  run: { en: "Run", zh: "审计编号" },
  id: { en: "Finding ID", zh: "风险 ID" },
});

/** The words that several formats share. */
export const TEXT = translated({
  tag: { en: "en", zh: "zh-CN" },
  number: { en: number, zh: number },
  list: { en: (items: string[]): string => items.join(", "), zh: (items) => items.join("、") },
  labelled: {
    en: (label: string, value: string): string => `${label}: ${value}`,
    zh: (label, value) => `${label}：${value}`,
  },
  counted: {
    en: (label: string, count: number): string => `${number(count)} ${label}`,
    zh: (label, count) => `${label} ${number(count)} 项`,
  },
  holders: { en: (count: number): string => some(count, "holder"), zh: (count) => `${number(count)} 个持有者` },
  andMore: { en: (count: number): string => `and ${number(count)} more`, zh: (count) => `另有 ${number(count)} 个` },
  none: { en: "None", zh: "无" },
  severity: {
    en: { critical: "critical", high: "high", medium: "medium", low: "low", info: "info" },
    zh: { critical: "严重", high: "高危", medium: "中危", low: "低危", info: "提示" },
  },
  status: {
    en: { new: "new", worse: "worse", unchanged: "unchanged", unread: "unread", fixed: "fixed", waived: "waived" },
    zh: { new: "新增", worse: "加重", unchanged: "未变", unread: "未能读取", fixed: "已修复", waived: "已豁免" },
  },
  openFindings: { en: "Open findings", zh: "待处理风险" },
  accounts: { en: (count: number): string => some(count, "account"), zh: (count) => `${number(count)} 个账号` },
  inAccount: {
    en: (name: string, account: string): string => `${name} (${account})`,
    zh: (name, account) => `${name}（${account}）`,
  },
  whoGetsIn: { en: "Who gets in", zh: "可进入者" },
  leadsTo: {
    en: { administrator: "leads to an administrator", data: "leads to data or sensitive actions" },
    zh: { administrator: "可成为管理员", data: "可触及数据或敏感操作" },
  },
  pathEnd: {
    en: { administrator: "administrator", unseen: "a target that the audit cannot see" },
    zh: { administrator: "管理员", unseen: "审计范围之外的目标" },
  },
  judgedInSummary: {
    en: "Other scanned accounts may enter these, and the summary of all accounts judges who gets in",
    zh: "同次扫描的其他账号可能进入以下对象，具体谁能进入由多账号汇总判定",
  },
  gapCount: { en: (count: number): string => some(count, "gap"), zh: (count) => `${number(count)} 处缺口` },
  report: { en: "Report", zh: "报告" },
  allowedRequest: { en: "A request that is allowed", zh: "会被允许的请求示例" },
  where: {
    en: {
      document: "policy text",
      attachments: "attachments",
      cloudsso: "CloudSSO",
      credentials: "credentials",
      bucket: "bucket",
    },
    zh: { document: "策略内容", attachments: "授权", cloudsso: "云 SSO", credentials: "凭证", bucket: "Bucket" },
  },
  needsAttention: { en: "Needs attention", zh: "需要关注" },
  news: {
    en: {
      administrator: "new administrator",
      trust: "wider trust",
      guard: "weakened Deny",
      reopened: "waiver ended",
      "waived-worse": "waived but worse",
      door: "new access across accounts",
    },
    zh: {
      administrator: "新增管理员",
      trust: "信任扩大",
      guard: "Deny 被削弱",
      reopened: "豁免已结束",
      "waived-worse": "豁免项加重",
      door: "新增跨账号访问",
    },
  },
  reassessed: { en: "reassessed", zh: "重新评估" },
  upgraded: {
    en: "This is the first run since ram-audit was upgraded. What only the new rules find, or rate higher, is marked as reassessed: it is no change in the account.",
    zh: "这是 ram-audit 升级后的首次审计。仅因规则更新而出现或加重的风险标为“重新评估”，并不表示账号发生了变化。",
  },
  doFirst: { en: "Do these first", zh: "优先整改" },
  clears: {
    en: (count: number): string => `clears ${some(count, "finding")}`,
    zh: (count) => `可消除 ${number(count)} 项风险`,
  },
  sources: { en: "Sources", zh: "数据来源" },
  source: {
    en: {
      buckets: "buckets",
      controlPolicies: "control policies",
      credentials: "credentials",
      usage: "usage",
      cloudSso: "CloudSSO",
    },
    zh: { buckets: "Bucket", controlPolicies: "管控策略", credentials: "凭证", usage: "使用记录", cloudSso: "云 SSO" },
  },
  sourceState: {
    en: { read: "read", partial: "partly read", off: "off", unavailable: "unavailable" },
    zh: { read: "已读取", partial: "部分读取", off: "未开启", unavailable: "无法读取" },
  },
  field: FIELD,
});

export type Text = (typeof TEXT)["en"];

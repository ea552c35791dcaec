import { type Language, translated } from "../language.js";
import type { Gap } from "../report.js";

/** A gap before it is put into words. */
export type OpenGap = Omit<Gap, "message"> & { detail: string };

const UNREAD = translated<Record<Exclude<Gap["kind"], "undecided" | "store">, (subject: string) => string>>({
  policies: { en: () => "The list of policies", zh: () => "权限策略列表" },
  attachments: { en: () => "The list of attachments", zh: () => "授权列表" },
  users: { en: () => "The list of users", zh: () => "用户列表" },
  groups: { en: () => "The list of groups", zh: () => "用户组列表" },
  roles: { en: () => "The list of roles", zh: () => "角色列表" },
  policy: { en: (subject) => `The document of ${subject}`, zh: (subject) => ` ${subject} 的策略内容` },
  members: { en: (subject) => `The members of ${subject}`, zh: (subject) => ` ${subject} 的成员` },
  trust: { en: (subject) => `The trust policy of ${subject}`, zh: (subject) => ` ${subject} 的信任策略` },
  file: { en: (subject) => subject, zh: (subject) => ` ${subject}` },
  buckets: { en: () => "The list of buckets", zh: () => " Bucket 列表" },
  bucket: { en: (subject) => `The policy or ACL of ${subject}`, zh: (subject) => ` ${subject} 的授权策略或 ACL` },
  "control-policies": {
    en: (subject) => subject || "The control policies",
    zh: (subject) => (subject ? ` ${subject}` : "管控策略"),
  },
  credentials: {
    en: (subject) => `The credentials${subject && ` of ${subject}`}`,
    zh: (subject) => `${subject && ` ${subject} 的`}凭证信息`,
  },
  usage: {
    en: (subject) => `The usage data${subject && ` of ${subject}`}`,
    zh: (subject) => `${subject && ` ${subject} 的`}权限使用记录`,
  },
  "cloud-sso": {
    en: (subject) => subject || "CloudSSO's people",
    zh: (subject) => (subject ? ` ${subject}` : "云 SSO 的人员信息"),
  },
  previous: { en: () => "The previous run", zh: () => "上一次运行的结果" },
});

const CAUSES = translated<Record<Gap["cause"], string>>({
  denied: { en: "access was refused", zh: "没有权限" },
  throttled: { en: "the service kept throttling", zh: "持续被限流" },
  unavailable: { en: "the service did not answer", zh: "服务无响应" },
  "bad-reply": { en: "the reply made no sense", zh: "响应内容异常" },
  deadline: { en: "time ran out", zh: "运行时间已用完" },
  other: { en: "it failed", zh: "调用失败" },
  unparsable: { en: "it is not a readable policy", zh: "无法解析为权限策略" },
  budget: { en: "the search gave up", zh: "搜索超出上限" },
});

const MESSAGES = translated({
  gap: {
    en: ({ kind, subject = "", cause, detail, action, rule, line, column }: OpenGap): string => {
      if (kind === "undecided")
        return `${rule ?? "The question"} is undecided for ${subject || "a policy"}: ${detail}.`;
      const grant = action ? ` Grant ${action} to the auditor.` : "";
      if (kind === "store")
        return `${subject || "The run"} could not be stored: ${CAUSES.en[cause]} (${detail}).${grant}`;
      const place = line ? `line ${line}, column ${column}: ` : "";
      return `${UNREAD.en[kind](subject)} could not be read: ${CAUSES.en[cause]} (${place}${detail}).${grant}`;
    },
    zh: ({ kind, subject = "", cause, detail, action, rule, line, column }: OpenGap): string => {
      if (kind === "undecided")
        return `${rule ? `规则 ${rule} ` : ""}对 ${subject || "某条策略"} 无法得出结论（${detail}）。`;
      const grant = action ? `请为审计身份授予 ${action}。` : "";
      if (kind === "store")
        return `未能保存${subject ? ` ${subject}` : "本次运行的结果"}：${CAUSES.zh[cause]}（${detail}）。${grant}`;
      const place = line ? `第 ${line} 行第 ${column} 列：` : "";
      return `未能读取${UNREAD.zh[kind](subject)}：${CAUSES.zh[cause]}（${place}${detail}）。${grant}`;
    },
  },
});

export function gapsInWords(gaps: OpenGap[], language: Language): Gap[] {
  return gaps.map((gap) => gapInWords(gap, language));
}

export function gapInWords(gap: OpenGap, language: Language): Gap {
  const { detail: _, ...fields } = gap;
  return { ...fields, message: MESSAGES[language].gap(gap) };
}

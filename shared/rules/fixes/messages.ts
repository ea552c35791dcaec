import { translated } from "../../formats/language.js";
import { en, spaced, zh } from "../../formats/words/phrases.js";

/** Why a Deny goes into a policy of its own. */
export type Apart = "system" | "too-long" | "other-holders" | "resource-group";

const WHY_APART = translated<Record<Apart, string>>({
  system: { en: "a system policy cannot be edited", zh: "系统策略无法修改" },
  "too-long": { en: "this one would pass RAM's limit of 6,144 characters", zh: "追加后将超过 RAM 的 6,144 字符上限" },
  "other-holders": {
    en: "in this one it would also bind holders who have no finding",
    zh: "追加到本策略会影响没有此风险的其他持有者",
  },
  "resource-group": {
    en: "in a resource group it would not stop what they hold at account scope",
    zh: "资源组内的 Deny 无法阻止账号级别的授权",
  },
});

const MAX_HOLDERS_NAMED = 8;

export const FIX_MESSAGES = translated({
  alsoInCloudSso: {
    en: (roles: string[]): string =>
      `For ${en.list(roles)}, add it to the inline policy of the access configuration in CloudSSO.`,
    zh: (roles) => `对于 ${zh.list(roles)}，请将其加入云 SSO 访问配置的内置策略。`,
  },
  append: { en: "Append this Deny.", zh: "追加以下 Deny。" },
  attach: {
    en: (holders: string[], why: Apart): string =>
      `Put this Deny in a new custom policy and attach it to ${holders.length > 0 ? en.list(holders, MAX_HOLDERS_NAMED) : "the same holders"} at account scope: ${WHY_APART.en[why]}.`,
    zh: (holders, why) =>
      `${WHY_APART.zh[why]}：请将以下 Deny 写入新的自定义策略，并在账号级别授予${holders.length > 0 ? ` ${zh.list(holders, MAX_HOLDERS_NAMED)}` : "相同的持有者"}。`,
  },
  onePolicyEach: {
    en: "These statements are too long to share one policy, so give each a policy of its own.",
    zh: "这些语句合在一起超过单条策略的长度上限，请为每条语句各建一条策略。",
  },
  stopsNamed: {
    en: (policy: string, actions: string[]): string =>
      `It also stops ${en.list(actions)} where ${policy} allows that on purpose.`,
    zh: (policy, actions) => `${policy} 有意允许的 ${spaced(zh.list(actions))}也会被拒绝。`,
  },
  stopsOthers: {
    en: (actions: string[]): string => `It also stops ${en.list(actions)} for holders who have no finding.`,
    zh: (actions) => `对于没有此风险的持有者，${spaced(zh.list(actions))}也会被拒绝。`,
  },
});

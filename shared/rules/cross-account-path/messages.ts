import { translated } from "../../formats/language.js";
import { counted, en, zh } from "../../formats/words/phrases.js";

export const MESSAGES = translated({
  byAccident: {
    en: (holders: string[]): string =>
      `${en.list(holders)} can get in from another account through a wildcard or an escalation, without being named.`,
    zh: (holders) => `${zh.list(holders)} 并未被指名授权，却能借助通配符或提权从其他账号进入。`,
  },
  onPurpose: {
    en: (holders: string[]): string =>
      `${en.list(holders)} can get in from another account. This looks intended: a policy names each role on the way, or they are administrators of a trusted account.`,
    zh: (holders) =>
      `${zh.list(holders)} 可以从其他账号进入。这看起来是有意为之：沿途的每个角色都被策略指名，或其本身是受信任账号的管理员。`,
  },
  leadsTo: {
    en: {
      administrator: "It leads to an administrator.",
      data: "It leads to data, protected actions or changes to permissions.",
      other: "It leads to no data and no administrator.",
    },
    zh: {
      administrator: "由此可成为管理员。",
      data: "由此可触及数据、受保护操作或权限变更。",
      other: "由此无法触及数据或成为管理员。",
    },
  },
  easiest: {
    en: (from: string, steps: string[]): string =>
      `The easiest way takes ${from} ${counted(steps.length, "step")}: ${steps.slice(0, 5).join(", then ")}${steps.length > 5 ? ", …" : "."}`,
    zh: (from, steps) =>
      `最容易的路径是 ${from} 经 ${steps.length} 步进入：${steps.slice(0, 5).join("，然后")}${steps.length > 5 ? "……" : "。"}`,
  },
  /** Each takes the thing to change. */
  mend: {
    en: {
      trust: (role: string): string => `Have ${role} trust only the users and roles that need it, each named in full.`,
      bucket: (bucket: string): string =>
        `Have the policy of ${bucket} name only the users and roles that need it, each in full.`,
      wildcard: (policy: string): string =>
        `Allow sts:AssumeRole only on the roles that are needed, each named in full, in place of what ${policy} allows.`,
      escalation: (policy: string): string => `Close the escalation that ${policy} allows.`,
      oidc: (role: string): string =>
        `Have ${role} test oidc:sub for the one repository and branch, or the one service account, that needs it.`,
    },
    zh: {
      trust: (role) => `让 ${role} 只信任确有需要的用户和角色，并逐一写明全名。`,
      bucket: (bucket) => `让 ${bucket} 的授权策略只指名确有需要的用户和角色。`,
      wildcard: (policy) => `将 ${policy} 授予的 sts:AssumeRole 改为只针对确有需要的角色，并逐一写明全名。`,
      escalation: (policy) => `封堵 ${policy} 所允许的提权路径。`,
      oidc: (role) => `让 ${role} 通过 oidc:sub 只接受确有需要的那一个代码仓库和分支，或那一个服务账号。`,
    },
  },
  review: {
    en: "Check that each of them should get in, and then waive this finding for these holders.",
    zh: "请确认其中每一位都应当能够进入，然后针对这些持有者豁免此项。",
  },
  newEntrants: {
    en: (names: string[], door: string, isAdministrator: boolean): string =>
      `${en.list(names)} can now get into ${door}, which leads to ${isAdministrator ? "an administrator" : "data"}.`,
    zh: (names, door, isAdministrator) =>
      `${zh.list(names)} 现在可以进入 ${door}，由此可${isAdministrator ? "成为管理员" : "触及数据"}。`,
  },
  destinations: {
    en: (name: string, doors: string[], isAdministrator: boolean): string =>
      `${name} gets into ${en.list(doors)}${isAdministrator ? ", which leads to an administrator" : ""}.`,
    zh: (name, doors, isAdministrator) =>
      `${name} 可进入 ${zh.list(doors)}${isAdministrator ? "，由此可成为管理员" : ""}。`,
  },
  somePeopleUnknown: {
    en: "CloudSSO was read only in part, so more people may have access than are listed.",
    zh: "云 SSO 只读取了一部分，实际拥有访问权限的人员可能多于所列。",
  },
  peopleUnknown: {
    en: "CloudSSO was not read, so the people who sign in as the AliyunReservedSSO roles are unknown.",
    zh: "未读取云 SSO，因此无法得知哪些人员会以 AliyunReservedSSO 角色登录。",
  },
});

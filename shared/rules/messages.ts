import { translated } from "../formats/language.js";
import { en, spaced, zh } from "../formats/words/phrases.js";

export const COMMON_MESSAGES = translated({
  narrowed: {
    en: (message: string, group: string | null): string =>
      `${message} ${group ? `This holds only in resource group ${group}.` : "Only resources with certain tags are affected."}`,
    zh: (message, group) => message + (group ? `仅在资源组 ${group} 内生效。` : "仅影响带有特定标签的资源。"),
  },
  retagged: {
    en: (message: string, holder: string | undefined): string =>
      `${message} The limit by tag does not hold: ${holder ?? "the holder"} can change that tag.`,
    zh: (message, holder) => `${message}标签限制不起作用：${holder ? `${holder} ` : "持有者"}可以自行修改该标签。`,
  },
  unheld: {
    en: {
      Custom: "Nobody holds this policy. Delete it, so that it is not attached later by mistake.",
      System: "Nobody holds this system policy. Do not attach it.",
    },
    zh: {
      Custom: "该策略未授予任何身份。请将其删除，以免日后被误授。",
      System: "该系统策略未授予任何身份，请勿授予。",
    },
  },
  leaveAlone: {
    en: {
      service:
        "Alibaba Cloud made this role for one of its services, which needs these rights. Leave it as it is, or delete the role if the service is no longer used.",
      directory:
        "The Resource Directory made this role, so that the management account can enter this one. Leave it as it is, and limit who may assume it in the management account.",
    },
    zh: {
      service: "该角色由阿里云为其云服务创建，云服务需要这些权限。无需修改；如不再使用该云服务，可删除该角色。",
      directory: "该角色由资源目录创建，供管理账号访问本账号。无需修改；请在管理账号中限制可以扮演它的身份。",
    },
  },
  inPlaceOfSystemPolicy: {
    en: (policy: string, advice: string): string =>
      `${policy} is a system policy: attach a custom policy in its place, then detach it. In that policy: ${advice[0]?.toLowerCase()}${advice.slice(1)}`,
    zh: (policy, advice) =>
      `${policy} 是系统策略：请先授予一条自定义策略作为替代，再解除对它的授权。在自定义策略中：${advice}`,
  },
  inCloudSso: {
    en: (configurations: string[], replaced: string | undefined, advice: string): string =>
      `Change this in CloudSSO, in the access configuration ${en.list(configurations)}${replaced ? `, with an inline policy in place of ${replaced}` : ""}, and provision it again. ${advice}`,
    zh: (configurations, replaced, advice) =>
      `请在云 SSO 的访问配置 ${spaced(zh.list(configurations))}中${replaced ? `用内置策略替代 ${replaced}` : "修改"}，然后重新部署。${advice}`,
  },
  useAction: {
    en: (right: string, wrong: string): string => `Write ${right} in place of ${wrong}.`,
    zh: (right, wrong) => `将 ${wrong} 改为 ${right}。`,
  },
});

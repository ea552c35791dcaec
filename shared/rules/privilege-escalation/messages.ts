import { translated } from "../../formats/language.js";
import { counted, en, zh } from "../../formats/words/phrases.js";

const PATH = translated({
  inSteps: {
    en: (steps: string[], length: number): string => {
      const shown = steps.length > 4 ? [...steps.slice(0, 3), "…"] : steps;
      return `in ${counted(length, "step")}: ${shown.join(", then ")}.`;
    },
    zh: (steps: string[]): string => {
      return `${(steps.length > 4 ? [...steps.slice(0, 3), "……"] : steps).join("，然后")}。`;
    },
  },
});

export const MESSAGES = translated({
  escalates: {
    en: (steps: string[], length: number): string => `Can become an administrator ${PATH.en.inSteps(steps, length)}`,
    zh: (steps, length) => `经 ${length} 步即可成为管理员：${PATH.zh.inSteps(steps, length)}`,
  },
  mayEscalate: {
    en: (steps: string[], length: number): string =>
      `May gain more rights, depending on a target that cannot be seen from here, ${PATH.en.inSteps(steps, length)}`,
    zh: (steps, length) => `经 ${length} 步可能获得更高权限（目标的权限在此不可见）：${PATH.zh.inSteps(steps, length)}`,
  },
  leadsIntoScan: {
    en: (accountId: string): string =>
      `The account ${accountId} is in the same scan, whose summary says where this leads.`,
    zh: (accountId) => `账号 ${accountId} 也在本次扫描中，汇总页会说明由此可到达何处。`,
  },
  underConditions: {
    en: (outcome: string, conditions: string[]): string => `${outcome} This holds ${en.list(conditions)}.`,
    zh: (outcome, conditions) => `${outcome}前提：${zh.list(conditions)}。`,
  },
  // Without `policy`, the advice is for the custom policy that replaces a system policy.
  withdraw: {
    en: (action: string, policy: string | undefined): string =>
      `${policy ? `Remove ${action} from ${policy}` : `Leave out ${action}`}, or confine it to targets that hold nothing more than the caller does.`,
    zh: (action, policy) =>
      `${policy ? `从 ${policy} 中移除` : "不要包含"} ${action}，或将其限定在权限不高于调用者的目标上。`,
  },
  confine: {
    en: (action: string, policy: string | undefined, target: string): string =>
      `Name the resources of ${action}${policy ? ` in ${policy}` : ""}, leaving out ${target} and any other that holds more than the caller does.`,
    zh: (action, policy, target) =>
      `${policy ? `在 ${policy} 中` : ""}写明 ${action} 的资源，排除 ${target} 以及其他权限高于调用者的目标。`,
  },
  otherActions: {
    en: (actions: string[]): string =>
      `The same policy also allows escalating by ${en.list(actions, actions.length)}, which must go or be confined too.`,
    zh: (actions) => `该策略还允许通过 ${zh.list(actions, actions.length)} 提权，须一并移除或限定。`,
  },
  anotherPath: {
    en: "Its other policies could serve a step too, so another path may show once this one is closed.",
    zh: "其持有的其他策略也可能用于提权，封堵此路径后可能出现新的路径。",
  },
  orNarrowTrust: {
    en: (role: string): string => `Or have ${role} trust only those who should assume it.`,
    zh: (role) => `也可以让 ${role} 只信任应当扮演它的身份。`,
  },
  orNarrowRole: {
    en: (role: string): string => `If they need that role, give ${role} only the rights that its work needs.`,
    zh: (role) => `如确需使用该角色，请只为 ${role} 授予其工作所需的权限。`,
  },
});

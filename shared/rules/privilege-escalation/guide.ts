import { translated } from "../../formats/language.js";
import { allow, type Guide, held } from "../guide.js";

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Privilege escalation", zh: "权限提升" },
    why: {
      en: "A user or role that is not an administrator can become one, in one step or through other identities. Its real rights are those at the end of the path.",
      zh: "并非管理员的用户或角色，可以直接或借助其他身份成为管理员。其真实权限等同于路径终点的权限。",
    },
    quiet: {
      en: "Half of a pair, such as fc:CreateFunction without ram:PassRole; a role that does not trust the caller; actions confined to targets that give nothing more; an administrator, even under Denies that it can remove.",
      zh: "只具备成对操作中的一半，例如有 fc:CreateFunction 而没有 ram:PassRole；角色不信任调用者；操作被限定在不会带来更多权限的目标上；管理员本身，即使其受到可自行解除的 Deny 限制。",
    },
    severity: {
      en: "critical for a path seen to its end. When its target cannot be seen: high if it may reach a role that is or can become an administrator, else low. Without an account, as in check: high for a ram: step on every resource, else low.",
      zh: "能看到完整路径时为 critical。目标不可见时：可能触及管理员角色或可提权为管理员的角色为 high，其余为 low。没有账号信息时（例如 check）：对所有资源的 ram: 操作为 high，其余为 low。",
    },
  }),
  before: held(allow(["ram:ListUsers", "ram:AttachPolicyToUser"], "*")),
  after: held(allow("ram:ListUsers", "*")),
};

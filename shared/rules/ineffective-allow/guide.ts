import { translated } from "../../formats/language.js";
import { allow, BUCKET, type Guide, held, READ_PHOTOS } from "../guide.js";

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Allow that grants nothing", zh: "不起作用的 Allow" },
    why: {
      en: "Part of an Allow can match no request: it has one of the mistakes that ineffective-deny names, or a named action is never asked on its resources. Whoever is refused because of it tends to ask for a wildcard. Other rules read a malformed ARN as the widest that it can have meant.",
      zh: "这条 Allow 的一部分无法匹配任何请求：存在 ineffective-deny 所列的笔误，或所列操作不会作用于所列资源。因此被拒绝的人往往会转而申请通配符权限。其他规则会按最宽的含义理解格式有误的 ARN。",
    },
    quiet: {
      en: "Actions and ARNs outside OSS, CloudBox and RAM, whose forms are not certain; what the policy also says rightly; another account's role that may be assumed; system policies.",
      zh: "OSS、云盒和 RAM 之外的操作与 ARN（其格式无法确定）；同一策略中已有正确写法的内容；允许扮演的其他账号的角色；系统策略。",
    },
    severity: { en: "low.", zh: "low。" },
  }),
  before: held(allow("oss:GetObject", BUCKET)),
  after: held(READ_PHOTOS),
};

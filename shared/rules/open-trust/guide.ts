import { translated } from "../../formats/language.js";
import type { Guide, GuideExample } from "../guide.js";

function trustingPartner(Condition?: object): GuideExample {
  const Principal = { RAM: "acs:ram::1000000000000002:root" };
  return {
    statements: [{ Effect: "Allow", Action: "sts:AssumeRole", Principal, ...(Condition && { Condition }) }],
    heldBy: "trust",
  };
}

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Role open to outsiders", zh: "角色信任范围过宽" },
    why: {
      en: "The role trusts anyone, another account without an external id, a service that acts for one (ID@service.aliyuncs.com), or OIDC subjects whose fixed start names no owner or namespace in full, such as repo:* or repo:acme*. Whoever gets in has all of the role's rights. A role that is or can become an administrator is also reported when it trusts many of the company's own repositories, as with repo:acme/*.",
      zh: "角色信任任何人、信任其他账号却未要求外部 ID、信任代表其他账号的云服务（ID@service.aliyuncs.com），或所信任的 OIDC 主体未完整写明所有者或命名空间（如 repo:*、repo:acme*）。扮演成功者将获得该角色的全部权限。角色是管理员或可提权为管理员时，信任本企业的多个代码仓库（如 repo:acme/*）也会被报告。",
    },
    quiet: {
      en: "The role's own account, the other accounts of the same scan, trustedAccounts, and their cloud services. Subjects such as system:serviceaccount:orders:*, and repo:acme/* on a weaker role. The directory's own role, while it trusts only the management account.",
      zh: "角色所在的账号、同一次扫描中的其他账号、trustedAccounts 中的账号，以及这些账号的云服务；system:serviceaccount:orders:* 之类的主体，以及权限较低的角色所信任的 repo:acme/*；仅信任管理账号的资源目录角色。",
    },
    severity: {
      en: "critical for anyone, which an open subject on a public issuer such as GitHub is, and when the role is or can become an administrator. medium for the company's own repositories. low when it holds nothing and no bucket or trust policy names it. Else high. In check, low for an account when no file says which one is the role's own.",
      zh: "信任任何人（包括 GitHub 等公共颁发者的开放主体），或角色是管理员、可提权为管理员时为 critical；仅信任本企业的代码仓库时为 medium；角色没有任何权限，且未被 Bucket 或信任策略指名时为 low；其余为 high。check 无法得知角色所在账号时，信任某个账号为 low。",
    },
  }),
  before: trustingPartner(),
  after: trustingPartner({ StringEquals: { "sts:ExternalId": "c7f1e2a9" } }),
};

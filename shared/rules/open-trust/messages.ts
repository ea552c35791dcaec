import { translated } from "../../formats/language.js";

/** `unplaced` is an account that may be the role's own. */
export type Opening = "anyone" | "account" | "service" | "oidc" | "publicOidc" | "repositories" | "unplaced";

/** What a stranger gets with the role, where that changes the severity. */
export type Behind = "administrator" | "escalation" | "nothing";

type Trusts = Record<Opening, (principal: string, subject?: string) => string>;

const EXTERNAL_ID = {
  en: "Require sts:ExternalId with StringEquals, or list the account under trustedAccounts if it is yours.",
  zh: "用 StringEquals 要求 sts:ExternalId；如该账号属于本企业，可将其加入 trustedAccounts。",
};

export const MESSAGES = translated<{
  trusts: Trusts;
  advice: Record<Opening, string>;
  behind: Record<Behind, string>;
  adviceForDirectory: string;
}>({
  trusts: {
    en: {
      anyone: (principal) => `Anyone with an Alibaba Cloud account can assume the role: it trusts ${principal}.`,
      account: (principal) => `The role trusts ${principal}, in another account, without an external id.`,
      service: (principal) => `The role trusts ${principal}, a cloud service that acts for another account.`,
      oidc: (principal, subject) =>
        subject
          ? `The role trusts every token from ${principal} whose subject matches ${subject}, which names no owner or namespace in full.`
          : `The role trusts every token from ${principal}, whatever its subject.`,
      publicOidc: (principal, subject) =>
        `Anyone can assume the role: anyone can get a token from the issuer of ${principal}, and ${subject ? `the subject ${subject} names no owner in full` : "any subject will do"}.`,
      repositories: (principal, subject) =>
        `The role trusts ${principal} for the subject ${subject}, so any repository that matches gets in, with each branch and pull request that the pattern admits.`,
      unplaced: (principal) =>
        `The role trusts ${principal} without an external id, and the file does not say whether that is the role's own account.`,
    },
    zh: {
      anyone: (principal) => `该角色信任 ${principal}，任何阿里云账号都可以扮演它。`,
      account: (principal) => `该角色信任其他账号的 ${principal}，且未要求外部 ID。`,
      service: (principal) => `该角色信任 ${principal}，即代表其他账号行事的云服务。`,
      oidc: (principal, subject) =>
        subject
          ? `该角色信任 ${principal} 签发的、主体（sub）匹配 ${subject} 的所有令牌，而该模式未完整写明所有者或命名空间。`
          : `该角色信任 ${principal} 签发的所有令牌，未限定其主体（sub）。`,
      publicOidc: (principal, subject) =>
        `任何人都可以扮演该角色：${principal} 的颁发者向任何人签发令牌，而${subject ? `主体（sub）${subject} 未完整写明所有者` : "信任策略未限定主体（sub）"}。`,
      repositories: (principal, subject) =>
        `该角色信任 ${principal} 签发的、主体（sub）匹配 ${subject} 的令牌：任何匹配的代码仓库，连同该模式允许的分支和合并请求，都可以扮演它。`,
      unplaced: (principal) => `该角色信任 ${principal} 且未要求外部 ID，仅凭此文件无法判断这是否为角色所在的账号。`,
    },
  },
  advice: {
    en: {
      anyone: "Name the accounts, users or roles that may assume it.",
      account: EXTERNAL_ID.en,
      service: "Remove that principal, or list the account under trustedAccounts if it is yours.",
      oidc: "Limit oidc:sub to the workload, or to one namespace, as in system:serviceaccount:NAMESPACE:*.",
      publicOidc: "Limit oidc:sub to your own workload, as in repo:OWNER/REPOSITORY:ref:refs/heads/main.",
      repositories: "Name one repository and one branch in oidc:sub, as in repo:OWNER/REPOSITORY:ref:refs/heads/main.",
      unplaced: EXTERNAL_ID.en,
    },
    zh: {
      anyone: "写明允许扮演该角色的账号、用户或角色。",
      account: EXTERNAL_ID.zh,
      service: "删除该可信实体；如该账号属于本企业，可将其加入 trustedAccounts。",
      oidc: "将 oidc:sub 限定为具体的工作负载或单个命名空间，例如 system:serviceaccount:NAMESPACE:*。",
      publicOidc: "将 oidc:sub 限定为本企业的工作负载，例如 repo:OWNER/REPOSITORY:ref:refs/heads/main。",
      repositories: "在 oidc:sub 中写明具体的代码仓库和分支，例如 repo:OWNER/REPOSITORY:ref:refs/heads/main。",
      unplaced: EXTERNAL_ID.zh,
    },
  },
  adviceForDirectory: {
    en: "If that is the directory's management account, list it under trustedAccounts: an external id would lock it out. Otherwise remove it.",
    zh: "如该账号是资源目录的管理账号，请将其加入 trustedAccounts（要求外部 ID 会使其无法访问）；否则请将其删除。",
  },
  behind: {
    en: {
      administrator: "The role is an administrator.",
      escalation: "The role can become an administrator.",
      nothing: "The role holds nothing yet.",
    },
    zh: {
      administrator: "该角色是管理员。",
      escalation: "该角色可以提权为管理员。",
      nothing: "该角色目前没有任何权限。",
    },
  },
});

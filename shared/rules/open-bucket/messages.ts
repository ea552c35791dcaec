import { translated } from "../../formats/language.js";
import { en, zh } from "../../formats/words/phrases.js";

/** How far a caller gets into a bucket, the gravest first. */
export type Reach = "write" | "read" | "list" | "look";

interface PublicAccess {
  who: string;
  can: string;
  /** The ACL, where that and not the policy lets them in. */
  acl: string | undefined;
  heldBack: boolean;
  actions: string[];
}

export const MESSAGES = translated({
  who: {
    en: { anyone: "anyone", anyVpc: "anyone with a VPC of their own", anyRole: "a role of any account" },
    zh: { anyone: "任何人", anyVpc: "任何拥有 VPC 的人", anyRole: "任意账号的角色" },
  },
  can: {
    en: { write: "write or delete", read: "read objects", list: "list objects", look: "read settings" },
    zh: { write: "写入或删除", read: "读取对象", list: "列举对象", look: "查看配置" },
  },
  toAnyone: {
    en: ({ who, can, acl, heldBack, actions }: PublicAccess): string =>
      `${acl ? `The ACL ${acl}` : "The bucket's policy"} ${heldBack ? "would let" : "lets"} ${who} ${can} (${en.list(actions)})${heldBack ? "; only Block Public Access holds it back" : ""}.`,
    zh: ({ who, can, acl, heldBack, actions }) =>
      `${acl ? `ACL（${acl}）` : "Bucket Policy "}允许${who}${can}（${zh.list(actions)}）${heldBack ? "，目前仅靠“阻止公共访问”拦截" : ""}。`,
  },
  toStranger: {
    en: (principal: string, actions: string[]): string =>
      `The bucket's policy allows ${en.list(actions)} to ${principal}, which is not this account, one of its users or a trusted account.`,
    zh: (principal, actions) =>
      `Bucket Policy 向 ${principal} 授权，而它不是本账号、本账号的用户或受信任的账号。允许的操作：${zh.list(actions)}。`,
  },
  toUnknownId: {
    en: (principal: string, actions: string[]): string =>
      `The bucket's policy allows ${en.list(actions)} to ${principal}, and whose id that is cannot be told from here.`,
    zh: (principal, actions) =>
      `Bucket Policy 向 ${principal} 授权，此处无法判断该 ID 的归属。允许的操作：${zh.list(actions)}。`,
  },
  makePrivate: {
    en: "Set the ACL to private and keep Block Public Access on. Serve public files by signed URLs, or by a CDN that reads a private bucket.",
    zh: "请将 ACL 设为私有，并保持“阻止公共访问”开启。需要公开的文件可改用签名 URL，或通过 CDN 回源私有 Bucket。",
  },
  nameCallers: {
    en: "Name who may call in Principal, or limit the statement to your own VPC or addresses. If the files are meant to be public, allow only oss:GetObject and waive the finding.",
    zh: "请在 Principal 中写明访问者，或将语句限定在自己的 VPC 或 IP 地址内。如果文件本就需要公开，请只允许 oss:GetObject，并豁免此项。",
  },
  nameVpc: {
    en: "Name your own VPCs with StringEquals on acs:SourceVpc. Anyone can make a VPC with the same private addresses, and OSS refuses to save a policy that tests acs:SourceIp without acs:SourceVpc (error 0030-00000008).",
    zh: "请用 StringEquals 在 acs:SourceVpc 中写明本企业的 VPC。任何人都能创建私网地址相同的 VPC；只判断 acs:SourceIp 而不判断 acs:SourceVpc 的策略，OSS 也会拒绝保存（错误码 0030-00000008）。",
  },
  confirmStranger: {
    en: "Find out whose id it is. Remove it from the policy, or add it to trustedAccounts if it is a partner's.",
    zh: "请核实该 ID 的归属：不应授权的从策略中删除，属于合作方的加入 trustedAccounts。",
  },
});

import { translated } from "../../formats/language.js";
import { BUCKET, deny, type Guide, held, OBJECTS } from "../guide.js";

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Deny that guards nothing", zh: "不起作用的 Deny" },
    why: {
      en: "The Deny looks like protection and gives none. Its action is misspelt, has the wrong words (rds:DeleteInstance for rds:DeleteDBInstance), is an API's or S3's name, or is never asked on its resources; its ARN lacks a field or has a host name as the region; it has * under StringEquals; or it is attached at a resource group under an account-scope Allow. In a live account, also a placeholder for the account, or another account's id on one of this account's buckets or RAM entities. Other rules count it as no guard.",
      zh: "这条 Deny 看似有防护作用，实则没有：操作名称拼错、用词有误（如把 rds:DeleteDBInstance 写成 rds:DeleteInstance）、写成了 API 或 S3 的名称，或不会作用于所列资源；ARN 缺少字段或把域名当作地域；在 StringEquals 下使用了 *；或授权在资源组而账号级别已有 Allow。在真实账号中，还包括未替换的账号占位符，以及本账号的存储空间或 RAM 实体被写上其他账号的 ID。其他规则不会把它算作防护。",
    },
    quiet: {
      en: "A sound Deny that no Allow happens to overlap, and a mistake beside the right spelling of the same thing.",
      zh: "写法正确、只是暂时没有 Allow 与之重叠的 Deny；以及同一策略中已有正确写法的笔误。",
    },
    severity: { en: "high.", zh: "high。" },
  }),
  before: held(deny("oss:DeleteBucket", OBJECTS)),
  after: held(deny("oss:DeleteBucket", BUCKET)),
};

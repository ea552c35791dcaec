import { translated } from "../../formats/language.js";
import { allow, type Guide, OBJECTS } from "../guide.js";

const toAnyone = (condition?: object): object => ({ ...allow("oss:GetObject", OBJECTS, condition), Principal: ["*"] });

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Bucket open to outsiders", zh: "对外开放的存储空间" },
    why: {
      en: "After its Denies, a bucket's policy or ACL admits anyone, or an id that is not this account's, its users', the scan's or trusted. Any VPC, a private address range with no VPC named, and any STS identity all count as anyone, since anyone can get one. The ACLs of single objects and access points are not read.",
      zh: "扣除 Deny 之后，存储空间的 Bucket Policy 或 ACL 仍允许任何人访问，或允许不属于本账号、本账号用户、本次扫描及受信任账号的 ID 访问。“任意 VPC”、未写明 VPC 的私网网段和“任意 STS 身份”等同于任何人，因为谁都可以获得。单个对象的 ACL 和接入点不在读取范围内。",
    },
    quiet: {
      en: "One VPC, a fixed AccessId, and public networks that would satisfy missing-ip-limit.",
      zh: "限定为某个 VPC、固定的 AccessId，或满足 missing-ip-limit 要求的公网网段。",
    },
    severity: {
      en: "for anyone, critical to write or delete, high to read, medium to list, and low to read settings or while Block Public Access holds it back. For a stranger, medium, or high with a permissions action; low in check, which knows no ids.",
      zh: "对任何人：可写入或删除为 critical，可读取为 high，可列举为 medium，只能查看配置或已被“阻止公共访问”拦截为 low。对陌生 ID：medium，含权限类操作为 high；check 无法判断 ID 归属，为 low。",
    },
  }),
  cis: "5.1",
  before: { statements: [toAnyone({ StringLike: { "acs:SourceVpc": "vpc-*" } })], heldBy: "bucket" },
  after: { statements: [toAnyone({ StringEquals: { "acs:SourceVpc": "vpc-bp1a2b3c" } })], heldBy: "bucket" },
};

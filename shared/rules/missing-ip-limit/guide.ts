import { translated } from "../../formats/language.js";
import { type Guide, held, OFFICE, READ_PHOTOS } from "../guide.js";

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Missing IP limit", zh: "缺少来源 IP 限制" },
    why: {
      en: "More than metadata is allowed from public addresses that add up to over an IPv4 /8 or an IPv6 /32, or from any public address outside trustedNetworks when that is set. A leaked key then works for whoever finds it.",
      zh: "元数据以外的操作可从合计超过一个 IPv4 /8 或 IPv6 /32 的公网地址调用；如配置了 trustedNetworks，则指其之外的任何公网地址。密钥一旦泄露，任何人都能使用。",
    },
    quiet: {
      en: "An Allow with IpAddress, a Deny with NotIpAddress in any policy of the holder, or the same by acs:SourceVpc; roles that only cloud services or a public CI service such as GitHub Actions can assume. A control policy or a bucket may set the limit too. A user with no console logon whose active AccessKeys each have a network limit is left out.",
      zh: "Allow 带有 IpAddress 条件，持有者的任一策略中有带 NotIpAddress 的 Deny，或用 acs:SourceVpc 做了同样的限制；仅云服务或 GitHub Actions 等公共 CI 服务可扮演的角色。限制也可以来自管控策略或 Bucket 授权策略。未开启控制台登录、且每个启用的 AccessKey 都有网络限制的用户不计入。",
    },
    severity: {
      en: "medium for full control, protected or permissions actions; else low.",
      zh: "完全控制、受保护或权限变更类操作为 medium，其余为 low。",
    },
  }),
  before: held(READ_PHOTOS),
  after: held({ ...READ_PHOTOS, Condition: OFFICE }),
};

import { translated } from "../../formats/language.js";
import { allow, type Guide, type GuideExample } from "../guide.js";

function trusting(path: string): GuideExample {
  const Principal = { RAM: `acs:ram::1000000000000002:${path}` };
  return {
    statements: [{ Effect: "Allow", Action: "sts:AssumeRole", Principal }],
    heldBy: "trust",
    neighbour: [allow("sts:AssumeRole", "*")],
  };
}

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Way in from another account", zh: "存在跨账号访问路径" },
    why: {
      en: "Somebody in another of the scanned accounts can get into this role or bucket, although it does not name them. For example, a role that trusts a whole account lets in every user there who holds sts:AssumeRole on *. The path may cross several accounts, and may start with a person in CloudSSO. Only a scan of several accounts judges this, and the findings are in its summary.",
      zh: "同一次扫描中的其他账号里，有人未被该角色或 Bucket 指名，却仍能进入。例如，信任整个账号的角色，会让该账号中所有持有 sts:AssumeRole（资源为 *）的用户都能扮演。路径可能跨越多个账号，也可能始于云 SSO 中的人员。仅在扫描多个账号时判定，结果列在汇总中。",
    },
    quiet: {
      en: "A user or role that the trust policy or bucket policy names in full, the administrators of the management account, and CloudSSO's own assignments. What anyone may do is left to open-trust and open-bucket. trustedAccounts does not quiet this rule.",
      zh: "信任策略或 Bucket 授权策略完整指名的用户或角色、管理账号的管理员，以及云 SSO 自身的授权。对任何人开放的情形由 open-trust 和 open-bucket 报告。trustedAccounts 不会屏蔽本规则。",
    },
    severity: {
      en: "When somebody gets in by accident (through a wildcard, an escalation or a wide OIDC subject): critical if it leads to an administrator of any account, high if it leads to data, protected actions or changes to permissions, and otherwise low. When everyone gets in on purpose: low, or medium if a whole account is trusted and it leads to an administrator.",
      zh: "有人意外获得访问（经通配符、提权或过宽的 OIDC 主体）时：可由此成为任一账号的管理员为 critical；可触及数据、受保护操作或权限变更为 high；其余为 low。所有人都是有意授权时为 low；其中信任整个账号且可由此成为管理员的为 medium。",
    },
  }),
  before: trusting("root"),
  after: trusting("role/pipeline"),
};

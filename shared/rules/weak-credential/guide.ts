import { translated } from "../../formats/language.js";
import { type Guide, READ_PHOTOS } from "../guide.js";

export const GUIDE: Guide = {
  text: translated({
    title: { en: "Weak credential", zh: "薄弱的凭证" },
    why: {
      en: "A user logs on to the console without MFA, or has an active AccessKey that is unused for 90 days, or is that old and has no network limit. One leaked secret then gives all that the user has.",
      zh: "用户登录控制台不需要 MFA，或有启用中的 AccessKey 已 90 天未使用，或超过 90 天未轮转且没有网络访问限制。一旦泄露，该用户的全部权限随之失守。",
    },
    quiet: {
      en: "Console logon where the account demands MFA or uses single sign-on; inactive keys; an old key in use whose network limit was not read; root without MFA in an account that may be a directory's member, unless the directory lists it as a cloud account, whose root logs on.",
      zh: "账号强制 MFA 或使用单点登录时的控制台登录；已禁用的 AccessKey；仍在使用且未读取到网络限制的旧 AccessKey；可能是资源目录成员的账号，其主账号未启用 MFA（资源目录将其列为云账号的除外，这类账号的主账号可以登录）。",
    },
    severity: {
      en: "for who is or can become an administrator, critical without MFA and high for a key; for who has data, protected or permissions actions, high and medium; else low. critical for root with an active key or without MFA.",
      zh: "管理员或可提权为管理员的用户：无 MFA 为 critical，AccessKey 问题为 high；拥有数据类、受保护或权限类操作的用户分别为 high 和 medium；其余为 low。主账号有启用中的 AccessKey 或未启用 MFA 为 critical。",
    },
  }),
  cis: "1.2, 1.3, 1.4",
  before: {
    statements: [READ_PHOTOS],
    heldBy: "user",
    holder: { credentials: { console: true, mfa: false, keys: [] } },
  },
  after: { statements: [READ_PHOTOS], heldBy: "user", holder: { credentials: { console: true, mfa: true, keys: [] } } },
};

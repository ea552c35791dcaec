import { translated } from "../../../shared/formats/language.js";
import { number, some } from "../../text/numbers.js";

export const SUMMARY = translated({
  title: { en: "RAM policy audit of several accounts", zh: "多账号 RAM 权限策略审计" },
  worklistNote: {
    en: "An item that several accounts share is one row, with the advice of the first. Open it for the item in each account's own worklist, or for the path if it crosses accounts.",
    zh: "多个账号共有的整改项合并为一行，建议取自其中第一个账号。展开后可跳转到各账号整改清单中的对应项；跨账号的整改项展开后显示路径。",
  },
  everyFinding: { en: "Every finding of every account, as CSV", zh: "所有账号的全部风险（CSV）" },
  ranked: { en: "Accounts by risk", zh: "账号风险排名" },
  failed: { en: "Accounts that could not be audited", zh: "未能审计的账号" },
  partial: { en: "Accounts audited only in part", zh: "只完成部分审计的账号" },
  warning: {
    en: "The counts leave out whatever could not be read or decided.",
    zh: "未能读取或无法判定的部分不在统计之内。",
  },
  unknownCause: { en: "No cause was reported.", zh: "未返回失败原因。" },
  moreNews: {
    en: (count: number): string => `${number(count)} more in the accounts' own reports.`,
    zh: (count) => `另有 ${number(count)} 项，见各账号的报告。`,
  },
  across: { en: "across accounts", zh: "跨账号" },
  otherPaths: { en: "Other paths across accounts", zh: "其他跨账号路径" },
  fixedPaths: { en: "Fixed paths across accounts", zh: "已修复的跨账号路径" },
  waivedPaths: { en: "Waived paths across accounts", zh: "已豁免的跨账号路径" },
  ways: { en: "Ways between accounts", zh: "账号之间的通路" },
  noWays: {
    en: "Nobody in one of these accounts gets into a role or bucket of another.",
    zh: "这些账号中没有任何身份能进入其他账号的角色或 Bucket。",
  },
  noWaysInPart: {
    en: "No way from one account into another was seen in the part that could be audited.",
    zh: "已审计的部分没有发现账号之间的通路。",
  },
  howToRead: {
    en: "An arrow leads from one account into a role or bucket of another, and has the colour of the gravest open finding there.",
    zh: "箭头表示可从一个账号进入另一账号的角色或 Bucket，颜色取自其中最严重的待处理风险。",
  },
  signInLines: { en: "A dotted line shows where people sign in.", zh: "点线表示人员可登录的账号。" },
  drawn: {
    en: (ways: number, allWays: number, accounts: number, allAccounts: number): string =>
      `The picture has ${number(ways)} of ${some(allWays, "arrow")}, the gravest first, and ${number(accounts)} of ${some(allAccounts, "account")}. The list goes on from there.`,
    zh: (ways, allWays, accounts, allAccounts) =>
      `图中按严重程度画出了 ${number(allWays)} 个箭头中的 ${number(ways)} 个、${number(allAccounts)} 个账号中的 ${number(accounts)} 个，其余见下方列表。`,
  },
  noFinding: { en: "no finding", zh: "无风险项" },
  enteredFrom: { en: "Entered from", zh: "来源账号" },
  people: { en: "People", zh: "人员" },
  peopleCount: {
    en: (count: number): string => some(count, "person", "people"),
    zh: (count) => `${number(count)} 人`,
  },
  peopleNote: {
    en: "The enabled users of CloudSSO. People with the same access share a row, and those who can come to administer more than they were given stand first.",
    zh: "云 SSO 中已启用的用户。权限相同的人员合并为一行；可取得授权之外的管理员权限者排在最前。",
  },
  peopleInPart: {
    en: "The audit is incomplete, so people may reach more than is shown.",
    zh: "本次审计不完整，人员的实际权限可能多于此处所列。",
  },
  peopleSearch: { en: "Find a person or an account", zh: "查找人员或账号" },
  canAdminister: { en: "Can come to administer", zh: "可成为其管理员" },
  administers: { en: "Administers", zh: "已是其管理员" },
  assigned: { en: "Signs in to", zh: "可登录" },
  open: { en: "Open the summary", zh: "查看汇总" },
  notJudgedHere: {
    en: "One account's report does not judge paths across accounts. A scan of several accounts lists them in its summary.",
    zh: "单个账号的报告不判定跨账号路径。扫描多个账号时，结果列在汇总中。",
  },
  ownCounts: {
    en: "These counts leave out the paths across accounts.",
    zh: "此表的统计不含跨账号路径。",
  },
  linksNote: {
    en: "Links work when this page is kept in its place among the accounts' folders.",
    zh: "请保持本页与各账号文件夹的相对位置不变，否则链接无法打开。",
  },
});

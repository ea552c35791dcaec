import { ACTION_CLASSES, type ActionClass } from "../../../shared/catalog/classes.js";
import { type Language, translated } from "../../../shared/formats/language.js";
import type { ServiceRights } from "../../../shared/questions/service-rights.js";
import type { WhatCan } from "../../../shared/questions/what-can.js";
import { some } from "../../text/numbers.js";
import { painter } from "../paint.js";
import { gapLines } from "../summary.js";
import { TERMINAL_WORDS } from "../words.js";
import { ageLines, type DatedStyle } from "./age.js";
import { firstFew, folded, indented, isPerson, notHeldLines, pathText, viaLines } from "./via.js";

const MAX_NAMES = 20;

export const WHAT_CAN_WORDS = translated({
  standing: {
    en: {
      is: (name: string): string => `${name} is an administrator.`,
      can: (name: string): string => `${name} can become an administrator.`,
      may: (name: string): string => `${name} may be able to become an administrator.`,
      no: (name: string): string => `${name} is no administrator.`,
      unknown: (name: string): string => `${name} is no administrator, as far as could be read.`,
    },
    zh: {
      is: (name) => `${name} 是管理员。`,
      can: (name) => `${name} 可以成为管理员。`,
      may: (name) => `${name} 有可能成为管理员。`,
      no: (name) => `${name} 不是管理员。`,
      unknown: (name) => `就已读取的内容而言，${name} 不是管理员。`,
    },
  },
  reach: {
    en: (services: number, unlimited: boolean, others: number): string =>
      ` It has rights in ${unlimited ? "services of any name" : some(services, "service")}, and can become ${others === 0 ? "no other identity" : some(others, "other identity", "other identities")}.`,
    zh: (services, unlimited, others) =>
      `它在${unlimited ? "任意" : ` ${services} 个`}云服务中拥有权限，${others === 0 ? "无法成为其他身份" : `可以成为 ${others} 个其他身份`}。`,
  },
  personReach: {
    en: (others: number): string =>
      ` Signing in through CloudSSO leads to ${others === 0 ? "no identity of these accounts" : some(others, "identity", "identities")}.`,
    zh: (others) => `通过云 SSO 登录后${others === 0 ? "无法成为这些账号中的任何身份" : `可以成为 ${others} 个身份`}。`,
  },
  administers: { en: "Accounts that it administers, or can come to", zh: "已经或可以成为管理员的账号" },
  ownRights: { en: "Its own rights, gravest first", zh: "自身的权限（按风险从高到低）" },
  toAdministrator: {
    en: "Its way to an administrator, and so to everything in that account",
    zh: "成为管理员（即获得该账号的全部权限）的路径",
  },
  toUnseen: { en: "A way whose end the snapshot does not show", zh: "一条快照中看不到终点的路径" },
  adds: { en: (name: string): string => `What ${name} adds`, zh: (name) => `${name} 带来的额外权限` },
  canBecome: { en: "It can become", zh: "可以成为" },
  anyOther: { en: "any other service", zh: "其他任何云服务" },
  classes: {
    en: { permissions: "permissions", data: "data", delete: "delete", write: "write", metadata: "metadata" },
    zh: { permissions: "权限管理", data: "读取数据", delete: "删除", write: "写入", metadata: "读取元数据" },
  },
});

/** Services that the same statements allow in the same way, as all do under `*`. */
export interface ServiceEntry {
  title: string;
  classes: ActionClass[];
  lines: string[];
}

export function renderWhatCan(answer: WhatCan, style: DatedStyle): string {
  const paint = painter(style);
  const { language } = style;
  const words = WHAT_CAN_WORDS[language];
  const { services, canBecome, adds, escalation, gaps } = answer;
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? ["", paint("plain", heading), ...indented(lines)] : [];
  const serviceLines = (finder: ServiceRights[]): string[] =>
    serviceEntries(finder, language).flatMap(({ title, classes, lines }) => [
      `${paint("strong", title)}: ${classes.map((each) => words.classes[each]).join(", ")}`,
      ...indented(lines.map((line) => paint("plain", line))),
    ]);

  return [
    paint("strong", standingText(answer, language)),
    ...section(words.administers, answer.snapshots.length > 1 ? answer.administers.map((id) => paint("high", id)) : []),
    ...section(words.ownRights, serviceLines(services)),
    ...section(words.canBecome, canBecome.length > 0 ? [paint("plain", firstFew(canBecome, language, MAX_NAMES))] : []),
    ...section(
      escalation?.certain ? words.toAdministrator : words.toUnseen,
      escalation ? [paint("plain", pathText(escalation.path))] : [],
    ),
    ...adds.flatMap(({ name, path, services: added }) =>
      section(`${words.adds(name)}: ${pathText(path)}`, serviceLines(added)),
    ),
    "",
    ...[...ageLines(answer.snapshots, style), ...notHeldLines(answer.notHeld, language)].map((line) =>
      paint("dim", line),
    ),
    ...gapLines(gaps, paint, TERMINAL_WORDS[language]),
  ].join("\n");
}

export function standingText(answer: WhatCan, language: Language): string {
  const words = WHAT_CAN_WORDS[language];
  const { principal, administrator, services, canBecome, escalation, gaps } = answer;
  const ordinary = gaps.length > 0 ? "unknown" : "no";
  const standing = administrator ? "is" : escalation ? (escalation.certain ? "can" : "may") : ordinary;
  const unlimited = services.some(({ service }) => service === "*");
  const reach = isPerson({ name: principal })
    ? words.personReach(canBecome.length)
    : words.reach(services.length, unlimited, canBecome.length);
  return words.standing[standing](principal) + reach;
}

export function serviceEntries(services: ServiceRights[], language: Language): ServiceEntry[] {
  const entries = folded(
    services.map(({ service, via }) => [service, via.flatMap((each) => viaLines(each, language))]),
  );
  return entries.map(([names, lines]) => {
    const held = services.filter(({ service }) => names.includes(service)).flatMap(({ classes }) => classes);
    const named = names.filter((name) => name !== "*");
    const title = named.length < names.length ? [...named.slice(0, 3), WHAT_CAN_WORDS[language].anyOther] : named;
    return { title: title.join(", "), classes: ACTION_CLASSES.filter((each) => held.includes(each)).reverse(), lines };
  });
}

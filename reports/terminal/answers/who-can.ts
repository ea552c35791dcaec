import { cached } from "../../../shared/collections/cached.js";
import { type Language, translated } from "../../../shared/formats/language.js";
import type { Request } from "../../../shared/policy/request.js";
import type { Via } from "../../../shared/questions/via.js";
import type { WhoCan } from "../../../shared/questions/who-can/who-can.js";
import { some } from "../../text/numbers.js";
import { type Paint, painter } from "../paint.js";
import { gapLines } from "../summary.js";
import { TERMINAL_WORDS } from "../words.js";
import { ageLines, type DatedStyle } from "./age.js";
import { folded, indented, isPerson, limitLines, notHeldLines, pathText, trustText, viaLines } from "./via.js";

const WORDS = translated({
  take: {
    en: (action: string, resource: string, context: string): string =>
      `take ${action}${resource && ` on ${resource}`}${context && ` with ${context}`}`,
    zh: (action, resource, context) => `${resource && `对 ${resource} `}执行 ${action}${context && `（${context}）`}`,
  },
  nobody: { en: (take: string): string => `Nobody can ${take}.`, zh: (take) => `没有身份可以${take}。` },
  notKnown: {
    en: (take: string): string =>
      `It is not known who can ${take}: no identity was found, but the answer is incomplete.`,
    zh: (take) => `无法确定谁可以${take}：未找到这样的身份，但结果不完整。`,
  },
  notAsWritten: {
    en: (take: string): string =>
      `No policy lets an identity ${take}, but no real request is like that: see the warning.`,
    zh: (take) => `没有策略允许${take}，但真实的请求并非如此，请参见警告。`,
  },
  direct: {
    en: (count: number, take: string, atLeast: boolean): string =>
      count === 0
        ? `No identity was found with the right to ${take} itself.`
        : `${atLeast ? "At least " : ""}${some(count, "identity", "identities")} can ${take}.`,
    zh: (count, take, atLeast) =>
      count === 0 ? `未找到可以直接${take} 的身份。` : `${atLeast ? "至少有" : "共"} ${count} 个身份可以${take}。`,
  },
  peopleCount: {
    en: (count: number): string => `${some(count, "person", "people")} can get the right through CloudSSO.`,
    zh: (count) => `有 ${count} 名人员可以通过云 SSO 获得该权限。`,
  },
  indirectCount: {
    en: (count: number): string => `${some(count, "other")} can get the right.`,
    zh: (count) => `另有 ${count} 个身份可以间接获得该权限。`,
  },
  unseenCount: {
    en: (count: number): string => `${some(count, "other")} may be able to.`,
    zh: (count) => `另有 ${count} 个身份可能做到。`,
  },
  outsiderCount: {
    en: (count: number, anyone: boolean): string =>
      anyone ? "It is open to anyone." : `It is open to ${some(count, "outsider")}.`,
    zh: (count, anyone) => (anyone ? "该权限对任何人开放。" : `账号外还有 ${count} 个主体可以做到。`),
  },
  headings: {
    en: {
      people: "People",
      outsiders: "From outside the account",
      beyondAccounts: "From outside these accounts",
      principals: "With the right themselves",
      indirect: "Through another identity, or by granting it to themselves",
      unseen: "Perhaps, by a step whose end the snapshot does not show",
    },
    zh: {
      people: "人员",
      outsiders: "账号之外",
      beyondAccounts: "这些账号之外",
      principals: "直接拥有权限",
      indirect: "通过其他身份或自行授权",
      unseen: "可能做到（最后一步的目标不在快照中）",
    },
  },
  anyone: { en: "* (anyone)", zh: "*（任何人）" },
  assume: { en: (role: string): string => `assume ${role}`, zh: (role) => `扮演 ${role}` },
  members: { en: "members", zh: "成员" },
  asAnyone: {
    en: (count: number): string => `${some(count, "identity", "identities")}, only as anyone can`,
    zh: (count) => `${count} 个身份，仅因对任何人开放`,
  },
});

/** A line that stands out, and the lines under it. */
type Entry = [title: string, lines: string[]];

export function renderWhoCan(answer: WhoCan, request: Request, style: DatedStyle): string {
  const paint = painter(style);
  const { language } = style;
  const { headings } = WORDS[language];
  const pathLines = (all: WhoCan["indirect"]): string[] =>
    folded(all.map(({ name, path }) => [name, [pathText(path)]])).map(
      ([names, [path]]) => `${paint("strong", names.join(", "))}: ${paint("plain", path as string)}`,
    );
  const people = answer.indirect.filter(isPerson);
  const identities = answer.indirect.filter((each) => !isPerson(each));
  const outside = answer.snapshots.length > 1 ? headings.beyondAccounts : headings.outsiders;
  return [
    paint("strong", headline(answer, request, language)),
    ...section(headings.people, pathLines(people)),
    ...section(outside, entryLines(outsiderEntries(answer, language), paint)),
    ...section(headings.principals, entryLines(principalEntries(answer, language), paint)),
    ...section(headings.indirect, pathLines(identities)),
    ...section(headings.unseen, pathLines(answer.unseen.toSorted((a, b) => Number(isPerson(b)) - Number(isPerson(a))))),
    "",
    ...[...ageLines(answer.snapshots, style), ...notHeldLines(answer.notHeld, language)].map((line) =>
      paint("dim", line),
    ),
    ...gapLines(answer.gaps, paint, TERMINAL_WORDS[language]),
  ].join("\n");
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", heading, ...indented(lines)] : [];
}

function entryLines(entries: Entry[], paint: Paint): string[] {
  return entries.flatMap(([title, lines]) => [
    paint("strong", title),
    ...indented(lines.map((line) => paint("plain", line))),
  ]);
}

function headline(answer: WhoCan, { action, resource, context }: Request, language: Language): string {
  const words = WORDS[language];
  const { principals, indirect, unseen, outsiders, nobody, gaps } = answer;
  const pairs = Object.entries(context).map(([key, value]) => `${key}=${value}`);
  const take = words.take(action, resource === "*" ? "" : resource, pairs.join(" "));
  if (nobody) return words.nobody(take);
  if (principals.length + indirect.length + unseen.length + outsiders.length === 0) {
    return gaps.length > 0 ? words.notKnown(take) : words.notAsWritten(take);
  }
  const isPublic = outsiders.some(({ name }) => name === "*");
  const people = indirect.filter(({ name }) => name.startsWith("sso-user/")).length;
  const others = indirect.filter((each) => !isPerson(each)).length;
  return [
    words.direct(principals.length, take, gaps.length > 0),
    ...(others > 0 ? [words.indirectCount(others)] : []),
    ...(people > 0 ? [words.peopleCount(people)] : []),
    ...(unseen.length > 0 ? [words.unseenCount(unseen.length)] : []),
    ...(outsiders.length > 0 ? [words.outsiderCount(outsiders.length, isPublic)] : []),
  ].join(language === "zh" ? "" : " ");
}

function outsiderEntries({ outsiders }: WhoCan, language: Language): Entry[] {
  const words = WORDS[language];
  return outsiders.map(({ name, roles, via }) => [
    name === "*" ? words.anyone : name,
    [
      ...via.flatMap((each) => viaLines(each, language)),
      ...roles.map(({ role, trust, path }) =>
        [`${words.assume(role)}, ${trustText(trust, language)}`, pathText(path)].filter(Boolean).join(" → "),
      ),
    ],
  ]);
}

/** A group's members go under the group, with the Denies that only they are under. */
function principalEntries({ principals }: WhoCan, language: Language): Entry[] {
  const words = WORDS[language];
  const byName = new Map(principals.map(({ name, via }) => [name, via]));
  const limitsOf = (via: Via[]): string[] =>
    via.flatMap(({ unless }) => unless.flatMap((each) => limitLines(each, language)));

  const members = new Map<string, [string, string[]][]>();
  for (const { name, via } of principals) {
    for (const group of new Set(via.flatMap((each) => each.group ?? []))) {
      const shared = new Set(limitsOf(byName.get(group) ?? []));
      const own = new Set(limitsOf(via.filter((each) => each.group === group)).filter((line) => !shared.has(line)));
      cached(members, group, (): [string, string[]][] => []).push([name, [...own]]);
    }
  }

  const entries = principals.flatMap(({ name, via }): Entry[] => {
    const own = via.filter(({ group, anyone }) => !anyone && !(group && byName.has(group)));
    const memberLines = folded(members.get(name) ?? []).flatMap(([names, limits]) => [
      `${words.members}: ${names.join(", ")}`,
      ...indented(limits),
    ]);
    return own.length > 0 ? [[name, [...own.flatMap((each) => viaLines(each, language)), ...memberLines]]] : [];
  });
  const onlyAsAnyone = principals.filter(({ via }) => via.every(({ anyone }) => anyone)).length;
  return [
    ...folded(entries).map(([names, lines]): Entry => [names.join(", "), lines]),
    ...(onlyAsAnyone > 0 ? [[words.asAnyone(onlyAsAnyone), []] satisfies Entry] : []),
  ];
}

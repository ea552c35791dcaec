// The lines that who-can and what-can share.
import type { Step } from "../../../shared/formats/finding.js";
import { type Language, translated } from "../../../shared/formats/language.js";
import type { NotHeld } from "../../../shared/questions/blind-spots.js";
import type { Limit, Terms, Via } from "../../../shared/questions/via.js";

const MAX_PATTERNS = 6;

export const VIA_WORDS = translated({
  inResourceGroup: { en: (id: string): string => `in resource group ${id}`, zh: (id) => `限资源组 ${id}` },
  through: { en: (group: string): string => `through ${group}`, zh: (group) => `通过 ${group}` },
  toAnyone: { en: "open to anyone", zh: "对任何人开放" },
  on: {
    en: (actions: string, resources: string): string => `${actions} on ${resources}`,
    zh: (actions, resources) => `${actions}，资源 ${resources}`,
  },
  allBut: { en: (patterns: string): string => `all but ${patterns}`, zh: (patterns) => `除 ${patterns} 之外的全部` },
  when: { en: "when", zh: "条件" },
  deniedBy: { en: "denied by", zh: "受限于" },
  trustedBy: { en: "trusted by", zh: "信任策略" },
  allowList: {
    en: (policy: string, actions: string): string => `limited by ${policy}, whose level allows only ${actions}`,
    zh: (policy, actions) => `受限于 ${policy}，其所在层级只允许 ${actions}`,
  },
  andMore: { en: (count: number): string => `and ${count} more`, zh: (count) => `另有 ${count} 项` },
  notHeld: {
    en: (parts: string[]): string => `The snapshot does not hold: ${parts.join("; ")}.`,
    zh: (parts) => `快照中不包含：${parts.join("；")}。`,
  },
  parts: {
    en: {
      buckets: "bucket policies and ACLs",
      "object-access": "object ACLs, access points and signed URLs",
      "resource-policies": "the policies that other services keep on their own resources",
      "running-code": "which functions and servers already run as these roles",
      "control-policies": "control policies, which could only take access away",
    },
    zh: {
      buckets: "Bucket 授权策略和 ACL",
      "object-access": "Object ACL、接入点和签名 URL",
      "resource-policies": "其他云服务自身的资源策略",
      "running-code": "哪些函数和实例已绑定这些角色",
      "control-policies": "管控策略（只会收窄权限）",
    },
  },
  root: { en: "The account's root user needs no policy.", zh: "主账号无需任何授权即可操作。" },
});

export function firstFew(items: string[], language: Language, few = MAX_PATTERNS): string {
  const rest = items.length - few;
  return (rest > 1 ? [...items.slice(0, few), VIA_WORDS[language].andMore(rest)] : items).join(", ");
}

function placeOf({ policy, line }: Terms): string {
  return line === 0 ? `${policy} ACL` : `${policy}:${line}`;
}

function withConditions(text: string, { conditions }: Terms, language: Language): string {
  return [text, ...conditions.map((condition) => `${VIA_WORDS[language].when} ${condition}`)].join("; ");
}

function withoutNot(patterns: string[]): string[] {
  return patterns.map((pattern) => pattern.replace(/^not /, ""));
}

function patternsText(patterns: string[], language: Language): string {
  const text = firstFew(withoutNot(patterns), language);
  return patterns[0]?.startsWith("not ") ? VIA_WORDS[language].allBut(text) : text;
}

function termsText(terms: Terms, language: Language): string {
  const reach = VIA_WORDS[language].on(patternsText(terms.actions, language), patternsText(terms.resources, language));
  return withConditions(reach, terms, language);
}

export function trustText(trust: Terms, language: Language): string {
  return withConditions(`${VIA_WORDS[language].trustedBy} ${placeOf(trust)}`, trust, language);
}

export function limitLines(limit: Limit, language: Language): string[] {
  const words = VIA_WORDS[language];
  if (!limit.allowsOnly) return [`${words.deniedBy} ${placeOf(limit)}: ${termsText(limit, language)}`];
  return [
    words.allowList(limit.policy, firstFew(withoutNot(limit.actions), language)),
    ...indented(limit.allowsOnly.map((allow) => `${placeOf(allow)}: ${termsText(allow, language)}`)),
  ];
}

/** A statement in one line, and under it what else a request must get past. */
export function viaLines(each: Via, language: Language): string[] {
  const words = VIA_WORDS[language];
  const { group, resourceGroup, anyone, trust, unless } = each;
  const how = [
    placeOf(each),
    group && words.through(group),
    resourceGroup && words.inResourceGroup(resourceGroup),
    anyone && words.toAnyone,
  ];
  return [
    `${how.filter(Boolean).join(", ")}: ${termsText(each, language)}`,
    ...indented([
      ...(trust ? [trustText(trust, language)] : []),
      ...unless.flatMap((limit) => limitLines(limit, language)),
    ]),
  ];
}

export function pathText(path: Step[]): string {
  return path.map(({ summary, conditions = [] }) => [summary, ...conditions].join(", ")).join(" → ");
}

/** A person of CloudSSO's, or a group of them. */
export function isPerson({ name }: { name: string }): boolean {
  return name.startsWith("sso-");
}

export function notHeldLines(notHeld: NotHeld[], language: Language): string[] {
  const words = VIA_WORDS[language];
  const parts = notHeld.flatMap((each) => (each === "root" ? [] : words.parts[each]));
  return [...(parts.length > 0 ? [words.notHeld(parts)] : []), ...(notHeld.includes("root") ? [words.root] : [])];
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** The names of the items that have the same lines, in the order of their first appearance. */
export function folded(items: [name: string, lines: string[]][]): [names: string[], lines: string[]][] {
  const byText = new Map<string, [string[], string[]]>();
  for (const [name, lines] of items) {
    const key = lines.join("\n");
    if (!byText.has(key)) byText.set(key, [[], lines]);
    byText.get(key)?.[0].push(name);
  }
  return [...byText.values()];
}

import { nearest } from "../nearest.js";
import type { ProblemCause, Span, Token } from "../policy.js";
import { type Json, type Member, membersOf } from "./json.js";
import { withoutSpaces } from "./pasted.js";
import { noteLeniency, type Source } from "./source.js";

export interface Reader {
  source: Source;
  report(cause: ProblemCause, at: Span): void;
}

export function spells(text: string, name: string): boolean {
  return text === name || (text.length >= name.length && withoutSpaces(text).toLowerCase() === name.toLowerCase());
}

export function valuesNamed(object: Json, ...names: string[]): Json[] {
  return membersOf(object)
    .filter(({ key }) => names.some((name) => spells(key.text, name)))
    .map(({ value }) => value);
}

/** Which of `names` a token spells, in any case and with any spaces. */
export function readName<Name extends string>(token: Token, names: readonly Name[], source: Source): Name | undefined {
  if (names.includes(token.text as Name)) return token.text as Name;
  const name = names.find((each) => spells(token.text, each));
  if (name) noteLeniency(source, "element-spelling", token.at);
  return name;
}

/** An object's members by element, with every repetition. Reports the repeated and the unknown ones. */
export function readElements<Name extends string>(
  object: Json,
  names: readonly Name[],
  { source, report }: Reader,
): { known: Partial<Record<Name, Member[]>>; unknown: Member[] } {
  const known: Partial<Record<Name, Member[]>> = {};
  const unknown: Member[] = [];
  for (const member of membersOf(object)) {
    const { text, at } = member.key;
    const name = readName(member.key, names, source);
    const earlier = name && known[name];
    if (!name) {
      const near = nearest(withoutSpaces(text), names, text.length > 4 ? 2 : 1);
      report({ code: "unknown-element", name: text, ...(near && { nearest: near }) }, at);
      unknown.push(member);
    } else if (earlier) {
      report({ code: "duplicate-key", name }, at);
      earlier.push(member);
    } else {
      known[name] = [member];
    }
  }
  return { known, unknown };
}

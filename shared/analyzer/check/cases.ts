import { cached } from "../../collections/cached.js";
import { concernsBuckets } from "./buckets.js";
import type { Choices, Declaration, Link, Template } from "./template.js";

/** A template with each of its undecided conditions answered. */
export interface Case {
  declarations: Declaration[];
  links: Link[];
}

/** Up to this many conditions, every combination is a case. */
const MAX_EXHAUSTIVE = 4;

/** The branches of each resource. */
export function byResource(declarations: Declaration[]): Declaration[][] {
  const branches = new Map<string, Declaration[]>();
  for (const each of declarations) cached(branches, `${each.at.file}#${each.address}`, () => []).push(each);
  return [...branches.values()];
}

function agree(when: Choices, answers: Choices): boolean {
  return [...when].every(([condition, answer]) => (answers.get(condition) ?? answer) === answer);
}

function contentOf({ document, acl, blockPublicAccess }: Declaration): string {
  return JSON.stringify([document?.json?.text, acl?.value, blockPublicAccess]);
}

/**
 * The cases to audit. Only a condition that changes a document or a bucket, or takes a guard away, makes cases: what the others
 * attach is attached in all of them.
 */
export function casesOf(template: Template): Case[] {
  const resources = byResource(template.declarations);
  const varying = resources.filter((branches) => new Set(branches.map(contentOf)).size > 1).flat();
  const guards = template.declarations.filter(
    ({ kind, document }) => kind === "policy" && /deny/i.test(document?.json?.text ?? ""),
  );
  const guardNames = new Set(guards.flatMap(({ name, address }) => [name.toLowerCase(), address]));
  const guarding = template.links.filter(({ held }) =>
    held.kind === "group" ? guards.length > 0 : guardNames.has(held.address ?? held.name.toLowerCase()),
  );
  const bucketSettings = template.declarations.filter(
    (each) =>
      concernsBuckets(each) && (each.document?.json || each.blockPublicAccess || each.acl?.value.startsWith("public")),
  );
  const wanted = [...varying, ...guarding, ...bucketSettings].map(({ when }) => when);
  const conditions = [...new Set(wanted.flatMap((when) => [...when.keys()]))];

  const answers = combinations(conditions);
  for (const when of wanted) {
    const fitting = answers.find((each) => agree(when, each));
    if (fitting) for (const [condition, answer] of when) fitting.set(condition, answer);
    else answers.push(new Map(when));
  }
  return answers.map((partial) => {
    const all = new Map(conditions.map((condition) => [condition, partial.get(condition) ?? true]));
    return {
      declarations: resources.flatMap(
        (branches) =>
          branches.find(({ when }) => agree(when, all)) ??
          branches.slice(0, 1).filter((each) => !concernsBuckets(each)),
      ),
      links: template.links.filter(({ when }) => agree(when, all)),
    };
  });
}

/** All combinations of a few conditions. Of more, enough that any two come out in each of their four ways. */
function combinations(conditions: string[]): Map<string, boolean>[] {
  const where = (answer: (place: number) => boolean): Map<string, boolean> =>
    new Map(conditions.map((condition, place) => [condition, answer(place)]));
  const hasBit = (number: number, bit: number): boolean => ((number >> bit) & 1) === 1;
  if (conditions.length <= MAX_EXHAUSTIVE) {
    return Array.from({ length: 2 ** conditions.length }, (_, number) => where((place) => !hasBit(number, place)));
  }
  // Two places differ in some bit, and the last bit is set in none.
  const bits = Array.from({ length: Math.ceil(Math.log2(conditions.length)) + 1 }, (_, bit) => bit).reverse();
  return bits.flatMap((bit) => [where((place) => !hasBit(place, bit)), where((place) => hasBit(place, bit))]);
}

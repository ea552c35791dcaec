import { locationIn } from "../../account/document.js";
import { arnMistakeIn } from "../../catalog/malformed-arns.js";
import { keyMeant } from "../../catalog/spelling.js";
import { cached } from "../../collections/cached.js";
import type { Language } from "../../formats/language.js";
import { compareSeverity } from "../../formats/vocabulary.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { newBudget } from "../../policy/budget.js";
import { type Clause, clausesOf } from "../../policy/clause.js";
import { findString } from "../../policy/find-string.js";
import { UNNAMED, wildcard } from "../../policy/glob.js";
import type { Effect, Policy, Span, Statement } from "../../policy/policy.js";
import { resourceGlob } from "../../policy/string-set.js";
import { editOf, writtenText } from "../mistakes/documents.js";
import { eachDocument, type Rule } from "../rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";

/** What was pasted or left to be filled in is understood; the only risk is that it reaches RAM as it is. */
const SEVERITIES = { deny: "high", other: "medium", pasted: "low", placeholder: "low" } as const;

interface Flaw {
  kind: keyof typeof SEVERITIES;
  message: string;
  statement: number;
  at: Span;
}

const ARNS = [wildcard("acs:*:*:*:*")];

export const invalidPolicy: Rule = {
  guide: GUIDE,
  tracking: { restsOn: ["holders"] },
  check(audit) {
    // Documents with the same text share their statements.
    const flawsOf = new Map<Statement, Flaw[]>();
    return eachDocument(audit, (document) => {
      const { language } = audit;
      const policy = writtenText(document);
      const flaws = [
        ...syntaxFlaws(policy, language),
        ...clausesOf(policy).flatMap((clause) =>
          cached(flawsOf, clause.statement, () => clauseFlaws(clause, language)),
        ),
        ...(audit.account.source === "account" ? [] : placeholders(policy, language)),
      ];
      const [gravest] = flaws.sort((a, b) => compareSeverity(SEVERITIES[a.kind], SEVERITIES[b.kind]));
      if (!gravest) return undefined;
      return {
        severity: SEVERITIES[gravest.kind],
        message: PHRASES[language].sentences(flaws.map((flaw) => flaw.message)),
        locations: flaws.map((flaw) => locationIn(document, flaw.statement, flaw.at)),
        fix: editOf(document, MESSAGES[language].advice[gravest.kind]),
      };
    });
  },
};

function kindIn(effect: Effect | undefined): Flaw["kind"] {
  return effect === "Deny" ? "deny" : "other";
}

function placeholders({ statements }: Policy, language: Language): Flaw[] {
  return statements.flatMap(({ resources, principals, index }) =>
    [...resources.patterns, ...principals.map(({ name }) => name)]
      .filter(({ text }) => arnMistakeIn(text, "")?.kind === "placeholder")
      .map(
        ({ text, at }): Flaw => ({
          kind: "placeholder",
          message: MESSAGES[language].placeholder(text),
          statement: index,
          at,
        }),
      ),
  );
}

function syntaxFlaws(policy: Policy, language: Language): Flaw[] {
  return policy.problems.map((problem) => ({
    kind: problem.code === "lenient-syntax" ? "pasted" : kindIn(problem.effect),
    message: MESSAGES[language].problem(problem),
    statement: problem.statement ?? 0,
    at: problem.at,
  }));
}

function clauseFlaws({ statement, unreadable, effect }: Clause, language: Language): Flaw[] {
  const flaw = (message: string, at: Span): Flaw => ({
    kind: kindIn(effect),
    message,
    statement: statement.index,
    at,
  });
  return [
    ...unreadable.map(({ cause, token, nearest }) =>
      flaw(MESSAGES[language].unreadable(cause, token.text, nearest), token.at),
    ),
    ...statement.conditions.flatMap(({ key }) => {
      const meant = keyMeant(key.text);
      return meant ? [flaw(MESSAGES[language].keyNearMiss(key.text, meant), key.at)] : [];
    }),
    ...statement.actions.patterns
      .filter(({ text }) => !canBeAction(text))
      .map(({ text, at }) => flaw(MESSAGES[language].notAnAction(text), at)),
    ...statement.resources.patterns
      .filter(({ text }) => !canBeArn(text))
      .map(({ text, at }) => flaw(MESSAGES[language].notAnArn(text), at)),
  ];
}

function canBeAction(pattern: string): boolean {
  return !pattern.includes(UNNAMED) && (/^[^:]+:[^:]+$/.test(pattern) || /^[^:]*[*?][^:]*$/.test(pattern));
}

function canBeArn(pattern: string): boolean {
  if (pattern.includes(UNNAMED)) return false;
  return (
    pattern === "*" ||
    /^acs(:[^:]*){4}/.test(pattern) ||
    findString([[resourceGlob(pattern, false)], ARNS], [], newBudget()) !== undefined
  );
}

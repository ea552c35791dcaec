// What `ineffective-deny` and `ineffective-allow` have in common: the same mistakes, with different consequences.

import type { Document } from "../../account/document.js";
import { locationIn } from "../../account/document.js";
import { distinctSorted } from "../../formats/text-order.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { clausesWith } from "../../policy/clause.js";
import type { Effect } from "../../policy/policy.js";
import type { Audit } from "../audit.js";
import type { Draft } from "../rule.js";
import { editOf, isSystemPolicy, writtenText } from "./documents.js";
import { mistakesInActions } from "./in-actions.js";
import { mistakesInConditions } from "./in-conditions.js";
import { mistakesInResources } from "./in-resources.js";
import { MESSAGES } from "./messages.js";
import { mismatches } from "./mismatches.js";
import type { Mistake } from "./mistake.js";

export function mistakesIn(document: Document, effect: Effect, audit: Audit): Mistake[] {
  // The vendor knows its own names and ARNs better than the catalog does.
  if (isSystemPolicy(document)) return [];
  return clausesWith(effect, writtenText(document)).flatMap((clause) => [
    ...mistakesInActions(clause, audit),
    ...mistakesInResources(clause, audit),
    ...mismatches(clause, audit),
    ...mistakesInConditions(clause, audit),
  ]);
}

export type MistakesInWords = Required<Pick<Draft, "message" | "locations" | "actions" | "fix">>;

export function describeMistakes(mistakes: Mistake[], document: Document, { language }: Audit): MistakesInWords {
  const { sentences } = PHRASES[language];
  const { withoutEffect } = MESSAGES[language];
  return {
    message: sentences(mistakes.map(({ clause, token, reason }) => withoutEffect(clause.effect, token.text, reason))),
    locations: mistakes.map(({ clause, token }) => locationIn(document, clause.statement.index, token.at)),
    actions: distinctSorted(mistakes.flatMap(({ actions }) => actions)),
    fix: editOf(document, sentences(mistakes.map(({ advice }) => advice))),
  };
}

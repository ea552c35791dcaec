// What `ineffective-deny` and `ineffective-allow` have in common: the same slips, with different consequences.

import type { Document } from "../../account/document.js";
import { locationIn } from "../../account/document.js";
import { cached } from "../../collections/cached.js";
import { gather } from "../../collections/gather.js";
import { Trie } from "../../collections/trie.js";
import { distinctSorted } from "../../formats/text-order.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { clausesWith } from "../../policy/clause.js";
import type { Effect } from "../../policy/policy.js";
import type { Audit } from "../audit.js";
import type { Draft } from "../rule.js";
import { editOf, isSystemPolicy, writtenText } from "./documents.js";
import { slipsInActions } from "./in-actions.js";
import { slipsInConditions } from "./in-conditions.js";
import { slipsInResources } from "./in-resources.js";
import { MESSAGES } from "./messages.js";
import { mismatches } from "./mismatches.js";
import type { Slip } from "./slip.js";

const known = new WeakMap<Audit, Trie<Slip[]>>();

export function slipsIn(document: Document, effect: Effect, audit: Audit): Slip[] {
  // The vendor knows its own names and ARNs better than the catalog does.
  if (isSystemPolicy(document)) return [];
  const policy = writtenText(document);
  // Many documents have the same text.
  const node = cached(known, audit, () => new Trie<Slip[]>())
    .at(effect)
    .at(`${policy.kind} ${policy.text}`);
  node.value ??= gather(clausesWith(effect, policy), (clause) => [
    ...slipsInActions(clause, audit),
    ...slipsInResources(clause, audit),
    ...mismatches(clause, audit),
    ...slipsInConditions(clause, audit),
  ]);
  return node.value;
}

export type SlipsInWords = Required<Pick<Draft, "message" | "locations" | "actions" | "fix">>;

export function describeSlips(slips: Slip[], document: Document, { language }: Audit): SlipsInWords {
  const { sentences } = PHRASES[language];
  const { withoutEffect } = MESSAGES[language];
  return {
    message: sentences(slips.map(({ clause, token, reason }) => withoutEffect(clause.effect, token.text, reason))),
    locations: slips.map(({ clause, token }) => locationIn(document, clause.statement.index, token.at)),
    actions: distinctSorted(slips.flatMap(({ actions }) => actions)),
    fix: editOf(document, sentences(slips.map(({ advice }) => advice))),
  };
}

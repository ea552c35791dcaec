import type { UsageRecord } from "../../account/usage/record.js";
import { isAlwaysUnseen } from "../../catalog/data-plane.js";
import { distinctSorted } from "../../formats/text-order.js";
import { actionSet } from "../../policy/action-set.js";
import { Undecided } from "../../policy/budget.js";
import { type Clause, clausesOf, coversAction, meaningOf } from "../../policy/clause.js";
import { findGain } from "../../policy/gain.js";
import { hasWildcard } from "../../policy/glob.js";
import type { Policy } from "../../policy/policy.js";
import { parsePolicy } from "../../policy/source/parse.js";
import { hasActionBeyond, type Narrowed, narrow } from "./narrow.js";
import { type Fate, isKept, Needs, unnamedIn } from "./needs.js";
import { documentJson, type Json, statementsJson, withActions } from "./statement-json.js";

export const MAX_POLICY_CHARACTERS = 6144;

/** Why the usage is known and there is still no replacement. */
export type Obstacle = "not-understood" | "nothing-kept" | "too-long" | "unproved";

export interface Replacement {
  /** Absent when there is an obstacle. */
  document?: Json;
  obstacle?: Obstacle;
  /** Actions that go because every holder left them unused. */
  removed: string[];
  /** Actions and patterns that stay though no use of them was seen. */
  keptUnseen: string[];
  /** The wildcards that are narrowed, whose rest goes without evidence. */
  givenUp: string[];
  /** The actions in that rest that have a name. */
  givenUpActions: string[];
  /** Whether the document allows less than the policy does. */
  narrower: boolean;
}

export const NOTHING_DRAFTED: Replacement = {
  removed: [],
  keptUnseen: [],
  givenUp: [],
  givenUpActions: [],
  narrower: false,
};

/** The smaller policy for holders with these records, if it can be proved to keep its promises. */
export function draftReplacement(policy: Policy, records: UsageRecord[]): Replacement {
  const clauses = clausesOf(policy);
  const isIllegible =
    policy.kind !== "identity" ||
    policy.statements.some(({ doubtful }) => doubtful) ||
    policy.problems.some(({ code }) => code !== "lenient-syntax" && code !== "bad-version");
  if (isIllegible) return { ...NOTHING_DRAFTED, obstacle: "not-understood" };

  const allows = clauses.filter(({ effect }) => effect === "Allow");
  const needs = new Needs(allows, records);
  try {
    const plain = draft(policy, needs, false);
    return plain.obstacle === "too-long" ? draft(policy, needs, true) : plain;
  } catch (error) {
    if (error instanceof Undecided) return { ...NOTHING_DRAFTED, obstacle: "unproved" };
    throw error;
  }
}

interface Edit {
  clause: Clause;
  json: Json;
  /** Absent for a Deny. */
  narrowed?: Narrowed;
}

function draft(policy: Policy, needs: Needs, terse: boolean): Replacement {
  const written = statementsJson(policy);
  const edits = clausesOf(policy).map((clause, index): Edit => {
    const json = written[index] as Json;
    if (clause.effect === "Deny") return { clause, json };
    const narrowed = narrow(clause, needs, terse);
    return { clause, narrowed, json: narrowed.changed ? withActions(json, narrowed.patterns) : json };
  });
  const kept = edits.filter(({ narrowed }) => !narrowed?.changed || narrowed.patterns.length > 0);
  const account = accountOf(
    edits.flatMap(({ narrowed }) => narrowed ?? []),
    needs,
  );
  if (kept.length === 0) return { ...account, obstacle: "nothing-kept" };

  const document = documentJson(kept.map(({ json }) => json));
  const text = JSON.stringify(document);
  if (text.length > MAX_POLICY_CHARACTERS) return { ...NOTHING_DRAFTED, obstacle: "too-long" };
  return isProved(policy, parsePolicy(text), kept, needs)
    ? { document, ...account }
    : { ...NOTHING_DRAFTED, obstacle: "unproved" };
}

function accountOf(allows: Narrowed[], needs: Needs): Replacement {
  const reached = allows.flatMap((each) => each.reached);
  const namesOf = (wanted: Fate): string[] =>
    distinctSorted(reached.filter(({ fate }) => fate === wanted).map(({ name }) => name));
  const wildcards = allows
    .flatMap(({ patterns }) => patterns.filter(hasWildcard))
    .filter((pattern) => needs.fateOf(unnamedIn(pattern)) === "kept-unseen");
  // A data-plane action is named even under a wildcard, unless that is its whole service.
  const [under, wholeServices] = [actionSet(wildcards), actionSet(wildcards.filter((each) => each.endsWith(":*")))];
  const unseen = namesOf("kept-unseen").filter(
    (name) => !under.has(name) || (isAlwaysUnseen(name) && !wholeServices.has(name)),
  );
  return {
    removed: namesOf("removed"),
    keptUnseen: distinctSorted([...wildcards, ...unseen]),
    givenUp: distinctSorted(allows.flatMap(({ givenUp }) => givenUp)),
    givenUpActions: namesOf("given-up"),
    narrower: allows.some(({ changed }) => changed),
  };
}

/** Reads the new text afresh, and holds each of its statements to the old one that it came from. */
function isProved(before: Policy, after: Policy, edits: Edit[], needs: Needs): boolean {
  const clauses = clausesOf(after);
  const besidesActions = (clause: Clause, other: Clause): string =>
    meaningOf({ ...clause, statement: { ...clause.statement, actions: other.statement.actions } });
  const keepsItsPromise = ({ clause: old, narrowed }: Edit, index: number): boolean => {
    const clause = clauses[index] as Clause;
    if (!narrowed?.changed) return meaningOf(clause) === meaningOf(old);
    return (
      besidesActions(clause, old) === meaningOf(old) &&
      narrowed.reached.every(({ name, fate }) => coversAction(clause, name) === isKept(fate)) &&
      !losesUnnamedActions(old, clause, needs)
    );
  };
  return clauses.length === edits.length && edits.every(keepsItsPromise) && findGain([before], [after]) === "none";
}

/** Where a whole service must stay, no list of names will do, since the catalog may lack some. */
function losesUnnamedActions(old: Clause, clause: Clause, needs: Needs): boolean {
  return needs.services
    .filter((service) => isKept(needs.fateOf(unnamedIn(`${service}:*`))))
    .filter((service) => !needs.actionsOf(service).some(({ fate }) => !isKept(fate)))
    .some((service) => hasActionBeyond([actionSet([`${service}:*`]), ...old.actions], clause.actions[0]));
}

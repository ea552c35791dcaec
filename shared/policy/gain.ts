import { type Budget, newBudget, Undecided } from "./budget.js";
import { cached } from "./cached.js";
import { type Clause, clausesOf, meaningOf } from "./clause.js";
import { testOf } from "./condition.js";
import { createEvaluator } from "./evaluator.js";
import { globOf, type Piece, wildcardPieces } from "./glob.js";
import type { Effect, Policy } from "./policy.js";
import { readable } from "./readable.js";
import type { Request } from "./request.js";
import { type Box, boxOf, findRequest, type Memo, RESOURCE, testLimit } from "./search.js";
import { StringSet } from "./string-set.js";

/** A request that shows a gain, "none" when there is proved to be no gain, or "undecided". */
export type Gain = Request | "none" | "undecided";

const inFields = (pattern: string): Piece[] => wildcardPieces(pattern, false, ":");

/** No request names these, so they must not tell `acs:oss:*` from `acs:oss:*:*:*`, or `acs:ram::` from `acs:ram:*:`. */
const NO_RESOURCES = [
  ...["", "acs:*", "acs:*:*", "acs:*:*:*"].map(inFields),
  [...inFields("acs:ram:?"), ...wildcardPieces("*")],
];
const REQUESTS: Box = [{ axis: RESOURCE, set: new StringSet(NO_RESOURCES.map(globOf), true) }];

/** How a clause takes part in a search: as a box, or not at all. */
type Reading = (clause: Clause, whenOpen: boolean, side: "before" | "after") => Box | undefined;

/** What is not understood always works against the gain, so a request found this way is a real one. */
const cautious: Reading = (clause, whenOpen, side) => {
  const helpsGain = (clause.effect === "Allow") === (side === "after");
  return helpsGain && clause.doubts.length > 0 ? undefined : boxOf(clause, whenOpen);
};

/** Each doubt may be true or false, alike on both sides, so finding nothing this way proves that there is no gain. */
const openMinded: Reading = (clause, whenOpen) => [
  ...boxOf(clause, whenOpen),
  ...clause.doubts.map((doubt) => testLimit(testOf("Bool", `doubt/${doubt}`, "true"))),
];

function search(before: Clause[], after: Clause[], within: Box, read: Reading, budget: Budget): Request | undefined {
  const boxes = (clauses: Clause[], effect: Effect, side: "before" | "after"): Box[] =>
    clauses.flatMap((clause) => {
      const box = clause.effect === effect && read(clause, effect === "Deny", side);
      return box ? [box] : [];
    });
  const [old, current] = [new Set(before), new Set(after)];
  const dropped = before.filter((clause) => !current.has(clause));
  const [oldAllows, droppedDenies, newDenies] = [
    boxes(before, "Allow", "before"),
    boxes(dropped, "Deny", "before"),
    boxes(after, "Deny", "after"),
  ];
  const memo: Memo = new Map();
  for (const clause of after) {
    const [allow] = boxes([clause], "Allow", "after");
    if (!allow) continue;
    const inside = [...REQUESTS, ...within, ...allow];
    // Before, the request was either outside every Allow or inside some Deny.
    let found = old.has(clause)
      ? undefined
      : findRequest({ inside, outside: [...oldAllows, ...newDenies] }, budget, memo);
    for (const deny of droppedDenies)
      found ??= findRequest({ inside: [...inside, ...deny], outside: newDenies }, budget, memo);
    if (found) return found;
  }
  return undefined;
}

function skippedText(policies: readonly Policy[]): string {
  const incomplete = policies.filter((policy) => policy.problems.some(({ code }) => code === "skipped-statement"));
  return JSON.stringify(incomplete.map((policy) => policy.text).sort());
}

/** Whether `after` allows a request, within a box, that `before` did not. */
export function findGain(before: readonly Policy[], after: readonly Policy[], within: Box = []): Gain {
  // A statement that is on both sides becomes one clause, which the search can pass over.
  const byMeaning = new Map<string, Clause>();
  const distinct = (policies: readonly Policy[]): Clause[] => [
    ...new Set(policies.flatMap(clausesOf).map((clause) => cached(byMeaning, meaningOf(clause), () => clause))),
  ];
  const [oldClauses, newClauses] = [distinct(before), distinct(after)];
  const budget = newBudget(10_000_000);
  try {
    const found = search(oldClauses, newClauses, within, cautious, budget);
    if (found) return polished(found, before, after);
    const doubted = [...oldClauses, ...newClauses].some((clause) => clause.doubts.length > 0);
    if (doubted && search(oldClauses, newClauses, within, openMinded, budget)) return "undecided";
    return skippedText(before) === skippedText(after) ? "none" : "undecided";
  } catch (error) {
    if (error instanceof Undecided) return "undecided";
    throw error;
  }
}

function polished(found: Request, before: readonly Policy[], after: readonly Policy[]): Request {
  const [old, current] = [createEvaluator(before), createEvaluator(after)];
  const refusals = ["implicit-deny", "explicit-deny", old.decide(found)];
  return readable(found, (request) => current.decide(request) === "allow" && refusals.includes(old.decide(request)));
}

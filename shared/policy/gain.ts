import { cached } from "../collections/cached.js";
import { type Budget, newBudget, Undecided } from "./budget.js";
import { applies, type Clause, clausesOf, coversAction, meaningOf } from "./clause.js";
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

/** Looks for one kind of difference between two sets of policies, among the requests of a box. */
export type Finder = (within: Box) => Gain;

/** A statement that is on both sides becomes one clause, which a search can pass over. */
function clausesOfBoth(before: readonly Policy[], after: readonly Policy[]): [Clause[], Clause[]] {
  const byMeaning = new Map<string, Clause>();
  const distinct = (policies: readonly Policy[]): Clause[] => [
    ...new Set(policies.flatMap(clausesOf).map((clause) => cached(byMeaning, meaningOf(clause), () => clause))),
  ];
  return [distinct(before), distinct(after)];
}

function withinBudget(find: (budget: Budget) => Gain): Gain {
  try {
    return find(newBudget(10_000_000));
  } catch (error) {
    if (error instanceof Undecided) return "undecided";
    throw error;
  }
}

/** Finds requests that `after` allows and `before` did not. */
export function gainFinder(before: readonly Policy[], after: readonly Policy[]): Finder {
  const [oldClauses, newClauses] = clausesOfBoth(before, after);
  const doubted = [...oldClauses, ...newClauses].some((clause) => clause.doubts.length > 0);
  return (within) =>
    withinBudget((budget) => {
      const found = search(oldClauses, newClauses, within, cautious, budget);
      if (found) return polished(found, before, after);
      if (doubted && search(oldClauses, newClauses, within, openMinded, budget)) return "undecided";
      return skippedText(before) === skippedText(after) ? "none" : "undecided";
    });
}

/** Whether `after` allows a request, within a box, that `before` did not. */
export function findGain(before: readonly Policy[], after: readonly Policy[], within: Box = []): Gain {
  return gainFinder(before, after)(within);
}

/** Finds requests that `before` denies explicitly and `after` does not. A Deny that is not understood denies none. */
export function weakeningFinder(before: readonly Policy[], after: readonly Policy[]): Finder {
  const [oldDenies, newDenies] = clausesOfBoth(before, after).map((clauses) =>
    clauses.filter(({ effect, doubts }) => effect === "Deny" && doubts.length === 0),
  ) as [Clause[], Clause[]];
  const dropped = oldDenies.filter((deny) => !newDenies.includes(deny));
  const [old, current] = [createEvaluator(before), createEvaluator(after)];

  // A request that surely escapes the new Denies is better evidence than one that they leave open.
  const searchOutside = (whenOpen: boolean, within: Box, budget: Budget): Request | undefined => {
    const outside = newDenies.map((deny) => boxOf(deny, whenOpen));
    for (const deny of dropped) {
      const found = findRequest({ inside: [...REQUESTS, ...within, ...boxOf(deny, false)], outside }, budget);
      if (found) return found;
    }
    return undefined;
  };

  return (within) =>
    withinBudget((budget) => {
      const found = searchOutside(true, within, budget) ?? searchOutside(false, within, budget);
      if (!found) return "none";
      const isOpen = (request: Request): boolean =>
        newDenies.some((deny) => coversAction(deny, request.action) && applies(deny, request) !== false);
      const mayBeOpen = isOpen(found);
      return readable(
        found,
        (request) =>
          old.decide(request) === "explicit-deny" &&
          current.decide(request) !== "explicit-deny" &&
          (mayBeOpen || !isOpen(request)),
      );
    });
}

function polished(found: Request, before: readonly Policy[], after: readonly Policy[]): Request {
  const [old, current] = [createEvaluator(before), createEvaluator(after)];
  const refusals = ["implicit-deny", "explicit-deny", old.decide(found)];
  return readable(found, (request) => current.decide(request) === "allow" && refusals.includes(old.decide(request)));
}

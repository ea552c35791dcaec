import { accountNamedBy } from "../access/arns.js";
import { type Test, testOf } from "../policy/condition.js";
import { EVERYTHING } from "../policy/everything.js";
import { gainFinder, weakeningFinder } from "../policy/gain.js";
import { UNNAMED } from "../policy/glob.js";
import type { Policy, Statement } from "../policy/policy.js";
import { EXAMPLE_ACCOUNT } from "../policy/readable.js";
import type { Request } from "../policy/request.js";
import { type Difference, Differences } from "./differences.js";

export type Verdict = "same" | "narrower" | "wider" | "different" | "undecided";

const SIDES = ["gained", "lost", "weakened"] as const;
export type Side = (typeof SIDES)[number];

export interface Comparison {
  verdict: Verdict;
  /** The gravest request that is allowed now and was not before. */
  gained?: Request;
  /** The gravest request that was allowed before and is not now. */
  lost?: Request;
}

/** All that the reviewer of a change is told. */
export interface Review extends Comparison {
  /** The gravest gain in each service, gravest first. */
  gains: Request[];
  /** The gravest request that was denied explicitly and is not now. */
  weakened?: Request;
  /** The differences that consist only of requests that cannot exist, such as a bucket action on an object. */
  cannotExist: Side[];
  /** The differences that were neither found nor ruled out. */
  undecided: Side[];
}

/** What `after` grants and guards beside `before`, where each list is all that one identity holds. */
export function comparePolicies(before: readonly Policy[], after: readonly Policy[], accountId?: string): Review {
  const { old, current, differences } = prepare(before, after, accountId);
  const found: Record<Side, Difference> = {
    gained: differences.of(gainFinder(old, current)),
    lost: differences.of(gainFinder(current, old), 1),
    weakened: differences.of(weakeningFinder(old, current), 1),
  };
  const [weakened] = found.weakened.requests;
  return {
    ...comparisonOf(found.gained, found.lost),
    gains: found.gained.requests,
    ...(weakened && { weakened }),
    cannotExist: SIDES.filter((side) => found[side].cannotExist),
    undecided: SIDES.filter((side) => found[side].undecided),
  };
}

/** The verdict alone, with one request for each way. */
export function compareGrants(before: readonly Policy[], after: readonly Policy[], accountId?: string): Comparison {
  const { old, current, differences } = prepare(before, after, accountId);
  return comparisonOf(differences.of(gainFinder(old, current), 1), differences.of(gainFinder(current, old), 1));
}

/** Compares what two policies' Denies would leave to a holder whose other policies allow everything. */
export function compareGuards(before: Policy, after: Policy, accountId?: string): Comparison {
  return compareGrants([before, EVERYTHING], [after, EVERYTHING], accountId);
}

function prepare(
  before: readonly Policy[],
  after: readonly Policy[],
  accountId: string | undefined,
): { old: Policy[]; current: Policy[]; differences: Differences } {
  const [old, current] = [before.map(byPrincipal), after.map(byPrincipal)];
  const all = [...old, ...current];
  return { old, current, differences: new Differences(all, accountId ?? accountNamedBy(all) ?? EXAMPLE_ACCOUNT) };
}

function comparisonOf(more: Difference, less: Difference): Comparison {
  const [[gained], [lost]] = [more.requests, less.requests];
  const shown = { ...(gained && { gained }), ...(lost && { lost }) };
  if (more.undecided || less.undecided) return { verdict: "undecided", ...shown };
  if (!gained) return { verdict: lost ? "narrower" : "same", ...shown };
  return { verdict: lost ? "different" : "wider", ...shown };
}

export function principalTest(names: string[]): Test {
  return testOf(
    "StringLike",
    "Principal",
    ...names.map((name) =>
      name
        .toLowerCase()
        .replaceAll(UNNAMED, "?")
        .replace(/:root$/, ":*"),
    ),
  );
}

/** A trust or bucket policy with its principals as a condition on the key `Principal`, so that the engine can compare them. */
export function byPrincipal(trust: Policy): Policy {
  if (trust.kind === "identity") return trust;
  const statements = trust.statements.map((statement): Statement => {
    const names = statement.principals.map(({ name }) => name.text);
    return { ...statement, conditions: [...statement.conditions, principalTest(names).source] };
  });
  return { ...trust, statements };
}

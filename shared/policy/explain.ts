import { applies, type Clause, coversAction, testResult } from "./clause.js";
import { describeCondition } from "./condition.js";
import { createEvaluator, type HeldPolicy, resourceGroupOf, scopesOf } from "./evaluator.js";
import type { Effect, Policy, Span } from "./policy.js";
import { type Decision, RESOURCE_GROUP_KEY, type RequestInput } from "./request.js";

export interface CitedStatement {
  policy: Policy;
  statement: number;
  effect: Effect;
  at: Span;
  resourceGroup?: string;
}

export interface NearMiss extends CitedStatement {
  /** The one element that kept the statement from applying; `at` points to it. */
  element: "Action" | "Resource" | "Condition" | "ResourceGroup";
  condition?: string;
}

export interface Explanation {
  decision: Decision;
  /** The statements that decide; for `depends`, those that may. */
  statements: CitedStatement[];
  nearMisses: NearMiss[];
  /** For `depends`: the context keys to supply, and what no key can settle. */
  missingKeys: string[];
  notUnderstood: string[];
}

interface Reading {
  clause: Clause;
  resourceGroup?: string;
  result: boolean | undefined;
}

export function explain(policies: readonly HeldPolicy[], request: RequestInput): Explanation {
  const decision = createEvaluator(policies).decide(request);
  const { account, groups } = scopesOf(policies);
  const group = resourceGroupOf(request);
  const read = (clause: Clause, resourceGroup?: string): Reading => {
    const result = coversAction(clause, request.action) && applies(clause, request);
    if (resourceGroup === undefined || resourceGroup === group) return { clause, resourceGroup, result };
    return { clause, resourceGroup, result: group === undefined && result !== false ? undefined : false };
  };
  const readings = [...new Set(account)].map((clause) => read(clause));
  if (!readings.some(({ result }) => result)) {
    for (const [id, clauses] of groups) readings.push(...[...new Set(clauses)].map((clause) => read(clause, id)));
  }
  const deciding = decidingOf(decision, readings);
  const open = decision === "depends" ? deciding.filter(({ result }) => result === undefined) : [];
  const missingKeys = open.flatMap(({ clause, resourceGroup }) => [
    ...clause.tests.filter((test) => testResult(test, request) === undefined).map((test) => test.source.key.text),
    ...(resourceGroup !== undefined && group === undefined ? [RESOURCE_GROUP_KEY] : []),
  ]);
  const notUnderstood = open.flatMap(({ clause }) => [
    ...clause.unreadable.map(({ source }) => describeCondition(source)),
    ...(clause.statement.doubtful ? [`Statement[${clause.statement.index}]`] : []),
  ]);
  const missedEffect = decision === "allow" ? "Deny" : "Allow";
  const missed = readings.filter(({ clause, result }) => result === false && clause.effect === missedEffect);
  return {
    decision,
    statements: deciding.map(cite),
    nearMisses: decision === "explicit-deny" ? [] : missed.flatMap((reading) => nearMiss(reading, request, group)),
    missingKeys: [...new Set(missingKeys)],
    notUnderstood: [...new Set(notUnderstood)],
  };
}

function decidingOf(decision: Decision, readings: Reading[]): Reading[] {
  if (decision === "implicit-deny") return [];
  if (decision === "depends") {
    const surelyAllowed = readings.some(({ clause, result }) => result && clause.effect === "Allow");
    return readings.filter(({ clause, result }) => result ?? !(surelyAllowed && clause.effect === "Allow"));
  }
  const effect = decision === "allow" ? "Allow" : "Deny";
  return readings.filter(({ clause, result }) => result && clause.effect === effect);
}

function cite({ clause, resourceGroup }: Reading): CitedStatement {
  const { index, effect, at } = clause.statement;
  return { policy: clause.policy, statement: index, effect, at, resourceGroup };
}

function nearMiss(reading: Reading, request: RequestInput, group: string | undefined): NearMiss[] {
  const { clause, resourceGroup } = reading;
  const { statement } = clause;
  const cited = cite(reading);
  const misses: NearMiss[] = [];
  if (!coversAction(clause, request.action)) misses.push({ ...cited, element: "Action", at: statement.actions.at });
  if (!clause.resources.has(request.resource))
    misses.push({ ...cited, element: "Resource", at: statement.resources.at });
  if (resourceGroup !== undefined && group !== undefined && resourceGroup !== group) {
    misses.push({ ...cited, element: "ResourceGroup" });
  }
  for (const test of clause.tests.filter((each) => testResult(each, request) === false)) {
    misses.push({ ...cited, element: "Condition", at: test.source.key.at, condition: describeCondition(test.source) });
  }
  return new Set(misses.map((miss) => miss.element)).size === 1 ? misses : [];
}

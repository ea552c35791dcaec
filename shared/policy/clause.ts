import { cached } from "../collections/cached.js";
import { type ActionSet, actionSet } from "./action-set.js";
import { describeCondition, passes, readCondition, type Test, type Unreadable } from "./condition.js";
import { globOf, literalPieces, UNNAMED, wildcardPieces } from "./glob.js";
import type { Effect, PatternList, Policy, Statement, Token } from "./policy.js";
import { contextValue, type RequestInput } from "./request.js";
import { type ResourceSet, resourceSet, StringSet } from "./string-set.js";

/** A statement made ready for deciding and searching. */
export interface Clause {
  id: number;
  policy: Policy;
  statement: Statement;
  effect: Effect;
  /** The action must be in each: the `Action` element, then any conditions on the key `Action`. */
  actions: [ActionSet, ...StringSet[]];
  /** The patterns whose actions it may cover: its own, and those of its conditions on the key `Action`. */
  actionPatterns: string[];
  resources: ResourceSet;
  tests: Test[];
  unreadable: Unreadable[];
  /** A name for each thing that is not understood. Equal names are equally true or false. */
  doubts: string[];
  /** For an Allow list that is read as a Deny of the rest: it does not apply where one of these does. */
  unless?: Clause[];
}

let lastId = 0;
/** A policy always gives the same clauses, so a clause can be compared and used as a key. */
const ofPolicies = new WeakMap<Policy, Record<Effect | "all", Clause[]>>();

function listsOf(policy: Policy): Record<Effect | "all", Clause[]> {
  const all = policy.statements.map((statement) => clauseOf(policy, statement));
  const only = (effect: Effect): Clause[] => all.filter((clause) => clause.effect === effect);
  return { all, Allow: only("Allow"), Deny: only("Deny") };
}

export function clausesOf(policy: Policy): Clause[] {
  return cached(ofPolicies, policy, listsOf).all;
}

export function clausesWith(effect: Effect, policy: Policy | undefined): Clause[] {
  return policy ? cached(ofPolicies, policy, listsOf)[effect] : [];
}

export function textsOf(list: PatternList): string[] {
  return list.patterns.map((pattern) => pattern.text);
}

export function clauseOf(policy: Policy, statement: Statement): Clause {
  const actions: Clause["actions"] = [actionSet(textsOf(statement.actions), statement.actions.negated)];
  const tests: Test[] = [];
  const unreadable: Unreadable[] = [];
  for (const condition of statement.conditions) {
    const test = readCondition(condition);
    if ("cause" in test) unreadable.push(test);
    else if (test.key === "action" && test.operand.type === "string") actions.push(actionsUnder(test));
    else tests.push(test);
  }
  const isReserved = ({ text }: Token): boolean => text.includes(UNNAMED);
  const doubts = unreadable.map(({ source }) => describeCondition(source));
  if (
    statement.doubtful ||
    statement.actions.patterns.some(isReserved) ||
    statement.resources.patterns.some(isReserved)
  ) {
    doubts.push(`${statement.index} ${policy.text}`);
  }
  const resources = resourceSet(textsOf(statement.resources), statement.resources.negated);
  const actionPatterns = actionPatternsOf(statement);
  const { effect } = statement;
  return { id: ++lastId, policy, statement, effect, actions, actionPatterns, resources, tests, unreadable, doubts };
}

function actionPatternsOf({ actions, conditions }: Statement): string[] {
  const patterns = actions.negated ? ["*"] : textsOf(actions);
  for (const { key, values } of conditions) {
    if (/^action$/i.test(key.text)) for (const { text } of values) patterns.push(text);
  }
  return patterns.length > 1 ? [...new Set(patterns)] : patterns;
}

/** Actions ignore case here too, whichever string operator is used. */
function actionsUnder({ source, negated }: Test): StringSet {
  const read = /like/i.test(source.operator.text) ? wildcardPieces : literalPieces;
  return new StringSet(
    source.values.map((value) => globOf(read(value.text, true))),
    negated,
  );
}

export function coversAction(clause: Clause, action: string): boolean {
  return clause.actions.every((set) => set.has(action));
}

/** False only when the two share no request. */
export function mayTouch(one: Clause, other: Clause): boolean {
  return one.actions[0].mayMeet(other.actions[0]) && one.resources.mayMeet(other.resources);
}

export function testResult(test: Test, { action, context }: RequestInput): boolean | undefined {
  return passes(test, test.key === "action" ? action : contextValue(context, test.source.key.text, test.key));
}

/** Whether the understood conditions hold: undefined when none fails and the request leaves one open. */
export function testsHold(clause: Clause, request: RequestInput): boolean | undefined {
  let result: true | undefined = true;
  for (const test of clause.tests) {
    const passed = testResult(test, request);
    if (passed === false) return false;
    if (passed === undefined) result = undefined;
  }
  return result;
}

/** Whether a clause that covers the request's action applies to it; undefined when that is open. */
export function applies(clause: Clause, request: RequestInput): boolean | undefined {
  if (!clause.resources.has(request.resource)) return false;
  const held = testsHold(clause, request);
  return held && clause.doubts.length > 0 ? undefined : held;
}

/** Equal for statements that differ only in the order of their parts. */
export function meaningOf({ effect, statement: { actions, resources, conditions }, doubts }: Clause): string {
  const lists = [actions, resources].map((list) => [list.negated, textsOf(list).sort()]);
  return JSON.stringify([effect, lists, conditions.map(describeCondition).sort(), doubts]);
}

import { ACTION_CLASSES } from "../catalog/classes.js";
import type { Action } from "../catalog/expand.js";
import { realActionsLike } from "../catalog/real-examples.js";
import { withUsualType } from "../catalog/resource-types.js";
import { compareText } from "../formats/text-order.js";
import { actionsMatching } from "../policy/action-set.js";
import { type Clause, coversAction, testsHold } from "../policy/clause.js";
import type { Span } from "../policy/policy.js";
import { readable } from "../policy/readable.js";
import { normalKey, RESOURCE_GROUP_KEY, type Request } from "../policy/request.js";
import { resourceSet } from "../policy/string-set.js";
import type { Grant } from "./access.js";
import type { ActionFilter } from "./reasoner.js";

/** The grant as a request that `simulate` allows. `stated` keys are shown even where the decision does not need them. */
export function exampleOf(grant: Grant, stated?: Record<string, string>): Request {
  const { access } = grant;
  const { action, resource, context } = findExample(grant);
  const example = { action, resource, context: { ...context } };
  const shown = access.resourceGroup ? { ...stated, [RESOURCE_GROUP_KEY]: access.resourceGroup } : stated;
  const present = Object.keys(example.context).map(normalKey);
  for (const key in shown) if (!present.includes(normalKey(key))) example.context[key] = shown[key] as string;
  return example;
}

function findExample({ access, clause, action, request }: Grant): Request {
  const denies = access.deniesAgainst(clause);
  const isAllowed = (asked: Request): boolean =>
    holds(clause, asked) === true &&
    [...denies, ...access.guardsAt(action, asked.resource)].every((deny) => escapes(deny, asked));
  const example = readable({ action: action.name, resource: request.resource, context: request.context }, isAllowed);
  const { resource, context } = example;
  const real =
    action.name !== action.label &&
    realActionsLike(action).find((name) => isAllowed({ action: name, resource, context }));
  if (real) example.action = real;
  const typed = action.form.untyped && request.resource !== resource && withUsualType(example.action, resource);
  if (typed && isAllowed({ action: example.action, resource: typed, context })) example.resource = typed;
  return example;
}

function holds(clause: Clause, asked: Request): boolean | undefined {
  return clause.resources.has(asked.resource) && coversAction(clause, asked.action) && testsHold(clause, asked);
}

function escapes(deny: Clause, asked: Request): boolean {
  return holds(deny, asked) === false || Boolean(deny.unless?.some((allow) => holds(allow, asked)));
}

/** Where the statement lets the grant's action in. */
export function actionSpan({ clause, action }: Grant): Span {
  const { patterns, negated, at } = clause.statement.actions;
  if (negated) return at;
  if (patterns.length === 1) return patterns[0]?.at ?? at;
  const label = action.label.toLowerCase();
  const exact = patterns.find(({ text }) => text.length === label.length && text.toLowerCase() === label);
  return (exact ?? patterns.find(({ text }) => actionsMatching(text).hasKey(action.key)))?.at ?? at;
}

export function resourceSpan({ clause, request }: Grant): Span {
  const { patterns, negated, at } = clause.statement.resources;
  return (negated ? undefined : patterns.find(({ text }) => resourceSet([text]).has(request.resource)))?.at ?? at;
}

/** Orders actions so that the one a reader should see comes first, whatever the order of the statements. */
export function byDanger(isProtected: ActionFilter): (a: Action, b: Action) => number {
  const rank = (action: Action): number => {
    if (action.name !== action.label) return 0;
    if (isProtected(action)) return action.class === "delete" ? 30 : 20;
    // An action whose resource type is known gets a truer ARN.
    return 1 + 2 * ACTION_CLASSES.indexOf(action.class) + Number(!action.form.untyped);
  };
  return (a, b) => rank(b) - rank(a) || compareText(a.label, b.label);
}

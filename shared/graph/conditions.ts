import type { Grant } from "../access/access.js";
import type { Clause } from "../policy/clause.js";
import { testsHold } from "../policy/clause.js";
import { describeCondition } from "../policy/condition.js";

/** One test of an Allow that a request must pass, or all the tests of a Deny that it must not. */
export interface StepCondition {
  texts: string[];
  avoided: boolean;
}

/** The step itself settles these keys, so they ask nothing more of the caller. */
const SETTLED_KEYS = new Set([
  "acs:service",
  "ram:trustedprincipaltypes",
  "acs:principalarn",
  "saml:recipient",
  "oidc:iss",
  "oidc:aud",
  "oidc:sub",
]);

function conditionsIn({ tests, effect }: Clause): StepCondition[] {
  const texts = tests.filter(({ key }) => !SETTLED_KEYS.has(key)).map(({ source }) => describeCondition(source));
  if (effect === "Allow") return texts.map((text) => ({ texts: [text], avoided: false }));
  // A Deny that also tests a settled key may have been passed by that key alone, but is named to be safe.
  return texts.length > 0 ? [{ texts, avoided: true }] : [];
}

/** What the grant's request has to meet. With `wherever`, only what it has to meet whichever resource it is for. */
export function conditionsOf({ access, clause, action, request }: Grant, wherever = false): StepCondition[] {
  const { reasoner } = access;
  const appliesTo = (each: Clause): boolean =>
    reasoner.covers(action, each) && (wherever ? each.resources.isEverything : each.resources.has(request.resource));
  const guards = [...access.denies, ...(wherever ? [] : access.guardsAt(action, request.resource))];
  const ofGuards = guards.filter(appliesTo).flatMap((deny) => {
    if (!deny.unless) return conditionsIn(deny);
    const ways = deny.unless.filter((allow) => appliesTo(allow) && testsHold(allow, request) !== false);
    return wherever
      ? []
      : (leastConditional(ways.map((allow) => ({ conditions: conditionsIn(allow) })))?.conditions ?? []);
  });
  return distinctConditions([...conditionsIn(clause), ...ofGuards]);
}

export function distinctConditions(conditions: StepCondition[]): StepCondition[] {
  if (conditions.length < 2) return conditions;
  return [...new Map(conditions.map((each) => [`${each.avoided} ${each.texts}`, each])).values()];
}

/** The first of the candidates with the fewest conditions. The search ends at one that has none. */
export function leastConditional<Found extends { conditions: StepCondition[] }>(
  candidates: Iterable<Found | undefined>,
): Found | undefined {
  let best: Found | undefined;
  for (const found of candidates) {
    if (found && (!best || found.conditions.length < best.conditions.length)) best = found;
    if (best?.conditions.length === 0) break;
  }
  return best;
}

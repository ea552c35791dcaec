import type { Grant } from "../access/access.js";
import { cached } from "../collections/cached.js";
import type { Clause } from "../policy/clause.js";
import { describeCondition } from "../policy/condition.js";
import { bitsOf } from "./step-actions.js";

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

const NO_CONDITIONS: StepCondition[] = [];
const ofClauses = new WeakMap<Clause, StepCondition[]>();

function conditionsIn(clause: Clause): StepCondition[] {
  if (clause.tests.length === 0 && !clause.unless) return NO_CONDITIONS;
  return (
    ofClauses.get(clause) ??
    cached(ofClauses, clause, () => {
      const tests = [clause, ...(clause.unless ?? [])].flatMap((each) => each.tests);
      const texts = tests.filter(({ key }) => !SETTLED_KEYS.has(key)).map(({ source }) => describeCondition(source));
      if (clause.effect === "Allow" || clause.unless) return texts.map((text) => ({ texts: [text], avoided: false }));
      // A Deny that also tests a settled key may have been passed by that key alone, but is named to be safe.
      return texts.length > 0 ? [{ texts, avoided: true }] : [];
    })
  );
}

/** What the grant's request has to meet. With `wherever`, only what it has to meet whichever resource it is for. */
export function conditionsOf({ access, clause, action, request }: Grant, wherever = false): StepCondition[] {
  let conditions = conditionsIn(clause);
  for (const deny of access.denies) {
    const more = conditionsIn(deny);
    const binds =
      more.length > 0 &&
      access.reasoner.covers(action, deny) &&
      (wherever ? deny.resources.isEverything : deny.resources.has(request.resource));
    if (binds) conditions = conditions.length > 0 ? conditions.concat(more) : more;
  }
  return access.denies.length > 0 ? distinctConditions(conditions) : conditions;
}

/** No grant of the Allow, for any of the techniques' actions, has fewer conditions than this. */
export function conditionsAtLeast(allow: Clause, denies: Clause[]): number {
  let conditions = conditionsIn(allow);
  for (const deny of denies) {
    const more = deny.resources.isEverything ? conditionsIn(deny) : NO_CONDITIONS;
    if (more.length > 0 && (bitsOf(allow) & ~bitsOf(deny)) === 0n) conditions = conditions.concat(more);
  }
  return distinctConditions(conditions).length;
}

export function distinctConditions(conditions: StepCondition[]): StepCondition[] {
  if (conditions.length < 2) return conditions;
  const isSame = (a: StepCondition, b: StepCondition): boolean =>
    a === b ||
    (a.avoided === b.avoided &&
      a.texts.length === b.texts.length &&
      a.texts.every((text, place) => text === b.texts[place]));
  return conditions.filter((each, place) => conditions.findIndex((other) => isSame(each, other)) === place);
}

/** The first of the candidates with the fewest conditions. The search ends at one that cannot be beaten. */
export function leastConditional<Found extends { conditions: StepCondition[] }>(
  candidates: Iterable<Found | undefined>,
  mayHaveFewer?: (conditions: number) => boolean,
): Found | undefined {
  let best: Found | undefined;
  for (const found of candidates) {
    if (!found || (best && found.conditions.length >= best.conditions.length)) continue;
    best = found;
    if (best.conditions.length === 0 || mayHaveFewer?.(best.conditions.length) === false) break;
  }
  return best;
}

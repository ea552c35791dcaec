import { actionNamed, servicesOf } from "../catalog/expand.js";
import { formOf } from "../catalog/forms.js";
import { boundedCache, cached } from "../collections/cached.js";
import { type Clause, testsHold, textsOf } from "../policy/clause.js";
import { globOf, UNNAMED, UNNAMED_NAME, wildcardPieces } from "../policy/glob.js";
import { ACTION, type Box, boxOf, RESOURCE, testLimit } from "../policy/search.js";
import { StringSet } from "../policy/string-set.js";
import { type Access, ANY_ACTION } from "./access.js";
import { ANYONE, withoutTags } from "./callers.js";
import { probeOf } from "./probes.js";
import type { Reasoner } from "./reasoner.js";

const boxes = boundedCache<Box>(1000);

/** Every action of the services that match a pattern, on their ARNs in the account. */
function allOf(service: string, accountId: string): Box {
  // The engine remembers its answers by the sets, so they are made once.
  return cached(boxes, `${accountId} ${service}`, () => newBox(service, accountId));
}

function newBox(service: string, accountId: string): Box {
  const arns = [
    ...wildcardPieces(`acs:${formOf(`${service}:`).service}:*:${accountId}:`, false, ":"),
    ...wildcardPieces("?*"),
  ];
  return [
    { axis: ACTION, set: new StringSet([globOf(wildcardPieces(`${service}:?*`, false, ":"))]) },
    { axis: RESOURCE, set: new StringSet([globOf(arns)]) },
  ];
}

const ANY_SERVICES_ACTION = probeOf(UNNAMED);

/** Whether an Allow reaches a service and a resource that nobody has named. */
export function isWidest(allow: Clause, reasoner: Reasoner): boolean {
  return (
    reasoner.covers(ANY_SERVICES_ACTION, allow) &&
    allow.resources.has(`acs:${UNNAMED}:${UNNAMED}:${reasoner.accountId}:${UNNAMED_NAME}`)
  );
}

/** Whether, in some one context (with MFA, from the office), every action is allowed on every resource. */
export function allowsEverything(access: Access): boolean {
  const { reasoner } = access;
  const widest = access.allows.filter((allow) => isWidest(allow, reasoner));
  if (widest.length === 0) return false;
  const reachOf = (clause: Clause): Box => boxOf(clause, false).filter((limit) => "set" in limit);
  const conditionsOf = (clause: Clause, whenOpen: boolean): Box =>
    clause.tests.map((test) => testLimit(test, whenOpen));
  const denies = access.denies.filter((deny) => bites(access, deny)).map((deny) => conditionsOf(deny, true));
  return widest.some((allow) => {
    const request = reasoner.find(conditionsOf(allow, false), denies, withoutTags(ANYONE).value);
    if (!request) return false;
    const inForce = access.allows.filter((each) => each === allow || testsHold(each, request));
    // Most holders of a NotAction are told from an administrator by one action that it leaves out.
    if (leavesOutAnAction(inForce, reasoner)) return false;
    const leavesOut = (service: string): boolean =>
      reasoner.find(allOf(service, reasoner.accountId), inForce.map(reachOf)) !== undefined;
    // Allows that share out the services cover no action on another service's ARN, and need not.
    const services = (): string[] => inForce.flatMap(({ statement }) => textsOf(statement.actions).flatMap(servicesOf));
    return !leavesOut("?*") || !(leavesOut(UNNAMED) || [...new Set(services())].some(leavesOut));
  });
}

function leavesOutAnAction(allows: Clause[], reasoner: Reasoner): boolean {
  const excluded = allows.flatMap(({ statement: { actions } }) => (actions.negated ? textsOf(actions) : []));
  return excluded.some((pattern) => {
    const action = actionNamed(pattern.replace(/[*?]/g, UNNAMED));
    return /^[^:]+:[^:]+$/.test(action.name) && !allows.some((allow) => reasoner.covers(action, allow));
  });
}

/** Whether a Deny can apply to any well-formed request. */
function bites(access: Access, deny: Clause): boolean {
  return access.with({ allows: [deny], denies: [] }).find(ANY_ACTION) !== undefined;
}

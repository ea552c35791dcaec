// What is at stake in a finding: what it reaches, times how easily it is come by, times the root of how many have it.

import type { Identity } from "../account/account.js";
import { callersAmong } from "../account/holders.js";
import type { ActionClass } from "../catalog/classes.js";
import type { Action, ActionGroup } from "../catalog/expand.js";
import { actionMeant } from "../catalog/spelling.js";
import { cached } from "../collections/cached.js";
import type { Step } from "../formats/finding.js";
import type { RuleId } from "../formats/rule-ids.js";
import type { Door } from "../formats/summary.js";
import type { Audit } from "../rules/audit.js";
import type { Draft } from "../rules/rule.js";
import { RULES } from "../rules/rules.js";

const REACH = { administrator: 100, protected: 40, unknown: 1, nothing: 0.1 };
const REACH_BY_CLASS: Record<ActionClass, number> = { permissions: 60, data: 30, delete: 20, write: 10, metadata: 3 };

/** Anyone outweighs all the users that an account can have. An escalation is a right that nobody meant to give. */
const EXPOSURE = { anyone: 200, stranger: 12, credential: 3, escalation: 1.5, holder: 1, conditional: 0.75 };

const isPermissions = (action: Action): boolean => action.class === "permissions";
const isData = (action: Action): boolean => action.class === "data";
const isChange = (action: Action): boolean => action.class !== "metadata";

export function createStakes({ permissions, graph }: Audit): (rule: RuleId, draft: Draft) => number {
  const byPattern = new Map<string, number>();
  const reachOfAction = (action: Action): number =>
    Math.max(REACH_BY_CLASS[action.class], permissions.isProtected(action) ? REACH.protected : 0);
  const reachOfGroup = (group: ActionGroup): number => highest(group, reachOfAction);
  // A misspelt Deny weighs what it was meant to stop.
  const meantBy = (pattern: string): ActionGroup[] => permissions.reasoner.expand(actionMeant(pattern) ?? pattern);
  const reachOfPattern = (pattern: string): number => {
    if (pattern === "*") return REACH.administrator;
    return cached(byPattern, pattern, () => highest(meantBy(pattern), reachOfGroup));
  };

  function reachOfIdentity(identity: Identity): number {
    if (graph.leadsToAdministrator(identity)) return REACH.administrator;
    const scopes = permissions.inEachScope(identity);
    for (const wanted of [isPermissions, permissions.isProtected, isData, isChange]) {
      for (const access of scopes) {
        const grant = access.find(wanted);
        if (grant) return reachOfAction(grant.action);
      }
    }
    return identity.holdings.length > 0 ? REACH_BY_CLASS.metadata : REACH.nothing;
  }

  function reachOf(
    rule: RuleId,
    { subject, holders, severity, path = [], actions = [] }: Draft,
    isWayIn: boolean,
  ): number {
    if (path.length > 0 && severity === "critical") return REACH.administrator;
    if (actions.length > 0) return highest(actions, reachOfPattern);
    if (!isWayIn) return REACH.unknown;
    // A way in without an identity behind it is the account's own, or a file's, and its severity is all that is known.
    const [identity] = holders;
    if (!identity) return severity === "critical" ? REACH.administrator : REACH.unknown;
    return permissions.attempt(rule, subject, () => reachOfIdentity(identity)) ?? REACH.unknown;
  }

  return (rule, draft) => {
    const exposure = exposureOf(rule, draft);
    const callers = callersAmong(draft.holders).length;
    const reach = reachOf(rule, draft, exposure > EXPOSURE.holder);
    // An open door to what can neither leak nor be destroyed must not outrank a way to an administrator.
    const ease = reach < REACH_BY_CLASS.delete ? Math.min(exposure, EXPOSURE.stranger) : exposure;
    return weigh(reach, ease, callers);
  };
}

/** For a path into another account, by the gravest thing that it leads to. */
export function stakeOfPath(leadsTo: Door["leadsTo"], path: Step[], holders: number): number {
  const reach = { administrator: REACH.administrator, data: REACH_BY_CLASS.data, other: REACH_BY_CLASS.metadata };
  return weigh(reach[leadsTo], exposureOf("cross-account-path", { path }), holders);
}

function weigh(reach: number, ease: number, holders: number): number {
  return Math.round(reach * ease * Math.sqrt(Math.max(holders, 1)) * 10) / 10;
}

function exposureOf(rule: RuleId, { outsiders = [], path = [] }: Pick<Draft, "outsiders" | "path">): number {
  if (path.some(({ conditions }) => conditions?.length)) return EXPOSURE.conditional;
  if (path.length > 0) return EXPOSURE.escalation;
  if (outsiders.length > 0) return outsiders.includes("*") ? EXPOSURE.anyone : EXPOSURE.stranger;
  return RULES[rule].tracking.restsOn.includes("credentials") ? EXPOSURE.credential : EXPOSURE.holder;
}

function highest<Each>(all: Each[], reachOf: (each: Each) => number): number {
  return all.reduce((most, each) => Math.max(most, reachOf(each)), REACH.unknown);
}

import { cached } from "../collections/cached.js";
import { applies, type Clause, clausesOf, coversAction } from "./clause.js";
import type { Policy } from "./policy.js";
import { contextValue, type Decision, normalKey, RESOURCE_GROUP_KEY, type RequestInput } from "./request.js";

/** A policy as someone holds it: at account scope, or only within a resource group. */
export type HeldPolicy = Policy | { policy: Policy; resourceGroup?: string | null };

export interface Evaluator {
  decide(request: RequestInput): Decision;
}

export interface Scopes {
  account: Clause[];
  groups: Map<string, Clause[]>;
}

/** The decisions that a request may still get, as bits. */
const ALLOW = 1;
const DENY = 2;
const SILENT = 4;

const MAX_REMEMBERED_ACTIONS = 10_000;
const GROUP_KEY = normalKey(RESOURCE_GROUP_KEY);

export function scopesOf(policies: readonly HeldPolicy[]): Scopes {
  const scopes: Scopes = { account: [], groups: new Map() };
  for (const held of policies) {
    const { policy, resourceGroup } = "policy" in held ? held : { policy: held, resourceGroup: null };
    if (!Array.isArray(policy.statements)) throw new TypeError("Expected a policy from parsePolicy()");
    const clauses = resourceGroup ? cached(scopes.groups, resourceGroup, (): Clause[] => []) : scopes.account;
    clauses.push(...clausesOf(policy));
  }
  return scopes;
}

export function resourceGroupOf(request: RequestInput): string | undefined {
  return contextValue(request.context, RESOURCE_GROUP_KEY, GROUP_KEY)?.toString();
}

function judgeOf(clauses: Clause[]): (request: RequestInput) => number {
  const deniesFirst = clauses.toSorted((a, b) => Number(b.effect === "Deny") - Number(a.effect === "Deny"));
  const byAction = new Map<string, Clause[]>();
  return (request) => {
    let candidates = byAction.get(request.action);
    if (!candidates) {
      if (byAction.size >= MAX_REMEMBERED_ACTIONS) byAction.clear();
      candidates = deniesFirst.filter((clause) => coversAction(clause, request.action));
      byAction.set(request.action, candidates);
    }
    let open = 0;
    for (const clause of candidates) {
      const result = applies(clause, request);
      if (result === false) continue;
      const outcome = clause.effect === "Deny" ? DENY : ALLOW;
      if (result) return open | outcome;
      open |= outcome;
    }
    return open | SILENT;
  };
}

function decisionOf(outcomes: number): Decision {
  if (outcomes & ALLOW) return outcomes === ALLOW ? "allow" : "depends";
  return outcomes === DENY ? "explicit-deny" : "implicit-deny";
}

/** Decides requests for one identity that holds all of `policies`. */
export function createEvaluator(policies: readonly HeldPolicy[]): Evaluator {
  const scopes = scopesOf(policies);
  const inAccount = judgeOf(scopes.account);
  const inGroup = new Map([...scopes.groups].map(([id, clauses]) => [id, judgeOf(clauses)]));
  return {
    decide(request: RequestInput): Decision {
      const outcomes = inAccount(request);
      if (inGroup.size === 0 || !(outcomes & SILENT)) return decisionOf(outcomes);
      // Resource groups are read only after an implicit deny at account scope.
      const group = resourceGroupOf(request);
      const later =
        group === undefined
          ? [...inGroup.values()].reduce((all, judge) => all | judge(request), SILENT)
          : (inGroup.get(group)?.(request) ?? SILENT);
      return decisionOf((outcomes & ~SILENT) | later);
    },
  };
}

import type { Access, Grant } from "../../access/access.js";
import { WITHOUT_MFA } from "../../access/callers.js";
import { isNamedIn } from "../../access/named.js";
import type { Action } from "../../catalog/expand.js";
import { cached } from "../../collections/cached.js";
import { distinctSorted } from "../../formats/text-order.js";
import { type Clause, clauseOf, textsOf } from "../../policy/clause.js";
import { hasWildcard } from "../../policy/glob.js";
import type { Token } from "../../policy/policy.js";
import { resourceSet } from "../../policy/string-set.js";
import { allowsThat, type Purpose } from "../fixes/losses.js";
import { elementJson, type StatementJson } from "../fixes/statement-json.js";
import { grantRule } from "../grants/grant-rule.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { task } from "./task.js";

const NAMED_ON_PURPOSE: Purpose = {
  candidates(audit) {
    const isProtected = (name: string): boolean => !hasWildcard(name) && audit.permissions.protectedActions.has(name);
    return allowsThat(({ statement: { actions } }) => !actions.negated && textsOf(actions).some(isProtected), audit);
  },
  includes: isNamedIn,
};

export const missingDenyGuard = grantRule({
  id: "missing-deny-guard",
  guide: GUIDE,
  tracking: { restsOn: ["holders", "denies"], widensBy: "actions" },
  task,
  spares: (holder) => holder.unsure,

  mayConcern: ({ allows }) => allows.some(({ actionPatterns }) => actionPatterns.some(hasWildcard)),

  *judge(access, { permissions: { isProtected } }) {
    const except = (action: Action, clause: Clause): Clause[] => namingIt(action, clause, access);
    for (const [resources, severity] of [
      ["any", "medium"],
      ["every", "high"],
    ] as const) {
      for (const grant of access.grants(isProtected, { resources, except, skips: isNamedIn, caller: WITHOUT_MFA })) {
        yield { grant, severity, kind: undefined };
      }
    }
  },

  explain(risks, { language }) {
    const grants = risks.map((risk) => risk.grant);
    return {
      message: MESSAGES[language].unguarded([...new Set(grants.map((grant) => grant.action.label))]),
      advice: MESSAGES[language].advice,
      offer: { statements: guardsFor(grants), caution: MESSAGES[language].caution, purpose: NAMED_ON_PURPOSE },
    };
  },
});

/** The policy's statements that name an action on purpose, on some of a wildcard's resources. */
function namingIt(action: Action, wildcard: Clause, access: Access): Clause[] {
  return access.allowsBeside(wildcard).filter((allow) => isNamedIn(action, allow));
}

/** One Deny for each set of exposed resources. */
function guardsFor(grants: Grant[]): StatementJson[] {
  const guards = new Map<string, { actions: string[]; resources: StatementJson }>();
  const add = (some: Grant[], resources: StatementJson): void => {
    const guard = cached(guards, JSON.stringify(resources), () => ({ actions: [], resources }));
    guard.actions.push(...some.map((grant) => grant.action.label));
  };
  const byClause = new Map<Clause, Grant[]>();
  for (const grant of grants) {
    const named = namingIt(grant.action, grant.clause, grant.access);
    if (named.length > 0) add([grant], resourcesBeside(grant, named));
    else cached(byClause, grant.clause, (): Grant[] => []).push(grant);
  }
  for (const [{ statement, resources }, own] of byClause) {
    // A pattern that none of the actions can be asked on would be a Deny that guards nothing.
    const patterns = resources.patterns.filter(
      (pattern) => resources.negated || own.some((grant) => fits(grant, pattern)),
    );
    add(own, elementJson("Resource", statement.resources, distinctSorted(patterns)));
  }
  return [...guards.values()].map(({ actions, resources }) => ({
    Effect: "Deny",
    Action: distinctSorted(actions),
    ...resources,
  }));
}

/** The grant's resources without those on which the policy names the action, as far as one statement can say that. */
function resourcesBeside(grant: Grant, named: Clause[]): StatementJson {
  const { access, clause, action } = grant;
  const plain = named.filter(({ resources, tests }) => !resources.negated && tests.length === 0);
  if (clause.resources.isEverything && plain.length > 0) {
    return { NotResource: distinctSorted(plain.flatMap(({ resources }) => resources.patterns)) };
  }
  const { resources } = clause.statement;
  const isExposed = (token: Token): boolean => {
    const narrowed = clauseOf(clause.policy, { ...clause.statement, resources: { ...resources, patterns: [token] } });
    return access.with({ allows: [narrowed], denies: [] }).grantsOf(action, { except: () => named }).length > 0;
  };
  const patterns = resources.patterns.filter((token) => resources.negated || isExposed(token));
  return elementJson("Resource", resources, distinctSorted(patterns.map(({ text }) => text)));
}

function fits({ access, clause, action, request }: Grant, pattern: string): boolean {
  const resources = resourceSet([pattern]);
  return resources.has(request.resource) || access.reasoner.canBeAskedOn(action.form, clause, resources);
}

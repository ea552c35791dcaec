import type { Reasoner } from "../../access/reasoner.js";
import { actionMistakeIn } from "../../catalog/spelling.js";
import { type Clause, textsOf } from "../../policy/clause.js";
import { elementJson, type StatementJson } from "../fixes/statement-json.js";

/** A Deny for just what each statement allows, so that the holder's other policies work as before. */
export function networkDenies(clauses: Clause[], trustedNetworks: string[], reasoner: Reasoner): StatementJson[] {
  const denies = clauses.flatMap((clause) => {
    const { actions, resources } = clause.statement;
    // The Allow's mistakes and dead names are not copied, since in a Deny they would be graver findings.
    const isLive = (pattern: string): boolean =>
      !actionMistakeIn(pattern) &&
      reasoner
        .expand(pattern)
        .some(([action]) => action && reasoner.canBeAskedOn(action.form, clause, clause.resources));
    const names = actions.negated ? textsOf(actions) : textsOf(actions).filter(isLive);
    const arns = textsOf(resources).filter((pattern) => resources.negated || /^(\*|acs:)/.test(pattern));
    if (names.length === 0 || arns.length === 0) return [];
    return {
      Effect: "Deny",
      ...elementJson("Action", actions, names),
      ...elementJson("Resource", resources, arns),
      Condition: { NotIpAddress: { "acs:SourceIp": trustedNetworks } },
    };
  });
  return [...new Map(denies.map((deny) => [JSON.stringify(deny), deny])).values()];
}

import { type Action, actionNamed, servicesOf } from "../../catalog/expand.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import { UNNAMED } from "../../policy/glob.js";
import type { Access, Hit } from "./access.js";
import { UNNAMED_NAME } from "./arns.js";

const probes = new Map<string, Action>();
const MAX_PROBES = 10_000;

/** An action of the service that is named nowhere: whoever may take it may take any. */
export function probeOf(service: string): Action {
  let probe = probes.get(service);
  if (!probe) {
    if (probes.size >= MAX_PROBES) probes.clear();
    const label = service === UNNAMED ? "*" : `${service.replaceAll(UNNAMED, "*")}:*`;
    probe = actionNamed(`${service}:${UNNAMED_NAME}`, label);
    probes.set(service, probe);
  }
  return probe;
}

/** A probe of each service that some Allow grants whole, before Denies and resources are considered. */
export function probesOf(access: Access): Action[] {
  const found = new Set<Action>();
  for (const clause of access.allows) {
    for (const pattern of access.patternsFor(clause)) {
      if (!/[*?]$/.test(pattern)) continue;
      for (const probe of servicesOf(pattern).map(probeOf)) if (coversAction(clause, probe.name)) found.add(probe);
    }
  }
  return [...found];
}

/** For each service, the Allows that give full control of it on some resource. */
export function controlOf(access: Access): (service: string) => Clause[] {
  const byService = new Map<string, Clause[]>();
  return (service) => {
    let clauses = byService.get(service);
    if (!clauses) {
      clauses = access.hitsFor(probeOf(service)).map((hit: Hit) => hit.clause);
      byService.set(service, clauses);
    }
    return clauses;
  };
}

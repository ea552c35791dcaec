import { type Action, actionNamed, servicesOf } from "../catalog/expand.js";
import { boundedCache, cached } from "../collections/cached.js";
import type { Clause } from "../policy/clause.js";
import { UNNAMED, UNNAMED_NAME } from "../policy/glob.js";
import type { Access } from "./access.js";

/** A service has one probe, so that probes can be compared. */
const probes = boundedCache<Action>();

/** An action of the service that is named nowhere: whoever may take it may take any. */
export function probeOf(service: string): Action {
  return cached(probes, service, () =>
    actionNamed(`${service}:${UNNAMED_NAME}`, service === UNNAMED ? "*" : `${service.replaceAll(UNNAMED, "*")}:*`),
  );
}

const endsInWildcard = (pattern: string): boolean => pattern.endsWith("*") || pattern.endsWith("?");

function probesUnder(clause: Clause, access: Access): Action[] {
  const { negated, patterns } = clause.statement.actions;
  if (!negated && !patterns.some(({ text }) => endsInWildcard(text))) return [];
  const services = access.patternsFor(clause).filter(endsInWildcard).flatMap(servicesOf);
  return services.map(probeOf).filter((probe) => access.reasoner.covers(probe, clause));
}

/** A probe of each service that some Allow grants whole, before Denies and resources are considered. */
export function probesOf(access: Access): Action[] {
  return [...new Set(access.allows.flatMap((clause) => probesUnder(clause, access)))];
}

/** For each service, the Allows that give full control of it on some resource; undefined when none could. */
export function controlOf(access: Access): ((service: string) => Set<Clause>) | undefined {
  if (probesOf(access).length === 0) return undefined;
  const byService = new Map<string, Set<Clause>>();
  return (service) =>
    cached(byService, service, () => new Set(access.grantsOf(probeOf(service)).map((grant) => grant.clause)));
}

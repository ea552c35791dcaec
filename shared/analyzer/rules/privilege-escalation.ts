import type { AccountPolicy, Identity } from "../account.js";
import type { Audit } from "../audit.js";
import { blindRoute } from "../escalation/blind.js";
import { findRoutes } from "../escalation/graph.js";
import { type Route, stepsOf } from "../escalation/route.js";
import { aboutPolicy, advice, type Draft, type Rule } from "./rule.js";

export const privilegeEscalation: Rule = {
  id: "privilege-escalation",
  check(audit) {
    const routes = audit.account.source === "account" ? [...findRoutes(audit)] : [];
    // A group takes no action itself; each of its users has a route of their own.
    const callers = routes.filter(([identity]) => identity.kind !== "group" && !identity.serviceLinked);
    return [
      ...callers.map(([identity, route]) => ({
        ...describe(route, audit),
        subject: identity.name,
        holders: [identity],
        exampleHolder: identity,
      })),
      ...standIns(audit).flatMap((identity) => {
        const route = blindRoute(identity, audit);
        return route
          ? [aboutPolicy(audit, audit.documentOf(route.move.hits[0].clause) as AccountPolicy, describe(route, audit))]
          : [];
      }),
    ];
  },
};

/** Whoever would hold the files under check, or a policy that nobody holds. */
function standIns(audit: Audit): Identity[] {
  return [
    ...new Set(
      audit.judged.flatMap((policy) =>
        audit.holdersOf(policy).filter((holder) => holder.kind === "stand-in" && !holder.unsure),
      ),
    ),
  ];
}

function describe(route: Route, audit: Audit): Omit<Draft, "subject" | "holders"> {
  const path = stepsOf(route, audit);
  const [first] = path;
  const actions = route.move.hits.map((hit) => hit.action.label);
  const summaries = path.map((step) => step.summary);
  return {
    severity: route.severity,
    message:
      route.severity === "critical"
        ? audit.words.escalates(summaries, route.length)
        : audit.words.mayEscalate(summaries, route.length),
    locations: first?.locations,
    example: first?.requests[0],
    actions: [...new Set(actions)],
    path,
    fix: advice(audit.words.escalationAdvice(actions[0] as string, audit.documentOf(route.move.hits[0].clause).name)),
  };
}

import type { Grant, Query } from "../../access/access.js";
import { namesEach, type ResourceKind } from "../../access/arns.js";
import { callerWith } from "../../access/callers.js";
import { actionSpan, resourceSpan } from "../../access/example.js";
import { isNamedIn } from "../../access/named.js";
import { controlOf, probesOf } from "../../access/probes.js";
import type { ActionFilter } from "../../access/reasoner.js";
import { RUNS_COMMANDS } from "../../catalog/commands.js";
import type { Action } from "../../catalog/expand.js";
import { isStorage } from "../../catalog/forms.js";
import { cached } from "../../collections/cached.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Severity } from "../../formats/vocabulary.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { actionSet } from "../../policy/action-set.js";
import { hasWildcard, UNNAMED_NAME } from "../../policy/glob.js";
import type { Audit } from "../audit.js";
import { grantRule } from "../grants/grant-rule.js";
import type { Risk } from "../grants/risks.js";
import { GUIDE } from "./guide.js";
import { MESSAGES } from "./messages.js";
import { task } from "./task.js";

type Breadth = "actions" | "resources" | "buckets";

/** Cloud services need these on `*`, and they hand out nothing that the holder could use. */
const ROUTINE = actionSet(["*:*ServiceLinkedRole*", "ecs:*NetworkInterfacePermission"]);

const DELETES: ActionFilter = (action) => action.class === "delete";
const COMMAND_ACTIONS = new Set(RUNS_COMMANDS.flat());
const RUNS_CODE: ActionFilter = (action) => COMMAND_ACTIONS.has(action.name);
const CHANGES: ActionFilter = (action) => action.class !== "metadata" && action.class !== "data";
const USES_STORAGE: ActionFilter = (action) => action.class !== "metadata" && isStorage(action.service);

/** Passes roles to a service that no policy names, so a `ram:PassRole` limited by `acs:Service` is out of reach. */
const FOR_ANY_SERVICE = callerWith({ "acs:Service": UNNAMED_NAME });

export const broadWildcard = grantRule<Breadth>({
  id: "broad-wildcard",
  guide: GUIDE,
  tracking: { restsOn: ["holders", "denies"], widensBy: "actions" },
  task,

  mayConcern: ({ allows }) =>
    allows.some(({ actionPatterns, resources }) => actionPatterns.some(hasWildcard) || !namesEach(resources)),

  *judge(access, { permissions: { isGrave, reasoner } }) {
    const control = controlOf(access);
    // Whatever full-control reports is left to it: an Allow that gives it, and what such an Allow covers of another.
    const skipsService: Query["skipsService"] = control && ((service, clause) => control(service).has(clause));
    const except: Query["except"] =
      control && access.allows.length > 1
        ? (action, clause) =>
            access
              .allowsBeside(clause)
              .filter((other) => reasoner.covers(action, other) && control(action.service).has(other))
        : undefined;
    const on = (resources: ResourceKind, skips?: Query["skips"]): Query => ({ resources, skips, skipsService, except });
    const [everywhere, onOtherBuckets] = [on("every"), on("other-buckets")];
    const [ungrave, unnamed] = [on("every", isGrave), on("any", isNamedIn)];

    for (const grant of access.grants(isGrave, everywhere)) {
      if (!isRoutine(grant, everywhere)) yield risk(grant, "resources", "high");
    }
    for (const grant of onEveryServer([...access.grants(RUNS_CODE, everywhere)]))
      yield risk(grant, "resources", "high");
    for (const grant of access.grants(DELETES, ungrave)) {
      if (isRoutine(grant, ungrave)) continue;
      yield risk(grant, "resources", isNamedIn(grant.action, grant.clause) ? "low" : "medium");
    }
    for (const grant of access.grants(CHANGES, unnamed)) if (!isRoutine(grant, unnamed)) yield risk(grant, "actions");
    // `*` is no wildcard inside a name: what it allows is judged as being on every resource.
    const onEveryBucket = new Map<Action, boolean>();
    for (const grant of access.grants(USES_STORAGE, onOtherBuckets)) {
      const isOnEvery = (): boolean => access.grantsOf(grant.action, { resources: "every" }).length > 0;
      if (!isRoutine(grant, onOtherBuckets) && !cached(onEveryBucket, grant.action, isOnEvery))
        yield risk(grant, "buckets");
    }
  },

  // A Deny that ends full control hands what is left of it to this rule.
  gainsFromDenies(fewer, more) {
    const isDenied = (probe: Action): boolean => more.denies.some((deny) => more.reasoner.covers(probe, deny));
    return probesOf(fewer).some(
      (probe) => isDenied(probe) && more.grantsOf(probe).length < fewer.grantsOf(probe).length,
    );
  },

  explain(risks, audit) {
    const kinds = [...new Set(risks.map((each) => each.kind))];
    return {
      message: PHRASES[audit.language].sentences(
        kinds.map((kind) =>
          describe(
            risks.filter((each) => each.kind === kind),
            audit,
          ),
        ),
      ),
      advice: PHRASES[audit.language].sentences(kinds.map((kind) => MESSAGES[audit.language].advice[kind])),
    };
  },

  cause: ({ grant, kind }) => [grant.clause, kind === "buckets" ? resourceSpan(grant) : actionSpan(grant)],
});

function risk(grant: Grant, kind: Breadth, severity: Severity = "medium"): Risk<Breadth> {
  return { grant, kind, severity };
}

/** The grants that make up a whole way to run commands. A way's last action is the one that reaches the server. */
function onEveryServer(grants: Grant[]): Grant[] {
  if (grants.length === 0) return [];
  const isOnServers = ({ request }: Grant): boolean => !/:(?!instance\/)[^:]*\/[^:]*$/.test(request.resource);
  return RUNS_COMMANDS.flatMap((way) => {
    const parts = way.map((name) =>
      grants.filter((grant) => grant.action.name === name && (name !== way.at(-1) || isOnServers(grant))),
    );
    return parts.every((part) => part.length > 0) ? parts.flat() : [];
  });
}

function isRoutine({ access, clause, action, request }: Grant, query: Query): boolean {
  // A virtual MFA device has no owner until it is bound, so those who manage their own need `mfa/*`.
  if (action.service === "ram" && request.resource.includes(":mfa/")) return true;
  if (action.name !== "ram:PassRole") return ROUTINE.hasKey(action.key);
  return access.with({ allows: [clause] }).grantsOf(action, { caller: FOR_ANY_SERVICE, ...query }).length === 0;
}

function describe(risks: Risk<Breadth>[], { language }: Audit): string {
  const { grant, kind } = risks[0] as Risk<Breadth>;
  const labels = (some: Risk<Breadth>[]): string[] => [...new Set(some.map((each) => each.grant.action.label))];
  const { actions, resources } = grant.clause.statement;
  if (kind === "resources") return MESSAGES[language].onEveryResource(labels(risks));
  if (kind === "buckets") {
    const at = resourceSpan(grant);
    return MESSAGES[language].onOtherBuckets(
      resources.patterns.find((each) => each.at === at)?.text ?? "NotResource",
      labels(risks),
    );
  }
  const at = actionSpan(grant);
  const pattern = actions.patterns.find((each) => each.at === at)?.text ?? "NotAction";
  const matched = actionSet([pattern === "NotAction" ? "*" : pattern]);
  const reached = risks.filter(
    ({ grant: { action } }) => action.class === grant.action.class && matched.hasKey(action.key),
  );
  const known = distinctSorted(labels(reached)).filter((label) => label !== pattern);
  return MESSAGES[language].wildcardReaches(pattern, grant.action.class, known);
}

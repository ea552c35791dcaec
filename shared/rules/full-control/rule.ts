import { type Access, ANY_ACTION, BEYOND_METADATA, type Grant } from "../../access/access.js";
import type { ResourceKind } from "../../access/arns.js";
import { byDanger } from "../../access/example.js";
import { probesOf } from "../../access/probes.js";
import type { ActionFilter } from "../../access/reasoner.js";
import { ramArn } from "../../account/account.js";
import type { Document } from "../../account/document.js";
import { documentOf } from "../../account/document.js";
import { inOrder } from "../../account/holdings.js";
import type { Action } from "../../catalog/expand.js";
import { isStorage } from "../../catalog/forms.js";
import { cached } from "../../collections/cached.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Severity } from "../../formats/vocabulary.js";
import { type Clause, textsOf } from "../../policy/clause.js";
import { UNNAMED_NAME } from "../../policy/glob.js";
import { arnFields } from "../../policy/string-set.js";
import type { Audit } from "../audit.js";
import { grantRule } from "../grants/grant-rule.js";
import type { Risk, Risks } from "../grants/risks.js";
import { GUIDE } from "./guide.js";
import { type Exception, MESSAGES } from "./messages.js";
import { task } from "./task.js";

const MAX_SERVICES_NAMED = 6;

type Extent = Extract<ResourceKind, "every" | "bucket" | "any">;

export const fullControl = grantRule<Extent>({
  id: "full-control",
  guide: GUIDE,
  tracking: { restsOn: ["holders", "denies"], widensBy: "actions" },
  task,

  mayConcern: (access) => probesOf(access).length > 0,

  *judge(access) {
    for (const probe of probesOf(access)) {
      const on = (resources: Extent, severity: Severity): Risk<Extent>[] =>
        access.grantsOf(probe, { resources }).map((grant) => ({
          grant,
          severity:
            resources === "every" && probe.service === "ram" && reachesIdentities(grant) ? "critical" : severity,
          kind: resources,
        }));
      const widest = on("every", "high");
      yield* widest;
      // Only a statement's gravest risk counts.
      const settled = widest.filter(({ grant }) => !grant.tagged).length;
      if (settled === access.allows.filter((allow) => access.reasoner.covers(probe, allow)).length) continue;
      if (isStorage(probe.service)) yield* on("bucket", "high");
      yield* on("any", "medium");
    }
  },

  explain(risks, audit, { policy, holder }) {
    const [{ grant, kind, severity }] = risks;
    const summarised = (some: Risk<Extent>[]): string[] => {
      const labels = distinctSorted(some.map((risk) => risk.grant.action.label));
      return labels.includes("*") ? ["*"] : labels;
    };
    const alike = risks.filter((risk) => risk.kind === kind && risk.grant.access === grant.access);
    const { actions } = grant.clause.statement;
    const example = tellingExample(alike, audit);
    const services = summarised(alike).map((label) => label.replace(/:\*$/, ""));
    return {
      message: MESSAGES[audit.language].fullControl({
        // A long list is cut short, so the example's service leads.
        services: services.length > MAX_SERVICES_NAMED ? [example.action.service, ...services] : services,
        resources: resourcesOf(grant, kind),
        leftOut: actions.negated ? textsOf(actions) : [],
        exceptions: exceptions(grant.access, alike, audit),
        holder,
      }),
      advice: severity === "critical" ? MESSAGES[audit.language].adviceForRam : MESSAGES[audit.language].advice,
      where: severity === "critical" && policy.type === "System" ? "attachments" : "document",
      actions: summarised(risks),
      example,
    };
  },
});

const IDENTITY_TYPES = ["user", "group", "role", "policy", "saml-provider", "oidc-provider"];

/** RAM also holds domains, MFA devices and applications, whose control hands out no permission. */
function reachesIdentities({ access, clause, action, request }: Grant): boolean {
  const accounts = new Set([access.reasoner.accountId, arnFields(request.resource)?.account as string, "system"]);
  const arns = [...accounts].flatMap((account) =>
    (account === "system" ? ["policy"] : IDENTITY_TYPES).map((type) => ramArn(account, `${type}/${UNNAMED_NAME}`)),
  );
  const alone = access.with({ allows: [clause] });
  return arns.some((arn) => alone.grantsOf(action, { resources: { arn } }).length > 0);
}

/** The Denies that take something away from the grants. */
function exceptions(access: Access, risks: Risk<Extent>[], audit: Audit): Exception[] {
  const services = new Set(risks.map(({ grant }) => grant.action.service));
  const isOfAllServices = risks.some(({ grant }) => grant.action.label === "*");
  const granted = access.with({ allows: [...new Set(risks.map(({ grant }) => grant.clause))], denies: [] });
  const takesAway = (deny: Clause): boolean =>
    audit.permissions.attempt("full-control", documentOf(deny).subject, () =>
      granted.find(ANY_ACTION, {
        alongside: deny,
        skips: (action) => !isOfAllServices && !services.has(action.service),
      }),
    ) !== undefined;
  const against = new Set(granted.allows.flatMap((allow) => access.deniesAgainst(allow)));
  return inOrder(against)
    .filter((deny) => deny.policy.kind !== "trust" && takesAway(deny))
    .map((deny) => ({
      actions: textsOf(deny.statement.actions),
      negated: deny.statement.actions.negated,
      policy: nameOf(documentOf(deny)),
      keys: deny.tests.map((test) => test.source.key.text),
    }));
}

/** A bucket or a control policy is named with its kind. */
function nameOf({ name, subject }: Document): string {
  return /^(bucket|control-policy)\//.test(subject) ? subject : name;
}

const DELETES: ActionFilter = (action) => action.class === "delete";

/** A real and harmful action shows full control better than the unnamed one that proves it. */
function tellingExample(risks: Risk<Extent>[], { permissions }: Audit): Grant {
  const [{ grant, kind: resources }] = risks as Risks<Extent>;
  const access = grant.access.with({ allows: [...new Set(risks.map((risk) => risk.grant.clause))] });
  const controlling = new Map<Clause, Risk<Extent>[]>();
  for (const risk of risks) cached(controlling, risk.grant.clause, (): Risk<Extent>[] => []).push(risk);
  const skipsService = (service: string, allow: Clause): boolean =>
    !controlling.get(allow)?.some(({ grant: { action } }) => action.label === "*" || action.service === service);
  const order = byDanger(permissions.isProtected);

  function gravestOf(wanted: ActionFilter): Grant | undefined {
    let gravest: Grant | undefined;
    const skips = (action: Action): boolean =>
      action.name !== action.label || (gravest !== undefined && order(action, gravest.action) >= 0);
    for (const each of access.grants(wanted, { resources, skips, skipsService })) gravest = each;
    return gravest;
  }

  const find = (): Grant | undefined =>
    gravestOf(permissions.isGrave) ?? gravestOf(DELETES) ?? gravestOf(BEYOND_METADATA);
  return permissions.attempt("full-control", documentOf(grant.clause).subject, find) ?? grant;
}

/** The patterns to name, or undefined when they leave no resource of the service out. */
function resourcesOf({ clause, action, request }: Grant, extent: Extent): string[] | undefined {
  const { negated, patterns } = clause.resources;
  if (negated) return [];
  const ofOneType =
    !isStorage(action.service) && !clause.resources.has(request.resource.replace(/[^:]*$/, UNNAMED_NAME));
  return extent === "every" && !ofOneType ? undefined : patterns;
}

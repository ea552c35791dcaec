import { actionSpan, exampleOf } from "../access/example.js";
import { findDocumentOf, locate } from "../account/document.js";
import { cached } from "../collections/cached.js";
import type { Step } from "../formats/finding.js";
import { qualified } from "../formats/names.js";
import type { ProvedStep } from "../formats/words/steps.js";
import type { Request } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import type { Path, PathStep } from "./path.js";
import { ADMINISTRATOR, UNSEEN } from "./path.js";
import { leadOf } from "./techniques.js";

/** A chain of 1,000 roles would list half a million steps. Past this many, the role reached has the rest. */
const MAX_STEPS_LISTED = 24;

/** Lists the steps of paths in a report's form. Many paths share their later steps, which are written once. */
export function createPathWriter(write: (step: ProvedStep) => Step, namesAccounts = false): (path: Path) => Step[] {
  const written = new Map<PathStep, Step>();
  return (path) => {
    const steps: Step[] = [];
    for (let at: Path | undefined = path; at && steps.length < MAX_STEPS_LISTED; at = at.rest) {
      const { step } = at;
      steps.push(cached(written, step, () => write(namesAccounts ? withAccounts(step) : withEvidence(step))));
    }
    return steps;
  };
}

/** A step with a request for each thing that it needs, and the statements that allow them. */
function withEvidence({ technique, grants, admission, target, accountIds: _, ...rest }: PathStep): ProvedStep {
  const requests = grants.map((grant) => exampleOf(grant));
  const { action, resource } = requests[0] as Request;
  const spans = new Map(grants.map((grant) => [actionSpan(grant), grant.clause]));
  if (admission) {
    const { principals, at } = admission.statement;
    spans.set(principals[0]?.name.at ?? at, admission);
  }
  // A policy that an earlier step made or rewrote, or that the snapshot does not hold, has no text to point into.
  const inDocuments = [...spans].filter(([, clause]) => findDocumentOf(clause.policy));
  const policyNamesTarget = leadOf(technique)[1] === "target" && grants[0]?.request.resource === resource;
  return {
    ...rest,
    technique: technique.id === "join-group" && rest.member ? "add-to-group" : technique.id,
    actions: [...new Set(grants.map((grant) => grant.action.name))],
    target: target ?? (policyNamesTarget ? arnFields(resource)?.path : undefined),
    targetKind: technique.target,
    action,
    resource,
    requests,
    locations: inDocuments.map(([span, clause]) => locate(clause, span)),
  };
}

/** The same, with each name after its account's id. */
function withAccounts(step: PathStep): ProvedStep {
  const [here, there] = step.accountIds;
  const proved = withEvidence(step);
  const isNamed = (name: string): boolean => name !== ADMINISTRATOR && name !== UNSEEN;
  const isResources = (subject: string): boolean => /^(role|bucket)\//.test(subject);
  // A role that no snapshot has is in the account that its ARN names.
  const isElsewhere = step.technique.id === "assume-foreign-role" || step.technique.effect === "directory";
  const owner = isElsewhere ? (arnFields(proved.resource)?.account ?? there) : there;
  const target = proved.target && qualified(owner, proved.target);
  return {
    ...proved,
    from: qualified(here, step.from),
    to: isNamed(step.to) ? qualified(there, step.to) : step.to,
    target,
    locations: proved.locations.map((each) => ({
      ...each,
      subject: qualified(isResources(each.subject) ? there : here, each.subject),
    })),
  };
}

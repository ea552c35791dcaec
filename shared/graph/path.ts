import type { Grant } from "../access/access.js";
import { actionSpan, exampleOf } from "../access/example.js";
import { locate } from "../account/document.js";
import { cached } from "../collections/cached.js";
import type { Severity } from "../formats/vocabulary.js";
import type { ProvedStep } from "../formats/words/steps.js";
import type { Clause } from "../policy/clause.js";
import type { Request } from "../policy/request.js";
import { arnFields } from "../policy/string-set.js";
import type { StepCondition } from "./conditions.js";
import type { AllMeans } from "./powers.js";
import type { Technique } from "./techniques.js";

export interface PathStep {
  technique: Technique;
  from: string;
  /** An identity's name, or where the path ends. */
  to: string;
  /** What the technique is used on, if that is known. */
  target?: string;
  /** The user who is added to a group, if that is not the caller. */
  member?: string;
  grants: AllMeans;
  conditions: StepCondition[];
  /** The trust policy's part, for a role. */
  admission?: Grant;
}

/** A path as a linked list: the paths of all who can reach one role share that role's. */
export interface Path {
  step: PathStep;
  rest?: Path;
  length: number;
  /** How many conditions its steps have between them. */
  conditions: number;
  severity: Severity;
}

/** The path that takes some steps, and then the `rest`. */
export function pathOf([step, ...later]: [PathStep, ...PathStep[]], severity: Severity, rest?: Path): Path {
  const after = later.length > 0 ? pathOf(later as [PathStep], severity, rest) : rest;
  return {
    step,
    rest: after,
    length: 1 + (after?.length ?? 0),
    conditions: step.conditions.length + (after?.conditions ?? 0),
    severity,
  };
}

/** One condition weighs more than any number of steps. */
export const COST_OF_A_CONDITION = 1_000_000;

export function costOf(path: Path | undefined): number {
  return path ? path.conditions * COST_OF_A_CONDITION + path.length : Number.POSITIVE_INFINITY;
}

export const ADMINISTRATOR = "administrator";
export const UNSEEN = "unseen";

/** A chain of 1,000 roles would list half a million steps. Past this many, the role reached has the rest. */
const MAX_STEPS_LISTED = 24;

const proved = new WeakMap<PathStep, ProvedStep>();

export function stepsOf(path: Path): ProvedStep[] {
  const steps: ProvedStep[] = [];
  for (let at: Path | undefined = path; at && steps.length < MAX_STEPS_LISTED; at = at.rest) {
    const { step } = at;
    steps.push(cached(proved, step, () => withEvidence(step)));
  }
  return steps;
}

function withEvidence({ technique, from, to, target, member, grants, conditions, admission }: PathStep): ProvedStep {
  const requests = grants.map((grant) => exampleOf(grant));
  const { action, resource } = requests[0] as Request;
  const spans = new Map(grants.map((grant) => [actionSpan(grant), grant.clause]));
  if (admission) {
    const { principals, at } = admission.clause.statement;
    spans.set(principals[0]?.name.at ?? at, admission.clause);
  }
  const policyNamesTarget = technique.needs[0]?.[1] === "target" && grants[0].request.resource === resource;
  return {
    from,
    to,
    technique: technique.id,
    actions: [...new Set(grants.map((grant) => grant.action.name))],
    target: target ?? (policyNamesTarget ? arnFields(resource)?.path : undefined),
    targetKind: technique.target,
    member,
    conditions,
    action,
    resource,
    requests,
    locations: [...spans.keys()].map((span) => locate(spans.get(span) as Clause, span)),
  };
}

import type { Bucket, Identity } from "../account/account.js";
import type { Clause } from "../policy/clause.js";
import type { StepCondition } from "./conditions.js";
import type { Outcome, State } from "./state.js";
import type { Departure, Step } from "./steps.js";

/** How an identity meets a goal. */
export interface Arrival {
  /** What its requests have to meet, such as MFA. */
  conditions: StepCondition[];
  /** A step that meets the goal by itself, as one into another account does. Without one, the identity has what is sought. */
  lastStep?: Step<Outcome | Departure>;
}

/** What a search is for. */
export interface Goal {
  arrivalOf(identity: Identity, state: State): Arrival | undefined;
  /** False only for a statement that can neither bring the goal closer nor stand in its way, other than by a step. */
  concerns(clause: Clause): boolean;
  /** It is met by a step into another account. */
  isElsewhere?: boolean;
  /** The buckets whose policy and ACL are worth changing. */
  buckets?: readonly Bucket[];
}

export function arrivalBy(lastStep: Step<Outcome | Departure> | undefined): Arrival | undefined {
  return lastStep && { lastStep, conditions: lastStep.conditions };
}

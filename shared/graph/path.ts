import type { Identity } from "../account/account.js";
import { UNNAMED } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import { distinctConditions } from "./conditions.js";
import type { Plan } from "./explore.js";
import type { Outcome } from "./state.js";
import type { Departure, Proved, Step } from "./steps.js";
import type { Technique } from "./techniques.js";

/** A step as a path shows it. */
export interface PathStep extends Proved {
  technique: Technique;
  /** The account of `from`, and that of every other name here. */
  accountIds: [string, string];
  from: string;
  /** The identity that it adds, `from` for a change that only clears the way, or where the path ends. */
  to: string;
  /** What the technique is used on, if that is known. */
  target?: string;
  /** The user who joins or leaves a group, if that is not the caller. */
  member?: string;
  /** The policy that is attached or detached. */
  policy?: string;
  /** For a step whose end cannot be seen, the roles of note that it may reach. */
  mayReach?: string[];
}

/** A path as a linked list: the paths of all who can reach one role share that role's. */
export interface Path {
  step: PathStep;
  rest?: Path;
  length: number;
  /** How many conditions its steps have between them. */
  conditions: number;
  /** For a path from several identities: those that it cannot do without. */
  needs?: Identity[];
}

export const ADMINISTRATOR = "administrator";
export const UNSEEN = "unseen";

export function prepend(step: PathStep, rest?: Path): Path {
  return { step, rest, length: 1 + (rest?.length ?? 0), conditions: step.conditions.length + (rest?.conditions ?? 0) };
}

export function followedBy(path: Path, onward: Path | undefined): Path {
  return onward ? prepend(path.step, path.rest ? followedBy(path.rest, onward) : onward) : path;
}

export function lastStepOf(path: Path): PathStep {
  let last = path;
  while (last.rest) last = last.rest;
  return last.step;
}

export function shown(
  { technique, actor, outcome, grants, conditions, admission }: Step<Outcome | Departure>,
  to: string,
): PathStep {
  const accountIds: PathStep["accountIds"] = [actor.accountId, accountReached(outcome) ?? actor.accountId];
  const step = { technique, accountIds, from: actor.name, to, grants, conditions, admission };
  const named = (name: string): string | undefined => (name === "" || name.includes(UNNAMED) ? undefined : name);
  switch (outcome.effect) {
    case "depart":
      return {
        ...step,
        policy: outcome.policyArn && named(outcome.policyArn.replace(/.*\//, "")),
        target: outcome.identity?.name ?? outcome.name,
        mayReach: outcome.mayReach?.map(({ name }) => name),
      };
    case "write-policy":
      return { ...step, target: `policy/${outcome.policy.name}` };
    case "attach":
    case "detach":
      return { ...step, target: named(outcome.identity.name), policy: named(outcome.policy.name) };
    case "join":
    case "leave":
      return {
        ...step,
        target: outcome.identity.name,
        member: outcome.member === actor ? undefined : outcome.member.name,
      };
    default:
      return { ...step, target: "bucket" in outcome ? outcome.bucket.subject : outcome.identity.name };
  }
}

function accountReached(outcome: Outcome | Departure): string | undefined {
  if (outcome.effect === "depart" && outcome.name) return arnFields(outcome.arn ?? "")?.account;
  return "identity" in outcome ? outcome.identity?.accountId : undefined;
}

/** The identities that a plan starts from. */
function startsOf({ steps, arrival: { lastStep }, identity }: Plan): Identity[] {
  const all = lastStep ? [...steps, lastStep] : steps;
  const gained = new Set(
    steps.flatMap(({ outcome }) =>
      outcome.effect === "become" || outcome.effect === "create" ? outcome.identity : [],
    ),
  );
  const used = [...all.map(({ actor }) => actor), ...(lastStep ? [] : [identity])];
  return [...new Set(used)].filter((each) => !gained.has(each));
}

/** A plan's steps as they are shown. `end` is where its last change leads. Undefined for a plan of no steps. */
export function pathOf(plan: Plan, end: string): Path | undefined {
  const {
    steps,
    arrival: { lastStep, conditions },
  } = plan;
  const all: PathStep[] = [];
  for (const [place, step] of steps.entries()) {
    const { outcome, actor } = step;
    const isLast = place === steps.length - 1 && !lastStep;
    const addsName =
      outcome.effect === "become" || (outcome.effect === "create" && !isLast) || (outcome.effect === "join" && isLast);
    const next = shown(step, addsName ? outcome.identity.name : isLast ? end : actor.name);
    if (isLast) next.conditions = distinctConditions([...next.conditions, ...conditions]);
    const before = steps[place - 1];
    all.push(before && isMadeFor(before, step) ? joined(all.pop() as PathStep, next) : next);
  }
  if (lastStep) all.push(shown(lastStep, endOf(lastStep)));
  const path = all.reduceRight<Path | undefined>((rest, step) => prepend(step, rest), undefined);
  return path && { ...path, needs: startsOf(plan) };
}

function endOf({ technique, outcome }: Step<Outcome | Departure>): string {
  if (outcome.effect !== "depart" && "identity" in outcome) return outcome.identity.name;
  if (outcome.effect === "depart" && outcome.name) return outcome.name;
  return technique.effect === "directory" ? ADMINISTRATOR : UNSEEN;
}

/** Whether one caller makes a user, role or policy, and at once uses it in an attachment. */
function isMadeFor({ technique, actor, outcome: made }: Step, { actor: next, outcome }: Step): boolean {
  if (outcome.effect !== "attach" || actor !== next) return false;
  if (made.effect === "write-policy") return technique.id === "create-policy" && made.policy === outcome.policy;
  return made.effect === "create" && made.identity === outcome.identity;
}

/** The two as one step. The attachment's requests come first, since the right to attach is what is at fault. */
function joined(making: PathStep, attaching: PathStep): PathStep {
  const both = {
    ...attaching,
    grants: [...attaching.grants, ...making.grants],
    conditions: distinctConditions([...attaching.conditions, ...making.conditions]),
  };
  if (making.technique.effect === "write-policy") return both;
  return { ...both, technique: making.technique, to: attaching.to === attaching.from ? making.to : attaching.to };
}

/** One condition weighs more than any number of steps. */
export const COST_OF_A_CONDITION = 1_000_000;

export function costOf(path: Pick<Path, "conditions" | "length"> | undefined): number {
  return path ? path.conditions * COST_OF_A_CONDITION + path.length : Number.POSITIVE_INFINITY;
}

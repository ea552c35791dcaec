import type { Identity } from "../account/account.js";
import { asMemberOf } from "../account/holdings.js";
import { leastConditional } from "./conditions.js";
import { type Path, type PathStep, pathOf } from "./path.js";
import type { Actor } from "./powers.js";
import { sheddingsOf } from "./sheddings.js";
import { servingAllowsOf } from "./step-actions.js";
import type { Becoming, Steps } from "./steps.js";
import { JOIN_GROUP } from "./techniques.js";

/** What a search is for, as far as the steps that only clear the way need to know. */
export interface Goal {
  /** Asked of identities as they would be after a step, too. */
  has(identity: Identity): boolean;
  /** The account's identities that have it. */
  ends: Set<Identity>;
  /** What is sought is to be an administrator. */
  isAdministering: boolean;
  /** Whether the caller, as an administrator, would have it. */
  followsFromAdministering(identity: Identity): boolean;
}

/** One step after which the caller has what is sought, without becoming anyone else. */
export function inOneStep(actor: Actor, steps: Steps, goal: Goal): PathStep | undefined {
  if (goal.isAdministering) return steps.direct(actor);
  const { identity } = actor;
  const sheddings = sheddingsOf(actor, steps.finder).filter(({ freed }) => goal.has(freed));
  const shedding = leastConditional(sheddings.map(({ step }) => ({ ...step, to: identity.name })));
  const direct = goal.followsFromAdministering(identity) ? steps.direct(actor) : undefined;
  return leastConditional([shedding, direct]);
}

/**
 * Finds paths of two steps whose first only clears the way: shedding a Deny, joining a group that has the other half
 * of a step, or empowering whom one will become.
 */
export function inTwoSteps(actor: Actor, steps: Steps, goal: Goal): Path | undefined {
  const { identity, powers } = actor;
  const { finder } = steps;

  function afterShedding(): Path | undefined {
    for (const { step, freed } of sheddingsOf(actor, finder)) {
      const next = lastStep(finder.actor(freed));
      if (next) return twoSteps(step, next);
    }
    return undefined;
  }

  function afterJoining(): Path | undefined {
    if (identity.kind !== "user" || !powers.mayUse(JOIN_GROUP) || steps.administrators.isPinnedDown(identity))
      return undefined;
    for (const group of new Set(steps.inReach(actor, JOIN_GROUP).flatMap((groups) => [...groups]))) {
      const addsAPower = group.holdings.some(({ policy }) => servingAllowsOf(policy).length > 0);
      const [step] = (addsAPower && !identity.groups.includes(group) && steps.become(actor, JOIN_GROUP, group)) || [];
      const next = step && lastStep(finder.actor(asMemberOf(group, identity)));
      if (step && next) return twoSteps(step, next);
    }
    return undefined;
  }

  function lastStep(prepared: Actor): Becoming | undefined {
    const step = inOneStep(prepared, steps, goal);
    if (step) return [step];
    for (const technique of prepared.powers.usableTo("become")) {
      for (const target of inBoth(steps.inReach(prepared, technique), [goal.ends])) {
        const becoming = steps.become(prepared, technique, target);
        if (becoming && isWorthBecoming(becoming, prepared.identity, target, steps, goal)) return becoming;
      }
    }
    return undefined;
  }

  function throughAnother(): Path | undefined {
    if (powers.candidatesTo("become").length === 0) return undefined;
    const usable = powers.usableTo("empower").filter((technique) => finder.mayEmpower(actor, technique));
    const beneficiaries = usable.flatMap((technique) => steps.inReach(actor, technique)).filter(({ size }) => size > 0);
    if (beneficiaries.length === 0) return undefined;
    for (const technique of powers.usableTo("become")) {
      for (const target of inBoth(steps.inReach(actor, technique), beneficiaries)) {
        const becoming = goal.followsFromAdministering(target) && steps.become(actor, technique, target);
        const isOpen = becoming && !(technique === JOIN_GROUP && steps.administrators.isPinnedDown(identity));
        const empowering = isOpen && steps.empower(actor, target);
        if (empowering) return twoSteps(empowering, becoming);
      }
    }
    return undefined;
  }

  return afterShedding() ?? afterJoining() ?? throughAnother();
}

/** A user who joins a group brings its own Denies along, which may cancel what it came for. */
export function isWorthBecoming(
  [{ technique }]: Becoming,
  identity: Identity,
  target: Identity,
  steps: Steps,
  goal: Goal,
): boolean {
  if (technique !== JOIN_GROUP) return true;
  const isEnd = goal.ends.has(target);
  if (isEnd && !steps.administrators.has(target)) return goal.has(asMemberOf(target, identity));
  return !steps.administrators.isPinnedDown(identity) || (isEnd && goal.has(asMemberOf(target, identity)));
}

function twoSteps(first: PathStep, then: Becoming): Path {
  return pathOf([{ ...first, to: first.from }, ...then], "critical");
}

function* inBoth(left: Set<Identity>[], right: Set<Identity>[]): Generator<Identity> {
  for (const one of left) {
    for (const other of right) {
      const [smaller, larger] = one.size < other.size ? [one, other] : [other, one];
      for (const identity of smaller) if (larger.has(identity)) yield identity;
    }
  }
}

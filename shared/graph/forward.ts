import type { Identity } from "../account/account.js";
import { asMemberOf, withEverything, withHoldings } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { type Path, type PathStep, pathOf } from "./path.js";
import type { Actor } from "./powers.js";
import { sheddingsOf } from "./sheddings.js";
import { servingAllowsOf } from "./step-actions.js";
import type { Becoming, Steps } from "./steps.js";
import { JOIN_GROUP } from "./techniques.js";

/** Whom one identity can become, nearest first: a breadth-first search over the steps that give another's rights. */
export function findWhomItCanBecome(steps: Steps, start: Identity): Map<Identity, Path> {
  const trails = new Map<Identity, PathStep[]>([[start, []]]);
  const unreached = new Set(
    steps.permissions.account.identities.filter((each) => each !== start && !each.serviceLinked),
  );
  // Many callers share a set of targets, so one that is reached is struck from it.
  const leftOf = new Map<Set<Identity>, Set<Identity>>();

  /** A step to each target that is still unreached, found as it is asked for. */
  function* newSteps(actor: Actor): Generator<[Identity, Becoming]> {
    for (const technique of actor.powers.candidatesTo("become")) {
      for (const targets of steps.inReach(actor, technique)) {
        const left = cached(leftOf, targets, () => new Set(targets));
        for (const target of left) {
          if (!unreached.has(target)) left.delete(target);
          else if (!actor.powers.mayUse(technique)) break;
          else {
            const becoming = !actor.identity.groups.includes(target) && steps.become(actor, technique, target);
            if (becoming) yield [target, becoming];
          }
        }
      }
    }
  }

  function stepFrom(actor: Actor, trail: PathStep[]): void {
    for (const [target, becoming] of newSteps(actor)) {
      trails.set(target, [...trail, ...becoming]);
      unreached.delete(target);
    }
  }

  /** No preparation helps where being allowed everything, under no Deny of one's own, would not. */
  function isAnyoneLeftFor(identity: Identity): boolean {
    return !newSteps(steps.finder.actor(withEverything(withHoldings(identity, [])))).next().done;
  }

  /** Shedding a Deny, or joining a group that has the other half of a step, may open what neither opens alone. */
  function stepAfterPreparing(actor: Actor, trail: PathStep[]): void {
    const { identity, powers } = actor;
    const prepared = sheddingsOf(actor, steps.finder);
    const mayJoin = identity.kind === "user" && powers.mayUse(JOIN_GROUP);
    if ((prepared.length === 0 && !mayJoin) || !isAnyoneLeftFor(identity)) return;
    for (const group of new Set(mayJoin ? steps.inReach(actor, JOIN_GROUP).flatMap((some) => [...some]) : [])) {
      const addsAPower =
        !identity.groups.includes(group) && group.holdings.some(({ policy }) => servingAllowsOf(policy).length > 0);
      const [step] = (addsAPower && steps.become(actor, JOIN_GROUP, group)) || [];
      if (step) prepared.push({ step, freed: asMemberOf(group, identity) });
    }
    for (const { step, freed } of prepared) {
      const after = steps.finder.actor(freed);
      if (after.powers !== powers) stepFrom(after, [...trail, { ...step, to: step.from }]);
    }
  }

  if (start.serviceLinked) return new Map();
  // A map's iterator also visits what is added meanwhile.
  for (const [identity, trail] of trails) {
    if (unreached.size === 0) break;
    steps.attempt(identity, () => {
      const actor = steps.finder.actor(identity);
      stepFrom(actor, trail);
      stepAfterPreparing(actor, trail);
    });
  }
  trails.delete(start);
  return new Map([...trails].map(([identity, trail]) => [identity, pathOf(trail as Becoming, "critical")]));
}

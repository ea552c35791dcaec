import type { Identity } from "../account/account.js";
import { arnOf } from "../account/account.js";
import { newBudget } from "../policy/budget.js";
import type { Goal } from "./goal.js";
import { arrivalBy } from "./goal.js";
import type { Graph } from "./graph.js";
import type { Path } from "./path.js";
import { pathOf } from "./path.js";
import { MOVES_TRIED } from "./paths.js";
import { beneficiaryOf, Search } from "./search.js";
import type { State } from "./state.js";
import type { Step, Steps } from "./steps.js";
import { isChange, JOIN_GROUP, leadOf } from "./techniques.js";

const NO_GOAL: Goal = { arrivalOf: () => undefined, concerns: () => false };

/** Every user and role that the holder of some identities can come to hold, and every group that it can put one in, nearest first. */
export function findReachable(graph: Graph, held: Identity[]): Map<Identity, Path> {
  const { steps, targets } = graph;
  const reached = new Map<Identity, Path>();
  const starts = held.filter(({ serviceLinked }) => !serviceLinked).map((each) => graph.asCaller(each));
  const [identity] = starts;
  if (!identity) return reached;
  const limits = { techniques: steps.techniques, conditions: Number.POSITIVE_INFINITY, budget: newBudget(MOVES_TRIED) };

  const { callers } = graph;
  const groups = targets.accountIds
    .flatMap((id) => targets.identities(id, "group"))
    .filter((each) => !starts.some((start) => start.groups.includes(each)));
  const confirm = (target: Identity, goal: Goal, hint: Step[]): void => {
    const search = new Search(steps, targets, goal);
    const plan = graph.attempt(identity, () => search.planFrom(graph.stateOf(starts), limits, hint));
    const path = plan && pathOf(plan, target.name);
    if (path) reached.set(target, path);
  };

  // Most is reached with no change and no condition, and that takes much less work to show.
  const becoming = {
    ...limits,
    techniques: steps.techniques.filter(({ effect }) => effect === "become"),
    conditions: 0,
  };
  for (const each of [becoming, limits]) {
    const isLeft = (target: Identity): boolean => !reached.has(target) && !starts.includes(target);
    const [callersLeft, groupsLeft] = [callers.filter(isLeft), groups.filter(isLeft)];

    // An exploration relaxes its changes, so it only shows what may be in reach. A path to each shows that it is.
    const exploration = new Search(steps, targets, NO_GOAL).explore(graph.stateOf(starts), each);
    const { state, taken } = exploration;
    const joining = (group: Identity): Step | undefined =>
      taken.find(({ outcome }) => outcome.effect === "join" && outcome.identity === group) ??
      stepInto(group, state, steps);
    graph.attempt(identity, () =>
      exploration.run(() => callersLeft.every((one) => state.held.has(one)) && groupsLeft.every(joining)),
    );

    const stepsUpTo = createTracer(taken);
    for (const step of taken) {
      if (step.outcome.effect !== "become" || reached.has(step.outcome.identity)) continue;
      const { identity: target } = step.outcome;
      confirm(
        target,
        { ...NO_GOAL, arrivalOf: (one) => (one === target ? { conditions: [] } : undefined) },
        stepsUpTo(step),
      );
    }
    for (const group of groupsLeft) {
      const step = graph.attempt(identity, () => joining(group));
      const arrivalOf: Goal["arrivalOf"] = (_, now) => arrivalBy(stepInto(group, now, steps));
      if (step && step.conditions.length <= each.conditions)
        confirm(group, { ...NO_GOAL, arrivalOf }, stepsUpTo(step).slice(0, -1));
    }
  }
  return new Map([...reached].sort(([, a], [, b]) => a.length - b.length));
}

/** A step by which some identity that is held adds some user that is held to a group. */
function stepInto(group: Identity, state: State, steps: Steps): Step | undefined {
  const [action] = leadOf(JOIN_GROUP);
  const held = [...state.held].filter(({ accountId }) => accountId === group.accountId);
  for (const actor of held) {
    const current = state.current(actor);
    const able = steps.actorOf(current);
    if (!able.techniques.has(JOIN_GROUP) || able.grants(action, { resources: { arn: arnOf(group) } }).length === 0)
      continue;
    for (const member of held.filter(({ kind }) => kind !== "role")) {
      const outcome = { effect: "join", identity: group, member } as const;
      const step = state.isOpenTo(outcome, false) && steps.take({ technique: JOIN_GROUP, actor, outcome }, current);
      if (step) return step;
    }
  }
  return undefined;
}

/** For a step: itself, the changes made before it, and the steps that added the identities which those need. */
function createTracer(taken: Step[]): (last: Step) => Step[] {
  const places = new Map(taken.map((step, place) => [step, place]));
  const placeOf = (step: Step): number => places.get(step) ?? taken.length;
  const changes = taken.filter(({ technique }) => isChange(technique));
  const adding = new Map(
    taken.filter(({ technique }) => !isChange(technique)).map((step) => [beneficiaryOf(step.outcome), step]),
  );
  return (last) => {
    const needed = new Set([last]);
    for (const change of changes) {
      if (placeOf(change) >= placeOf(last)) break;
      needed.add(change);
    }
    // A set's iterator also visits what is added meanwhile.
    for (const { actor, outcome } of needed) {
      for (const step of [adding.get(actor), adding.get(beneficiaryOf(outcome))]) if (step) needed.add(step);
    }
    return [...needed].sort((a, b) => placeOf(a) - placeOf(b));
  };
}

import type { Identity } from "../account/account.js";
import { cached } from "../collections/cached.js";
import { newBudget, Undecided } from "../policy/budget.js";
import type { Actor } from "./actor.js";
import { techniquesAmong } from "./actor.js";
import { Callers } from "./callers.js";
import type { StepCondition } from "./conditions.js";
import { distinctConditions } from "./conditions.js";
import type { Exploration, Limits, Plan } from "./explore.js";
import type { Goal } from "./goal.js";
import type { Path } from "./path.js";
import { COST_OF_A_CONDITION, costOf, followedBy, prepend, shown } from "./path.js";
import { Peers, withInPlaceOf } from "./peers.js";
import { Search } from "./search.js";
import type { State } from "./state.js";
import type { Steps } from "./steps.js";
import type { Targets } from "./targets.js";
import type { Technique } from "./techniques.js";
import { isChange } from "./techniques.js";

/** For all the searches of one question. One that runs out leaves a gap for each identity that is still open. */
export const MOVES_TRIED = 20_000_000;
/** What the search for everyone's paths needs of the graph. */
export interface Surveyor {
  steps: Steps;
  targets: Targets;
  /** The account as it is, with some identities held. */
  stateOf(held: Identity[]): State;
  pathOf(plan: Plan): Path | undefined;
  /** Runs a question about an identity. One that reaches a bound becomes a gap, and gives undefined. */
  attempt<Answer>(identity: Identity, question: () => Answer): Answer | undefined;
}

/**
 * The best path to a goal of everyone who has one.
 *
 * Becoming another identity changes nothing, so such steps are followed backwards from the goal, once for everyone.
 * Only those who can change the account, or become someone who can, are then searched forwards.
 */
export function findPaths(graph: Surveyor, goal: Goal, everyone: Identity[]): Map<Identity, Path> {
  const { steps, targets } = graph;
  const budget = newBudget(MOVES_TRIED);
  const asItIs = graph.stateOf([]);

  const ends = new Map<Identity, StepCondition[]>();
  const inOneStep = new Map<Identity, Path | undefined>();
  for (const identity of everyone) {
    const arrival = graph.attempt(identity, () => goal.arrivalOf(identity, asItIs));
    if (arrival?.lastStep) inOneStep.set(identity, graph.pathOf({ steps: [], arrival, identity, state: asItIs }));
    else if (arrival) ends.set(identity, arrival.conditions);
  }
  const starts = everyone.filter((identity) => !ends.has(identity) && steps.actorOf(identity).techniques.size > 0);
  const backwards = new Backwards(graph, starts, ends);
  const { paths } = backwards;
  for (const [identity, path] of inOneStep) backwards.offer(identity, path);

  // A search that leaves its account ends at the first identity there whose own path is known.
  let home = { accountId: "", conditions: 0 };
  const onwardFrom = (identity: Identity, state: State): Path | undefined => {
    const path = identity.accountId === home.accountId ? undefined : paths.get(identity);
    return path && path.conditions <= home.conditions && state.current(identity) === identity ? path : undefined;
  };
  const search = new Search(steps, targets, {
    ...goal,
    arrivalOf: (identity, state) =>
      onwardFrom(identity, state) ? { conditions: [] } : goal.arrivalOf(identity, state),
  });
  const offer = (identity: Identity, plan: Plan | undefined): void => {
    const path = plan && graph.pathOf(plan);
    backwards.offer(identity, path && followedBy(path, onwardFrom(plan.identity, plan.state)));
  };
  const peers = new Peers(steps, starts);
  const searchFrom = (identity: Identity, limits: Limits): void => {
    if (!peers.take(identity, limits)) return;
    home = { accountId: identity.accountId, conditions: limits.conditions };
    const plan = graph.attempt(identity, () => search.planFrom(graph.stateOf([identity]), limits));
    offer(identity, plan);
    if (!plan) return;
    // What worked for one usually works for those with the same statements, and trying it is far less than a search.
    for (const peer of peers.of(identity, limits)) {
      const moves = plan.steps.map((step) => withInPlaceOf(identity, peer, step));
      const same = graph.attempt(peer, () =>
        search.carryOut(graph.stateOf([peer]), moves, { ...limits, conditions: 0 }),
      );
      if (same?.steps.length !== moves.length) break;
      peers.take(peer, limits);
      offer(peer, same);
    }
  };
  const alone = steps.techniques.filter((technique) => isChange(technique) || technique.effect === "create");
  const givingMore = steps.techniques.filter(givesMore);
  const mayChange = (identity: Identity, conditions: number): boolean | undefined =>
    graph.attempt(identity, () => {
      const actor = steps.actorOf(identity);
      return givingMore.some((each) => actor.mayUse(each) && actor.fewestConditions(each) <= conditions);
    });
  const anyhow = Number.POSITIVE_INFINITY;
  const changers = starts.filter((identity) => mayChange(identity, anyhow));
  // A change of one's own is often the shortest way, unless the goal is in another account.
  const isAtHome = targets.accountIds.length === 1 && !goal.isElsewhere;
  const byChangesAlone = { techniques: alone, conditions: anyhow, budget };
  for (const identity of isAtHome ? changers : []) searchFrom(identity, byChangesAlone);
  backwards.spread();

  for (const conditions of [0, anyhow]) {
    const isOpen = (identity: Identity): boolean =>
      !paths.has(identity) || (paths.get(identity) as Path).conditions > conditions;
    // One who meets the goal only under conditions may help to meet it without them.
    const helpers = new Map(
      [...changers.filter(isOpen), ...[...ends].filter(([, { length }]) => length > conditions).map(([end]) => end)]
        .filter((each) => mayChange(each, conditions))
        .map((each): [Identity, StepCondition[]] => [each, []]),
    );
    if (helpers.size === 0) continue;
    const open = starts.filter(isOpen);
    const hopeful = new Backwards(
      graph,
      open.filter((identity) => !helpers.has(identity)),
      helpers,
    ).spread();
    const limits = { techniques: steps.techniques, conditions, budget };

    // Holding more identities never hurts, so what many cannot reach together none of them can reach alone.
    const settle = (candidates: Identity[]): void => {
      const some = candidates.filter(isOpen);
      home = { accountId: some[0]?.accountId ?? "", conditions };
      if (some.length === 1) {
        searchFrom(some[0] as Identity, limits);
        backwards.spread();
      } else if (some.length > 1 && mayArrive(search.explore(graph.stateOf(some), limits))) {
        settle(some.slice(0, some.length >> 1));
        settle(some.slice(some.length >> 1));
      }
    };
    const isHopeful = (identity: Identity): boolean =>
      helpers.has(identity) || (hopeful.has(identity) && (hopeful.get(identity) as Path).conditions <= conditions);
    settle(open.filter(isHopeful));
  }
  return paths;
}

/** Whether a technique gives rights that no identity of the account has as it is. A new user or role has none. */
function givesMore(technique: Technique): boolean {
  return isChange(technique) || technique.id === "take-over-cloudsso";
}

function mayArrive(exploration: Exploration): boolean {
  try {
    return exploration.run() !== undefined;
  } catch (error) {
    if (error instanceof Undecided) return true;
    throw error;
  }
}

/** Follows the steps that add an identity backwards, from those with the cheapest path on. */
class Backwards {
  readonly paths = new Map<Identity, Path>();
  readonly #waiting = new Map<number, Identity[]>();
  readonly #callers = new Map<Technique, Callers>();
  readonly #techniques: Technique[];

  /** `ends` have what is sought, each under some conditions. */
  constructor(
    private readonly graph: Surveyor,
    private readonly starts: Identity[],
    private readonly ends: Map<Identity, StepCondition[]>,
  ) {
    const available = techniquesAmong(starts.map((each) => graph.steps.actorOf(each)));
    this.#techniques = graph.steps.techniques.filter((each) => each.effect === "become" && available.has(each));
    for (const [end, { length }] of ends) this.#wait(end, length * COST_OF_A_CONDITION);
  }

  offer(identity: Identity, path: Path | undefined): void {
    if (!path || costOf(path) >= costOf(this.paths.get(identity))) return;
    this.paths.set(identity, path);
    this.#wait(identity, costOf(path));
  }

  spread(): Map<Identity, Path> {
    while (this.#waiting.size > 0) {
      const cost = Math.min(...this.#waiting.keys());
      const targets = this.#waiting.get(cost) as Identity[];
      this.#waiting.delete(cost);
      // A target that has since got a better path was dealt with then.
      for (const target of targets.filter((each) => this.ends.has(each) || costOf(this.paths.get(each)) === cost)) {
        for (const technique of this.#techniques)
          if (technique.target === target.kind) this.#stepInto(target, cost, technique);
      }
    }
    return this.paths;
  }

  #wait(identity: Identity, cost: number): void {
    cached(this.#waiting, cost, (): Identity[] => []).push(identity);
  }

  #stepInto(target: Identity, cost: number, technique: Technique): void {
    const { graph, paths, ends } = this;
    const { steps } = graph;
    if (technique.trusts && !graph.attempt(target, () => steps.entrancesOf(target, technique).length > 0)) return;
    const cannotImprove = (caller: Identity): boolean => {
      const best = costOf(paths.get(caller));
      if (best <= cost + 1) return true;
      const conditions = graph.attempt(caller, () => steps.actorOf(caller).fewestConditions(technique));
      return conditions === undefined || best <= cost + costOf({ length: 1, conditions });
    };
    for (const actor of this.#callersOf(technique).of(target, cannotImprove)) {
      if (actor === target) continue;
      const step = graph.attempt(actor, () =>
        steps.take({ technique, actor, outcome: { effect: "become", identity: target } }, actor),
      );
      if (!step) continue;
      const conditions = distinctConditions([...step.conditions, ...(ends.get(target) ?? [])]);
      this.offer(actor, prepend({ ...shown(step, target.name), conditions }, paths.get(target)));
    }
  }

  #callersOf(technique: Technique): Callers {
    const { graph, starts } = this;
    return cached(this.#callers, technique, () => {
      const candidates = starts.map((identity): [Identity, Actor] => [identity, graph.steps.actorOf(identity)]);
      return new Callers(
        technique,
        candidates.filter(([, actor]) => actor.techniques.has(technique)),
        graph.steps,
      );
    });
  }
}

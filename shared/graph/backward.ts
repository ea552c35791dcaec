import type { Identity } from "../account/account.js";
import { withEverything, withHoldings } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { foundFor } from "../collections/gather.js";
import type { Severity } from "../formats/vocabulary.js";
import { CallerIndex } from "./caller-index.js";
import { distinctConditions, leastConditional, type StepCondition } from "./conditions.js";
import { COST_OF_A_CONDITION, costOf, type Path, type PathStep, pathOf } from "./path.js";
import type { Actor } from "./powers.js";
import type { Becoming, Steps } from "./steps.js";
import { TECHNIQUES, type Technique } from "./techniques.js";
import { type Goal, inOneStep, inTwoSteps, isWorthBecoming } from "./two-steps.js";

/** A path of two steps and no conditions. */
const TWO_PLAIN_STEPS = 2;

/** Searches backwards from those who have something, for the path with fewest conditions and then fewest steps. */
class BackwardSearch {
  readonly paths = new Map<Identity, Path>();
  readonly #callers: Actor[];
  #byArn: Map<string, Actor> | undefined;
  readonly #conditionsAtEnds = new Map<Identity, StepCondition[]>();
  readonly #waiting = new Map<number, Identity[]>();

  constructor(
    private readonly steps: Steps,
    private readonly goal: Goal,
    private readonly severity: Severity,
    callers: Actor[],
  ) {
    this.#callers = callers;
  }

  /** Gives each caller the path that `find` has for it, unless it has a better one. */
  seed(find: (actor: Actor) => Path | undefined): this {
    for (const actor of this.#callers)
      this.#offer(
        actor.identity,
        this.steps.attempt(actor.identity, () => find(actor)),
      );
    return this;
  }

  /** `laterSeed` costs more to run, so it is asked only for those whom two plain steps have not brought to the goal. */
  spread(ends: Iterable<Identity>, laterSeed?: (actor: Actor) => Path | undefined): Map<Identity, Path> {
    for (const end of ends) {
      const { steps, goal } = this;
      const conditions =
        (goal.isAdministering && steps.attempt(end, () => steps.administrators.conditionsOn(end))) || [];
      this.#conditionsAtEnds.set(end, conditions);
      cached(this.#waiting, conditions.length * COST_OF_A_CONDITION, (): Identity[] => []).push(end);
    }
    const indexes = this.#indexes();
    this.#spreadBelow(TWO_PLAIN_STEPS, indexes);
    if (laterSeed) {
      this.seed((actor) => (this.#mayImprove(actor, TWO_PLAIN_STEPS) ? laterSeed(actor) : undefined));
    }
    this.#spreadBelow(Number.POSITIVE_INFINITY, indexes);
    return this.paths;
  }

  /** Whether a path of that many steps could be better than the one that the caller has. */
  #mayImprove(actor: Actor, length: number): boolean {
    const known = this.paths.get(actor.identity);
    if (!known) return true;
    if (known.conditions === 0) return known.length > length;
    return actor.powers.mayNeedFewerThan(known.conditions + Number(known.length > length));
  }

  /** Who may use each technique. That is found out only once the technique has a target. */
  #indexes(): CallerIndex[] {
    const { steps } = this;
    const hopeful = this.#callers.filter((actor) => steps.attempt(actor.identity, () => this.#mayImprove(actor, 1)));
    const candidates = new Map(TECHNIQUES.map((technique): [Technique, Actor[]] => [technique, []]));
    for (const actor of hopeful) {
      for (const technique of actor.powers.candidatesTo("become")) candidates.get(technique)?.push(actor);
    }
    return foundFor([...candidates], ([technique, actors]) => {
      const mayUse = ({ identity, powers }: Actor): boolean | undefined =>
        steps.attempt(identity, () => powers.mayUse(technique));
      return actors.length > 0 ? new CallerIndex(technique, () => actors.filter(mayUse)) : undefined;
    });
  }

  #spreadBelow(limit: number, indexes: CallerIndex[]): void {
    for (let cost = Math.min(...this.#waiting.keys()); cost < limit; cost = Math.min(...this.#waiting.keys())) {
      const targets = this.#waiting.get(cost) as Identity[];
      this.#waiting.delete(cost);
      for (const target of targets) {
        const rest = this.paths.get(target);
        // A target that has since got a better path was dealt with then.
        if (rest && costOf(rest) !== cost) continue;
        for (const index of indexes) if (index.technique.target === target.kind) this.#stepInto(target, cost, index);
      }
    }
  }

  #stepInto(target: Identity, cost: number, index: CallerIndex): void {
    const { technique } = index;
    const { steps, goal, severity } = this;
    if (!steps.attempt(target, () => steps.trust.isOpen(target, technique))) return;
    const cannotImprove = ({ identity, powers }: Actor): boolean => {
      const known = this.paths.get(identity);
      return (
        known !== undefined && costOf(known) <= cost + 1 + powers.fewestConditions(technique) * COST_OF_A_CONDITION
      );
    };
    const named = technique.trusts === "caller" ? steps.trust.namedCallers(target) : undefined;
    for (const actor of (named && this.#called(named)) ?? index.callersOf(target.name, cannotImprove)) {
      const { identity } = actor;
      const path = steps.attempt(identity, () => {
        const becoming = steps.become(actor, technique, target);
        const isWorthIt = becoming && isWorthBecoming(becoming, identity, target, steps, goal);
        return isWorthIt
          ? pathOf(meeting(this.#conditionsAtEnds.get(target), becoming), severity, this.paths.get(target))
          : undefined;
      });
      this.#offer(identity, path);
    }
  }

  #called(arns: string[]): Actor[] {
    const { finder } = this.steps;
    this.#byArn ??= new Map(this.#callers.map((actor) => [finder.arnOf(actor.identity.name).toLowerCase(), actor]));
    return foundFor(arns, (arn) => this.#byArn?.get(arn));
  }

  #offer(identity: Identity, path: Path | undefined): void {
    if (!path || costOf(path) >= costOf(this.paths.get(identity))) return;
    this.paths.set(identity, path);
    cached(this.#waiting, costOf(path), (): Identity[] => []).push(identity);
  }
}

/** The same steps, with more conditions on the last. */
function meeting(conditions: StepCondition[] | undefined, becoming: Becoming): Becoming {
  if (!conditions?.length) return becoming;
  const last = becoming.at(-1) as PathStep;
  return becoming.with(-1, {
    ...last,
    conditions: distinctConditions([...last.conditions, ...conditions]),
  }) as Becoming;
}

function pathsTo(goal: Goal, steps: Steps): Map<Identity, Path> {
  const callers = steps.actors().filter(({ identity }) => !goal.ends.has(identity));
  const firstStep = (actor: Actor): PathStep | undefined =>
    leastConditional([inOneStep(actor, steps, goal), goal.isAdministering ? steps.intoMember(actor) : undefined]);
  return new BackwardSearch(steps, goal, "critical", callers)
    .seed((actor) => {
      const step = firstStep(actor);
      return step && pathOf([step], "critical");
    })
    .spread(goal.ends, (actor) => inTwoSteps(actor, steps, goal));
}

export function findWhoCanBecome(steps: Steps, has: (identity: Identity) => boolean): Map<Identity, Path> {
  const ends = new Set(steps.permissions.account.identities.filter(has));
  // An administrator sheds its own Denies, so only those from outside can still stand in its way.
  const followsFromAdministering = (identity: Identity): boolean => has(withEverything(withHoldings(identity, [])));
  return pathsTo({ has, ends, isAdministering: false, followsFromAdministering }, steps);
}

export function findEscalations(steps: Steps): Map<Identity, Path> {
  const has = (identity: Identity): boolean => steps.administrators.has(identity);
  const ends = new Set(steps.permissions.account.identities.filter(has));
  const goal: Goal = { has, ends, isAdministering: true, followsFromAdministering: () => true };
  const paths = pathsTo(goal, steps);

  const prizes = [...ends, ...paths.keys()].filter((role) => role.kind === "role" && !role.serviceLinked);
  const served = new Map<string, boolean>();
  const hasPrize = (service: string): boolean =>
    served.get(service) ??
    cached(served, service, () => prizes.some((role) => steps.trust.forService(role, service).length > 0));
  for (const severity of ["high", "low"] as const) {
    const callers = steps.actors().filter(({ identity }) => !ends.has(identity) && !paths.has(identity));
    const search = new BackwardSearch(steps, goal, severity, callers).seed((actor) => {
      const unseen = steps.unseen(actor, hasPrize);
      return unseen && (unseen.onEvery || severity === "low") ? pathOf([unseen.step], severity) : undefined;
    });
    for (const [identity, path] of search.spread([])) paths.set(identity, path);
  }
  return paths;
}

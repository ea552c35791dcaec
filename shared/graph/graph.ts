import type { Permissions } from "../access/permissions.js";
import type { Identity } from "../account/account.js";
import { standIn } from "../account/account.js";
import { asMemberOf } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { newBudget } from "../policy/budget.js";
import { Administrators } from "./administrators.js";
import { leastConditional } from "./conditions.js";
import { Departures } from "./departures.js";
import type { Plan } from "./explore.js";
import type { Arrival, Goal } from "./goal.js";
import { arrivalBy } from "./goal.js";
import type { Path } from "./path.js";
import { ADMINISTRATOR, pathOf } from "./path.js";
import { findPaths, MOVES_TRIED } from "./paths.js";
import { Search } from "./search.js";
import { State } from "./state.js";
import type { Departure, Step } from "./steps.js";
import { Steps } from "./steps.js";
import { Targets } from "./targets.js";
import { TECHNIQUES } from "./techniques.js";

/** A way to an administrator. It is `critical` when it is seen to its end. */
export interface Escalation {
  path: Path;
  severity: "critical" | "high" | "low";
}

/** Who can get whose rights, in one account or several. The scan and every question ask this, so they cannot disagree. */
export class Graph {
  readonly steps: Steps;
  readonly targets: Targets;
  readonly departures: Departures;
  readonly #administrators: Administrators;
  readonly #asItIs: State;
  /** A group never acts, so it is asked about through a member who holds nothing else. */
  readonly #members = new Map<Identity, Identity>();
  readonly #isAdministrator = new Map<Identity, boolean>();
  #escalations: Map<Identity, Escalation> | undefined;

  constructor(
    private readonly accounts: readonly Permissions[],
    techniques = TECHNIQUES,
  ) {
    this.steps = new Steps(accounts, techniques);
    this.targets = new Targets(accounts.map(({ account }) => account));
    this.departures = new Departures(this.steps, this.targets);
    this.#asItIs = this.stateOf([]);
    this.#administrators = new Administrators(accounts, this.targets);
  }

  /** Every user and role that can make a request of its own accord. */
  get callers(): Identity[] {
    return this.accounts.flatMap(({ account }) =>
      account.identities.filter(({ kind, serviceLinked }) => kind !== "group" && !serviceLinked),
    );
  }

  stateOf(held: Identity[]): State {
    return new State(this.targets.inventions, held);
  }

  attempt<Answer>(identity: Identity, question: () => Answer): Answer | undefined {
    return this.steps.permissionsOf(identity).attempt("privilege-escalation", identity.name, question);
  }

  /** Allowed everything, or would be without Denies that it can itself remove. */
  isAdministrator(identity: Identity): boolean {
    return cached(this.#isAdministrator, identity, () => {
      // An administrator whose group was not read tonight has not begun to escalate.
      const { lastKnownGroups = [] } = identity;
      const whole = lastKnownGroups.reduce((user, group) => asMemberOf(group, user), this.asCaller(identity));
      return this.attempt(identity, () => this.#administrators.has(whole, this.#asItIs)) ?? false;
    });
  }

  /** Is an administrator, or can become one by a path that is seen to its end. */
  leadsToAdministrator(identity: Identity): boolean {
    return this.isAdministrator(identity) || this.escalationOf(identity)?.severity === "critical";
  }

  /** Its way to an administrator, or else a way whose end cannot be seen. An administrator has none. */
  escalationOf(identity: Identity): Escalation | undefined {
    this.#escalations ??= this.#findEscalations();
    return this.#escalations.get(this.asCaller(identity));
  }

  /** A path for every user and role that does not meet a goal, and can come to. */
  pathsTo(goal: Goal, among = this.callers): Map<Identity, Path> {
    return findPaths(this, goal, among);
  }

  /** The plan by which someone who holds all of some identities meets a goal. It has no steps if one of them does. */
  planFrom(held: Identity[], goal: Goal): Plan | undefined {
    const limits = {
      techniques: this.steps.techniques,
      conditions: Number.POSITIVE_INFINITY,
      budget: newBudget(MOVES_TRIED),
    };
    const search = new Search(this.steps, this.targets, goal);
    return held[0] && this.attempt(held[0], () => search.planFrom(this.stateOf(held), limits));
  }

  /** The same for steps whose end cannot be seen. `ofNote` are the roles that such a step must be able to reach. */
  pathsToUnseen(
    ofNote: readonly Identity[],
    counts: (step: Step<Departure>) => boolean,
    among: Identity[],
  ): Map<Identity, Path> {
    const arrivalOf = (identity: Identity, state: State): Arrival | undefined => {
      const current = state.current(identity);
      return arrivalBy(leastConditional(this.departures.unseen(identity, current, ofNote).filter(counts)));
    };
    return this.pathsTo({ arrivalOf, concerns: () => false }, among);
  }

  pathOf(plan: Plan): Path | undefined {
    const { identity, state, steps } = plan;
    const isAdministrator = steps.length > 0 && this.attempt(identity, () => this.#administrators.has(identity, state));
    return pathOf(plan, isAdministrator ? ADMINISTRATOR : identity.name);
  }

  asCaller(identity: Identity): Identity {
    if (identity.kind !== "group") return identity;
    return cached(this.#members, identity, () =>
      asMemberOf(identity, { ...standIn(identity.accountId, []), name: identity.name }),
    );
  }

  #findEscalations(): Map<Identity, Escalation> {
    const groups = this.targets.accountIds.flatMap((id) => this.targets.identities(id, "group"));
    const everyone = [...this.callers, ...groups.map((group) => this.asCaller(group))];
    const escalations = new Map<Identity, Escalation>();
    const note = (severity: Escalation["severity"], paths: Map<Identity, Path>): void => {
      for (const [identity, path] of paths) escalations.set(identity, { path, severity });
    };
    const isSettled = (identity: Identity): boolean => escalations.has(identity) || this.isAdministrator(identity);

    note("critical", this.pathsTo(this.administering(), everyone));
    const leadingOn = everyone.filter((identity) => identity.kind === "role" && isSettled(identity));
    const unsettled = everyone.filter((identity) => !isSettled(identity));
    const unseen = this.pathsToUnseen(leadingOn, () => true, unsettled);
    note("low", unseen);
    // Whoever has a grave way, and each identity on that way, is among those who have any.
    const departing = unsettled.filter((identity) => unseen.has(identity));
    note("high", this.pathsToUnseen(leadingOn, isGrave, departing));
    return escalations;
  }

  /** The goal of being an administrator: of one account, or else of any. */
  administering(accountId?: string): Goal {
    return {
      concerns: (clause) => this.#administrators.concerns(clause),
      arrivalOf: (identity, state) => {
        if (identity.accountId !== (accountId ?? identity.accountId)) return undefined;
        const current = state.current(identity);
        const isAdministrator =
          current === identity ? this.isAdministrator(identity) : this.#administrators.has(identity, state);
        if (isAdministrator) return { conditions: this.#administrators.conditionsOn(current) };
        return accountId ? undefined : arrivalBy(this.departures.intoMember(identity, current));
      },
    };
  }
}

/** A step that may reach an administrator's role, or bring back an old version of any policy at all. */
function isGrave({ technique, outcome, grants: [grant] }: Step<Departure>): boolean {
  if (outcome.mayReach) return true;
  return technique.target === "policy" && grant?.access.grantsOf(grant.action, { resources: "every" })[0] !== undefined;
}

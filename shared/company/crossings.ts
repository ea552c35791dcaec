// How the identities of one account get through the doors of others. The graph finds each way.
import type { Grant } from "../access/access.js";
import type { Door } from "../access/doors.js";
import type { Permissions } from "../access/permissions.js";
import { arnOf, type Bucket, type Identity } from "../account/account.js";
import { documentOf } from "../account/document.js";
import { DIRECTORY_ROLE } from "../account/made-by.js";
import type { Step } from "../formats/finding.js";
import { qualified } from "../formats/names.js";
import { conditionsOf } from "../graph/conditions.js";
import { arrivalBy, type Goal } from "../graph/goal.js";
import type { Graph } from "../graph/graph.js";
import { lastStepOf, type Path, type PathStep } from "../graph/path.js";
import { ASSUMING, USING_A_BUCKET } from "../graph/techniques.js";
import { Undecided } from "../policy/budget.js";
import { clausesWith, mayTouch } from "../policy/clause.js";
import { AllowFinder } from "../questions/allow-finder.js";
import { Requests } from "../questions/requests.js";
import { Purposes } from "./purpose.js";

/** What lets someone in by accident, and so is the thing to change. */
export interface Accident {
  kind: "trust" | "bucket" | "wildcard" | "escalation" | "oidc";
  subject: string;
}

/** Whoever holds all of `from` gets through a door. It is plain data, which outlives the account it was found in. */
export interface Crossing {
  from: string[];
  door: string;
  steps: Step[];
  /** The door names `from` in full. */
  named: boolean;
  /** Absent when it is made on purpose. */
  accident?: Accident;
  /** For a bucket: whether it gets at data, protected actions or permissions there. */
  grave: boolean;
}

/** The sets of identities that are tried for one door. */
const MOST_SETS_TRIED = 500;

/** Finds the crossings of one account's identities. */
export class Crossings {
  readonly #purposes: Purposes;

  constructor(
    private readonly permissions: Permissions,
    private readonly graph: Graph,
    private readonly inWords: (path: Path) => Step[],
  ) {
    this.#purposes = new Purposes(graph);
  }

  /** `entries` are the roles that someone from outside may come to hold, perhaps several at once. */
  through(doors: Door[], entries: Identity[]): Crossing[] {
    const searches = doors.map((door) => {
      const goal = door.role ? this.#assuming(door) : this.#using(door, door.bucket);
      return { door, goal, paths: this.graph.pathsTo(goal) };
    });
    // Who leaves may come back as an entry, and then holds both.
    const leavers = new Set(searches.flatMap(({ paths }) => [...paths.keys()]));
    const mayCombine = entries.length > 0 ? [...new Set([...entries, ...leavers])] : [];
    return searches.flatMap(({ door, goal, paths }) => {
      const meant = this.#meant(door, goal, paths);
      const joint = this.#jointPaths(
        goal,
        mayCombine.filter((each) => !paths.has(each)),
        entries,
      );
      return [
        ...[...paths].map(([identity, path]) => this.#crossing([identity], door, path, meant.has(identity))),
        ...joint.map((path) => this.#crossing(path.needs ?? [], door, path, false)),
      ];
    });
  }

  #assuming({ role, name }: Door): Goal {
    const { steps } = this.graph;
    const outcome = { effect: "depart", arn: arnOf(role as Identity), name } as const;
    return {
      isElsewhere: true,
      concerns: () => false,
      arrivalOf(actor, state) {
        const current = state.current(actor);
        if (!steps.actorOf(current).techniques.has(ASSUMING)) return undefined;
        return arrivalBy(steps.take({ technique: ASSUMING, actor, outcome }, current));
      },
    };
  }

  /** What a bucket allows to anyone is left aside, since it takes no crossing. */
  #using({ account, name }: Door, bucket: Bucket): Goal {
    const { permissions } = this;
    const arn = `acs:oss:${bucket.region}:${account.id}:${bucket.name}`;
    const finder = new AllowFinder(permissions, new Requests({ action: "oss:*", resources: [arn, `${arn}/*`] }));
    const policy = permissions.guards.buckets.of(bucket);
    return {
      isElsewhere: true,
      concerns: (clause) => clause.effect === "Deny" && mayTouch(clause, finder.requests.clause),
      arrivalOf(actor, state) {
        const current = state.current(actor);
        const access = permissions.under(current, clausesWith("Allow", policy?.allowing(current)));
        const all = [...finder.under(access, current)].flatMap((matched) => [...matched.grants()]);
        const grant = all.find(({ action }) => permissions.isGrave(action)) ?? all[0];
        const outcome = { effect: "depart", arn, name } as const;
        return arrivalBy(
          grant && { technique: USING_A_BUCKET, actor, outcome, grants: [grant], conditions: conditionsOf(grant) },
        );
      },
    };
  }

  /** Those who get through on purpose: by named hops, or as administrators. */
  #meant(door: Door, goal: Goal, paths: Map<Identity, Path>): Set<Identity> {
    const { graph } = this;
    const asItIs = graph.stateOf([]);
    const isNamed = (caller: Identity): boolean =>
      door.role ? this.#purposes.isNamedHop(caller, door.role) : this.#purposes.doorNames(door, caller);
    const isMeant = (caller: Identity): boolean =>
      graph.isAdministrator(caller) ||
      (isNamed(caller) && graph.attempt(caller, () => goal.arrivalOf(caller, asItIs)) !== undefined);
    return this.#purposes.withThoseMeantToBecome([...paths.keys()].filter(isMeant));
  }

  /** A path for each smallest set of identities that gets there together: leave out one member of it, and look again. */
  #jointPaths(goal: Goal, identities: Identity[], entries: Identity[]): Path[] {
    const found = new Map<string, Path>();
    const tried = new Set<string>();
    const keyOf = (some: Identity[]): string =>
      some
        .map(({ name }) => name)
        .sort()
        .join();
    const look = (held: Identity[]): void => {
      if (held.length < 2 || !held.some((each) => entries.includes(each)) || tried.size === tried.add(keyOf(held)).size)
        return;
      if (tried.size > MOST_SETS_TRIED) throw new Undecided("too many sets of roles get into another account together");
      const plan = this.graph.planFrom(held, goal);
      const path = plan && this.graph.pathOf(plan);
      if (!path?.needs) return;
      found.set(keyOf(path.needs), path);
      for (const needed of path.needs) look(held.filter((each) => each !== needed));
    };
    this.permissions.attempt("cross-account-path", "", () => look(identities));
    return [...found.values()];
  }

  #crossing(from: Identity[], door: Door, path: Path, isMeant: boolean): Crossing {
    const [{ action }] = lastStepOf(path).grants as [Grant];
    return {
      from: from.map(({ accountId, name }) => qualified(accountId, name)),
      door: qualified(door.account.id, door.name),
      steps: this.inWords(path),
      named: from.length === 1 && this.#purposes.doorNames(door, from[0] as Identity),
      ...(!isMeant && { accident: this.#accidentIn(path, door) }),
      grave: door.bucket !== undefined && this.permissions.isGrave(action),
    };
  }

  /** The first step that nobody asked for by name. */
  #accidentIn(path: Path, door: Door): Accident {
    let at = path;
    while (at.rest && this.#isNamedHop(at.step)) at = at.rest;
    const {
      technique,
      accountIds: [here, there],
      to,
      grants,
    } = at.step;
    const policy = qualified(here, documentOf((grants[0] as Grant).clause).subject);
    if (technique === USING_A_BUCKET) return { kind: "bucket", subject: qualified(there, door.name) };
    if (technique !== ASSUMING) return { kind: "escalation", subject: policy };
    // The directory's own role has to trust the whole management account.
    return to === `role/${DIRECTORY_ROLE}`
      ? { kind: "wildcard", subject: policy }
      : { kind: "trust", subject: qualified(there, to) };
  }

  #isNamedHop({ technique, from, to }: PathStep): boolean {
    const [caller, role] = [from, to].map((name) =>
      this.permissions.account.identities.find((each) => each.name === name),
    );
    return (
      technique === ASSUMING && caller !== undefined && role !== undefined && this.#purposes.isNamedHop(caller, role)
    );
  }
}

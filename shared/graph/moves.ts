import type { AccountPolicy, Bucket, Identity } from "../account/account.js";
import { arnOf, policyArn } from "../account/account.js";
import { deniesOf } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import type { Actor } from "./actor.js";
import { Callers } from "./callers.js";
import type { Goal } from "./goal.js";
import type { Outcome, State } from "./state.js";
import type { Move, Steps } from "./steps.js";
import type { Targets } from "./targets.js";
import { isUnlimited } from "./targets.js";
import type { Technique } from "./techniques.js";
import { leadOf, serviceTrusted } from "./techniques.js";

/** How far from the identities held a search looks for something to change. */
export type Reach =
  /** What they hold and could hold, and the users and roles they could become. */
  | "near"
  /** Also groups and policies that none of them has yet. */
  | "far"
  /** Also what is of no use now, since a change that takes something away may make it too late. */
  | "all";

/** Lists the moves that could bring a goal closer. Whether one is allowed is for `Steps` to say. */
export class Moves {
  readonly #attachable = new Trie<AccountPolicy[]>();
  readonly #useful = new Map<AccountPolicy, boolean>();

  constructor(
    private readonly steps: Steps,
    private readonly targets: Targets,
    private readonly goal: Goal,
  ) {}

  /** The moves by one technique that some of the identities held might make, as they are asked for. */
  *of(technique: Technique, candidates: [Identity, Actor][], round: Round): Generator<Move> {
    const callers = new Callers(technique, candidates, this.steps);
    for (const accountId of technique.trusts === "caller"
      ? this.targets.accountIds
      : new Set(candidates.map(([each]) => each.accountId))) {
      for (const [actor, outcome] of this.#outcomes({ technique, candidates, callers, accountId, ...round })) {
        yield { technique, actor, outcome };
      }
    }
  }

  #outcomes(scope: Scope): Iterable<[Identity, Outcome]> {
    const { effect } = scope.technique;
    if (effect === "become") return this.#becomings(scope);
    if (effect === "create") return this.#creations(scope);
    if (effect === "attach") return this.#attachments(scope);
    if (effect === "detach") return this.#detachments(scope);
    if (effect === "join" || effect === "leave") return this.#memberships(effect, scope);
    if (effect === "write-policy") return this.#writings(scope);
    if (effect === "directory" || effect === "unseen") return [];
    return this.#bucketChanges(effect, scope);
  }

  *#becomings({ technique, callers, accountId, state }: Scope): Generator<[Identity, Outcome]> {
    for (const identity of this.targets.identities(accountId, technique.target)) {
      if (state.held.has(identity)) continue;
      for (const actor of callers.of(identity)) {
        yield [actor, { effect: "become", identity }];
        if (state.held.has(identity)) break;
      }
    }
  }

  *#creations(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, accountId, state } = scope;
    for (const [identity, actor] of candidatesIn(scope)) {
      const made =
        technique.id === "take-over-cloudsso"
          ? this.targets.cloudSsoRole(accountId)
          : this.#newNames(actor, technique, accountId, state).map((name) =>
              this.targets.inventions.newIdentity(accountId, name, serviceTrusted(technique)),
            );
      for (const each of made) yield [identity, { effect: "create", identity: each }];
    }
  }

  *#attachments(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, callers, accountId, state, reach } = scope;
    const [action] = leadOf(technique);
    for (const identity of this.#holders(technique.target, scope)) {
      for (const actor of hasEverything(identity, state) ? [] : callers.of(identity)) {
        const policies = this.#attachableBy(this.steps.actorOf(state.current(actor)), action, accountId, reach);
        for (const policy of [...policies, ...state.written]) {
          yield [actor, { effect: "attach", identity, policy }];
          if (hasEverything(identity, state)) break;
        }
        if (hasEverything(identity, state)) break;
      }
    }
  }

  *#detachments(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, callers, state } = scope;
    for (const identity of this.#holders(technique.target, scope)) {
      for (const { to: policy } of state.attachmentsOf(identity)) {
        if (!this.#hinders(state.textOf(policy), identity)) continue;
        for (const actor of callers.of(identity)) yield [actor, { effect: "detach", identity, policy }];
      }
    }
  }

  *#memberships(effect: "join" | "leave", scope: Scope): Generator<[Identity, Outcome]> {
    const { callers, accountId, state, reach } = scope;
    const matters = (group: Identity): boolean =>
      state
        .current(group)
        .holdings.some(({ policy }) =>
          effect === "join" ? this.#helps(policy, accountId) : this.#hinders(policy, group),
        );
    const members = this.#holders("user", scope).filter((user) => effect === "leave" || !hasEverything(user, state));
    if (members.length === 0) return;
    const groups =
      effect === "join"
        ? this.targets.identities(accountId, "group")
        : new Set(members.flatMap((user) => state.current(user).groups));
    for (const identity of [...groups].filter((group) => (reach === "all" && effect === "join") || matters(group))) {
      for (const actor of callers.of(identity)) {
        const allows = this.steps.actorOf(state.current(actor)).allowsOf(leadOf(scope.technique)[0]);
        for (const member of members.includes(actor) ? new Set([actor, ...members]) : members) {
          if (allows.some(({ resources }) => resources.has(arnOf(member)))) yield [actor, { effect, identity, member }];
        }
      }
    }
  }

  *#writings(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, callers, accountId, state, reach } = scope;
    if (technique.id === "create-policy") {
      for (const [identity, actor] of candidatesIn(scope)) {
        for (const path of this.#newNames(actor, technique, accountId, state)) {
          const policy = this.targets.inventions.newPolicy(accountId, path.slice("policy/".length));
          yield [identity, { effect: "write-policy", policy }];
        }
      }
      return;
    }
    const { account } = this.steps.actorsIn(accountId).permissions;
    const holders = (["user", "group", "role"] as const).flatMap((kind) =>
      this.#holders(kind, { ...scope, reach: "near" }),
    );
    const held = holders.flatMap((holder) => state.attachmentsOf(holder).map(({ to }) => to));
    for (const policy of new Set([...held, ...(reach === "near" ? [] : account.policies)])) {
      if (policy.type !== "Custom" || state.written.has(policy)) continue;
      for (const actor of callers.at(account.source === "files" ? "policy/" : `policy/${policy.name}`)) {
        if (actor.accountId === accountId) yield [actor, { effect: "write-policy", policy }];
      }
    }
  }

  *#bucketChanges(
    effect: Extract<Outcome, { bucket: Bucket }>["effect"],
    { callers, accountId }: Scope,
  ): Generator<[Identity, Outcome]> {
    for (const bucket of this.goal.buckets ?? []) {
      if (effect === "delete-bucket-policy" && clausesWith("Deny", bucket.parsed).length === 0) continue;
      for (const actor of callers.at(bucket.name)) if (actor.accountId === accountId) yield [actor, { effect, bucket }];
    }
  }

  /** The users, groups or roles worth changing: those that are held first. */
  #holders(kind: Technique["target"], { accountId, state, reach, held: all }: Scope): Identity[] {
    const held = all.filter((each) => each.accountId === accountId);
    const near =
      kind === "group"
        ? held.flatMap((each) => state.current(each).groups)
        : held.filter((each) => (each.kind === "stand-in" ? "user" : each.kind) === kind);
    const looksFurther = reach === "all" || (reach === "far" && kind === "group");
    return [...new Set([...near, ...(looksFurther ? this.targets.identities(accountId, kind) : [])])];
  }

  /** The policies that an actor's Allows of an action name, and that are worth having. */
  #attachableBy(actor: Actor, action: string, accountId: string, reach: Reach): AccountPolicy[] {
    const sets = actor.allowsOf(action).map(({ resources }) => resources);
    // A custom policy that is of no use as it is may be rewritten later.
    const isWorthIt = (policy: AccountPolicy): boolean =>
      (reach === "all" && policy.type === "Custom") || this.#helps(policy, accountId);
    return this.#attachable
      .along([accountId, reach === "all", ...sets])
      .remember(() =>
        this.targets
          .policies(accountId)
          .filter((policy) => sets.some((set) => set.has(policyArn(policy, accountId))) && isWorthIt(policy)),
      );
  }

  /** A new name has to suit whoever makes the thing, and whoever then attaches to it, or attaches it. */
  #newNames(maker: Actor, technique: Technique, accountId: string, state: State): string[] {
    const patternsOf = (actor: Actor, each: Technique): string[] =>
      each.needs.flatMap(([action, on]) => (on === "any" ? [] : actor.patternsOf(action)));
    const users = this.steps.techniques.filter(({ effect }) => effect === "attach" || effect === "join");
    const actors = new Set([...state.held].map((each) => this.steps.actorOf(state.current(each))));
    const later = [...actors].flatMap((actor) =>
      users.filter((each) => actor.techniques.has(each)).flatMap((each) => patternsOf(actor, each)),
    );
    return later.length === 0
      ? []
      : this.targets.newNames(accountId, technique.target, patternsOf(maker, technique), later);
  }

  #helps(policy: AccountPolicy, accountId: string): boolean {
    return cached(this.#useful, policy, () =>
      clausesWith("Allow", policy.parsed).some((allow) => this.#matters(allow, accountId)),
    );
  }

  #hinders(policy: AccountPolicy, { accountId }: Identity): boolean {
    return deniesOf(policy).some((deny) => this.#matters(deny, accountId));
  }

  #matters(clause: Clause, accountId: string): boolean {
    return this.steps.actorsIn(accountId).servesAStep(clause) || this.goal.concerns(clause);
  }
}

/** Where a search stands. `held` are the identities that it had when the round began. */
export interface Round {
  state: State;
  held: Identity[];
  reach: Reach;
}

interface Scope extends Round {
  technique: Technique;
  candidates: [Identity, Actor][];
  callers: Callers;
  /** The account in which the targets are. */
  accountId: string;
}

function candidatesIn({ candidates, accountId }: Scope): [Identity, Actor][] {
  return candidates.filter(([identity]) => identity.accountId === accountId);
}

/** Whether no Allow can add anything to what is attached to a holder for good. */
function hasEverything(holder: Identity, state: State): boolean {
  return state
    .attachmentsOf(holder)
    .some(({ to, resourceGroup }) => resourceGroup === null && isUnlimited(state.textOf(to)));
}

import type { AccountPolicy, Bucket, Identity } from "../account/account.js";
import { arnOf, policyArn } from "../account/account.js";
import { deniesOf } from "../account/holdings.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import type { Clause } from "../policy/clause.js";
import { clausesWith } from "../policy/clause.js";
import type { ResourceSet } from "../policy/string-set.js";
import type { Actor } from "./actor.js";
import { Callers } from "./callers.js";
import type { Goal } from "./goal.js";
import type { Outcome, State } from "./state.js";
import type { Move, Steps } from "./steps.js";
import { callerFor } from "./steps.js";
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
  readonly #enterable = new Trie<Identity[]>();
  readonly #hindered = new Map<Identity, boolean>();
  readonly #helping = new Map<AccountPolicy, boolean>();
  readonly #hindering = new Map<AccountPolicy, boolean>();

  constructor(
    private readonly steps: Steps,
    private readonly targets: Targets,
    private readonly goal: Goal,
  ) {}

  /** The moves by one technique that some of the identities held might make, as they are asked for. */
  *of(technique: Technique, able: [Identity, Actor][], round: Round): Generator<Move> {
    const hasAnythingToAttach = ([{ accountId }, actor]: [Identity, Actor]): boolean =>
      round.state.written.size > 0 ||
      this.#attachableBy(actor, leadOf(technique)[0], accountId, round.reach).length > 0;
    const candidates = technique.effect === "attach" ? able.filter(hasAnythingToAttach) : able;
    if (candidates.length === 0) return;
    const callers = new Callers(technique, candidates, this.steps);
    const own = new Set(candidates.map(([each]) => each.accountId));
    for (const accountId of technique.trusts === "caller" ? this.targets.links.nextTo(own) : own) {
      for (const [actor, outcome] of this.#outcomes({ technique, candidates, callers, accountId, ...round })) {
        yield { technique, actor, outcome };
      }
    }
  }

  #outcomes(scope: Scope): Iterable<[Identity, Outcome]> {
    const { effect, id } = scope.technique;
    if (effect === "become") return this.#becomings(scope);
    if (effect === "create" || id === "create-policy") return this.#creations(scope);
    if (effect === "attach") return this.#attachments(scope);
    if (effect === "detach") return this.#detachments(scope);
    if (effect === "join" || effect === "leave") return this.#memberships(effect, scope);
    if (effect === "write-policy") return this.#rewritings(scope);
    if (effect === "directory" || effect === "unseen") return [];
    return this.#bucketChanges(effect, scope);
  }

  *#becomings({ technique, callers, accountId, state }: Scope): Generator<[Identity, Outcome]> {
    for (const identity of this.#enterableBy(technique, accountId)) {
      if (state.held.has(identity)) continue;
      for (const actor of callers.of(identity)) {
        yield [actor, { effect: "become", identity }];
        if (state.held.has(identity)) break;
      }
    }
  }

  *#creations(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, accountId, actors } = scope;
    const { inventions } = this.targets;
    const newNames = this.targets.newNames(accountId);
    const namesFor = newNames.forUseBy(actors, technique);
    // Another account may still trust a name that is no longer in use.
    const trusted = this.steps
      .actorsIn(accountId)
      .permissions.guards.resources.namesTrustedElsewhere(accountId)
      .filter((name) => name.startsWith(`${technique.target}/`) && newNames.isFree(name));
    for (const [caller, actor] of candidatesIn(scope)) {
      if (technique.id === "take-over-cloudsso") {
        for (const id of this.targets.servedByCloudSsoOf(accountId))
          yield [caller, { effect: "create", identity: this.targets.cloudSsoRole(id) }];
        continue;
      }
      for (const name of [...namesFor(actor), ...trusted]) {
        yield technique.target === "policy"
          ? [caller, { effect: "write-policy", policy: inventions.newPolicy(accountId, name.slice("policy/".length)) }]
          : [
              caller,
              { effect: "create", identity: inventions.newIdentity(accountId, name, serviceTrusted(technique)) },
            ];
      }
    }
  }

  *#attachments(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, callers, accountId, state, reach, admits } = scope;
    const [action] = leadOf(technique);
    // The two resources are checked apart, so that a refusal of one is not met again with each of the other.
    const written = [...state.written].filter((policy) => this.targets.hasPolicy(accountId, policy));
    const refused = new Map<Actor, Set<AccountPolicy>>();
    for (const identity of this.#holders(technique.target, scope)) {
      for (const caller of callers.of(identity)) {
        if (hasEverything(identity, state)) break;
        const actor = this.steps.actorOf(state.current(caller));
        const settled = callerFor(technique, identity);
        if (!admits(actor.conditionsOn(action, arnOf(identity), settled))) continue;
        const skipped = cached(refused, actor, () => new Set<AccountPolicy>());
        for (const policy of [...this.#attachableBy(actor, action, accountId, reach), ...written]) {
          if (skipped.has(policy)) continue;
          if (!admits(actor.conditionsOn(action, policyArn(policy, accountId)))) skipped.add(policy);
          else yield [caller, { effect: "attach", identity, policy }];
          if (isUnlimited(state.textOf(policy)) && hasEverything(identity, state)) break;
        }
      }
    }
  }

  *#detachments(scope: Scope): Generator<[Identity, Outcome]> {
    const { technique, callers, state } = scope;
    for (const identity of this.#holders(technique.target, scope)) {
      if (!this.#isHindered(state.current(identity))) continue;
      for (const { to: policy } of state.attachmentsOf(identity)) {
        if (!this.#hinders(state.textOf(policy), identity.accountId)) continue;
        for (const actor of callers.of(identity)) yield [actor, { effect: "detach", identity, policy }];
      }
    }
  }

  *#memberships(effect: "join" | "leave", scope: Scope): Generator<[Identity, Outcome]> {
    const { callers, accountId, state, reach } = scope;
    const matters = (group: Identity): boolean =>
      effect === "join"
        ? state.current(group).holdings.some(({ policy }) => this.#helps(policy, accountId))
        : this.#isHindered(state.current(group));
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

  *#rewritings(scope: Scope): Generator<[Identity, Outcome]> {
    const { callers, accountId, state, reach, actors } = scope;
    const { account } = this.steps.actorsIn(accountId).permissions;
    const holders = (["user", "group", "role"] as const).flatMap((kind) =>
      this.#holders(kind, { ...scope, reach: "near" }),
    );
    const held = holders.flatMap((holder) => state.attachmentsOf(holder).map(({ to }) => to));
    const looksFurther = reach === "all" || (reach === "far" && someoneMay(["attach", "join"], actors));
    // To those who have every Allow, a new text can give nothing but the end of its Denies.
    const haveEverything = reach !== "all" && scope.held.every((each) => hasEverything(each, state));
    for (const policy of new Set([...held, ...(looksFurther ? account.policies : [])])) {
      if (policy.type !== "Custom" || state.written.has(policy)) continue;
      if (haveEverything && !this.#hinders(policy, accountId)) continue;
      for (const actor of callers.at(accountId, account.source === "files" ? "policy/" : `policy/${policy.name}`)) {
        yield [actor, { effect: "write-policy", policy }];
      }
    }
  }

  *#bucketChanges(
    effect: Extract<Outcome, { bucket: Bucket }>["effect"],
    { callers, accountId }: Scope,
  ): Generator<[Identity, Outcome]> {
    for (const bucket of this.goal.buckets ?? []) {
      if (effect === "delete-bucket-policy" && clausesWith("Deny", bucket.parsed).length === 0) continue;
      for (const actor of callers.at(accountId, bucket.name)) yield [actor, { effect, bucket }];
    }
  }

  /** Most techniques need a trust that few roles have, so the others are ruled out once for every search. */
  #enterableBy(technique: Technique, accountId: string): Identity[] {
    const letsIn = (target: Identity): boolean =>
      !technique.trusts || this.steps.entrancesOf(target, technique).length > 0;
    return this.#enterable
      .along([technique, accountId])
      .remember(() => this.targets.identities(accountId, technique.target).filter(letsIn));
  }

  /** The users, groups or roles worth changing: those that are held first. */
  #holders(kind: Technique["target"], { accountId, state, reach, held: all, actors }: Scope): Identity[] {
    const held = all.filter((each) => each.accountId === accountId);
    const near =
      kind === "group"
        ? held.flatMap((each) => state.current(each).groups)
        : held.filter((each) => (each.kind === "stand-in" ? "user" : each.kind) === kind);
    const looksFurther = reach === "all" || (reach === "far" && kind === "group" && someoneMay(["join"], actors));
    return [...new Set([...near, ...(looksFurther ? this.targets.identities(accountId, kind) : [])])];
  }

  /** The policies that an actor's Allows of an action name, and that are worth having. */
  #attachableBy(actor: Actor, action: string, accountId: string, reach: Reach): AccountPolicy[] {
    const sets = actor.allowsOf(action).map(({ resources }) => resources);
    // A custom policy that is of no use as it is may be rewritten later.
    const isWorthIt = (policy: AccountPolicy): boolean =>
      (reach === "all" && policy.type === "Custom") || this.#helps(policy, accountId);
    const node = this.#attachable.along([accountId, reach === "all"]);
    const worthIt = node.remember(() => this.targets.policies(accountId).filter(isWorthIt));
    const named = (set: ResourceSet): AccountPolicy[] =>
      node.at(set).remember(() => worthIt.filter((policy) => set.has(policyArn(policy, accountId))));
    return node.along([null, ...sets]).remember(() => {
      const all = new Set(sets.flatMap(named));
      return worthIt.filter((policy) => all.has(policy));
    });
  }

  #helps(policy: AccountPolicy, accountId: string): boolean {
    return cached(this.#helping, policy, () => this.#matter(clausesWith("Allow", policy.parsed), accountId));
  }

  #hinders(policy: AccountPolicy, accountId: string): boolean {
    return cached(this.#hindering, policy, () => this.#matter(deniesOf(policy), accountId));
  }

  #isHindered(holder: Identity): boolean {
    return cached(this.#hindered, holder, () =>
      holder.holdings.some(({ policy }) => this.#hinders(policy, holder.accountId)),
    );
  }

  #matter(clauses: Clause[], accountId: string): boolean {
    return clauses.some((clause) => this.steps.actorsIn(accountId).servesAStep(clause) || this.goal.concerns(clause));
  }
}

/** Where a search stands. `held` are the identities that it had when the round began, and `actors` theirs. */
export interface Round {
  state: State;
  held: Identity[];
  actors: Actor[];
  reach: Reach;
  /** Whether a step may have this many conditions. */
  admits(conditions: number): boolean;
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

function someoneMay(effects: Technique["effect"][], actors: Actor[]): boolean {
  return actors.some(({ techniques }) => [...techniques].some(({ effect }) => effects.includes(effect)));
}

/** Whether no Allow can add anything to what is attached to a holder for good. */
function hasEverything(holder: Identity, state: State): boolean {
  return state
    .attachmentsOf(holder)
    .some(({ to, resourceGroup }) => resourceGroup === null && isUnlimited(state.textOf(to)));
}

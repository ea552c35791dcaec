import type { Action, ActionGroup } from "../../catalog/expand.js";
import { cached } from "../../policy/cached.js";
import { type Clause, textsOf } from "../../policy/clause.js";
import type { Reach } from "./arns.js";
import { ANYONE, type Caller } from "./callers.js";
import type { ActionFilter, Reasoner, Witness } from "./reasoner.js";

export interface Query {
  /** Default: any resource. */
  reach?: Reach | { arn: string };
  caller?: Caller;
  /** Leaves out an action under one Allow. */
  skips?: (action: Action, clause: Clause) => boolean;
  /** Leaves out the requests that these clauses cover. */
  except?: (action: Action) => Clause[];
  /** Keeps only the requests that this clause covers too. */
  alongside?: Clause;
}

/** A well-formed request that a clause allows and no Deny stops. */
export interface Hit extends Witness {
  access: Access;
  clause: Clause;
  action: Action;
}

export const ANY_ACTION: ActionFilter = () => true;
export const BEYOND_METADATA: ActionFilter = (action) => action.class !== "metadata";

const ownPatterns = new WeakMap<Clause, Set<string>>();

/** What some Allows permit under the Denies of whoever holds them. This is all that rules ask. */
export class Access {
  /** A Deny that is not understood protects nothing, so it is not here. */
  readonly denies: Clause[];

  constructor(
    readonly reasoner: Reasoner,
    readonly allows: Clause[],
    denies: Clause[],
    readonly resourceGroup: string | null = null,
  ) {
    this.denies = denies.filter((deny) => deny.doubts.length === 0);
  }

  /** The same holder with other Allows or Denies. */
  with({ allows = this.allows, denies = this.denies }: { allows?: Clause[]; denies?: Clause[] }): Access {
    return new Access(this.reasoner, allows, denies, this.resourceGroup);
  }

  /** A hit for each Allow of one action. */
  hitsFor(action: Action, query: Query = {}): Hit[] {
    const allows = this.allows.filter((allow) => this.reasoner.covers(action, allow));
    if (allows.length === 0) return [];
    const denies = this.denies.filter((deny) => this.reasoner.covers(action, deny));
    const blockers = [...denies, ...(query.except?.(action) ?? [])];
    return allows.flatMap((clause) => {
      const witness = this.#witness(clause, action, blockers, query);
      return witness ? [{ ...witness, access: this, clause, action }] : [];
    });
  }

  /** A hit for each Allow and each `wanted` action that it reaches, found as they are asked for. */
  *hits(wanted: ActionFilter, query: Query = {}): Generator<Hit> {
    const { reasoner } = this;
    for (const clause of this.allows) {
      for (const pattern of this.patternsFor(clause, query.alongside)) {
        for (const [group, passing] of reasoner.filtered(wanted, pattern)) {
          const actions = query.skips ? passing.filter((action) => !query.skips?.(action, clause)) : passing;
          if (actions.length > 0) yield* this.#hitsInGroup(clause, group, actions, query);
        }
      }
    }
  }

  find(wanted: ActionFilter, query: Query = {}): Hit | undefined {
    return this.hits(wanted, query).next().value;
  }

  /** The action patterns worth trying under an Allow: its own, and the narrower ones that others may leave of it. */
  patternsFor(clause: Clause, alongside?: Clause): Set<string> {
    const own = cached(ownPatterns, clause, () => {
      const { actions, conditions } = clause.statement;
      const narrowing = conditions.filter(({ key }) => /^action$/i.test(key.text)).flatMap(({ values }) => values);
      return new Set([...(actions.negated ? ["*"] : textsOf(actions)), ...narrowing.map(({ text }) => text)]);
    });
    const others = this.denies.filter((deny) => deny.statement.actions.negated);
    if (alongside) others.push(alongside);
    return others.length === 0
      ? own
      : new Set([...own, ...others.flatMap((other) => textsOf(other.statement.actions))]);
  }

  *#hitsInGroup(clause: Clause, group: ActionGroup, actions: Action[], query: Query): Generator<Hit> {
    const { reasoner } = this;
    const allowed = reasoner.covered(group, clause);
    if (allowed.size === 0) return;
    const onAll: Clause[] = [];
    const onSome: Clause[] = [];
    for (const deny of this.denies) {
      const { size } = reasoner.covered(group, deny);
      if (size > 0) (size === group.length ? onAll : onSome).push(deny);
    }
    const shared = this.#witness(clause, group[0] as Action, onAll, query);
    if (!shared) return;
    for (const action of actions) {
      if (!allowed.has(action) || (query.alongside && !reasoner.covered(group, query.alongside).has(action))) continue;
      const more = onSome.filter((deny) => reasoner.covered(group, deny).has(action));
      if (query.except) more.push(...query.except(action));
      const witness = more.length === 0 ? shared : this.#witness(clause, action, [...onAll, ...more], query);
      if (witness) yield { request: witness.request, tagged: witness.tagged, access: this, clause, action };
    }
  }

  #witness(allow: Clause, { form }: Action, blockers: Clause[], query: Query): Witness | undefined {
    if (blockers.includes(allow)) return undefined;
    const { reach = "any", caller = ANYONE, alongside } = query;
    return this.reasoner.witness({ allow, blockers, form, reach, caller, alongside });
  }
}

import type { Action, ActionGroup } from "../../catalog/expand.js";
import { type Clause, coversAction, textsOf } from "../../policy/clause.js";
import type { Reach } from "./arns.js";
import { ANYONE, type Caller } from "./callers.js";
import type { Reasoner, Witness } from "./reasoner.js";

export interface Query {
  /** Default: any resource. */
  reach?: Reach | { arn: string };
  caller?: Caller;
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
    const allows = this.allows.filter((allow) => coversAction(allow, action.name));
    if (allows.length === 0) return [];
    const denies = this.denies.filter((deny) => coversAction(deny, action.name));
    const blockers = [...denies, ...(query.except?.(action) ?? [])];
    return allows.flatMap((clause) => {
      const witness = this.#witness(clause, action, blockers, query);
      return witness ? [{ ...witness, access: this, clause, action }] : [];
    });
  }

  /** A hit for each Allow and each `wanted` action that it reaches, found as they are asked for. */
  *hits(wanted: (action: Action, clause: Clause) => boolean, query: Query = {}): Generator<Hit> {
    for (const clause of this.allows) {
      for (const group of this.#groups(clause, query.alongside)) {
        const actions = group.filter((action) => wanted(action, clause));
        if (actions.length > 0) yield* this.#hitsInGroup(clause, group, actions, query);
      }
    }
  }

  find(wanted: (action: Action, clause: Clause) => boolean, query: Query = {}): Hit | undefined {
    return this.hits(wanted, query).next().value;
  }

  /** The action patterns worth trying under an Allow: its own, and the narrower ones that others may leave of it. */
  patternsFor(clause: Clause, alongside?: Clause): Set<string> {
    const { actions, conditions } = clause.statement;
    const patterns = new Set(actions.negated ? ["*"] : textsOf(actions));
    const narrowing = clause.actions.length > 1 ? conditions.filter(({ key }) => /^action$/i.test(key.text)) : [];
    for (const { values } of narrowing) for (const { text } of values) patterns.add(text);
    const sparing = this.denies.filter((deny) => deny.statement.actions.negated);
    for (const other of alongside ? [alongside, ...sparing] : sparing) {
      for (const text of textsOf(other.statement.actions)) patterns.add(text);
    }
    return patterns;
  }

  *#groups(clause: Clause, alongside?: Clause): Generator<ActionGroup> {
    for (const pattern of this.patternsFor(clause, alongside)) yield* this.reasoner.expand(pattern);
  }

  *#hitsInGroup(clause: Clause, group: ActionGroup, actions: Action[], query: Query): Generator<Hit> {
    const { reasoner } = this;
    const allowed = reasoner.coverage(clause, group);
    if (allowed === "none") return;
    const onAll = this.denies.filter((deny) => reasoner.coverage(deny, group) === "all");
    const shared = this.#witness(clause, group[0] as Action, onAll, query);
    if (!shared) return;
    const onSome = this.denies.filter((deny) => reasoner.coverage(deny, group) === "some");
    for (const action of actions) {
      if (allowed === "some" && !coversAction(clause, action.name)) continue;
      if (query.alongside && !coversAction(query.alongside, action.name)) continue;
      const more = [...onSome.filter((deny) => coversAction(deny, action.name)), ...(query.except?.(action) ?? [])];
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

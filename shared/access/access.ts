import type { Action, ActionGroup } from "../catalog/expand.js";
import { cached } from "../collections/cached.js";
import type { Clause } from "../policy/clause.js";
import { textsOf } from "../policy/clause.js";
import { touching } from "../policy/clause-index.js";
import { coversEverything } from "../policy/everything.js";
import { hasWildcard } from "../policy/glob.js";
import type { ResourceKind } from "./arns.js";
import type { Caller } from "./callers.js";
import { ANYONE } from "./callers.js";
import type { ActionFilter, Proof, Reasoner, Search } from "./reasoner.js";
import { passing } from "./reasoner.js";

export interface Query {
  /** Default: any resource. */
  resources?: ResourceKind | { arn: string };
  caller?: Caller;
  /** Leaves out an action under one Allow. */
  skips?: (action: Action, clause: Clause) => boolean;
  /** Leaves out a whole service under one Allow. */
  skipsService?: (service: string, clause: Clause) => boolean;
  /** Leaves out, under one Allow, the requests that these clauses cover. */
  except?: (action: Action, clause: Clause) => Clause[];
  /** Keeps only the requests that this clause covers too. */
  alongside?: Clause;
}

/** One action that an Allow grants, with a well-formed request for it that no Deny stops. */
export interface Grant extends Proof {
  access: Access;
  clause: Clause;
  action: Action;
}

/** The Denies that the bucket or role of a request puts on the holder. */
export type ResourceGuards = (action: Action, arn: string) => Clause[];

export const ANY_ACTION: ActionFilter = () => true;
export const BEYOND_METADATA: ActionFilter = (action) => action.class !== "metadata";

/** A Deny of all but some actions. */
function spares(deny: Clause): boolean {
  return deny.unless !== undefined || deny.actions.some((set) => set.negated);
}

function isUnderstood(deny: Clause): boolean {
  return deny.doubts.length === 0;
}

function patternsIn(clause: Clause): string[] {
  return [...textsOf(clause.statement.actions), ...clause.actionPatterns];
}

/** Which of an Allow list's statements apply depends on the action, so no two actions share its question. */
function isSameQuestion(blockers: Clause[], last: Clause[]): boolean {
  return (
    blockers.length === last.length && blockers.every((deny, place) => deny === last[place] && !deny.unless?.length)
  );
}

/** What some Allows permit under the Denies of whoever holds them. This is all that rules ask. */
export class Access {
  /** A Deny that is not understood protects nothing, so it is not here. */
  readonly denies: Clause[];
  readonly #against = new Map<Clause, Clause[]>();
  readonly #beside = new Map<Clause, Clause[]>();

  constructor(
    readonly reasoner: Reasoner,
    readonly allows: Clause[],
    denies: Clause[],
    readonly resourceGroup: string | null = null,
    private readonly resourceGuards?: ResourceGuards,
  ) {
    // A long list is indexed, so it is kept as it is where it can be.
    this.denies = denies.every(isUnderstood) ? denies : denies.filter(isUnderstood);
  }

  /** The same holder with other Allows or Denies. */
  with(parts: { allows?: Clause[]; denies?: Clause[]; guards?: ResourceGuards }): Access {
    const { allows = this.allows, denies = this.denies, guards = this.resourceGuards } = parts;
    return new Access(this.reasoner, allows, denies, this.resourceGroup, guards);
  }

  /** The Denies that may stop something of one Allow. */
  deniesAgainst(allow: Clause): Clause[] {
    return cached(this.#against, allow, () => touching(this.denies, allow));
  }

  /** The Denies that one bucket or role adds to `denies`. */
  guardsAt(action: Action, arn: string): Clause[] {
    return this.resourceGuards?.(action, arn).filter(isUnderstood) ?? [];
  }

  /** The other Allows that may share a request with one of them. */
  allowsBeside(allow: Clause): Clause[] {
    return cached(this.#beside, allow, () => touching(this.allows, allow).filter((other) => other !== allow));
  }

  /** A grant for each Allow of one action. */
  grantsOf(action: Action, query: Query = {}): Grant[] {
    if (query.alongside && !this.reasoner.covers(action, query.alongside)) return [];
    const grants: Grant[] = [];
    for (const clause of this.#allowsFor(query)) {
      if (!this.reasoner.covers(action, clause)) continue;
      const search = this.#search(clause, action, this.#blockers(action, clause, query), query);
      const grant = this.#grant(this.#proof(search, action), search, action);
      if (grant) grants.push(grant);
    }
    return grants;
  }

  /** A grant for each Allow and each `wanted` action that it reaches, found as they are asked for. */
  *grants(wanted: ActionFilter, query: Query = {}): Generator<Grant> {
    const { skips, skipsService, alongside } = query;
    for (const clause of this.#allowsFor(query)) {
      // Actions of one form that the same Denies cover are one question.
      let search: Search | undefined;
      let proof: Proof | undefined;
      for (const group of this.#groupsFor(clause, wanted, query)) {
        if (skipsService?.((group[0] as Action).service, clause)) continue;
        for (const action of group) {
          if ((alongside && !this.reasoner.covers(action, alongside)) || skips?.(action, clause)) continue;
          const blockers = this.#blockers(action, clause, query);
          if (search?.form !== action.form || !isSameQuestion(blockers, search.blockers)) {
            search = this.#search(clause, action, blockers, query);
            proof = this.#proof(search, action);
          }
          const grant = this.#grant(proof, search, action);
          if (grant) yield grant;
        }
      }
    }
  }

  find(wanted: ActionFilter, query: Query = {}): Grant | undefined {
    return this.grants(wanted, query).next().value;
  }

  /** The action patterns worth trying under an Allow: its own, and the narrower ones that its Denies may leave of it. */
  patternsFor(clause: Clause): string[] {
    const sparing = this.deniesAgainst(clause).filter(spares);
    if (sparing.length === 0) return clause.actionPatterns;
    return [...new Set([...clause.actionPatterns, ...sparing.flatMap(patternsIn)])];
  }

  /** Whether a Deny that `fewer` lacks spares actions that only its own patterns bring up, so that more is asked here. */
  asksMoreThan(fewer: Access): boolean {
    const bringsUp = (pattern: string): boolean =>
      pattern !== "*" && (hasWildcard(pattern) || this.reasoner.unlisted(pattern).length > 0);
    return this.denies.some((deny) => spares(deny) && !fewer.denies.includes(deny) && patternsIn(deny).some(bringsUp));
  }

  /** Whether nothing of an Allow is left whatever the action, as under a Deny of everything outside an office. */
  #isShutOut(allow: Clause, { caller = ANYONE }: Query): boolean {
    const ofEverything = this.deniesAgainst(allow).filter(coversEverything);
    return ofEverything.length + allow.tests.length > 0 && !this.reasoner.hasContext(allow, ofEverything, caller);
  }

  #allowsFor({ alongside }: Query): Clause[] {
    return alongside ? touching(this.allows, alongside) : this.allows;
  }

  /** The actions worth asking about under an Allow. */
  #groupsFor(clause: Clause, wanted: ActionFilter, query: Query): ActionGroup[] {
    const { resources, alongside } = query;
    if ((resources === "every" || resources === "other-buckets") && this.reasoner.namesEach(clause)) return [];
    const own = this.reasoner.reached(clause, wanted);
    const sparing = this.deniesAgainst(clause).filter(spares);
    const others = alongside ? [...sparing, alongside] : sparing;
    const groups = others.length > 0 ? [...own, ...this.#broughtUpBy(others, clause, wanted)] : own;
    return groups.length === 0 || this.#isShutOut(clause, query) ? [] : groups;
  }

  /** The actions of an Allow that the catalog lacks and that other statements name. */
  #broughtUpBy(others: Clause[], allow: Clause, wanted: ActionFilter): ActionGroup[] {
    const named = [...new Set(others.flatMap(patternsIn))].flatMap((pattern) => this.reasoner.unlisted(pattern));
    return passing(named, (action) => wanted(action) && this.reasoner.covers(action, allow));
  }

  #blockers(action: Action, allow: Clause, { except }: Query): Clause[] {
    const blockers = this.deniesAgainst(allow).filter((deny) => this.reasoner.covers(action, deny));
    return except ? blockers.concat(except(action, allow)) : blockers;
  }

  #search(allow: Clause, { form }: Action, blockers: Clause[], query: Query): Search {
    const { resources = "any", caller = ANYONE, alongside } = query;
    return { allow, blockers, form, resources, caller, alongside: alongside ? [alongside] : [] };
  }

  /** Where the request that was found is for a bucket or role with guards of its own, it searches again under those. */
  #grant(proof: Proof | undefined, search: Search, action: Action): Grant | undefined {
    if (!proof) return undefined;
    const { request, tagged } = proof;
    const unmet = this.guardsAt(action, request.resource).filter(
      (deny) => this.reasoner.covers(action, deny) && !search.blockers.includes(deny),
    );
    if (unmet.length === 0) return { request, tagged, access: this, clause: search.allow, action };
    const guarded = { ...search, blockers: [...search.blockers, ...unmet] };
    return this.#grant(this.#proof(guarded, action), guarded, action);
  }

  #proof(search: Search, action: Action): Proof | undefined {
    const { allow, blockers } = search;
    if (blockers.includes(allow)) return undefined;
    const lists = blockers.filter(({ unless }) => unless);
    if (lists.length === 0) return this.reasoner.proof(search);
    return this.#pastAllowLists({ ...search, blockers: blockers.filter(({ unless }) => !unless) }, lists, action);
  }

  /** A request gets past an Allow list by being within one of its Allows, or by being for some other resource. */
  #pastAllowLists(search: Search, lists: Clause[], action: Action): Proof | undefined {
    const proof = this.reasoner.proof(search);
    const list = proof && lists.find(({ resources }) => resources.has(proof.request.resource));
    if (!list) return proof;
    const others = lists.filter((each) => each !== list);
    for (const allow of list.unless ?? []) {
      const within = { ...search, alongside: [...search.alongside, allow] };
      const found = this.reasoner.covers(action, allow) && this.#pastAllowLists(within, others, action);
      if (found) return found;
    }
    return this.#pastAllowLists({ ...search, blockers: [...search.blockers, list] }, others, action);
  }
}

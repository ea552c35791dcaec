import type { Action, ActionGroup } from "../catalog/expand.js";
import type { ArnForm } from "../catalog/forms.js";
import { cached } from "../collections/cached.js";
import { gather } from "../collections/gather.js";
import { type Clause, mayTouch, textsOf } from "../policy/clause.js";
import { touching } from "../policy/clause-index.js";
import { coversEverything } from "../policy/everything.js";
import { hasWildcard } from "../policy/glob.js";
import type { StringSet } from "../policy/string-set.js";
import { namesEach, type ResourceKind } from "./arns.js";
import { ANYONE, type Caller } from "./callers.js";
import { type ActionFilter, NO_GROUPS, type Proof, passing, type Reasoner, type Search } from "./reasoner.js";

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

export const ANY_ACTION: ActionFilter = () => true;
export const BEYOND_METADATA: ActionFilter = (action) => action.class !== "metadata";

/** A query with every key. Callers' own come in many layouts, which are slow to read for each action. */
type Asked = Query & Required<Pick<Query, "resources" | "caller">>;

function asked({ resources = "any", caller = ANYONE, skips, skipsService, except, alongside }: Query): Asked {
  return { resources, caller, skips, skipsService, except, alongside };
}

const ANY_REQUEST: Query = {};
const NONE: Clause[] = [];
/** A list this long is kept as it is from one `Access` to the next, and with it its index. */
const MANY_DENIES = 8;
const areUnderstood = new WeakSet<Clause[]>();

/** A Deny of all but some actions. */
function spares(deny: Clause): boolean {
  return deny.unless !== undefined || deny.actions.some(isNegated);
}

const isNegated = (set: StringSet): boolean => set.negated;
const isUnderstood = (deny: Clause): boolean => deny.doubts.length === 0;
const isAllowList = (deny: Clause): boolean => deny.unless !== undefined;

const besideEachOther = new WeakMap<Clause[], Map<Clause, Clause[]>>();
const patternLists = new WeakMap<Clause, string[]>();

function patternsIn(clause: Clause): string[] {
  return cached(patternLists, clause, () => [
    ...new Set([...textsOf(clause.statement.actions), ...clause.actionPatterns]),
  ]);
}

/** Which of an Allow list's statements apply depends on the action, so no two actions share its question. */
function isSameQuestion(blockers: Clause[], last: Clause[]): boolean {
  if (blockers.length !== last.length) return false;
  for (let place = 0; place < blockers.length; place++) {
    if (blockers[place] !== last[place] || blockers[place]?.unless?.length) return false;
  }
  return true;
}

/** What some Allows permit under the Denies of whoever holds them. This is all that rules ask. */
export class Access {
  /** A Deny that is not understood protects nothing, so it is not here. */
  readonly denies: Clause[];
  #touching: Map<Clause, Clause[]> | undefined;
  #maySpare: boolean | undefined;

  constructor(
    readonly reasoner: Reasoner,
    readonly allows: Clause[],
    denies: Clause[],
    readonly resourceGroup: string | null = null,
  ) {
    const isKnown = denies.length > MANY_DENIES && areUnderstood.has(denies);
    this.denies = isKnown || denies.every(isUnderstood) ? denies : denies.filter(isUnderstood);
    if (!isKnown && this.denies.length > MANY_DENIES) areUnderstood.add(this.denies);
  }

  /** The same holder with other Allows or Denies. */
  with({ allows = this.allows, denies = this.denies }: { allows?: Clause[]; denies?: Clause[] }): Access {
    return new Access(this.reasoner, allows, denies, this.resourceGroup);
  }

  /** The Denies that may stop something of one Allow. */
  deniesAgainst(allow: Clause): Clause[] {
    if (this.denies.length === 0) return NONE;
    if (this.denies.length === 1) return mayTouch(this.denies[0] as Clause, allow) ? this.denies : NONE;
    this.#touching ??= new Map();
    let denies = this.#touching.get(allow);
    if (!denies) {
      denies = touching(this.denies, allow);
      this.#touching.set(allow, denies);
    }
    return denies;
  }

  /** The other Allows that may share a request with one of them. */
  allowsBeside(allow: Clause): Clause[] {
    if (this.allows.length === 1) return NONE;
    const known =
      besideEachOther.get(this.allows) ?? cached(besideEachOther, this.allows, () => new Map<Clause, Clause[]>());
    return (
      known.get(allow) ?? cached(known, allow, () => touching(this.allows, allow).filter((other) => other !== allow))
    );
  }

  /** A grant for each Allow of one action. */
  grantsOf(action: Action, given: Query = ANY_REQUEST): Grant[] {
    const query = asked(given);
    const grants: Grant[] = [];
    for (const clause of this.#allowsFor(query)) {
      if (!this.reasoner.covers(action, clause)) continue;
      const denies = this.denies.length > MANY_DENIES ? this.deniesAgainst(clause) : this.denies;
      const proof = this.#proof(clause, action, this.#blockers(action, clause, denies, query), query);
      if (proof) grants.push({ request: proof.request, tagged: proof.tagged, access: this, clause, action });
    }
    return grants;
  }

  /** A grant for each Allow and each `wanted` action that it reaches, found as they are asked for. */
  *grants(wanted: ActionFilter, given: Query = ANY_REQUEST): Generator<Grant> {
    const query = asked(given);
    const { skips, skipsService, alongside } = query;
    const allows = this.#allowsFor(query);
    // In a generator, each turn of a for-of loop makes an object.
    for (let statement = 0; statement < allows.length; statement++) {
      const clause = allows[statement] as Clause;
      const groups = this.#groupsFor(clause, wanted, query);
      const denies = groups.length > 0 ? this.deniesAgainst(clause) : NONE;
      // Actions of one form that the same Denies cover are one question.
      let form: ArnForm | undefined;
      let lastBlockers = NONE;
      let proof: Proof | undefined;
      for (let kind = 0; kind < groups.length; kind++) {
        const group = groups[kind] as ActionGroup;
        if (skipsService?.((group[0] as Action).service, clause)) continue;
        for (let place = 0; place < group.length; place++) {
          const action = group[place] as Action;
          if ((alongside && !this.reasoner.covers(action, alongside)) || skips?.(action, clause)) continue;
          const blockers = this.#blockers(action, clause, denies, query);
          if (action.form !== form || !isSameQuestion(blockers, lastBlockers))
            proof = this.#proof(clause, action, blockers, query);
          form = action.form;
          lastBlockers = blockers;
          if (proof) yield { request: proof.request, tagged: proof.tagged, access: this, clause, action };
        }
      }
    }
  }

  find(wanted: ActionFilter, query: Query = ANY_REQUEST): Grant | undefined {
    return this.grants(wanted, query).next().value;
  }

  /** The action patterns worth trying under an Allow: its own, and the narrower ones that its Denies may leave of it. */
  patternsFor(clause: Clause): string[] {
    const sparing = this.#sparingAgainst(clause);
    if (sparing.length === 0) return clause.actionPatterns;
    return [...new Set([...clause.actionPatterns, ...gather(sparing, patternsIn)])];
  }

  /** Few holders have such a Deny at all, and for the rest it need not be found out which Denies touch the Allow. */
  #sparingAgainst(allow: Clause): Clause[] {
    this.#maySpare ??= this.denies.length > MANY_DENIES || this.denies.some(spares);
    return this.#maySpare ? this.deniesAgainst(allow).filter(spares) : NONE;
  }

  /** Whether a Deny that `fewer` lacks spares actions that only its own patterns bring up, so that more is asked here. */
  asksMoreThan(fewer: Access): boolean {
    const bringsUp = (pattern: string): boolean =>
      pattern !== "*" && (hasWildcard(pattern) || this.reasoner.unlisted(pattern).length > 0);
    return this.denies.some((deny) => spares(deny) && !fewer.denies.includes(deny) && patternsIn(deny).some(bringsUp));
  }

  /** Whether nothing of an Allow is left whatever the action, as under a Deny of everything outside an office. */
  #isShutOut(allow: Clause, denies: Clause[], { caller }: Asked): boolean {
    const ofEverything = denies.length > 0 ? denies.filter(coversEverything) : NONE;
    return (
      (ofEverything.length > 0 || allow.tests.length > 0) && !this.reasoner.hasContext(allow, ofEverything, caller)
    );
  }

  #allowsFor({ alongside }: Asked): Clause[] {
    return alongside ? touching(this.allows, alongside) : this.allows;
  }

  /** The actions worth asking about under an Allow. */
  #groupsFor(clause: Clause, wanted: ActionFilter, query: Asked): ActionGroup[] {
    const { resources, alongside } = query;
    if ((resources === "every" || resources === "other-buckets") && namesEach(clause.resources)) return NO_GROUPS;
    const own = this.reasoner.reached(clause, wanted);
    const sparing = this.#sparingAgainst(clause);
    const others = alongside ? [...sparing, alongside] : sparing;
    const groups = others.length > 0 ? this.#withUnlisted(own, clause, others, wanted) : own;
    return groups.length === 0 || this.#isShutOut(clause, this.deniesAgainst(clause), query) ? NO_GROUPS : groups;
  }

  #withUnlisted(own: ActionGroup[], clause: Clause, others: Clause[], wanted: ActionFilter): ActionGroup[] {
    const broughtUp = gather([...new Set(gather(others, patternsIn))], (pattern) => this.reasoner.unlisted(pattern));
    const unlisted = passing(broughtUp, (action) => wanted(action) && this.reasoner.covers(action, clause));
    return unlisted.length > 0 ? [...own, ...unlisted] : own;
  }

  #blockers(action: Action, allow: Clause, denies: Clause[], { except }: Asked): Clause[] {
    const blockers = denies.length > 0 ? this.#covering(action, denies) : NONE;
    const excepted = except?.(action, allow) ?? NONE;
    return excepted.length === 0 ? blockers : blockers.concat(excepted);
  }

  /** Mostly all the Denies cover an action, or none does, and then no new list is made. */
  #covering(action: Action, denies: Clause[]): Clause[] {
    let count = 0;
    for (const deny of denies) if (this.reasoner.covers(action, deny)) count++;
    if (count === denies.length) return denies;
    return count === 0 ? NONE : denies.filter((deny) => this.reasoner.covers(action, deny));
  }

  #proof(allow: Clause, action: Action, blockers: Clause[], query: Asked): Proof | undefined {
    if (blockers.includes(allow)) return undefined;
    const { resources, caller, alongside } = query;
    const search = { allow, blockers, form: action.form, resources, caller, alongside: alongside ? [alongside] : NONE };
    return blockers.some(isAllowList) ? this.#proofWithinAllowLists(search, action) : this.reasoner.proof(search);
  }

  /** The way past an Allow list is to be within one of its Allows, so each of them is tried. */
  #proofWithinAllowLists(search: Search, action: Action): Proof | undefined {
    const list = search.blockers.find(isAllowList);
    if (!list) return this.reasoner.proof(search);
    const blockers = search.blockers.filter((deny) => deny !== list);
    for (const allow of list.unless ?? []) {
      const narrowed = { ...search, blockers, alongside: [...search.alongside, allow] };
      const proof = this.reasoner.covers(action, allow) && this.#proofWithinAllowLists(narrowed, action);
      if (proof) return proof;
    }
    return undefined;
  }
}

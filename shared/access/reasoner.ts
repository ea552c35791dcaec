import type { Action, ActionGroup } from "../catalog/expand.js";
import { type ArnForm, formOf } from "../catalog/forms.js";
import { properName } from "../catalog/names.js";
import { isTagKey } from "../catalog/spelling.js";
import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import { newBudget, Undecided } from "../policy/budget.js";
import type { Clause } from "../policy/clause.js";
import { testOf } from "../policy/condition.js";
import { CURRENT_TIME, type Request } from "../policy/request.js";
import {
  ACTION,
  type Box,
  findRequest,
  type Limit,
  type Memo,
  type Question,
  RESOURCE,
  testLimit,
} from "../policy/search.js";
import type { ResourceSet, StringSet } from "../policy/string-set.js";
import { createArnSets, namesEach, type ResourceKind } from "./arns.js";
import { type Caller, withoutTags } from "./callers.js";

/** One Allow against the clauses that may stop it, once the action is settled. */
export interface Search {
  allow: Clause;
  blockers: Clause[];
  form: ArnForm;
  /** A kind of resource, or one ARN. */
  resources: ResourceKind | { arn: string };
  caller: Caller;
  /** Clauses that must apply to the request as well. */
  alongside: Clause[];
}

/** The request that a search found. */
export interface Proof {
  /** Without its action, and not yet readable. */
  request: Request;
  /** Only resources with certain tags will do. */
  tagged: boolean;
}

export type ActionFilter = (action: Action) => boolean;

/** Which of a request's parts a search is for. The action is settled before. */
type Part = "whole" | "resource" | "context";
type Answer = Proof | Undecided | null;

/** For a search that leaves the resource aside. */
const NO_FORM = formOf("");

/** Ends one clause's tests in a sequence of keys. Tests' ids start at 1. */
const END_OF_TESTS = 0;
/** For all of an audit's searches, so that it ends with gaps and not never. An account at the quotas takes a hundredth. */
const STEPS_IN_ALL = 100_000_000;

/**
 * Runs the searches of one audit and remembers their answers by what was asked: the resources, the conditions and the
 * form of ARN. So one answer serves every statement, action and holder that asks the same.
 */
export class Reasoner {
  readonly #fromNow: Limit;
  readonly #arnSets: ReturnType<typeof createArnSets>;
  readonly #values: Memo = new Map();
  readonly #answers = { resource: new Trie<Answer>(), context: new Trie<Answer>(), whole: new Trie<Answer>() };
  readonly #reached = new Trie<ActionGroup[]>();
  readonly #askable = new Trie<boolean>();
  readonly #namingEach = new Map<ResourceSet, boolean>();
  #stepsLeft = STEPS_IN_ALL;

  constructor(
    readonly accountId: string,
    time: string,
    readonly expand: (pattern: string) => ActionGroup[],
  ) {
    this.#arnSets = createArnSets(accountId);
    this.#fromNow = testLimit(testOf("DateGreaterThanEquals", "acs:CurrentTime", time.replace(/\.\d+/, "")));
  }

  covers({ key }: Action, { actions }: Clause): boolean {
    return actions.every((set) => set.hasKey(key));
  }

  /** Whether a clause spells out each of its resources. Rules ask this again for each cohort and action. */
  namesEach({ resources }: Clause): boolean {
    return cached(this.#namingEach, resources, namesEach);
  }

  /** The actions of a clause that pass a filter, which must be a lasting function and no fresh closure. */
  reached(clause: Clause, wanted: ActionFilter): ActionGroup[] {
    return this.#reached
      .at(wanted)
      .along(clause.actions)
      .remember(() => this.#findReached(clause, wanted));
  }

  #findReached(clause: Clause, wanted: ActionFilter): ActionGroup[] {
    const groups = clause.actionPatterns.flatMap((pattern) => this.#passing(pattern, wanted));
    const isWhole = clause.actions.length === 1 && !clause.statement.actions.negated && !clause.unless;
    return isWhole ? groups : passing(groups, (action) => this.covers(action, clause));
  }

  /** The actions that only a pattern itself brings up, since the catalog lacks them. */
  unlisted(pattern: string): ActionGroup[] {
    return this.#passing(pattern, IS_UNLISTED);
  }

  #passing(pattern: string, wanted: ActionFilter): ActionGroup[] {
    return this.#reached.along([wanted, pattern]).remember(() => passing(this.expand(pattern), wanted));
  }

  proof(search: Search): Proof | undefined {
    const { allow, blockers, alongside } = search;
    let isSeparable = alongside.length === 0;
    let isConditional = allow.tests.length > 0;
    for (const { tests, resources } of blockers) {
      const isEverywhere = resources.isEverything || resources === allow.resources;
      if (tests.length === 0 && isEverywhere) return undefined;
      isConditional ||= tests.length > 0;
      isSeparable &&= tests.length === 0 || isEverywhere;
    }
    if (!isSeparable) return this.#answer(this.#wholeNode(search), search, "whole");
    // The resource and the context are then separate questions, and each answer serves many more holders.
    const { resources } = search;
    const place =
      typeof resources === "string"
        ? this.#answer(this.#placeNode(search), search, "resource")
        : proofOn(resources.arn, search);
    if (!place || !isConditional) return place;
    const setting = this.#answer(this.#contextNode(search), search, "context");
    return (
      setting && {
        request: { action: "", resource: place.request.resource, context: setting.request.context },
        tagged: setting.tagged,
      }
    );
  }

  /** Whether a caller can meet an Allow's conditions and avoid those of some Denies. */
  hasContext(allow: Clause, blockers: Clause[], caller: Caller): boolean {
    if (blockers.some(({ tests }) => tests.length === 0)) return false;
    const search: Search = { allow, blockers, form: NO_FORM, resources: "any", caller, alongside: [] };
    return this.#answer(this.#contextNode(search), search, "context") !== undefined;
  }

  #placeNode({ allow, blockers, form, resources }: Search, root = this.#answers.resource): Trie<Answer> {
    let node = typeof resources === "string" ? root.at(resources).at(form.key) : root.at(null).at(resources.arn);
    node = node.at(allow.resources);
    for (const clause of blockers) if (clause.tests.length === 0) node = node.at(clause.resources);
    return node;
  }

  #contextNode({ allow, blockers, caller }: Search, root = this.#answers.context): Trie<Answer> {
    let node = afterTests(root.at(caller.id), allow);
    for (const clause of blockers) if (clause.tests.length > 0) node = afterTests(node, clause);
    return node;
  }

  #wholeNode(search: Search): Trie<Answer> {
    let node = this.#contextNode(search, this.#placeNode(search, this.#answers.whole));
    for (const clause of search.blockers) if (clause.tests.length > 0) node = node.at(clause.resources);
    for (const clause of search.alongside) node = afterTests(node.at(null).at(clause.resources), clause);
    return node;
  }

  #answer(node: Trie<Answer>, search: Search, part: Part): Proof | undefined {
    if (node.value === undefined) {
      try {
        node.value = this.#search(search, part) ?? null;
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        node.value = error;
      }
    }
    if (node.value instanceof Undecided) throw node.value;
    return node.value ?? undefined;
  }

  /** Whether `resources`, which a clause spells, hold any ARN of the form. */
  canBeAskedOn(form: ArnForm, clause: Clause, resources: StringSet): boolean {
    if (resources === clause.resources && clause.resources.isEverything) return true;
    return this.#askable
      .along([clause.resources, resources, form.key])
      .remember(() => this.#haveAnArnInCommon([this.#arnSets(clause, form, "any"), resources]));
  }

  #haveAnArnInCommon(sets: StringSet[]): boolean {
    return (
      this.find(
        sets.map((set) => ({ axis: RESOURCE, set })),
        [],
      ) !== undefined
    );
  }

  /** A request from the run's time on. */
  find(inside: Box, outside: Box[], fixed?: Question["fixed"]): Request | undefined {
    const isDated = (limit: Limit): boolean =>
      "test" in limit && limit.axis === CURRENT_TIME && limit.test.operand.type === "date";
    const dated = inside.some(isDated) || outside.some((box) => box.some(isDated));
    const budget = newBudget(Math.min(newBudget().steps, this.#stepsLeft));
    const granted = budget.steps;
    try {
      return findRequest({ inside: dated ? [this.#fromNow, ...inside] : inside, outside, fixed }, budget, this.#values);
    } finally {
      this.#stepsLeft -= granted - budget.steps;
    }
  }

  #search({ allow, blockers, form, resources, caller, alongside }: Search, part: Part): Proof | undefined {
    const arn = part === "context" ? "" : typeof resources === "string" ? undefined : resources.arn;
    const inside = [allow, ...alongside].flatMap((each) => partOf(each, false, part));
    if (arn === undefined)
      inside.unshift({ axis: RESOURCE, set: this.#arnSets(allow, form, resources as ResourceKind) });
    const outside = blockers
      .filter((clause) => part === "whole" || clause.tests.length > 0 === (part === "context"))
      .map((clause) => partOf(clause, true, part));
    const ask = (who: Caller): Request | undefined =>
      this.find(inside, outside, (axis) => (axis === ACTION ? "" : axis === RESOURCE ? arn : who.value(axis)));
    const hasTags = [inside, ...outside].some((box) => box.some((limit) => "test" in limit && isTagKey(limit.axis)));
    const untagged = ask(hasTags ? withoutTags(caller) : caller);
    const request = untagged ?? (hasTags ? ask(caller) : undefined);
    return request && { request, tagged: !untagged };
  }
}

const IS_UNLISTED: ActionFilter = ({ name }) => properName(name) === undefined;

export function passing(groups: ActionGroup[], wanted: ActionFilter): ActionGroup[] {
  return groups.map((group) => group.filter(wanted)).filter((actions) => actions.length > 0);
}

/** One ARN needs no search. */
function proofOn(arn: string, { allow, blockers }: Search): Proof | undefined {
  if (!allow.resources.has(arn)) return undefined;
  if (blockers.some(({ tests, resources }) => tests.length === 0 && resources.has(arn))) return undefined;
  return { request: { action: "", resource: arn, context: {} }, tagged: false };
}

function afterTests(start: Trie<Answer>, { tests }: Clause): Trie<Answer> {
  let node = start;
  for (const test of tests) node = node.at(test.id);
  return node.at(END_OF_TESTS);
}

function partOf(clause: Clause, whenOpen: boolean, part: Part): Box {
  const tests = part === "resource" ? [] : clause.tests.map((test) => testLimit(test, whenOpen));
  return part === "context" ? tests : [{ axis: RESOURCE, set: clause.resources }, ...tests];
}

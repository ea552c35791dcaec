import { type Action, type ActionGroup, createExpander } from "../../catalog/expand.js";
import type { Form } from "../../catalog/forms.js";
import { isTagKey } from "../../catalog/spelling.js";
import { newBudget, Undecided } from "../../policy/budget.js";
import { cached } from "../../policy/cached.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import { testOf } from "../../policy/condition.js";
import { CURRENT_TIME, type Request } from "../../policy/request.js";
import {
  ACTION,
  type Box,
  findRequest,
  type Limit,
  type Question,
  RESOURCE,
  type StringMemo,
  testLimit,
} from "../../policy/search.js";
import type { StringSet } from "../../policy/string-set.js";
import { createArnSets, type Reach } from "./arns.js";
import { type Caller, withoutTags } from "./callers.js";

/** One Allow against the clauses that may stop it, once the action is settled. */
export interface Trial {
  allow: Clause;
  blockers: Clause[];
  form: Form;
  /** A kind of resource, or one ARN. */
  reach: Reach | { arn: string };
  caller: Caller;
  /** A clause that must apply to the request as well. */
  alongside?: Clause;
}

export interface Witness {
  /** Without its action, and not yet readable. */
  request: Request;
  /** Only resources with certain tags will do. */
  tagged: boolean;
}

export type ActionFilter = (action: Action) => boolean;

const NO_ACTIONS = new Set<Action>();

/** Runs the searches of one audit and remembers their answers, which many holders share. */
export class Reasoner {
  readonly expand: (pattern: string) => ActionGroup[];
  readonly #fromNow: Limit;
  readonly #arnSets: ReturnType<typeof createArnSets>;
  readonly #strings: StringMemo = new Map();
  readonly #witnesses = new Map<string, Witness | Undecided | undefined>();
  readonly #covered = new Map<Clause, Map<ActionGroup, Set<Action>>>();
  readonly #whole = new Map<ActionGroup, Set<Action>>();
  readonly #filtered = new WeakMap<ActionFilter, Map<ActionGroup, Action[]>>();

  constructor(
    readonly accountId: string,
    time: string,
    expand = createExpander([]),
  ) {
    this.expand = expand;
    this.#arnSets = createArnSets(accountId);
    this.#fromNow = testLimit(testOf("DateGreaterThanEquals", "acs:CurrentTime", time.replace(/\.\d+/, "")));
  }

  /** The actions of a group that a clause covers. */
  covered(clause: Clause, group: ActionGroup): Set<Action> {
    const known = cached(this.#covered, clause, () => new Map<ActionGroup, Set<Action>>());
    return cached(known, group, () => {
      const actions = group.filter((action) => coversAction(clause, action.name));
      if (actions.length === 0) return NO_ACTIONS;
      return actions.length < group.length ? new Set(actions) : cached(this.#whole, group, () => new Set(group));
    });
  }

  /** The actions of a group that pass a filter. The answer is kept for as long as the filter is. */
  filtered(group: ActionGroup, wanted: ActionFilter): Action[] {
    const known = cached(this.#filtered, wanted, () => new Map<ActionGroup, Action[]>());
    return cached(known, group, () => group.filter(wanted));
  }

  witness(trial: Trial): Witness | undefined {
    const { allow, blockers, form, reach, caller, alongside } = trial;
    const conditional = allow.tests.length > 0 || alongside || blockers.some((clause) => clause.tests.length > 0);
    const where = typeof reach === "string" ? `${form.key}|${reach}` : reach.arn;
    const key = `${allow.id}|${alongside?.id}|${blockers.map((clause) => clause.id)}|${conditional ? caller.id : ""}|${where}`;
    let answer = this.#witnesses.get(key);
    if (!answer && !this.#witnesses.has(key)) {
      try {
        answer = this.#search(trial);
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        answer = error;
      }
      this.#witnesses.set(key, answer);
    }
    if (answer instanceof Undecided) throw answer;
    return answer;
  }

  /** Whether `resources`, which a clause spells, hold any ARN of the form. */
  canBeAskedOn(form: Form, clause: Clause, resources: StringSet): boolean {
    const sets = [this.#arnSets(clause, form, "any"), resources];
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
    return findRequest(
      { inside: dated ? [this.#fromNow, ...inside] : inside, outside, fixed },
      newBudget(),
      this.#strings,
    );
  }

  #search({ allow, blockers, form, reach, caller, alongside }: Trial): Witness | undefined {
    const arn = typeof reach === "string" ? undefined : reach.arn;
    const inside = [...afterAction(allow, false), ...(alongside ? afterAction(alongside, false) : [])];
    if (typeof reach === "string") inside.unshift({ axis: RESOURCE, set: this.#arnSets(allow, form, reach) });
    const outside = blockers.map((clause) => afterAction(clause, true));
    const ask = (who: Caller): Request | undefined =>
      this.find(inside, outside, (axis) => (axis === ACTION ? "" : axis === RESOURCE ? arn : who.value(axis)));
    const hasTags = [allow, ...blockers].some((clause) => clause.tests.some((test) => isTagKey(test.key)));
    const untagged = ask(hasTags ? withoutTags(caller) : caller);
    const request = untagged ?? (hasTags ? ask(caller) : undefined);
    return request && { request, tagged: !untagged };
  }
}

function afterAction(clause: Clause, whenOpen: boolean): Box {
  return [{ axis: RESOURCE, set: clause.resources }, ...clause.tests.map((test) => testLimit(test, whenOpen))];
}

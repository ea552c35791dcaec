import { type Action, type ActionGroup, createExpander } from "../../catalog/expand.js";
import type { Form } from "../../catalog/forms.js";
import { isTagKey } from "../../catalog/spelling.js";
import { newBudget, Undecided } from "../../policy/budget.js";
import { cached, memoized } from "../../policy/cached.js";
import { type Clause, coversAction } from "../../policy/clause.js";
import { testOf } from "../../policy/condition.js";
import { CURRENT_TIME, type Request } from "../../policy/request.js";
import {
  ACTION,
  type Box,
  findRequest,
  type Limit,
  type Memo,
  type Question,
  RESOURCE,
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
  readonly #values: Memo = new Map();
  readonly #witnesses = new Map<Clause | undefined, Map<string, Witness | Undecided | null>>();
  readonly #whole = new Map<ActionGroup, Set<Action>>();

  constructor(
    readonly accountId: string,
    time: string,
    expand = createExpander([]),
  ) {
    this.expand = expand;
    this.#arnSets = createArnSets(accountId);
    this.#fromNow = testLimit(testOf("DateGreaterThanEquals", "acs:CurrentTime", time.replace(/\.\d+/, "")));
  }

  readonly covers = memoized((action: Action, clause: Clause): boolean => coversAction(clause, action.name));

  /** The actions of a group that a clause covers. */
  readonly covered = memoized((group: ActionGroup, clause: Clause): Set<Action> => {
    const actions = group.filter((action) => coversAction(clause, action.name));
    if (actions.length === 0) return NO_ACTIONS;
    return actions.length < group.length ? new Set(actions) : cached(this.#whole, group, () => new Set(group));
  });

  /** The parts of each group of a pattern that pass a filter, which must be a lasting function and no fresh closure. */
  readonly filtered = memoized((wanted: ActionFilter, pattern: string): [ActionGroup, Action[]][] =>
    this.expand(pattern).flatMap((group) => {
      const actions = group.filter(wanted);
      return actions.length > 0 ? [[group, actions]] : [];
    }),
  );

  witness(trial: Trial): Witness | undefined {
    const { allow, blockers, form, reach, caller, alongside } = trial;
    const where = typeof reach === "string" ? `${form.key}|${reach}` : reach.arn;
    const conditional = blockers.filter((clause) => clause.tests.length > 0);
    if (alongside || !conditional.every(coversEveryResource)) {
      return this.#remembered(allow, `${alongside?.id}|${idsOf(blockers)}|${caller.id}|${where}`, () =>
        this.#search(trial, () => true),
      );
    }
    // The resource and the context are then separate questions, and each answer serves many more holders.
    const plain = conditional.length === 0 ? blockers : blockers.filter((clause) => clause.tests.length === 0);
    const place = this.#remembered(allow, `${idsOf(plain)}|${where}`, () =>
      this.#search({ ...trial, blockers: plain }, (limit) => "set" in limit),
    );
    if (!place || (allow.tests.length === 0 && conditional.length === 0)) return place;
    const setting = this.#remembered(
      allow.tests.length > 0 ? allow : undefined,
      `context ${idsOf(conditional)}|${caller.id}`,
      () => this.#search({ ...trial, blockers: conditional, reach: { arn: "" } }, (limit) => "test" in limit),
    );
    return setting && { request: { ...setting.request, resource: place.request.resource }, tagged: setting.tagged };
  }

  #remembered(allow: Clause | undefined, key: string, search: () => Witness | undefined): Witness | undefined {
    const known = cached(this.#witnesses, allow, () => new Map<string, Witness | Undecided | null>());
    const answer = cached(known, key, () => {
      try {
        return search() ?? null;
      } catch (error) {
        if (error instanceof Undecided) return error;
        throw error;
      }
    });
    if (answer instanceof Undecided) throw answer;
    return answer ?? undefined;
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
      this.#values,
    );
  }

  #search(
    { allow, blockers, form, reach, caller, alongside }: Trial,
    counts: (limit: Limit) => boolean,
  ): Witness | undefined {
    const arn = typeof reach === "string" ? undefined : reach.arn;
    const inside = [...afterAction(allow, false), ...(alongside ? afterAction(alongside, false) : [])].filter(counts);
    if (typeof reach === "string") inside.unshift({ axis: RESOURCE, set: this.#arnSets(allow, form, reach) });
    const outside = blockers.map((clause) => afterAction(clause, true).filter(counts));
    const ask = (who: Caller): Request | undefined =>
      this.find(inside, outside, (axis) => (axis === ACTION ? "" : axis === RESOURCE ? arn : who.value(axis)));
    const hasTags = [inside, ...outside].some((box) => box.some((limit) => "test" in limit && isTagKey(limit.axis)));
    const untagged = ask(hasTags ? withoutTags(caller) : caller);
    const request = untagged ?? (hasTags ? ask(caller) : undefined);
    return request && { request, tagged: !untagged };
  }
}

function idsOf(clauses: Clause[]): string {
  let ids = "";
  for (const { id } of clauses) ids += `${id},`;
  return ids;
}

function coversEveryResource({ resources }: Clause): boolean {
  return !resources.negated && resources.patterns.includes("*");
}

function afterAction(clause: Clause, whenOpen: boolean): Box {
  return [{ axis: RESOURCE, set: clause.resources }, ...clause.tests.map((test) => testLimit(test, whenOpen))];
}

import { type Action, createExpander } from "../catalog/expand.js";
import { formOf } from "../catalog/forms.js";
import { cached } from "../collections/cached.js";
import { actionSet } from "../policy/action-set.js";
import { type Clause, clausesOf, coversAction, textsOf } from "../policy/clause.js";
import type { Finder, Gain } from "../policy/gain.js";
import { hasWildcard, UNNAMED } from "../policy/glob.js";
import type { Policy } from "../policy/policy.js";
import type { Request } from "../policy/request.js";
import { ACTION, type Limit, RESOURCE } from "../policy/search.js";
import { arnFields, type StringSet } from "../policy/string-set.js";
import { byGravity } from "./gravity.js";
import { possibleArns, typicalArns } from "./possible.js";

export interface Difference {
  /** Gravest first, and at most one for each service. Empty when there is none, or none was found. */
  requests: Request[];
  undecided: boolean;
  /** It is proved that no request of this difference can exist. */
  cannotExist: boolean;
}

const onActions = (patterns: string[], negated = false): Limit => ({ axis: ACTION, set: actionSet(patterns, negated) });
const onResources = (set: StringSet): Limit => ({ axis: RESOURCE, set });

/** Picks, from all the requests that tell some policies apart, the ones that a reviewer should see. */
export class Differences {
  readonly #clauses: Clause[];
  readonly #spelledServices: string[];
  #actions: Action[] | undefined;

  constructor(
    policies: readonly Policy[],
    private readonly accountId: string,
  ) {
    this.#clauses = policies.flatMap(clausesOf);
    const services = this.#clauses.flatMap(({ resources }) =>
      resources.patterns.flatMap((pattern) => arnFields(pattern)?.service ?? []),
    );
    this.#spelledServices = [...new Set(services)].filter((service) => !hasWildcard(service));
  }

  /** Whether there is a difference is decided over all requests; those shown can exist, if any can. */
  of(find: Finder, limit = Number.POSITIVE_INFINITY): Difference {
    const any = find([]);
    if (typeof any === "string") return { requests: [], undecided: any === "undecided", cannotExist: false };

    const requests: Request[] = [];
    let isProved = true;
    for (const gain of this.#possible(find)) {
      if (gain === "undecided") isProved = false;
      else if (gain !== "none" && requests.push(gain) >= limit) break;
    }
    if (requests.length > 0) return { requests, undecided: false, cannotExist: false };
    return { requests: [any], undecided: false, cannotExist: isProved };
  }

  /** Searches that together cover every request that can exist, passing over a service once it has an example. */
  *#possible(find: Finder): Generator<Gain> {
    const actions = this.#tellingActions();
    const isLeft = new Map<string, boolean>();
    const needsExample = (service: string): boolean =>
      cached(isLeft, service, () => find([onActions([`${service}:*`])]) !== "none");

    const asked = new Set<string>();
    let hasUnnamedExample = false;
    for (const { name, service, form } of actions) {
      if (!needsExample(service)) continue;
      // Actions that go with the same ARNs and that the same statements cover are one question.
      const kind = `${form.key} ${this.#clauses.map((clause) => Number(coversAction(clause, name))).join("")}`;
      if (asked.has(kind)) continue;
      asked.add(kind);

      const on = (arns: StringSet): Gain => find([onActions([name]), onResources(arns)]);
      const typical = on(typicalArns(form, this.accountId));
      const gain = typeof typical === "object" ? typical : on(possibleArns(form, this.#spelledServices));
      if (typeof gain === "object") {
        isLeft.set(service, false);
        hasUnnamedExample ||= service.includes(UNNAMED);
      }
      yield gain;
    }

    // The catalog is incomplete, so a wildcard may also let in an action that it does not name.
    for (const [service] of [...isLeft].filter(([, left]) => left)) {
      const tried = actions.filter((action) => action.service === service).map(({ name }) => name);
      const arns = possibleArns(formOf(`${service}:`), this.#spelledServices);
      yield find([onActions([`${service}:*`]), onActions(tried, true), onResources(arns)]);
    }
    const named = [...isLeft.keys()].map((service) => `${service}:*`);
    if (!hasUnnamedExample) yield find([onActions(named, true)]);
  }

  #tellingActions(): Action[] {
    if (this.#actions) return this.#actions;
    const expand = createExpander([]);
    const patterns = this.#clauses.flatMap(({ statement: { actions } }) =>
      actions.negated ? ["*", ...textsOf(actions)] : textsOf(actions),
    );
    const actions = [...new Set(patterns)].flatMap((pattern) => expand(pattern).flat());
    this.#actions = [...new Set(actions)].sort(byGravity());
    return this.#actions;
  }
}

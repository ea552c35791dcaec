import { VERBS } from "../../catalog/classes.js";
import { formOf, mayBorrow } from "../../catalog/forms.js";
import { isListedAtLarge, serviceOf } from "../../catalog/names.js";
import { compareText } from "../../formats/text-order.js";
import { actionsMatching } from "../../policy/action-set.js";
import { newBudget } from "../../policy/budget.js";
import { type Clause, coversAction, textsOf } from "../../policy/clause.js";
import { hasWildcard } from "../../policy/glob.js";
import { ACTION, findRequest } from "../../policy/search.js";
import { arnFields, type StringSet } from "../../policy/string-set.js";
import { ONE_ACTION } from "../requests.js";
import { isKept, type Need, type Needs, unnamedIn } from "./needs.js";

/** One Allow, cut down to what is needed. */
export interface Narrowed {
  /** Its new `Action`, sorted. */
  patterns: string[];
  /** What it allowed, of the actions that have a name. */
  reached: Need[];
  /** Its wildcards that are narrowed. Whatever they reach that has no name here goes with them. */
  givenUp: string[];
  /** Whether anything goes at all. */
  changed: boolean;
}

/** Where the catalog has only a service's chief actions, these are taken to have more. */
const COMMON_READS = ["Describe", "Get", "List"];
const READS = VERBS.metadata.flatMap((verb) => [verb, `Batch${verb}`]);

/** Whether some action is in all of `inside` and not in `outside`. May throw `Undecided`. */
export function hasActionBeyond(inside: StringSet[], outside: StringSet): boolean {
  const question = {
    inside: [ONE_ACTION, ...inside].map((set) => ({ axis: ACTION, set })),
    outside: [[{ axis: ACTION, set: outside }]],
  };
  return findRequest(question, newBudget()) !== undefined;
}

/** With `terse`, a wildcard is also written where it reaches only kept actions as far as the catalog goes. */
export function narrow(allow: Clause, needs: Needs, terse: boolean): Narrowed {
  const { actions } = allow.statement;
  const written = actions.negated ? ["*"] : textsOf(actions);
  const services = needs.services.filter(
    (service) =>
      written.some((pattern) => serviceOf(pattern) === service) ||
      (written.some((pattern) => hasWildcard(serviceOf(pattern))) &&
        (needs.isInUse(service) || mayConcern(allow, service))),
  );
  const byService = services.map((service): [string, Need[]] => [
    service,
    needs.actionsOf(service).filter(({ name }) => coversAction(allow, name)),
  ]);
  const reached = byService.flatMap(([, members]) => members);

  const wildcards = written.filter(hasWildcard);
  const givenUp = wildcards.filter((pattern) => {
    const set = actionsMatching(pattern);
    const isLost = ({ name, fate }: Need): boolean => !isKept(fate) && set.has(name);
    return !isKept(needs.fateOf(unnamedIn(pattern))) || reached.some(isLost);
  });
  const changed = givenUp.length > 0 || reached.some(({ fate }) => !isKept(fate));
  const patterns = byService.flatMap(([service, members]) =>
    cover(service, members, { allow, wildcards, needs, terse }),
  );
  return { patterns, reached, givenUp, changed };
}

/** False when every resource is plainly another service's, so that `*` never granted anything of this one. */
function mayConcern({ resources }: Clause, service: string): boolean {
  const form = formOf(`${service}:`);
  return (
    resources.negated ||
    resources.patterns.some((pattern) => {
      const owner = arnFields(pattern)?.service ?? "*";
      return hasWildcard(owner) || owner === form.service || mayBorrow(form, owner);
    })
  );
}

interface Setting {
  allow: Clause;
  wildcards: string[];
  needs: Needs;
  terse: boolean;
}

/** Patterns for one service's kept actions: a wildcard wherever all that it reaches is kept, and names for the rest. */
function cover(service: string, members: Need[], { allow, wildcards, needs, terse }: Setting): string[] {
  const chosen: string[] = [];
  const tried = new Set<string>();
  let left = members.filter(({ fate }) => isKept(fate)).map(({ name }) => name);

  function choose(pattern: string, atLeast: number): void {
    if (tried.has(pattern)) return;
    tried.add(pattern);
    const unnamed = unnamedIn(pattern);
    if (!isKept(needs.fateOf(unnamed)) && !(terse && atLeast > 1 && isListedAtLarge(service))) return;
    const set = actionsMatching(pattern);
    const rest = left.filter((name) => !set.has(name));
    if (left.length - rest.length < atLeast || chosen.some((other) => actionsMatching(other).has(unnamed))) return;
    if (needs.actionsOf(service).some(({ name, fate }) => !isKept(fate) && set.has(name))) return;
    if (hasActionBeyond([set], allow.actions[0])) return;
    chosen.push(pattern);
    left = rest;
  }

  // The statement's own wildcards, without their service, shortest first.
  const own = wildcards
    .filter((pattern) => hasWildcard(serviceOf(pattern)) || serviceOf(pattern) === service)
    .map((pattern) => pattern.slice(pattern.indexOf(":") + 1))
    .sort((a, b) => a.length - b.length);
  if (own.length > 0) {
    for (const pattern of ["*", ...own]) choose(`${service}:${pattern}`, 0);
    for (const verb of READS) {
      const atLeast = !isListedAtLarge(service) && COMMON_READS.includes(verb) ? 0 : 1;
      for (const rest of ["*", ...own.filter((each) => each.startsWith("*"))])
        choose(`${service}:${verb}${rest}`, atLeast);
    }
    for (const name of left) {
      for (const prefix of wordPrefixes(name)) if (left.includes(name)) choose(`${prefix}*`, 2);
    }
  }
  return [...chosen, ...left].sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase()));
}

/** `ecs:DeleteDisk` gives `ecs:Delete` and `ecs:DeleteDisk`. */
function wordPrefixes(name: string): string[] {
  return [...name.matchAll(/(?<=[a-z0-9])(?=[A-Z])|$/g)]
    .filter(({ index }) => index > name.indexOf(":") + 1)
    .map(({ index }) => name.slice(0, index));
}

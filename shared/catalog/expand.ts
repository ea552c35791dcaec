import { cached } from "../collections/cached.js";
import { actionGlob, actionSet, actionsMatching } from "../policy/action-set.js";
import { newBudget } from "../policy/budget.js";
import { findString } from "../policy/find-string.js";
import { globOf, hasWildcard, literalPieces, UNNAMED, wildcardPieces } from "../policy/glob.js";
import { type ActionClass, classOf, VERBS } from "./classes.js";
import { type ArnForm, formOf } from "./forms.js";
import { actionsOf, isListed, KNOWN_SERVICES, properName, serviceOf } from "./names.js";
import { actionMeant } from "./spelling.js";

export interface Action {
  /** What a request would say. For a supposed action it may contain `UNNAMED`. */
  name: string;
  /** The name in lower case. */
  key: string;
  /** What a report says: the name, or for a supposed action the pattern that would reach it. */
  label: string;
  service: string;
  class: ActionClass;
  form: ArnForm;
}

/** Actions that go with the same ARNs, so that one search often answers for all. */
export type ActionGroup = Action[];

const PLAIN_VERBS = [...VERBS.metadata, ...VERBS.write, ...VERBS.delete];
/** An action of the catalog is one object, so that actions can be compared and used as keys. */
const knownActions = new Map<string, Action>();

export function actionNamed(spelling: string, label = spelling): Action {
  const known = knownActions.get(spelling);
  if (known) return known;
  const name = spelling.endsWith(UNNAMED) ? undefined : properName(spelling);
  return name ? knownAction(name) : newAction(spelling, label);
}

function knownAction(name: string): Action {
  return cached(knownActions, name, () => newAction(name, name));
}

function newAction(name: string, label: string): Action {
  return {
    name,
    key: name.toLowerCase(),
    label,
    service: serviceOf(name),
    class: classOf(name),
    form: formOf(name),
  };
}

/** The known services that a pattern's service part matches, and for a wildcard one that is named nowhere. */
export function servicesOf(pattern: string): string[] {
  const part = serviceOf(pattern);
  if (!hasWildcard(part)) return [part];
  // Without a colon, as in `os*`, the wildcard also spans the action's name.
  const services = actionSet([pattern.includes(":") ? part : part.replace(/\*.*/s, "*")]);
  return [part.replace(/[*?]/g, UNNAMED), ...KNOWN_SERVICES.filter((service) => services.has(service))];
}

function knownNames(pattern: string): string[] {
  const set = actionsMatching(pattern);
  const names: string[] = [];
  for (const service of servicesOf(pattern)) {
    for (const [key, name] of actionsOf(service)) if (set.hasKey(key)) names.push(name);
  }
  return names;
}

/** A pattern in the catalog's spelling, as far as its literal start goes, so that re-casing changes no report. */
export function properPattern(pattern: string, reached: ActionGroup[]): string {
  const known = reached[0]?.[0]?.name;
  if (!known || known === pattern || !knownActions.has(known)) return pattern;
  const start = /^[^*?]*/.exec(pattern)?.[0] ?? "";
  return known.slice(0, start.length) + pattern.slice(start.length);
}

/** Makes action patterns concrete. `extra` names and patterns count as known, though the catalog may lack them. */
export function createExpander(extra: string[]): (pattern: string) => ActionGroup[] {
  const expanded = new Map<string, ActionGroup[]>();
  const described = new Map<string, Action>();
  const describe = (name: string): Action => cached(described, name, () => actionNamed(name));
  const unlisted = extra
    .filter((pattern) => knownNames(pattern).length === 0)
    .map((pattern) => actionNamed(pattern.replace(/[*?]/g, UNNAMED), pattern));

  function expand(pattern: string): Action[] {
    if (!hasWildcard(pattern)) return pattern.includes(":") ? [describe(pattern)] : [];
    const set = actionsMatching(pattern);
    const known = [...knownNames(pattern).map(knownAction), ...unlisted.filter(({ name }) => set.has(name))];
    const first = servicesOf(pattern)[0] as string;
    return isListed(first) && (known.length > 0 || actionMeant(pattern))
      ? known
      : [...known, ...supposed(pattern, first)];
  }

  return (pattern) => cached(expanded, pattern, () => byForm(expand(pattern)));
}

function byForm(actions: Action[]): ActionGroup[] {
  const groups = new Map<string, ActionGroup>();
  for (const action of actions) cached(groups, action.form.key, (): ActionGroup => []).push(action);
  return [...groups.values()];
}

/** Where the catalog has no names, a pattern is taken to reach one action for each verb that it admits. */
function supposed(pattern: string, service: string): Action[] {
  const stem = /^(?:\*$|[\w*-]+:([a-z]*)(\*$)?)/i.exec(pattern);
  const start = (stem?.[1] ?? "").toLowerCase();
  const isOpenEnded = pattern === "*" || stem?.[2] !== undefined;
  const noun = /^[\w-]+:\*([a-z]+)\*?$/i.exec(pattern)?.[1];
  const startingWith = (verb: string): string | undefined => {
    // Most patterns end in their only star, and a verb that starts with what precedes it needs no search.
    const lowerVerb = verb.toLowerCase();
    if (isOpenEnded && lowerVerb.startsWith(start)) return `${service}:${verb}${UNNAMED}`;
    if (noun && verb && !runsInto(lowerVerb, noun.toLowerCase())) return `${service}:${verb}${noun}`;
    if (!lowerVerb.startsWith(start) && !start.startsWith(lowerVerb)) return undefined;
    const shape = globOf([...literalPieces(`${service}:${verb}`), ...wildcardPieces("?*", false, ":")]);
    return findString([[shape], [actionGlob(pattern)]], [], newBudget());
  };
  // `*Queue` could be any verb; to call it a grant of permissions would be to invent one.
  const verbs = /^[*?]/.test(pattern.slice(pattern.indexOf(":") + 1))
    ? PLAIN_VERBS
    : [...PLAIN_VERBS, ...VERBS.permissions];
  const names = verbs.flatMap((verb) => startingWith(verb) ?? []);
  const fallback = names.length > 0 ? undefined : startingWith("");
  return (fallback ? [fallback] : names).map((name) => actionNamed(name, pattern));
}

/** Whether a noun could start within the verb, so that the shortest name is not one after the other. */
function runsInto(verb: string, noun: string): boolean {
  return verb.includes(noun) || [...verb].some((_, at) => noun.startsWith(verb.slice(at)));
}

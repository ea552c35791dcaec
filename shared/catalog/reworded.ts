// Names that were written from memory: the right idea in the wrong words, as `rds:DeleteInstance` for `rds:DeleteDBInstance`.
import { PROTECTED_ACTIONS } from "./classes.js";
import { actionsOf, isListedAtLarge, serviceOf } from "./names.js";
import { words } from "./notation.js";

/** The catalog has at least nine in ten of the actions that the vendor lists for these. */
const NEARLY_COMPLETE = new Set(words("alb alidns cdn cs dcdn fc kvstore ots ram rds ros sts"));
const FILLERS = new Set(words("db to from"));
/** Other clouds' words, and other products', for destroying a server or a database. */
const SYNONYMS = new Map([
  ...words("terminate release destroy remove drop deletion").map((verb) => [verb, "delete"] as const),
  ["cluster", "instance"],
  ["schedule", ""],
]);

/** The words of an action's name that tell it from the service's other actions. */
function wordsOf(action: string): string[] {
  const service = serviceOf(action);
  const all = action.slice(service.length + 1).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return all.map((word) => word.toLowerCase()).filter((word) => !FILLERS.has(word) && word !== service);
}

function gistOf(action: string): string {
  const plain = wordsOf(action).map((word) => word.replace(/s$/, ""));
  return plain
    .map((word) => SYNONYMS.get(word) ?? word)
    .sort()
    .join("");
}

/** Whether `longer` is `shorter` with one more word between its first and its last. */
function hasOneMoreWord(longer: string[], shorter: string[]): boolean {
  const isWithout = (place: number): boolean => String(longer.toSpliced(place, 1)) === String(shorter);
  return longer.length === shorter.length + 1 && shorter.some((_, place) => place > 0 && isWithout(place));
}

/** The known action that an unknown name stands for. The more of a service the catalog has, the further it guesses. */
export function rewordedFrom(action: string): string | undefined {
  const service = serviceOf(action);
  const own = wordsOf(action);
  const known = isListedAtLarge(service) ? [...actionsOf(service).values()] : [];
  return (
    known.find((each) => String(wordsOf(each)) === String(own)) ??
    PROTECTED_ACTIONS.find((each) => serviceOf(each) === service && gistOf(each) === gistOf(action)) ??
    (NEARLY_COMPLETE.has(service) ? known.find((each) => isNear(wordsOf(each), own)) : undefined)
  );
}

function isNear(known: string[], given: string[]): boolean {
  return String(known.toSorted()) === String(given.toSorted()) || hasOneMoreWord(known, given);
}

import type { Expression } from "../../hcl/syntax.js";
import { defaultsOf, restingOn } from "../../values/defaults.js";
import { fingerprint, unknownResult } from "../../values/equality.js";
import { newHole } from "../../values/hole.js";
import { withDefaults } from "../../values/text.js";
import { booleanAt, faultAt, itemsOf, unknownAt, type Value } from "../../values/value.js";
import type { Origin } from "../operators.js";
import type { Scope } from "../scope.js";
import { type Call, Unusable } from "./arguments.js";
import { COLLECTION_FUNCTIONS } from "./collections.js";
import { ENCODING_FUNCTIONS } from "./encodings.js";
import { STRING_FUNCTIONS } from "./strings.js";

const FUNCTIONS = new Map(Object.entries({ ...COLLECTION_FUNCTIONS, ...ENCODING_FUNCTIONS, ...STRING_FUNCTIONS }));

/** These make names, dates and addresses, never a wildcard, so their results can stand as unknown values. */
const OPAQUE = /^((file)?(base64)?(md5|sha\d+)|uuid(v5)?|(plan)?timestamp|timeadd|formatdate|cidr(host|subnets?))$/;

/** Which argument may be a regular expression. */
const PATTERN_PLACES = new Map(Object.entries({ replace: 1, regex: 0, regexall: 0 }));

export function callFunction(
  expression: Expression & { kind: "call" },
  scope: Scope,
  evaluate: Call["evaluate"],
): Value {
  const { name, label } = expression;
  if (name === "try" || name === "can") return attempt(expression, scope, evaluate);
  const written = expression.args.map((each) => evaluate(each, scope));
  const args = expression.spreadsLast ? [...written.slice(0, -1), ...itemsOf(written.at(-1))] : written;
  scope.evaluation.handle(args, expression.at);

  const at = withDefaults(expression.at, defaultsOf(args));
  const known = FUNCTIONS.get(name);
  try {
    const result = known?.(args, { at, label, scope, evaluate });
    if (result) {
      scope.evaluation.handle([result], at);
      return result;
    }
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
  }
  return notEvaluated(name, args, { at, label }, known !== undefined);
}

/** The result of a function that is not supported, or that cannot work with these arguments. */
export function notEvaluated(name: string, args: Value[], { at, label }: Origin, isSupported: boolean): Value {
  if (OPAQUE.test(name)) return unknownAt(newHole(`${name}(${args.map(fingerprint)})`, label, "deployment"), at);

  const unknown = unknownResult(name, args, label, at);
  // What is known of the arguments would be lost, and with it perhaps a wildcard. A pattern's stars are not in the result.
  const losesMuch = args.some((arg, place) => place !== PATTERN_PLACES.get(name) && fingerprint(arg).includes("*"));
  if (unknown && !losesMuch) return unknown;
  const reason = isSupported
    ? `${name} cannot be evaluated with these arguments`
    : `the function ${name} is not supported`;
  const result = losesMuch
    ? faultAt(reason, at, label)
    : unknownAt(newHole(`${name}(${args.map(fingerprint)})`, label, "uncomputed", { at, reason }), at);
  return { ...result, fails: isSupported && !PATTERN_PLACES.has(name) };
}

/** `try` and `can`. Whether the caller's value has some attribute is an undecided condition like any other. */
function attempt(
  { name, args, at, label }: Expression & { kind: "call" },
  scope: Scope,
  evaluate: Call["evaluate"],
): Value {
  const defaults: string[] = [];
  for (const [place, arg] of args.entries()) {
    const value = evaluate(arg, scope);
    const isLast = name === "try" && place === args.length - 1;
    const mayFail = value.kind === "unknown" && !isLast && (name === "can" || value.hole.cause !== "deployment");
    if (!mayFail || (!value.fails && scope.evaluation.choose(`can ${value.hole.token}`))) {
      if (defaults.length > 0) scope.evaluation.handle([value], at);
      return name === "can" ? booleanAt(true, withDefaults(at, defaultsOf(value))) : restingOn(value, defaults);
    }
    defaults.push(...defaultsOf(value));
  }
  return name === "can" ? booleanAt(false, withDefaults(at, defaults)) : faultAt("try() needs an argument", at, label);
}

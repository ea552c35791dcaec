import micromatch from "micromatch";
import { Refusal } from "../../limits.js";
import { defaultsOf, restingOn } from "../../values/defaults.js";
import { decodeJson, encodeJson } from "../../values/json.js";
import { pastedFaultIn } from "../../values/pasted.js";
import { type Text, textAt } from "../../values/text.js";
import {
  booleanAt,
  faultAt,
  leftToCaller,
  listAt,
  member,
  type Unknown,
  type Value,
  wholeHole,
} from "../../values/value.js";
import { decodeYaml } from "../../values/yaml.js";
import { type Call, type Functions, given, knownText, text, Unusable } from "./arguments.js";

/** Each further wildcard multiplies the time that a pattern may take. */
const MAX_WILDCARDS = 6;
/** Parsing costs about this many steps for a character. */
const PARSING_STEPS = 0.25;

/** A file that may not be read is not one that is absent, so `try` does not pass over it. */
function notRead(path: string, reason: string, { at, label }: Call): Unknown {
  return { ...faultAt(`${path} is not read: ${reason}`, at, label), fails: false };
}

export function readFile(path: Value | undefined, call: Call): Text | Unknown {
  if (path?.at.defaults && knownText(path) === "") return leftToCaller(path);
  const content = call.scope.disk.read(knownText(path));
  if (typeof content === "string") return notRead(knownText(path), content, call);
  return restingOn(content, defaultsOf(given(path)));
}

export function render(template: Value, variables: Value | undefined, call: Call): Value {
  if (template.kind !== "text") return template;
  if (!/[$%]\{/.test(template.text)) return template;
  const { scope } = call;
  scope.evaluation.spend(template.text.length * PARSING_STEPS, call.at);
  const lookup = (name: string): Value | undefined =>
    variables?.kind === "mapping" ? variables.entries.get(name)?.[1] : member(variables, name);
  return call.evaluate(scope.template(template), { ...scope, lookup });
}

function decoded(value: Value | undefined, decode: (text: Text) => Value, call: Call): Value {
  if (wholeHole(given(value))) throw new Unusable();
  if (value?.at.defaults && text(value).text === "") return leftToCaller(value);
  call.scope.evaluation.spend(text(value).text.length * PARSING_STEPS, call.at);
  try {
    return decode(text(value));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...faultAt(error.message, error.at, call.label), fails: false };
  }
}

function decodeUnpastedYaml(source: Text): Value {
  const value = decodeYaml(source);
  const pasted = pastedFaultIn(value);
  if (pasted) throw new Refusal(pasted.reason, pasted.at);
  return value;
}

export const ENCODING_FUNCTIONS: Functions = {
  jsonencode: ([value]) =>
    value?.kind === "null" && value.at.defaults ? leftToCaller(value) : encodeJson(given(value)),
  jsondecode: ([value], call) => decoded(value, decodeJson, call),
  yamldecode: ([value], call) => decoded(value, decodeUnpastedYaml, call),
  base64decode: ([value], { at }) => textAt(Buffer.from(knownText(value), "base64").toString(), at),
  base64encode: ([value], { at }) => textAt(Buffer.from(knownText(value)).toString("base64"), at),

  file: ([path], call) => readFile(path, call),
  templatefile: ([path, variables], call) => render(readFile(path, call), variables, call),
  templatestring: ([template, variables], call) => render(given(template), variables, call),
  fileexists([path], call) {
    const content = call.scope.disk.read(knownText(path));
    const isKnown = typeof content !== "string" || content.startsWith("no such file");
    return isKnown ? booleanAt(typeof content !== "string", call.at) : notRead(knownText(path), content, call);
  },
  fileset([path, pattern], call) {
    const glob = knownText(pattern).replace(/^\.\//, "");
    if (glob === "" || glob.length > 256 || (glob.match(/\*+|\{/g) ?? []).length > MAX_WILDCARDS) throw new Unusable();
    const files = call.scope.disk.list(knownText(path));
    if (typeof files === "string") return notRead(knownText(path), files, call);
    call.scope.evaluation.spend(files.length, call.at);
    const found = micromatch(files, glob.replace(/[()|+@!]/g, "\\$&"), { dot: true }).sort();
    return {
      ...listAt(
        found.map((file) => textAt(file, call.at)),
        call.at,
      ),
      isSet: true,
    };
  },
};

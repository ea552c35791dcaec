import { posix } from "node:path";
import { encodeJson } from "../../values/json.js";
import { joined, literalPattern, replaced, sliced, split, type Text, textAt } from "../../values/text.js";
import { asText, booleanAt, listAt, type Value, wholeHole } from "../../values/value.js";
import { type Call, type Functions, given, knownText, list, number, text, Unusable } from "./arguments.js";

const VERB = /%(?:%|([-+#0 ]{0,4})(\d{0,3})(?:\.\d+)?(?:\[(\d+)\])?([a-zA-Z]))/g;

function format(pattern: Text, args: Value[], { at }: Call): Text {
  let next = 0;
  const result = replaced(pattern, VERB, ([, flags = "", width, position, verb]) => {
    if (!verb) return "%";
    if (position) next = Number(position) - 1;
    const arg = given(args[next++]);
    if (!"sdvqt".includes(verb)) throw new Unusable();
    const isJson = verb === "q" || (verb === "v" && (flags.includes("#") || "size" in arg));
    const shown = isJson ? encodeJson(verb === "q" ? asText(arg) : arg) : asText(arg);
    const padding = textAt(
      (flags.includes("0") ? "0" : " ").repeat(Math.max(0, Number(width) - shown.text.length)),
      at,
    );
    return joined(flags.includes("-") ? [shown, padding] : [padding, shown], at);
  });
  return { ...result, at: pattern.at, resource: undefined };
}

export function join(separator: Text, items: Value[], at: Call["at"]): Text {
  const [only, second] = items;
  // `join("", resource.*.name)` is the old way to name a resource that has a count.
  if (only && !second) return asText(only);
  return joined(
    items.flatMap((item, place) => (place > 0 ? [separator, asText(item)] : [asText(item)])),
    at,
  );
}

/** Changes the known parts. A hole stays the same unknown name in any case. */
function recased(value: Value | undefined, change: (part: string) => string): Text {
  return replaced(text(value), /(zq[a-p]{12})|(?:(?!zq[a-p]{12})[^\n])+/g, ([part, token]) => token ?? change(part));
}

function trimmed(whole: Text, isTrimmed: (char: string) => boolean, fromStart = true): Text {
  let start = 0;
  let end = whole.text.length;
  while (fromStart && start < end && isTrimmed(whole.text.charAt(start))) start++;
  while (start < end && isTrimmed(whole.text.charAt(end - 1))) end--;
  return whole.holes.length > 0 && wholeHole(whole) ? whole : intact(whole, sliced(whole, start, end));
}

/** Refuses a result in which a hole's token was cut. */
function intact(before: Text, after: Text): Text {
  if (after.holes.length < before.holes.length) throw new Unusable();
  return after;
}

export function replace(whole: Text, old: string, replacement: Text): Text {
  if (old === "") throw new Unusable();
  const pattern = new RegExp(`(${whole.holes.length > 0 ? "zq[a-p]{12}" : "(?!)"})|${literalPattern(old).source}`, "g");
  return replaced(whole, pattern, ([, token], found) => (token ? found : replacement));
}

export const STRING_FUNCTIONS: Functions = {
  format: ([pattern, ...args], call) => format(text(pattern), args.map(given), call),
  formatlist([pattern, ...args], call) {
    const lists = args.filter((arg) => arg?.kind === "list" || arg?.kind === "unknown").map(list);
    const longest = lists.find(({ open }) => !open) ?? lists[0];
    const itemOf = (arg: Value | undefined, place: number): Value =>
      given(arg?.kind === "list" ? (arg.items[place] ?? arg.items.at(-1)) : arg);
    const items = (longest?.items ?? [undefined]).map((_, place) => {
      const row = format(
        text(pattern),
        args.map((arg) => itemOf(arg, place)),
        call,
      );
      call.scope.evaluation.handle([row], call.at);
      return row;
    });
    return listAt(items, call.at, longest?.open);
  },
  join: ([separator, ...lists], { at }) =>
    join(
      text(separator),
      lists.flatMap((each) => list(each).items),
      at,
    ),
  split([separator, value], { at }) {
    const whole = text(value);
    if (whole.holes.length > 0 && /^[a-z]*$/.test(knownText(separator))) throw new Unusable();
    return listAt(split(whole, knownText(separator)), at, whole.holes[0]);
  },
  replace([value, old, replacement]) {
    // A regular expression from the audited code could take for ever in this engine.
    if (/^\/.+\/$/s.test(knownText(old))) throw new Unusable();
    return replace(text(value), knownText(old), text(replacement));
  },
  lower: ([value]) => recased(value, (part) => part.toLowerCase()),
  upper: ([value]) => recased(value, (part) => part.toUpperCase()),
  title: ([value]) => recased(value, (part) => part.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())),
  tostring: ([value]) => (value?.kind === "null" ? value : text(value)),

  trimspace: ([value]) => trimmed(text(value), (char) => /\s/.test(char)),
  chomp: ([value]) => trimmed(text(value), (char) => char === "\n", false),
  trim: ([value, chars]) => trimmed(text(value), (char) => knownText(chars).includes(char)),
  trimprefix([value, prefix]) {
    const whole = text(value);
    const start = whole.text.startsWith(knownText(prefix)) ? knownText(prefix).length : 0;
    return intact(whole, sliced(whole, start, whole.text.length));
  },
  trimsuffix([value, suffix]) {
    const whole = text(value);
    const cut = whole.text.endsWith(knownText(suffix)) ? knownText(suffix).length : 0;
    return intact(whole, sliced(whole, 0, whole.text.length - cut));
  },
  indent: ([width, value]) => replaced(text(value), /\n/g, () => "\n".padEnd(Math.min(number(width), 256) + 1)),
  substr([value, offset, count], { at }) {
    const rest = [...knownText(value)].slice(number(offset));
    return textAt((number(count) < 0 ? rest : rest.slice(0, number(count))).join(""), at);
  },

  startswith: ([value, part], { at }) => booleanAt(knownText(value).startsWith(knownText(part)), at),
  endswith: ([value, part], { at }) => booleanAt(knownText(value).endsWith(knownText(part)), at),
  strcontains: ([value, part], { at }) => booleanAt(knownText(value).includes(knownText(part)), at),
  basename: ([path], { at }) => textAt(posix.basename(knownText(path)), at),
  dirname: ([path], { at }) => textAt(posix.dirname(knownText(path)), at),
  abspath: ([path]) => text(path),
};

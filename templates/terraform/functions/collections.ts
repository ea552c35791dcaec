import { defaultsOf, restingOn } from "../../values/defaults.js";
import { areEqual, fingerprint } from "../../values/equality.js";
import {
  asText,
  booleanAt,
  type Entry,
  entriesOf,
  holesIn,
  type List,
  listAt,
  mappingAt,
  nullAt,
  numberAt,
  type Value,
} from "../../values/value.js";
import { combined, index } from "../operators.js";
import {
  allItems,
  type Call,
  type Functions,
  given,
  knownText,
  list,
  mapping,
  number,
  text,
  Unusable,
} from "./arguments.js";

/** Terraform's own limit. */
const MAX_RANGE = 1024;

/** A list made from others, which is open if one of them is. */
function from(sources: List[], items: Value[], { at }: Call): List {
  return listAt(items, at, sources.find(({ open }) => open)?.open);
}

function distinct(items: Value[]): Value[] {
  return [...new Map(items.map((item) => [fingerprint(item), item])).values()];
}

function sorted(items: Value[]): Value[] {
  const keyed = items.map((item) => ({ item, key: fingerprint(item) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}

function setFrom(sources: List[], items: Value[], call: Call): List {
  return { ...from(sources, sorted(distinct(items)), call), isSet: true };
}

function flattened(value: Value, sources: List[]): Value[] {
  if (value.kind !== "list" && (value.kind !== "unknown" || value.fails)) return [value];
  sources.push(list(value));
  return value.kind === "list" ? value.items.flatMap((item) => flattened(item, sources)) : [value];
}

function isEmpty(value: Value): boolean {
  return value.kind === "null" || (value.kind === "text" && value.text === "");
}

/** The first argument that is not empty. Whether one of the caller's is empty is undecided. */
function firstFilled(args: (Value | undefined)[], call: Call, isBlank: (value: Value) => boolean): Value {
  const values = args.map(given);
  const place = values.findIndex((value, each) => {
    const isUndecided = value.kind === "unknown" && value.hole.cause === "input" && each < values.length - 1;
    return isUndecided ? call.scope.evaluation.choose(`filled ${value.hole.token}`) : !isBlank(value);
  });
  return restingOn(given(values.at(place)), defaultsOf(values.slice(0, Math.max(place, 0))));
}

/** Keeps the items that are, or are not, in another list. Against one that is not known, it keeps all or none. */
function filtered(args: (Value | undefined)[], call: Call, keepShared: boolean): List {
  const [first, ...others] = args.map(list);
  const kept = others.reduce((items, other) => {
    if (holesIn(other).length > 0 && !call.scope.evaluation.choose(`keeps ${fingerprint(other)}`)) return [];
    if (holesIn(other).length > 0) return items;
    const shared = new Set(other.items.map(fingerprint));
    return items.filter((item) => shared.has(fingerprint(item)) === keepShared || holesIn(item).length > 0);
  }, list(first).items);
  return setFrom([list(first)], kept, call);
}

function length(value: Value): number {
  if (value.kind === "list") return allItems(value).length;
  if (value.kind !== "mapping") return [...knownText(value)].length;
  if (value.open) throw new Unusable();
  return value.entries.size;
}

function sortedEntries(value: Value | undefined): Entry[] {
  if (value?.kind === "unknown") throw new Unusable();
  return entriesOf(mapping(value)).sort(([a], [b]) => (a.text < b.text ? -1 : 1));
}

export const COLLECTION_FUNCTIONS: Functions = {
  concat(args, call) {
    const lists = args.map(list);
    return from(
      lists,
      lists.flatMap(({ items }) => items),
      call,
    );
  },
  flatten([value], call) {
    const sources: List[] = [];
    return from(sources, flattened(list(value), sources), call);
  },
  compact: ([value], call) =>
    from(
      [list(value)],
      list(value).items.filter((item) => !isEmpty(item)),
      call,
    ),
  distinct: ([value], call) => from([list(value)], distinct(list(value).items), call),
  sort: ([value], call) => from([list(value)], sorted(list(value).items), call),
  reverse: ([value], call) => from([list(value)], list(value).items.toReversed(), call),
  slice: ([value, start, end], { at }) => listAt(allItems(value).slice(number(start), number(end)), at),
  one: ([value], { at }) => list(value).items[0] ?? nullAt(at),
  list: (args, { at }) => listAt(args.map(given), at),
  tolist: ([value]) => (value?.kind === "list" ? { ...value, isSet: false } : given(value)),
  toset: ([value], call) => (value?.kind === "list" ? setFrom([value], value.items, call) : given(value)),

  setunion(args, call) {
    const lists = args.map(list);
    return setFrom(
      lists,
      lists.flatMap(({ items }) => items),
      call,
    );
  },
  setsubtract: (args, call) => filtered(args, call, false),
  setintersection: (args, call) => filtered(args, call, true),
  setproduct(args, call) {
    const lists = args.map(list);
    let rows: Value[][] = [[]];
    for (const { items } of lists) {
      call.scope.evaluation.spend(rows.length * items.length * lists.length, call.at);
      rows = rows.flatMap((row) => items.map((item) => [...row, item]));
    }
    return from(
      lists,
      rows.map((row) => listAt(row, call.at)),
      call,
    );
  },
  range(args, { at }) {
    const [first = 0, second, third] = args.map(number);
    const [start, end] = second === undefined ? [0, first] : [first, second];
    const step = third ?? (end < start ? -1 : 1);
    const count = Math.ceil((end - start) / step);
    if (!(count >= 0 && count <= MAX_RANGE)) throw new Unusable();
    return listAt(
      Array.from({ length: count }, (_, place) => numberAt(start + place * step, at)),
      at,
    );
  },

  merge(args, { at }) {
    const maps = args.filter((arg) => arg?.kind !== "null").map(mapping);
    return mappingAt(maps.flatMap(entriesOf), at, maps.find(({ open }) => open)?.open);
  },
  map(args, { at }) {
    const keys = args.filter((_, place) => place % 2 === 0);
    return mappingAt(
      keys.map((key, place) => [text(key), given(args[2 * place + 1])]),
      at,
    );
  },
  zipmap([keys, values], { at }) {
    const { items, open } = list(keys);
    return mappingAt(
      items.map((key, place) => [asText(key), given(list(values).items[place])]),
      at,
      open,
    );
  },
  keys: ([value], { at }) =>
    listAt(
      sortedEntries(value).map(([key]) => key),
      at,
      mapping(value).open,
    ),
  values: ([value], { at }) =>
    listAt(
      sortedEntries(value).map(([, item]) => item),
      at,
      mapping(value).open,
    ),

  lookup([of, key, otherwise], call) {
    const found = index(given(of), given(key), call, call.scope.evaluation, otherwise);
    const mayBeAbsent = otherwise && found.kind === "unknown" && of?.kind === "unknown" && found.hole.cause === "input";
    return mayBeAbsent && !call.scope.evaluation.choose(`can ${found.hole.token}`) ? otherwise : found;
  },
  element([of, key], call) {
    const count = of?.kind === "list" && key?.kind !== "unknown" ? of.items.length : 0;
    const wrapped = count > 0 ? numberAt(number(key) % count, given(key).at) : given(key);
    return index(given(of), wrapped, call, call.scope.evaluation);
  },
  index([of, value], { at }) {
    const place = allItems(of)
      .map(fingerprint)
      .indexOf(fingerprint(given(value)));
    if (place < 0) throw new Unusable();
    return numberAt(place, at);
  },
  contains([of, value], call) {
    const matches = list(of).items.map((item) => areEqual(given(value), item, call.label, call.at));
    return combined(true, matches, call, call.scope.evaluation);
  },
  length: ([value], { at }) => numberAt(length(given(value)), at),
  coalesce: (args, call) => firstFilled(args, call, isEmpty),
  coalescelist: (args, call) =>
    firstFilled(args, call, (value) => value.kind === "null" || list(value).items.length === 0),

  alltrue: ([value], call) => combined(false, list(value).items, call, call.scope.evaluation),
  anytrue: ([value], call) => combined(true, list(value).items, call, call.scope.evaluation),
  min: (args, { at }) =>
    numberAt(
      args.map(number).reduce((a, b) => Math.min(a, b), number(args[0])),
      at,
    ),
  max: (args, { at }) =>
    numberAt(
      args.map(number).reduce((a, b) => Math.max(a, b), number(args[0])),
      at,
    ),
  tonumber: ([value], { at }) => numberAt(/^[1-9]\d*$/.test(knownText(value)) ? knownText(value) : number(value), at),
  tobool: ([value], { at }) => (value?.kind === "text" ? booleanAt(knownText(value) === "true", at) : given(value)),
  tomap: ([value]) => given(value),
  sensitive: ([value]) => given(value),
  nonsensitive: ([value]) => given(value),
};

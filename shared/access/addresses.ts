import { cached } from "../collections/cached.js";
import { Trie } from "../collections/trie.js";
import {
  type AddressRange,
  exampleAddress,
  IPV6_START,
  inRanges,
  parseAddress,
  parseNetwork,
  stretchesBetween,
} from "../policy/address.js";
import type { Clause } from "../policy/clause.js";
import type { Test } from "../policy/condition.js";
import { SOURCE_IP } from "../policy/request.js";
import type { Access } from "./access.js";

/** Public addresses that no condition tells apart. */
export interface AddressClass {
  example: string;
  /** How much of "too many" they are: 1 is an IPv4 /8, or an IPv6 /32. */
  ipv4: number;
  ipv6: number;
  ranges: AddressRange[];
}

export function networks(texts: string[]): AddressRange[] {
  return texts.map((text) => {
    const range = parseNetwork(text);
    if (!range) throw new Error(`"${text}" is not an address or a network`);
    return range;
  });
}

/** The ranges set aside for documentation count as public, since they stand for public ones wherever they appear. */
const NOT_PUBLIC = networks(
  `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.168.0.0/16 224.0.0.0/3
   ::/3 4000::/2 8000::/1`.split(/\s+/),
);

/** Splits the public addresses outside `trusted` by what the conditions say of them, largest class first. */
export function createAddressClasses(trusted: AddressRange[]): (access: Access) => AddressClass[] {
  const excluded = [...NOT_PUBLIC, ...trusted];
  const known = new Trie<AddressClass[]>();
  return ({ allows, denies }) => {
    const tests = addressTestsIn([...allows, ...denies]);
    const lists = (): AddressRange[][] =>
      tests.flatMap(({ operand }) => (operand.type === "address" ? [operand.ranges] : []));
    return known.along(tests.map(({ id }) => id)).remember(() => classify(lists(), excluded));
  };
}

function addressTestsIn(clauses: Clause[]): Test[] {
  return clauses.flatMap(({ tests, unless = [] }) => [
    ...tests.filter(({ key }) => key === SOURCE_IP),
    ...addressTestsIn(unless),
  ]);
}

function classify(lists: AddressRange[][], excluded: AddressRange[]): AddressClass[] {
  const bySignature = new Map<string, AddressRange[]>();
  for (const stretch of stretchesBetween([...excluded, ...lists.flat()])) {
    if (inRanges(excluded, stretch.first)) continue;
    const signature = lists.map((ranges) => Number(inRanges(ranges, stretch.first))).join("");
    cached(bySignature, signature, (): AddressRange[] => []).push(stretch);
  }
  return [...bySignature.values()]
    .map((ranges) => ({ example: exampleAddress(ranges), ...sizeOf(ranges), ranges }))
    .sort((a, b) => b.ipv4 - a.ipv4 || b.ipv6 - a.ipv6);
}

/** Counts an address once, though ranges may overlap. */
function sizeOf(ranges: AddressRange[]): Pick<AddressClass, "ipv4" | "ipv6"> {
  let [ipv4, ipv6, counted] = [0n, 0n, -1n];
  for (const { first, last } of ranges.toSorted((a, b) => (a.first < b.first ? -1 : 1))) {
    if (last <= counted) continue;
    const size = last - (first > counted ? first - 1n : counted);
    if (first < IPV6_START) ipv4 += size;
    else ipv6 += size;
    counted = last;
  }
  return { ipv4: Number(ipv4) / 2 ** 24, ipv6: Number(ipv6) / 2 ** 96 };
}

/** Whether the classes add up to more than `limit` IPv4 /8s, or as many IPv6 /32s. */
export function exceed(classes: AddressClass[], limit: number): boolean {
  const isOver = ({ ipv4, ipv6 }: Pick<AddressClass, "ipv4" | "ipv6">): boolean => ipv4 > limit || ipv6 > limit;
  return classes.some(isOver) || (classes.length > 1 && isOver(sizeOf(classes.flatMap(({ ranges }) => ranges))));
}

/** Whether some networks are all trusted or private, or add up to no more than an IPv4 /8 and an IPv6 /32. */
export function areNarrow(ranges: AddressRange[], trusted: AddressRange[]): boolean {
  const classes = classify([ranges], [...NOT_PUBLIC, ...trusted]);
  return !exceed(
    classes.filter(({ example }) => inRanges(ranges, parseAddress(example) as bigint)),
    1,
  );
}

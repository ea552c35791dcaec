import type { ReportIdentity } from "../../shared/formats/report.js";
import { groupBy } from "../group-by.js";

type Member = Pick<ReportIdentity, "name" | "groups">;

/**
 * Thousands of holders are mostly the members of a few groups, so a set is `listed`, plus the members of the listed
 * groups, less `except`. Both hold the gaps between ascending name numbers, which compress well.
 */
interface PackedSet {
  size: number;
  listed: number[];
  except: number[];
}

export interface HolderSets {
  /** Names are numbered by their place among the identities, then here: holders that have since been deleted. */
  otherNames: string[];
  sets: PackedSet[];
}

const isGroup = (name: string): boolean => name.startsWith("group/");

function toGaps(numbers: number[]): number[] {
  return numbers
    .sort((a, b) => a - b)
    .map((number, index) => (index > 0 ? number - (numbers[index - 1] as number) : number));
}

function fromGaps(gaps: number[]): number[] {
  let number = 0;
  return gaps.map((gap) => {
    number += gap;
    return number;
  });
}

/** For each group's name, its users' places among the identities. */
export function membersByGroup(identities: Member[]): Map<string, number[]> {
  return groupBy([...identities.keys()], (user) => identities[user]?.groups ?? []);
}

/** `add` gives the place of a list of holders among the `sets`; equal lists share one. */
export function holderPacker(identities: Member[]): HolderSets & { add(holders: string[]): number } {
  const numbers = new Map(identities.map(({ name }, number) => [name, number]));
  const members = membersByGroup(identities);
  const otherNames: string[] = [];
  const sets: PackedSet[] = [];
  const places = new Map<string, number>();
  const alike = new Map<string, { holders: string[]; place: number }>();

  function numberOf(name: string): number {
    const number = numbers.get(name) ?? identities.length + otherNames.push(name) - 1;
    if (number >= identities.length) numbers.set(name, number);
    return number;
  }

  function add(holders: string[]): number {
    // The findings of one policy mostly have the same holders, and comparing is quicker than packing.
    const sample = `${holders.length} ${holders[0]} ${holders.at(-1)}`;
    const earlier = alike.get(sample);
    if (earlier?.holders.every((name, place) => name === holders[place])) return earlier.place;
    const place = pack(holders);
    alike.set(sample, { holders, place });
    return place;
  }

  function pack(holders: string[]): number {
    const all = holders.map(numberOf);
    const held = new Set(all);
    const implied = new Set(holders.filter(isGroup).flatMap((group) => members.get(group) ?? []));
    const listed = all.filter((number) => !implied.has(number));
    const except = [...implied].filter((user) => !held.has(user));
    return placeOf({ size: all.length, listed: toGaps(listed), except: toGaps(except) });
  }

  function placeOf(set: PackedSet): number {
    const key = `${set.listed}|${set.except}`;
    if (!places.has(key)) places.set(key, sets.push(set) - 1);
    return places.get(key) as number;
  }

  return { otherNames, sets, add };
}

export interface Holders {
  /** By their numbers. */
  names: string[];
  count(set: number): number;
  numbers(set: number): Uint32Array;
  /** Groups first, then roles, then users. */
  of(set: number): string[];
}

export function unpackHolders(identities: Member[], { otherNames, sets }: HolderSets): Holders {
  const names = identities.map(({ name }) => name).concat(otherNames);
  const members = membersByGroup(identities);
  const unpacked: Uint32Array[] = [];

  function unpack({ listed, except }: PackedSet): Uint32Array {
    const all = fromGaps(listed);
    if (!all.some((holder) => members.has(names[holder] as string))) return Uint32Array.from(all);
    const passed = new Uint8Array(names.length);
    for (const user of fromGaps(except)) passed[user] = 1;
    for (const holder of all.slice()) {
      for (const user of members.get(names[holder] as string) ?? []) {
        if (!passed[user]) all.push(user);
        passed[user] = 1;
      }
    }
    return Uint32Array.from(all);
  }

  function numbers(set: number): Uint32Array {
    unpacked[set] ??= unpack(sets[set] as PackedSet);
    return unpacked[set];
  }

  return {
    names,
    numbers,
    count: (set) => (sets[set] as PackedSet).size,
    of: (set) => Array.from(numbers(set), (number) => names[number] as string).sort(),
  };
}

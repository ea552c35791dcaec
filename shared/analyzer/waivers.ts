import { isDeepStrictEqual } from "node:util";
import dayjs from "dayjs";
import timezone from "dayjs/plugin/timezone.js";
import utc from "dayjs/plugin/utc.js";
import micromatch from "micromatch";
import type { Finding } from "../formats/finding.js";
import type { Waiver } from "../formats/settings.js";

dayjs.extend(utc);
dayjs.extend(timezone);

type Matches = (name: string) => boolean;

interface LiveWaiver {
  waiver: Waiver;
  subject: Matches;
  /** Absent when the waiver covers every holder. */
  holder?: Matches;
}

/**
 * Sets each finding's `waiver`. Waivers that name holders must, between them, match every holder of a finding;
 * it then shows the one that ends first. An expired waiver is not also listed as unused.
 * A finding is reopened when the waiver that covered it has expired or was removed, and not when it outgrew that waiver.
 */
export function applyWaivers(
  findings: Finding[],
  waivers: Waiver[],
  time: string,
  timeZone: string,
  previousFindings: Finding[] = [],
): { findings: Finding[]; expired: Waiver[]; unused: Waiver[] } {
  const expired = waivers.filter(({ expires }) => expires !== undefined && isPast(expires, time, timeZone));
  const live = waivers.filter((waiver) => !expired.includes(waiver)).map(compile);
  const unused = new Set(live);
  const waivedBefore = new Map(previousFindings.map(({ id, waiver }) => [id, waiver]));

  const judged = findings.map((finding) => {
    const relevant = live.filter((each) => concerns(each, finding));
    // A waiver that a new holder has outgrown still does its part, and removing it would be wrong.
    for (const each of relevant) unused.delete(each);
    const waiver = covering(relevant, finding.holders);
    const earlier = waivedBefore.get(finding.id);
    if (!waiver && earlier && !relevant.some((each) => isSame(each.waiver, earlier)))
      return { ...finding, waiver, reopened: true };
    return waiver === finding.waiver ? finding : { ...finding, waiver };
  });
  return { findings: judged, expired, unused: [...unused].map(({ waiver }) => waiver) };
}

/** Time zones are slow to load, and none is a day away from UTC, so only a near day needs its zone. */
function isPast(day: string, time: string, timeZone: string): boolean {
  const isNear = Math.abs(dayjs.utc(time).diff(dayjs.utc(day), "day")) <= 2;
  return day < (isNear ? dayjs(time).tz(timeZone) : dayjs.utc(time)).format("YYYY-MM-DD");
}

/** Its reason and its last day may have been edited. */
function isSame(a: Waiver, b: Waiver): boolean {
  return a.subject === b.subject && isDeepStrictEqual(a.holders, b.holders);
}

function compile(waiver: Waiver): LiveWaiver {
  return { waiver, subject: matcher([waiver.subject]), holder: waiver.holders && matcher(waiver.holders) };
}

/** A name always matches itself, though a file's path may hold brackets or other pattern syntax. */
function matcher(patterns: string[]): Matches {
  const compilePattern = (pattern: string): Matches => {
    const isMatch = micromatch.matcher(pattern === "*" ? "**" : pattern, { dot: true });
    return (name) => name === pattern || isMatch(name);
  };
  const wanted = patterns.filter((pattern) => !isExclusion(pattern)).map(compilePattern);
  const notExcluded = patterns.filter(isExclusion).map(compilePattern);
  return (name) =>
    (wanted.length === 0 ? notExcluded.length > 0 : wanted.some((test) => test(name))) &&
    notExcluded.every((test) => test(name));
}

function isExclusion(pattern: string): boolean {
  return pattern.startsWith("!") && !pattern.startsWith("!(");
}

function concerns({ waiver, subject, holder }: LiveWaiver, finding: Finding): boolean {
  return waiver.rule === finding.rule && subject(finding.subject) && (!holder || finding.holders.some(holder));
}

function covering(relevant: LiveWaiver[], holders: string[]): Waiver | null {
  const alone = relevant.find(({ holder }) => !holder || holders.every(holder));
  if (alone) return alone.waiver;
  if (!holders.every((name) => relevant.some(({ holder }) => holder?.(name)))) return null;
  const lastDay = ({ waiver }: LiveWaiver): string => waiver.expires ?? "9999";
  return relevant.toSorted((a, b) => lastDay(a).localeCompare(lastDay(b)))[0]?.waiver ?? null;
}

// Sets tonight's doors and findings beside the previous summary's. What was not read is carried, and never fixed.

import { cached } from "../collections/cached.js";
import type { Finding } from "../formats/finding.js";
import type { Language } from "../formats/language.js";
import { accountOfName } from "../formats/names.js";
import type { NewsItem } from "../formats/report.js";
import type { Door, Summary } from "../formats/summary.js";
import { compareText, distinctSorted } from "../formats/text-order.js";
import { compareSeverity } from "../formats/vocabulary.js";
import { MESSAGES } from "../rules/cross-account-path/messages.js";

export type PreviousSummary = Pick<Summary, "findings" | "doors">;

/** What tonight's snapshots showed in full. */
export interface Seen {
  account(id: string): boolean;
  /** Its trust policy or its bucket's policy. */
  door(subject: string): boolean;
  people: boolean;
  /** It is now open to anyone, which is another rule's finding and no fix. */
  isPublic(subject: string): boolean;
}

export interface Night {
  doors: Door[];
  findings: Finding[];
}

export function compareWithPrevious(
  tonight: Night,
  previous: PreviousSummary | undefined,
  seen: Seen,
  language: Language,
): Night & { fixed: Finding[]; news: NewsItem[] } {
  if (!previous) return { ...tonight, fixed: [], news: [] };
  // A summary from before the rule existed says nothing of what is new.
  if (!previous.doors) {
    return {
      ...tonight,
      findings: tonight.findings.map((each) => ({ ...each, reassessed: true })),
      fixed: [],
      news: [],
    };
  }
  const earlierDoors = new Map(previous.doors.map((door) => [door.subject, door]));
  const isHidden = createHiddenTest(previous.doors, seen);
  const hiddenAmong = (subject: string, names: string[]): string[] =>
    isHidden(subject) ? names : seen.people ? [] : names.filter((name) => !accountOfName(name));

  // What a door leads to may lie behind a door that was not seen.
  const leadingOutOfSight = new Set(
    previous.doors.flatMap(({ subject, entrants }) => (isHidden(subject) ? entrants : [])),
  );

  const doors = new Map(tonight.doors.map((door) => [door.subject, door]));
  for (const old of previous.doors) {
    const { subject } = old;
    const now = doors.get(subject) ?? { ...old, entrants: [], from: [] };
    const entrants = distinctSorted([...now.entrants, ...hiddenAmong(subject, old.entrants)]);
    if (entrants.length > now.entrants.length) {
      doors.set(subject, { ...now, entrants, from: distinctSorted([...now.from, ...old.from]), unread: true });
    }
  }

  const before = new Map(previous.findings?.map((finding) => [finding.id, finding]));
  const findings = tonight.findings.map((finding) => {
    const old = before.get(finding.id);
    before.delete(finding.id);
    if (!old) return finding;
    const mayBeUnderrated = isHidden(old.subject) || leadingOutOfSight.has(old.subject);
    const isMilder = compareSeverity(finding.severity, old.severity) > 0;
    return isMilder && mayBeUnderrated
      ? carried(withoutNews(old))
      : followed(finding, old, hiddenAmong(old.subject, old.holders));
  });
  const gone = [...before.values()].map(withoutNews);
  const mayRemain = ({ subject, holders }: Finding): boolean => hiddenAmong(subject, holders).length > 0;

  return {
    doors: [...doors.values()].sort((a, b) => compareText(a.subject, b.subject)),
    findings: [...findings, ...gone.filter(mayRemain).map(carried)],
    fixed: gone.filter((old) => !mayRemain(old) && !seen.isPublic(old.subject)),
    news: tonight.doors.flatMap((door) => newsOf(door, earlierDoors.get(door.subject), language)),
  };
}

/** A way through a door rests on the door's account, on those it is entered from, and on their doors in turn. */
function createHiddenTest(doors: Door[], seen: Seen): (subject: string) => boolean {
  const feeds = new Map<string, Set<string>>();
  for (const { subject, from } of doors) {
    for (const id of from) cached(feeds, id, () => new Set<string>()).add(accountOfName(subject) ?? "");
  }
  const downstream = new Set([...feeds.keys()].filter((id) => !seen.account(id)));
  for (const id of downstream) for (const next of feeds.get(id) ?? []) downstream.add(next);
  const sources = new Map(doors.map(({ subject, from }) => [subject, from]));
  return (subject) => !seen.door(subject) || (sources.get(subject) ?? []).some((id) => downstream.has(id));
}

function followed(finding: Finding, old: Finding, hidden: string[]): Finding {
  const change = compareSeverity(finding.severity, old.severity);
  const [known, shown] = [new Set(old.holders), new Set(finding.holders)];
  const unseen = hidden.filter((name) => !shown.has(name));
  if (change > 0 && unseen.length > 0) return carried(withoutNews(old));
  // A milder finding is about other holders: those who get in on purpose, as they did before.
  const hasNewHolder = change <= 0 && finding.holders.some((name) => !known.has(name));
  const worsened = [...(change < 0 ? ["severity" as const] : []), ...(hasNewHolder ? ["holders" as const] : [])];
  const kept = { ...finding, holders: distinctSorted([...finding.holders, ...unseen]), firstSeen: old.firstSeen };
  return worsened.length > 0 ? { ...kept, status: "worse", worsened } : { ...kept, status: "unchanged" };
}

function withoutNews(old: Finding): Finding {
  const { reopened: _, reassessed: __, worsened: ___, ...rest } = old;
  return rest;
}

function carried(old: Finding): Finding {
  return { ...old, status: "unread", waiver: null };
}

function newsOf({ subject, leadsTo, entrants }: Door, old: Door | undefined, language: Language): NewsItem[] {
  const known = new Set(old?.entrants);
  const newcomers = entrants.filter((name) => !known.has(name));
  if (leadsTo === "other" || newcomers.length === 0) return [];
  return [
    { kind: "door", subject, summary: MESSAGES[language].newEntrants(newcomers, subject, leadsTo === "administrator") },
  ];
}

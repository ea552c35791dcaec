import { wasUnread } from "../../account/account.js";
import type { Finding } from "../../formats/finding.js";
import type { ClosedFinding, Report } from "../../formats/report.js";
import { distinctSorted } from "../../formats/text-order.js";
import { compareSeverity } from "../../formats/vocabulary.js";
import { isUpgrade } from "./baseline.js";
import type { TwoNights } from "./two-nights.js";
import { createGuesses, createWhyGone } from "./why-gone.js";

export interface Statuses {
  findings: Finding[];
  fixed: Finding[];
  closed: ClosedFinding[];
}

type Worsening = NonNullable<Finding["worsened"]>[number];
type Measure = Pick<Finding, "severity" | "holders">;

const isGraver = (a: Measure, b: Measure): boolean => compareSeverity(a.severity, b.severity) < 0;

/** Sets tonight's findings beside the previous run's. What could not be looked at again is carried, never fixed. */
export function applyStatuses(tonight: Finding[], nights: TwoNights): Statuses {
  const { previous, unread } = nights;
  const before = new Map(previous.findings.map((finding) => [finding.id, finding]));
  const hiddenPaths = previous.findings.filter((old) => old.path.length > 0 && unread.hides(old));
  const mayStillEscalate = new Set(hiddenPaths.map(({ subject }) => subject));
  const mayBeUnderrated = (old: Finding): boolean =>
    unread.hides(old) ||
    (old.holders.includes(old.subject) && (unread.hidesRights(old.subject) || mayStillEscalate.has(old.subject)));

  // Without attachments, a text that has not changed can only raise what knowing its holders had kept quiet.
  const isGuess = createGuesses(nights, wasUnread(nights.audit.account, "attachments") && !isUpgrade(previous));
  const founded = tonight.filter((finding) => before.has(finding.id) || !isGuess(finding));

  const findings = founded.map((finding) => {
    const old = before.get(finding.id);
    before.delete(finding.id);
    if (!old) return asNew(finding, nights);
    const isBlind = unread.hidesAllHolders(finding) || (isGraver(old, finding) && mayBeUnderrated(old));
    return isBlind ? carried(old, previous) : followed(finding, old, nights);
  });

  const statuses: Statuses = { findings, fixed: [], closed: [] };
  const whyGone = createWhyGone(nights);
  for (const old of before.values()) {
    const reason = whyGone(old);
    if (reason === "unread") findings.push(carried(old, previous));
    else if (reason === "fixed") statuses.fixed.push(withoutNews(old));
    else statuses.closed.push({ ...withoutNews(old), reason });
  }
  return statuses;
}

function withoutNews(old: Finding): Finding {
  const { reopened: _, reassessed: __, ...rest } = old;
  return rest;
}

function carried(old: Finding, previous: Report): Finding {
  const { worsened: _, ...rest } = withoutNews(old);
  return { ...rest, status: "unread", waiver: null, ...(isUpgrade(previous) && { outdated: true }) };
}

function asNew(finding: Finding, nights: TwoNights): Finding {
  const counterpart = isUpgrade(nights.previous) ? nights.baseline.counterpartOf(finding) : undefined;
  const wasThereAllAlong = counterpart && worsenings(finding, counterpart, nights).length === 0;
  return wasThereAllAlong ? { ...finding, reassessed: true } : finding;
}

function followed(finding: Finding, old: Finding, nights: TwoNights): Finding {
  const { previous, unread, baseline } = nights;
  const counterpart = isUpgrade(previous) || old.outdated ? baseline.counterpartOf(finding) : undefined;
  // An earlier edition's severity is no measure, even where nothing is there to judge again.
  const { severity } = counterpart ?? (old.outdated ? finding : old);
  const worsened = worsenings(finding, { severity, holders: old.holders }, nights, counterpart?.holders);
  if (worsened.length === 0 && unread.hidesSource(finding)) return carried(old, previous);

  // Holders that could not be seen tonight stay, or their return tomorrow would read as news.
  const hidden = old.holders.filter((name) => unread.hidesHolder(name, old));
  const holders = hidden.length > 0 ? distinctSorted([...finding.holders, ...hidden]) : finding.holders;
  const followed = { ...finding, holders, firstSeen: old.firstSeen };
  if (worsened.length > 0) return { ...followed, status: "worse", worsened };
  return { ...followed, status: "unchanged", ...(isGraver(finding, old) && { reassessed: true }) };
}

function worsenings(finding: Finding, earlier: Measure, { growth }: TwoNights, alsoKnown: string[] = []): Worsening[] {
  const found: Worsening[] = [];
  if (isGraver(finding, earlier)) found.push("severity");
  if (hasNewHolder(finding, earlier.holders, alsoKnown)) found.push("holders");
  if (growth?.widens(finding)) found.push("access");
  return found;
}

function hasNewHolder({ holders }: Finding, earlier: string[], alsoKnown: string[]): boolean {
  if (holders.every((holder, index) => holder === earlier[index])) return false;
  const known = new Set([...earlier, ...alsoKnown]);
  return holders.some((holder) => !known.has(holder));
}

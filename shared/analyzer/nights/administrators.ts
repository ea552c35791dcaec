import type { Change, Report } from "../../formats/report.js";
import { distinctSorted } from "../../formats/text-order.js";
import type { Audit } from "../../rules/audit.js";
import { type Baseline, isUpgrade } from "./baseline.js";
import { Unread } from "./unread.js";

function administratorsIn({ account, graph }: Audit): string[] {
  return account.identities.filter((identity) => graph.isAdministrator(identity)).map(({ name }) => name);
}

/** What the previous run knew. An upgrade may change who counts as one, so then its snapshot is asked again. */
function administratorsBefore(previous: Report, baseline: Baseline): string[] {
  if (isUpgrade(previous)) return administratorsIn(baseline.audit);
  const marked = previous.identities.filter(({ administrator }) => administrator);
  return previous.lastKnownAdministrators ?? marked.map(({ name }) => name);
}

/** Who became an administrator and who ceased to be one. Whoever a gap hides stays as last known. */
export function followAdministrators(
  audit: Audit,
  { previous, baseline, unread }: { previous: Report; baseline: Baseline; unread: Unread },
): { changes: Change[]; lastKnown?: string[] } {
  const known = administratorsBefore(previous, baseline);
  const [before, tonight] = [new Set(known), new Set(administratorsIn(audit))];

  const unsure = new Set(audit.account.identities.filter((each) => each.unsure).map(({ name }) => name));
  const added = [...tonight].filter((name) => !before.has(name) && !unsure.has(name));
  const removed = known.filter((name) => !tonight.has(name) && !unread.hidesRights(name));
  const lastKnown = distinctSorted([...known.filter((name) => !removed.includes(name)), ...added]);
  const isAsSeen = lastKnown.length === tonight.size && lastKnown.every((name) => tonight.has(name));

  // A run with nothing before it cannot say what its gaps hid, so those are seen for the first time, and not new.
  const remembersNothing = isUpgrade(previous) || previous.run.previous.state !== "compared";
  const unreadBefore =
    remembersNothing && !previous.run.complete ? new Unread(baseline.audit.permissions, () => false) : undefined;
  const changed = (names: string[], verdict: Change["verdict"]): Change[] =>
    names
      .filter((name) => !unreadBefore?.hidesRights(name))
      .map((subject) => ({ kind: "administrator", subject, verdict }));
  return { changes: [...changed(added, "added"), ...changed(removed, "removed")], ...(!isAsSeen && { lastKnown }) };
}

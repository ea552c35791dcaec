import { riskOf } from "../analyzer/worklist/worklist.js";
import { cached } from "../collections/cached.js";
import type { Finding } from "../formats/finding.js";
import { accountOfName, bareName } from "../formats/names.js";
import type { SharedItem } from "../formats/summary.js";
import { distinctSorted } from "../formats/text-order.js";
import type { DoorTraffic } from "./traffic.js";

/** One item for each thing to change. Doors of one name, which the same holders enter on purpose, are reviewed as one. */
export function worklistOf(findings: Finding[], doors: DoorTraffic[]): SharedItem[] {
  const bySubject = new Map(doors.map((each) => [each.door.subject, each]));
  const accidentsOf = ({ subject, status }: Finding): string[] | undefined =>
    status === "unread" ? undefined : [...(bySubject.get(subject)?.byAccident?.accidents.keys() ?? [])];
  const causeOf = (finding: Finding): string => {
    const [only, ...others] = accidentsOf(finding) ?? [];
    return only !== undefined && others.length === 0 ? only : finding.subject;
  };

  const groups = new Map<string, Finding[]>();
  for (const finding of findings.filter(({ waiver, severity }) => !waiver && severity !== "info")) {
    const isOnPurpose = accidentsOf(finding)?.length === 0;
    const key = isOnPurpose ? [bareName(finding.subject), ...finding.holders].join(" ") : causeOf(finding);
    cached(groups, key, (): Finding[] => []).push(finding);
  }
  return [...groups.values()].map((cleared) => {
    const gravest = cleared[0] as Finding;
    const accountIds = distinctSorted(cleared.flatMap((each) => accountOfName(causeOf(each)) ?? []));
    return {
      subject: causeOf(gravest),
      summary: gravest.fix.summary,
      severity: gravest.severity,
      risk: riskOf(cleared),
      findings: cleared.length,
      findingIds: cleared.map(({ id }) => id),
      accounts: accountIds.map((accountId) => ({ accountId, item: 0 })),
    };
  });
}

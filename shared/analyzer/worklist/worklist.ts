import { cached } from "../../collections/cached.js";
import type { Finding } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import type { Report, WorkItem } from "../../formats/report.js";
import { compareText } from "../../formats/text-order.js";
import { compareSeverity, SEVERITIES } from "../../formats/vocabulary.js";
import { createCauses } from "./causes.js";
import { createSummaries } from "./summary.js";

/** A finding counts for this share of one that is a severity graver. */
const SHARE_PER_SEVERITY = 1 / 4;

/** One item for each thing to change, first the one that removes most risk. */
export function makeWorklist(
  report: Pick<Report, "findings" | "policies" | "identities">,
  unheld: Set<string>,
  language: Language,
): WorkItem[] {
  const open = report.findings.filter(({ waiver, severity }) => !waiver && severity !== "info");
  const causeOf = createCauses(open);
  const summaryOf = createSummaries(report, unheld, language);
  const groups = new Map<string, { cleared: Finding[]; sources: Set<Finding> }>();
  for (const finding of open) {
    const { subject, source } = causeOf(finding);
    const group = cached(groups, subject, () => ({ cleared: [], sources: new Set<Finding>() }));
    group.cleared.push(finding);
    group.sources.add(source);
  }

  const items = [...groups].map(
    ([subject, { cleared, sources }]): WorkItem => ({
      subject,
      summary: summaryOf(
        subject,
        cleared.filter((finding) => sources.has(finding)),
      ),
      severity: (cleared[0] as Finding).severity,
      risk: riskOf(cleared),
      findings: cleared.map(({ id }) => id),
    }),
  );
  return items.sort(byRisk);
}

function byRisk(a: WorkItem, b: WorkItem): number {
  return compareSeverity(a.severity, b.severity) || (b.risk ?? 0) - (a.risk ?? 0) || compareText(a.subject, b.subject);
}

/** A stake grows with the root of its holders, so forty findings of one holder weigh as one finding of forty. */
function combined(stakes: number[]): number {
  return Math.round(10 * Math.sqrt(stakes.reduce((sum, stake) => sum + stake ** 2, 0))) / 10;
}

export function riskOf(cleared: Finding[]): number {
  const rankOf = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const gravest = rankOf(cleared[0] as Finding);
  return combined(cleared.map((finding) => (finding.stake ?? 1) * SHARE_PER_SEVERITY ** (rankOf(finding) - gravest)));
}

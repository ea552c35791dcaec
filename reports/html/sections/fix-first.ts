import type { Severity } from "../../../shared/analyzer/vocabulary.js";
import { type Audit, causeOf, groupBy } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import { type Child, h } from "../tree.js";
import { link, tallyOf } from "./labels.js";

const SHOWN = 3;
const WEIGHT: Record<Severity, number> = { critical: 125, high: 25, medium: 5, low: 1, info: 0 };

/** The policies and roles behind the most risk: each finding weighs by severity, and ten times the holders add as much again. */
export function fixFirst({ open, holders, rules, text }: Audit): Child {
  const riskOf = (finding: PageFinding): number =>
    WEIGHT[finding.severity] * (1 + Math.log10(Math.max(1, holders.count(finding.holders))));
  const causes = [...groupBy(open, causeOf)]
    .map(([subject, findings]) => ({ subject, findings, risk: findings.reduce((sum, each) => sum + riskOf(each), 0) }))
    .filter(({ risk }) => risk > 0)
    .sort((a, b) => b.risk - a.risk)
    .slice(0, SHOWN);
  const items = causes.map(({ subject, findings }) => {
    const worst = findings[0] as PageFinding;
    return h(
      "li",
      h("h3", link({ view: "findings", subject }, h("span.name", subject))),
      tallyOf(findings, text),
      h("p", h("strong", text.labelled(rules[worst.rule].title, "")), worst.fix.summary),
    );
  });
  return items.length > 0 && h("section.card.wide", h("h2", text.overview.fixFirst), h("ol.fix-first", items));
}

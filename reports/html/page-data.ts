import { actionNamed } from "../../shared/catalog/expand.js";
import type { Finding, Fix } from "../../shared/formats/finding.js";
import type { ClosedFinding, Report, ReportIdentity, ReportPolicy } from "../../shared/formats/report.js";
import { RULE_IDS, type RuleId } from "../../shared/formats/rule-ids.js";
import { byGravity } from "../../shared/questions/gravity.js";
import { ruleGuide } from "../../shared/rules/rules.js";
import { clockIn } from "../local-time.js";
import { type HolderSets, holderPacker } from "./holder-sets.js";
import { type PageUsage, usagePacker } from "./page-usage.js";
import { pictureOf } from "./picture/layout.js";
import type { Picture } from "./picture/picture.js";

/** `holders` is a place among the page's holder sets. */
type Packed<Held> = Omit<Held, "holders"> & { holders: number };

export type PageFinding = Packed<Finding>;
export type PagePolicy = Packed<ReportPolicy>;
export type PageIdentity = Omit<ReportIdentity, "usage"> & { usage?: PageUsage };

/** The Report as the page carries it. */
export interface PageData extends Omit<Report, "findings" | "fixed" | "closed" | "policies" | "identities"> {
  findings: PageFinding[];
  fixed: PageFinding[];
  closed: Packed<ClosedFinding>[];
  policies: PagePolicy[];
  identities: PageIdentity[];
  picture?: Picture;
  holderSets: HolderSets;
  rules: Record<RuleId, { title: string; why: string }>;
}

/** A draft's lists are long, and the page shows their start. */
function gravestFirst(fix: Fix): Fix {
  const ordered = (names: string[] = []): string[] => {
    const named = new Map(names.map((name) => [actionNamed(name), name]));
    return [...named.keys()].sort(byGravity()).map((action) => named.get(action) as string);
  };
  return { ...fix, removed: ordered(fix.removed), keptUnseen: ordered(fix.keptUnseen) };
}

export function pageData(report: Report): PageData {
  const { add, ...holderSets } = holderPacker(report.identities);
  const pack = <Held extends { holders: string[] }>(held: Held): Packed<Held> => ({
    ...held,
    holders: add(held.holders),
  });
  const packUsage = usagePacker(report.identities, clockIn(report.run.timeZone).day);
  const rules = RULE_IDS.map((id) => {
    const { title, why } = ruleGuide(id, report.run.language);
    return [id, { title, why }];
  });
  return {
    ...report,
    findings: report.findings.map((finding) =>
      pack(finding.fix.replacement ? { ...finding, fix: gravestFirst(finding.fix) } : finding),
    ),
    fixed: report.fixed.map(pack),
    policies: report.policies.map(pack),
    closed: (report.closed ?? []).map(pack),
    identities: report.identities.map((identity) =>
      identity.usage ? { ...identity, usage: packUsage(identity.usage) } : (identity as PageIdentity),
    ),
    picture: pictureOf(report),
    holderSets,
    rules: Object.fromEntries(rules),
  };
}

// What a summary keeps of each account's report, so that the reports need not all be in memory at once.
import { createHash } from "node:crypto";
import type { Report, WorkItem } from "../shared/formats/report.js";
import type { SharedItem } from "../shared/formats/summary.js";
import { compareText } from "../shared/formats/text-order.js";
import { compareSeverity } from "../shared/formats/vocabulary.js";
import { csvRows } from "./csv.js";
import { groupBy } from "./group-by.js";

interface DigestItem extends Omit<WorkItem, "findings"> {
  /** Equal for the items of different accounts that one and the same change would mend. */
  key: string;
  accountId: string;
  item: number;
  findings: number;
}

export interface Digest {
  items: DigestItem[];
  csvRows: string;
}

export function digestOf(report: Report): Digest {
  const { run, policies, identities, findings, worklist = [] } = report;
  const { accountId } = run;
  const texts = new Map([
    ...policies.map(({ subject, document }) => [subject, document] as const),
    ...identities.map(({ name, trustPolicy }) => [name, trustPolicy] as const),
  ]);
  const places = new Map(findings.map(({ id, fix }) => [id, fix.where]));

  // Two policies of one name are the same thing to change only when they say the same, each of its own account.
  function keyOf({ subject, findings: [gravest = ""] }: WorkItem): string {
    const text = texts.get(subject)?.replaceAll(accountId, "").replace(/\s+/g, "");
    return createHash("sha256")
      .update(JSON.stringify([subject, places.get(gravest), text]))
      .digest("base64");
  }

  return {
    items: worklist.map((item, index) => ({
      ...item,
      key: keyOf(item),
      accountId,
      item: index + 1,
      findings: item.findings.length,
    })),
    csvRows: [...csvRows(report)].join(""),
  };
}

function folded(shared: DigestItem[]): SharedItem {
  const { subject, summary, severity } = shared[0] as DigestItem;
  const sum = (key: "findings" | "risk"): number => shared.reduce((total, item) => total + (item[key] ?? 0), 0);
  const accounts = shared.map(({ accountId, item }) => ({ accountId, item }));
  return { subject, summary, severity, risk: sum("risk"), findings: sum("findings"), accounts };
}

/** One worklist for all accounts: the gravest first, then what removes most risk in all of them together. */
export function foldWorklists(digests: Pick<Digest, "items">[]): SharedItem[] {
  const bySeverity = (a: Pick<WorkItem, "severity">, b: Pick<WorkItem, "severity">): number =>
    compareSeverity(a.severity, b.severity);
  const all = digests
    .flatMap(({ items }) => items)
    .sort((a, b) => bySeverity(a, b) || a.item - b.item || compareText(a.accountId, b.accountId));
  return [...groupBy(all, ({ key }) => key).values()]
    .map(folded)
    .sort((a, b) => bySeverity(a, b) || (b.risk ?? 0) - (a.risk ?? 0));
}

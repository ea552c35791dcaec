// What a summary keeps of each account's report, so that the reports need not all be in memory at once.
import { createHash } from "node:crypto";
import { qualified } from "../shared/formats/names.js";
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
  /** Those of its findings' subjects who may escalate into another account, each after this account's id. */
  leavers: string[];
}

export interface Digest {
  items: DigestItem[];
  csvRows: string;
}

const LEAVING = ["assume-foreign-role", "assume-directory-role"];

type WithDestinations = (advice: string, leavers: string[]) => string;

export function digestOf(report: Report): Digest {
  const { run, policies, identities, findings, worklist = [] } = report;
  const { accountId } = run;
  const texts = new Map([
    ...policies.map(({ subject, document }) => [subject, document] as const),
    ...identities.map(({ name, trustPolicy }) => [name, trustPolicy] as const),
  ]);
  const places = new Map(findings.map(({ id, fix }) => [id, fix.where]));

  const leaving = new Map(
    findings
      .filter(({ path }) => LEAVING.includes(path.at(-1)?.technique ?? ""))
      .map(({ id, subject }) => [id, qualified(accountId, subject)]),
  );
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
      leavers: item.findings.flatMap((id) => leaving.get(id) ?? []),
    })),
    csvRows: [...csvRows(report)].join(""),
  };
}

function folded(shared: DigestItem[], withDestinations: WithDestinations): SharedItem {
  const { subject, summary: advice, severity } = shared[0] as DigestItem;
  const summary = withDestinations(
    advice,
    shared.flatMap(({ leavers }) => leavers),
  );
  const sum = (key: "findings" | "risk"): number => shared.reduce((total, item) => total + (item[key] ?? 0), 0);
  const accounts = shared.map(({ accountId, item }) => ({ accountId, item }));
  return { subject, summary, severity, risk: sum("risk"), findings: sum("findings"), accounts };
}

/** The gravest first, then what removes most risk. */
export function byUrgency(a: SharedItem, b: SharedItem): number {
  return compareSeverity(a.severity, b.severity) || (b.risk ?? 0) - (a.risk ?? 0);
}

/** One worklist for all accounts. An item's risk is what it removes in all of them together. */
export function foldWorklists(
  digests: Pick<Digest, "items">[],
  withDestinations: WithDestinations = (advice) => advice,
): SharedItem[] {
  const all = digests
    .flatMap(({ items }) => items)
    .sort(
      (a, b) => compareSeverity(a.severity, b.severity) || a.item - b.item || compareText(a.accountId, b.accountId),
    );
  return [...groupBy(all, ({ key }) => key).values()].map((shared) => folded(shared, withDestinations)).sort(byUrgency);
}

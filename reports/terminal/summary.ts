import type { Finding } from "../../shared/formats/finding.js";
import type { Language } from "../../shared/formats/language.js";
import type { Counts, Report, WorkItem } from "../../shared/formats/report.js";
import type { SharedItem, Summary } from "../../shared/formats/summary.js";
import { compareSeverity, SEVERITIES, type Severity } from "../../shared/formats/vocabulary.js";
import { accountLabels, splitName, whoGetsIn } from "../account-names.js";
import { sourceStates } from "../source-states.js";
import { TEXT } from "../text/text.js";
import { type Paint, painter, type Style } from "./paint.js";
import { TERMINAL_WORDS, type TerminalWords } from "./words.js";

export interface SummaryStyle extends Style {
  /** Where the HTML report is. */
  location: string;
}

const MAX_ROWS = 10;
const MAX_ITEMS = 5;

type OpenCounts = Pick<Counts, Severity | "waived">;

function severityCounts(findings: Finding[]): OpenCounts {
  const counts = { critical: 0, high: 0, medium: 0, low: 0, info: 0, waived: 0 };
  for (const { severity, waiver } of findings) counts[waiver ? "waived" : severity]++;
  return counts;
}

export function countsText(counts: OpenCounts, paint: Paint, words: TerminalWords, complete = true): string {
  const parts = SEVERITIES.filter((severity) => counts[severity] > 0).map((severity) =>
    paint(severity, words.ofSeverity(severity, counts[severity])),
  );
  return [
    ...(parts.length > 0 ? parts : [complete ? words.noFindings : words.noneInWhatWasRead]),
    ...(counts.waived > 0 ? [words.waived(counts.waived)] : []),
  ].join(", ");
}

function firstRows(rows: string[], words: TerminalWords): string[] {
  const rest = rows.length - MAX_ROWS;
  return [...rows.slice(0, MAX_ROWS), ...(rest > 0 ? [words.more(rest)] : [])].map((row) => `  ${row}`);
}

export function gapLines(gaps: { message: string }[], paint: Paint, words: TerminalWords): string[] {
  if (gaps.length === 0) return [];
  const rows = gaps.map(({ message }) => `${words.gap}: ${paint("plain", message)}`);
  return [paint("high", words.incomplete(gaps.length)), ...firstRows(rows, words)];
}

/** What was not read comes before all else, or a short list of findings would pass for a clean account. */
function leadingGaps(gaps: { message: string; cause?: string }[], paint: Paint, words: TerminalWords): string[] {
  // A summary's gaps do not say their cause.
  const mayLackRights = gaps.some(({ cause = "denied" }) => cause === "denied");
  return gaps.length > 0 ? [...gapLines(gaps, paint, words), ...(mayLackRights ? [words.askDoctor] : []), ""] : [];
}

function titled(title: string, rows: string[], paint: Paint): string[] {
  return rows.length > 0 ? ["", paint("strong", title), ...rows] : [];
}

/** `notes` gives what an item clears, and anything else that stands beside its subject. `details` go below it. */
function worklistLines<Item extends Omit<WorkItem, "findings">>(
  items: Item[],
  notes: (item: Item) => string[],
  paint: Paint,
  language: Language,
  details: (item: Item) => string[] = () => [],
): string[] {
  const rows = items
    .slice(0, MAX_ITEMS)
    .flatMap((item, index) => [
      `  ${index + 1}. ${paint(item.severity, item.severity.padEnd(8))}  ${paint("strong", item.subject)}  ${paint("dim", notes(item).join("; "))}`,
      `     ${paint("plain", item.summary)}`,
      ...details(item).map((line) => `     ${line}`),
    ]);
  if (items.length > MAX_ITEMS) rows.push(`  ${TERMINAL_WORDS[language].more(items.length - MAX_ITEMS)}`);
  return titled(TEXT[language].doFirst, rows, paint);
}

function sourceLines(report: Report, paint: Paint): string[] {
  const text = TEXT[report.run.language];
  const known = sourceStates(report);
  const states = known.map(({ name, state }) => `${text.source[name]} ${text.sourceState[state]}`);
  const lacking = known.filter(({ isLacking }) => isLacking);
  return known.length === 0
    ? []
    : [text.labelled(text.sources, text.list(states)), ...lacking.map(({ message }) => `  ${paint("plain", message)}`)];
}

function doorLines({ run, doors = [] }: Report, location: string, paint: Paint): string[] {
  const { judgedInSummary } = TEXT[run.language];
  const words = TERMINAL_WORDS[run.language];
  const at = location.lastIndexOf(run.accountId);
  const summary = `${location.slice(0, at)}summary${location.slice(at + run.accountId.length)}`;
  const rows = firstRows(
    doors.map((door) => paint("plain", door)),
    words,
  );
  if (rows.length > 0 && at >= 0) rows.push(`  ${words.summary}: ${paint("plain", summary)}`);
  return titled(judgedInSummary, rows, paint);
}

/** Who gets in, and a line for each hop. Of an item's gravest findings, the longest path shows where the others lead. */
function pathLines(item: SharedItem, { run, accounts, findings = [], doors = [] }: Summary, paint: Paint): string[] {
  const ids = new Set(item.findingIds);
  const [finding] = findings
    .filter(({ id }) => ids.has(id))
    .sort((a, b) => compareSeverity(a.severity, b.severity) || b.path.length - a.path.length);
  if (!finding) return [];

  const text = TEXT[run.language];
  const words = TERMINAL_WORDS[run.language];
  const labelOf = accountLabels(accounts);
  function stop(name: string): string {
    if (name === "administrator" || name === "unseen") return text.pathEnd[name];
    const { accountId = "" } = splitName(name);
    return labelOf(accountId) === accountId ? name : text.inAccount(name, labelOf(accountId));
  }
  const hops = finding.path.flatMap(({ from, to, technique, action, conditions = [] }, index) => {
    const how = [technique === "sign-in" ? words.signIn : action, ...conditions].join("; ");
    const hop = `→ ${paint("strong", stop(to))}  ${paint("dim", how)}`;
    return index === 0 ? [`  ${paint("strong", stop(from))}`, hop] : hop;
  });
  const { leadsTo = "other" } = doors.find(({ subject }) => subject === finding.subject) ?? {};
  const end = leadsTo === "other" ? [] : [`  ${paint(finding.severity, text.leadsTo[leadsTo])}`];
  return [paint("plain", whoGetsIn(finding.holders, text)), ...hops, ...end];
}

export function renderRunSummary(report: Report, style: SummaryStyle): string {
  const paint = painter(style);
  const { run, counts, findings, policies, identities, gaps, news = [], worklist = [] } = report;
  const words = TERMINAL_WORDS[run.language];
  const text = TEXT[run.language];
  const ruleOf = new Map(findings.map(({ id, rule }) => [id, rule]));
  const clears = (item: WorkItem): string[] => [
    text.labelled(
      text.clears(item.findings.length),
      [...new Set(item.findings.map((id) => ruleOf.get(id)))].join(", "),
    ),
  ];
  const drafted = new Set(
    findings.filter(({ fix, waiver }) => fix.replacement && !waiver).map(({ subject }) => subject),
  );
  const history = {
    compared: words.since(counts),
    none: words.noPrevious,
    damaged: words.damagedPrevious(run.previous.detail ?? ""),
  };
  return [
    ...leadingGaps(gaps, paint, words),
    paint("strong", words.account(run.accountId, policies.length, identities.length)),
    ...sourceLines(report, paint),
    ...titled(
      text.needsAttention,
      firstRows(
        news.map(({ summary }) => paint("high", summary)),
        words,
      ),
      paint,
    ),
    ...worklistLines(worklist, clears, paint, run.language),
    ...titled(
      words.drafted,
      firstRows(
        [...drafted].map((subject) => paint("plain", subject)),
        words,
      ),
      paint,
    ),
    ...doorLines(report, style.location, paint),
    "",
    countsText(counts, paint, words, run.complete),
    paint("plain", history[run.previous.state]),
    ...(run.previous.upgraded ? [text.upgraded] : []),
    `${words.report}: ${paint("strong", style.location)}`,
  ].join("\n");
}

export function renderAccountsSummary(summary: Summary, style: SummaryStyle): string {
  const paint = painter(style);
  const { run, counts, accounts, gaps, worklist = [], notCovered = [], findings = [] } = summary;
  const words = TERMINAL_WORDS[run.language];
  const text = TEXT[run.language];
  const rows = accounts.map(
    ({ accountId, name, counts: own, complete }) =>
      `${paint("plain", [accountId, name].filter(Boolean).join(" "))}  ${own ? countsText(own, paint, words, complete) : paint("high", words.failed)}`,
  );
  const news = [
    ...(summary.news ?? []).map((item) => item.summary),
    ...accounts.flatMap(({ accountId, news: own = [] }) => own.map((item) => `${accountId}  ${item.summary}`)),
  ].map((line) => paint("high", line));
  const across = worklist.find(({ findingIds }) => findingIds?.length);
  const path = across ? pathLines(across, summary, paint) : [];
  const isBelowList = across && worklist.indexOf(across) >= MAX_ITEMS;
  const clears = ({ findings, findingIds, accounts: sharers }: SharedItem): string[] => [
    text.clears(findings),
    findingIds ? words.across : sharers.length > 1 ? words.accounts(sharers.length) : (sharers[0]?.accountId ?? ""),
  ];
  return [
    ...leadingGaps(gaps, paint, words),
    `${paint("strong", words.accounts(accounts.length))}: ${countsText(counts, paint, words, run.complete)}`,
    ...notCovered.map(({ message }) => paint("medium", message)),
    ...titled(text.needsAttention, firstRows(news, words), paint),
    ...worklistLines(worklist, clears, paint, run.language, (item) => (item === across ? path : [])),
    ...titled(words.firstAcross, isBelowList ? path.map((line) => `  ${line}`) : [], paint),
    "",
    ...(findings.length > 0 ? [`  ${words.across}  ${countsText(severityCounts(findings), paint, words)}`] : []),
    ...firstRows(rows, words),
    words.since(counts),
    ...(accounts.some(({ upgraded }) => upgraded) ? [text.upgraded] : []),
    `${words.report}: ${paint("strong", style.location)}`,
  ].join("\n");
}

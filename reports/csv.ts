import type { Finding, Location, Step } from "../shared/formats/finding.js";
import type { Language } from "../shared/formats/language.js";
import type { Report } from "../shared/formats/report.js";
import { RULE_IDS } from "../shared/formats/rule-ids.js";
import type { Summary } from "../shared/formats/summary.js";
import { ruleGuide } from "../shared/rules/rules.js";
import { splitName } from "./account-names.js";
import { itemNumbers } from "./item-numbers.js";
import { type Clock, clockIn } from "./local-time.js";
import type { Pieces } from "./pieces.js";
import type { Text } from "./text/text.js";
import { TEXT } from "./text/text.js";

const BYTE_ORDER_MARK = "\uFEFF";
const LISTED_NAMES = 100;
/** Excel spills a cell of more than 32,767 characters into the next row. */
const CELL_LENGTH = 32_000;
/** Spreadsheets skip blanks before a formula, and Chinese editions also accept the full-width signs. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{C}]*[=+\-@＝＋－＠])/u;
/** An id that Excel would take for a number and round. */
const LONG_NUMBER = /^(?:\d{12,}|\d+e\d+)$/i;
const MISREAD = new RegExp(`${FORMULA.source}|${LONG_NUMBER.source}`, "iu");

type Column = [keyof Text["field"], (finding: Finding, account: Account) => string | undefined];

/** What a row needs to know of its report. */
interface Account {
  /** Absent for files, and in a summary, whose subjects name their accounts. */
  accountId?: string;
  clock: Clock;
  itemOf: Map<string, number>;
}

function cell(value = ""): string {
  const clipped = value.length > CELL_LENGTH ? `${value.slice(0, CELL_LENGTH)}…` : value;
  const inert = MISREAD.test(clipped) ? `'${clipped}` : clipped;
  return inert.replaceAll('"', '""');
}

function place({ policy, subject, line, column }: Location): string {
  const { accountId } = splitName(subject);
  return `${accountId ? subject : policy}:${line}:${column}`;
}

function hop({ from, action, technique, to, conditions = [] }: Step): string {
  return `${from} → ${to} (${[action || technique, ...conditions].join("; ")})`;
}

function columns(language: Language): Column[] {
  const text = TEXT[language];
  const names = (all: string[]): string => {
    if (all.length <= LISTED_NAMES) return all.join(", ");
    return `${all.slice(0, LISTED_NAMES).join(", ")}, ${text.andMore(all.length - LISTED_NAMES)}`;
  };
  const titles = new Map(RULE_IDS.map((rule) => [rule, ruleGuide(rule, language).title]));
  return [
    ["severity", ({ severity }) => text.severity[severity]],
    [
      "status",
      ({ status, waiver, reassessed }) =>
        reassessed && !waiver ? text.reassessed : text.status[waiver ? "waived" : status],
    ],
    ["rule", ({ rule }) => rule],
    ["title", ({ rule }) => titles.get(rule)],
    ["subject", ({ subject }) => subject],
    ["message", ({ message }) => message],
    ["holderCount", ({ holders }) => String(holders.length)],
    ["holders", ({ holders }) => names(holders)],
    ["location", ({ locations }) => names(locations.map(place))],
    ["action", ({ example }) => example?.action],
    ["resource", ({ example }) => example?.resource],
    ["context", ({ example }) => (Object.keys(example?.context ?? {}).length ? JSON.stringify(example?.context) : "")],
    ["actions", ({ actions }) => names(actions)],
    ["path", ({ path }) => path.map(hop).join(", ")],
    ["fix", ({ fix }) => fix.summary],
    ["statements", ({ fix }) => (fix.statements.length > 0 ? JSON.stringify(fix.statements) : "")],
    ["firstSeen", ({ firstSeen }, { clock }) => clock.day(firstSeen)],
    ["waiver", ({ waiver }) => waiver?.reason],
    ["expires", ({ waiver }) => waiver?.expires],
    // As an ARN, because Excel keeps only 15 of an account id's 16 digits.
    [
      "account",
      ({ subject }, { accountId = splitName(subject).accountId }) => accountId && `acs:ram::${accountId}:root`,
    ],
    ["id", ({ id }) => id],
    // Later columns go here, so that a sheet which reads the earlier ones by their place keeps working.
    ["item", ({ id }, { itemOf }) => itemOf.get(id)?.toString()],
    ["where", ({ fix }) => fix.where && text.where[fix.where]],
    ["breaks", ({ fix }) => fix.breaks?.map(({ summary }) => summary).join("\n")],
    ["replacement", ({ fix }) => fix.replacement && JSON.stringify(fix.replacement)],
  ];
}

function row(cells: (string | undefined)[]): string {
  return `"${cells.map(cell).join('","')}"\r\n`;
}

/** Excel reads the file as UTF-8 only because of the byte-order mark. */
export function csvHeadings(language: Language): string {
  return BYTE_ORDER_MARK + row(columns(language).map(([field]) => TEXT[language].field[field]));
}

function* rowsOf(findings: Finding[], language: Language, account: Account): Pieces {
  const table = columns(language).map(([, value]) => value);
  for (const finding of findings) yield row(table.map((value) => value(finding, account)));
}

/** A row for each finding. */
export function csvRows({ run, findings, worklist = [] }: Report): Pieces {
  const accountId = run.source === "account" ? run.accountId : undefined;
  return rowsOf(findings, run.language, { accountId, clock: clockIn(run.timeZone), itemOf: itemNumbers(worklist) });
}

/** A row for each of the summary's own findings, with its number in the summary's worklist. */
export function summaryCsvRows({ run, findings = [], worklist = [] }: Summary): Pieces {
  const itemOf = itemNumbers(worklist.map(({ findingIds = [] }) => ({ findings: findingIds })));
  return rowsOf(findings, run.language, { clock: clockIn(run.timeZone), itemOf });
}

export function* csvPieces(report: Report): Pieces {
  yield csvHeadings(report.run.language);
  yield* csvRows(report);
}

import type { Finding, Location } from "../shared/formats/finding.js";
import type { Language } from "../shared/formats/language.js";
import type { Gap, Report } from "../shared/formats/report.js";
import { RULE_IDS, type RuleId } from "../shared/formats/rule-ids.js";
import type { Severity, Status } from "../shared/formats/vocabulary.js";
import { ruleGuide } from "../shared/rules/rules.js";
import { splitName, stopsOf } from "./account-names.js";
import { TEXT } from "./text/text.js";

type Run = Pick<Report["run"], "source" | "accountId" | "language" | "previous">;

interface Invocation {
  executionSuccessful: boolean;
  toolExecutionNotifications: object[];
}

export interface SarifRun {
  tool: object;
  /** Up to its last slash, the id is the category in which code scanning keeps the run's alerts. */
  automationDetails?: { id: string };
  language?: string;
  columnKind?: string;
  invocations: Invocation[];
  results: object[];
}

const LEVEL: Record<Severity, string> = {
  critical: "error",
  high: "error",
  medium: "warning",
  low: "note",
  info: "note",
};
const BASELINE: Record<Status, string> = { new: "new", worse: "updated", unchanged: "unchanged", unread: "unchanged" };
/** Code scanning shows no more than this. */
const RELATED_LOCATIONS = 100;

/** In a SARIF message, brackets make a link and braces a placeholder. */
export function message(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function encodePath(path: string): string {
  // The round trip through UTF-8 replaces a lone surrogate, on which encodeURIComponent throws.
  return Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
}

function fileUri(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  if (/^[a-z]:\//i.test(slashed)) return `file:///${slashed.slice(0, 2)}${encodePath(slashed.slice(2))}`;
  return slashed.startsWith("/") ? `file://${encodePath(slashed)}` : encodePath(slashed.replace(/^(\.\/)+/, ""));
}

/** Code scanning refuses a result without a file, so an account's subjects get paths of their own. */
function subjectUri(run: Run, subject: string): string {
  const { accountId = run.accountId, local } = splitName(subject);
  if (run.source === "account") return encodePath(`${accountId}/${local}.json`);
  // What Terraform or ROS declares is KIND/PATH#ADDRESS, but a policy's own file may have a `#` in its name too.
  const [, declaring] = /^\w+\/(.*?\.(?:tf|json|jsonc|ya?ml|template|tfstate))#/i.exec(subject) ?? [];
  return fileUri(declaring ?? subject.replace(/^(policy|role|user|group|bucket)\//, ""));
}

function place(
  run: Run,
  { subject, file, line, column, length }: Pick<Location, "subject"> & Partial<Location>,
): object {
  const span = column === undefined ? {} : { startColumn: column, ...(length && { endColumn: column + length }) };
  return {
    physicalLocation: {
      artifactLocation: { uri: file === undefined ? subjectUri(run, subject) : fileUri(file) },
      region: { startLine: line ?? 1, ...span },
    },
  };
}

function rule(id: RuleId, language: Language): object {
  const { title, why, quiet, cis } = ruleGuide(id, language);
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: why },
    help: { text: `${why}\n\n${quiet}` },
    properties: { tags: ["security", ...(cis?.split(", ") ?? []).map((control) => `CIS ${control}`)] },
  };
}

export function sarifTool(language: Language): object {
  return { driver: { name: "ram-audit", rules: RULE_IDS.map((id) => rule(id, language)) } };
}

export function sarifResult(finding: Finding, run: Run): object {
  const text = TEXT[run.language];
  const { id, subject, severity, example, fix, waiver } = finding;
  const [first = { subject }, ...others] = finding.locations;
  const isOwnFile = run.source === "files" && !finding.locations.some(({ file }) => file);
  const lines = [
    isOwnFile ? finding.message : text.labelled(subject, finding.message),
    finding.rule === "cross-account-path" && text.labelled(text.field.way, stopsOf(finding.path).join(" → ")),
    example && text.labelled(text.allowedRequest, `${example.action} ${example.resource}`),
    text.labelled(text.field.fix, fix.summary),
    ...(fix.breaks ?? []).map(({ summary }) => text.labelled(text.field.breaks, summary)),
  ];
  return {
    ruleId: finding.rule,
    ruleIndex: RULE_IDS.indexOf(finding.rule),
    // A reader that ignores suppressions must still not fail a build on a waived finding.
    level: waiver ? "note" : LEVEL[severity],
    message: message(lines.filter(Boolean).join("\n")),
    locations: [place(run, first)],
    relatedLocations: others.slice(0, RELATED_LOCATIONS).map((other, index) => ({ id: index, ...place(run, other) })),
    // Code scanning matches alerts by this key alone; for real files its uploader works it out from their text.
    partialFingerprints: { "findingId/v1": id, ...(run.source === "account" && { primaryLocationLineHash: id }) },
    ...(run.previous.state === "compared" && { baselineState: BASELINE[finding.status] }),
    suppressions: waiver ? [{ kind: "external", status: "accepted", justification: waiver.reason }] : [],
    properties: {
      severity,
      subject,
      holderCount: finding.holders.length,
      example,
      fixWhere: fix.where,
      fixStatements: fix.statements,
      fixReplacement: fix.replacement,
    },
  };
}

function notification({ message: text, subject, line, column }: Gap, run: Run): object {
  return {
    level: "error",
    message: message(text),
    ...(subject !== undefined && { locations: [place(run, { subject, line, column })] }),
  };
}

export function sarifRun({ run, findings, gaps }: Report): SarifRun {
  return {
    tool: sarifTool(run.language),
    ...(run.source === "account" && { automationDetails: { id: `ram-audit/${run.accountId}/${run.id}` } }),
    language: TEXT[run.language].tag,
    columnKind: "utf16CodeUnits",
    invocations: [
      { executionSuccessful: run.complete, toolExecutionNotifications: gaps.map((gap) => notification(gap, run)) },
    ],
    results: findings.map((finding) => sarifResult(finding, run)),
  };
}

export function logOf(runs: SarifRun[]): string {
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs };
  return `${JSON.stringify(log, null, 2)}\n`;
}

export function renderSarif(report: Report): string {
  return logOf([sarifRun(report)]);
}

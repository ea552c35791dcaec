// An item's summary is one instruction that stands alone, as in a chat message. Its findings have the full advice.

import { cached } from "../../collections/cached.js";
import type { Finding } from "../../formats/finding.js";
import type { Language } from "../../formats/language.js";
import type { Report, ReportPolicy } from "../../formats/report.js";
import type { RuleId } from "../../formats/rule-ids.js";
import { PHRASES } from "../../formats/words/phrases.js";
import { RULES } from "../../rules/rules.js";
import { MESSAGES } from "./messages.js";

type Some = [Finding, ...Finding[]];

const ENOUGH_CHARACTERS = { en: 100, zh: 40 };
const SENTENCE_END = /(?<=\. )(?=[A-Z])|(?<=。)/;

/** `sources` are the findings whose fixes say how to change the subject, gravest first. */
export function createSummaries(
  { policies, identities }: Pick<Report, "policies" | "identities">,
  unheld: Set<string>,
  language: Language,
): (subject: string, sources: Finding[]) => string {
  const bySubject = new Map(policies.map((policy) => [policy.subject, policy]));
  const vendors = identities.filter(
    ({ madeBy, serviceLinked }) => serviceLinked || madeBy === "service" || madeBy === "directory",
  );
  const leftAlone = new Set(vendors.map(({ name }) => name));

  return (subject, sources) => {
    // A policy that nobody holds needs no editing, and each of its findings says what it needs.
    const policy = unheld.has(subject) ? undefined : bySubject.get(subject);
    const gravest = byRule(sources.filter(({ severity }) => severity === sources[0]?.severity));
    const attachedTo = policy?.attachments.map(({ principal }) => principal).filter((name) => !leftAlone.has(name));
    const main = policy && taskIn(gravest, policy, attachedTo ?? [], language);

    // A narrower policy does not mend a mistake, so a rule that has no task of its own still has its say.
    const other = gravest.find(([{ rule, fix }]) => !main || (!RULES[rule].task && fix.where === "document"));
    return PHRASES[language].sentences([
      ...(main ? [main] : []),
      ...(other ? [opening(other[0].fix.summary, language)] : []),
    ]);
  };
}

function byRule(findings: Finding[]): Some[] {
  const groups = new Map<RuleId, Finding[]>();
  for (const finding of findings) cached(groups, finding.rule, () => []).push(finding);
  return [...groups.values()] as Some[];
}

/** One change stands for the others: an instruction, else what ends an escalation, else a draft, else the first edit. */
function taskIn(groups: Some[], policy: ReportPolicy, attachedTo: string[], language: Language): string | undefined {
  const edits: { edit: string; finding: Finding }[] = [];
  for (const findings of groups) {
    const task = RULES[findings[0].rule].task?.(findings, language, attachedTo);
    if (task && "instruction" in task) return task.instruction;
    if (task) edits.push({ edit: task.edit, finding: findings[0] });
  }
  const chosen =
    edits.find(({ finding }) => finding.path.length > 0) ??
    edits.find(({ finding }) => finding.fix.replacement) ??
    edits[0];
  return chosen && placed(chosen.edit, chosen.finding, policy, language);
}

function placed(own: string, { fix, holders }: Finding, { type }: ReportPolicy, language: Language): string {
  const words = MESSAGES[language];
  const edit = fix.replacement ? words.useDraft : own;
  if (fix.where === "cloudsso") {
    const configurations = holders.flatMap((name) => /AliyunReservedSSO-(.*)/i.exec(name)?.[1] ?? []);
    return words.inCloudSso(edit, configurations);
  }
  if (fix.replacement) return words.inDocument(edit);
  if (fix.statements.length > 0 && fix.where === "attachments") return words.inNewPolicy(edit);
  return type === "System" ? words.inPlaceOfSystemPolicy(edit) : words.inDocument(edit);
}

/** Whole sentences, until enough is said. */
function opening(advice: string, language: Language): string {
  let said = "";
  for (const sentence of advice.split(SENTENCE_END)) if (said.length < ENOUGH_CHARACTERS[language]) said += sentence;
  return said.trimEnd();
}

import type { Audit, Medium, Task } from "../audit.js";
import type { PageFinding } from "../page-data.js";
import { type Child, h } from "../tree.js";
import type { PageText } from "../words/page-text.js";
import { chip, severityLabel, tallyOf } from "./labels.js";

/** The holders of an item's findings, groups first, besides its own subject. */
export function touchedBy({ subject, findings }: Task, { holders }: Audit): string[] {
  const numbers = new Set<number>();
  for (const set of new Set(findings.map((finding) => finding.holders))) {
    for (const number of holders.numbers(set)) numbers.add(number);
  }
  return [...numbers]
    .map((number) => holders.names[number] as string)
    .filter((name) => name !== subject)
    .sort();
}

/** What a finding says, under an item whose subject may be another. */
export function findingIn(task: Task, { subject, message }: PageFinding, text: PageText): string {
  return subject === task.subject ? message : text.labelled(subject, message);
}

export function taskHeadline(task: Task, audit: Audit): Child {
  const { text, run } = audit;
  const { number, subject, summary, severity, findings } = task;
  const [gravest] = findings;
  const risen = (["new", "worse"] as const).find((wanted) =>
    findings.some(({ status, reassessed }) => status === wanted && !reassessed),
  );
  const touched = touchedBy(task, audit).length;
  return [
    h("span.number", String(number)),
    severityLabel(severity, text),
    h(
      "span.what",
      h("span.name", subject),
      run.previous.state === "compared" && risen && chip(risen, text.status[risen]),
      findings.some(({ fix }) => fix.replacement) && chip("pass", text.worklist.drafted),
      h("span.message", summary),
      gravest && h("span.message.muted.why", findingIn(task, gravest, text)),
    ),
    h(
      "span.effect",
      h("span", h("span.muted", text.worklist.clears), " ", tallyOf(findings, text)),
      touched > 0 && h("span.muted", text.worklist.touched(touched)),
    ),
  ];
}

export function worklistSection(tasks: Task[], audit: Audit, list: Medium["list"], draw: (task: Task) => Child): Child {
  const { text, run } = audit;
  if (audit.tasks.length === 0) return h("p.empty", run.complete ? text.worklist.nothing : text.worklist.nothingInPart);
  return tasks.length === 0 ? h("p.empty", text.filter.noMatch) : list(tasks, draw);
}

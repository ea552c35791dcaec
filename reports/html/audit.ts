import type { WorkItem } from "../../shared/formats/report.js";
import { type Clock, clockIn } from "../local-time.js";
import { type Holders, unpackHolders } from "./holder-sets.js";
import type { PageData, PageFinding } from "./page-data.js";
import type { Child, Tree } from "./tree.js";
import { type PageText, pageText } from "./words/page-text.js";

/** An item of the worklist with its findings. Numbers count from 1. */
export interface Task extends Omit<WorkItem, "findings"> {
  number: number;
  findings: PageFinding[];
}

/** What every part of the page is drawn from, both when the file is written and in the browser. */
export interface Audit extends PageData {
  text: PageText;
  clock: Clock;
  holders: Holders;
  open: PageFinding[];
  waived: PageFinding[];
  tasks: Task[];
}

/** What differs between the interactive views and the printed record of the same content. */
export interface Medium {
  list<Item>(items: Item[], draw: (item: Item) => Child): Child;
  finding(finding: PageFinding): Child;
  actions(names: string[]): Child;
  statements(statements: object[]): Child;
  /** `content` under a caption. Where there can be a button, it copies `copy.value`. */
  copyable(caption: string, content: Tree, copy: { label: string; value: string }): Child;
}

export function auditOf(data: PageData): Audit {
  const byId = new Map(data.findings.map((finding) => [finding.id, finding]));
  const tasks = (data.worklist ?? []).map((item, index) => ({
    number: index + 1,
    ...item,
    findings: item.findings.map((id) => byId.get(id)).filter((finding) => finding !== undefined),
  }));
  return {
    tasks,
    ...data,
    text: pageText(data.run.language),
    clock: clockIn(data.run.timeZone),
    holders: unpackHolders(data.identities, data.holderSets),
    open: data.findings.filter(({ waiver }) => !waiver),
    waived: data.findings.filter(({ waiver }) => waiver),
  };
}

/** Where a finding is mended. An escalation's subject is an identity, but its cause lies in a policy. */
export function causeOf({ rule, subject, locations }: PageFinding): string {
  return (rule === "privilege-escalation" && locations[0]?.subject) || subject;
}

/** Its cause, and every other policy on its path: mending any of them cuts that path. */
export function causesOf(finding: PageFinding): string[] {
  const onPath = finding.path.flatMap(({ locations }) => locations.map(({ subject }) => subject));
  return [...new Set([causeOf(finding), ...onPath])];
}

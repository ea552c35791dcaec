import { type Clock, clockIn } from "../local-time.js";
import type { Text } from "../text/en.js";
import { type Holders, unpackHolders } from "./holder-sets.js";
import type { PageData, PageFinding } from "./page-data.js";
import type { Child } from "./tree.js";

/** What every part of the page is drawn from, both when the file is written and in the browser. */
export interface Audit extends PageData {
  text: Text;
  clock: Clock;
  holders: Holders;
  open: PageFinding[];
  waived: PageFinding[];
}

/** What differs between the interactive views and the printed record of the same content. */
export interface Medium {
  list<Item>(items: Item[], draw: (item: Item) => Child): Child;
  finding(finding: PageFinding): Child;
}

export function auditOf(data: PageData, text: Text): Audit {
  return {
    ...data,
    text,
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

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

import type { WorkItem } from "../shared/formats/report.js";

/** For each finding's id, the number of its item in the worklist, from 1. */
export function itemNumbers(worklist: Pick<WorkItem, "findings">[]): Map<string, number> {
  const numbers = new Map<string, number>();
  worklist.forEach(({ findings }, index) => {
    for (const id of findings) numbers.set(id, index + 1);
  });
  return numbers;
}

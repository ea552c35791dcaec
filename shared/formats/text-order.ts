/** By code unit, so that the order does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function distinctSorted(texts: Iterable<string>): string[] {
  return [...new Set(texts)].sort();
}

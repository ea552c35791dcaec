/** By code unit, so that the order does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Most lists are in order already, or in a few runs that are, which sorting is quick to find. */
export function distinctSorted(texts: Iterable<string>): string[] {
  const all = [...texts];
  return all.every(followsTheLast) ? all : all.sort().filter(followsTheLast);
}

function followsTheLast(text: string, place: number, texts: string[]): boolean {
  return place === 0 || (texts[place - 1] as string) < text;
}

/** Insertions, deletions, replacements and swaps of two neighbours each count 1. */
export function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const least = Math.min(replaced, (above[j] as number) + 1, (row[j - 1] as number) + 1);
      row.push(swapped ? Math.min(least, (twoAbove[j - 2] as number) + 1) : least);
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length] as number;
}

/** The closest candidate, ignoring case; the first of several that are equally close. */
export function nearest(name: string, candidates: Iterable<string>, maxDistance = 2): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let limit = maxDistance;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}

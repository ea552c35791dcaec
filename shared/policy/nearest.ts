/** Insertions, deletions, replacements and swaps of two neighbours each count 1. */
export function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above: number[] = [];
  for (let column = 0; column <= b.length; column++) above.push(column);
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

/** The distance, or some greater number when it is over the limit. What two names share at their ends costs nothing. */
function distanceUpTo(limit: number, a: string, b: string): number {
  let [start, endOfA, endOfB] = [0, a.length, b.length];
  while (start < endOfA && a.charCodeAt(start) === b.charCodeAt(start)) start++;
  while (endOfA > start && endOfB > start && a.charCodeAt(endOfA - 1) === b.charCodeAt(endOfB - 1)) {
    endOfA--;
    endOfB--;
  }
  // One edit leaves at most two characters between the shared ends.
  if (limit <= 1 && Math.max(endOfA, endOfB) - start > 2) return 2;
  return editDistance(a.slice(start, endOfA), b.slice(start, endOfB));
}

/** The closest candidate, ignoring case; the first of several that are equally close. */
export function nearest(name: string, candidates: Iterable<string>, maxDistance = 2): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let limit = maxDistance;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > limit) continue;
    const distance = distanceUpTo(limit, wanted, candidate.toLowerCase());
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}

/** Both lists must be in the same order. */
export function isSubset<Item>(some: Item[], all: Item[]): boolean {
  let matched = 0;
  for (const item of all) if (item === some[matched]) matched++;
  return matched === some.length;
}

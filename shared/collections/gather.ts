/** What `flatMap` gives, with nothing for an undefined. Node 20 runs the built-in several times slower than this loop. */
export function gather<Item, Result>(
  items: readonly Item[],
  resultsOf: (item: Item) => readonly Result[] | undefined,
): Result[] {
  const all: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    const results = resultsOf(items[index] as Item);
    if (results) for (let place = 0; place < results.length; place++) all.push(results[place] as Result);
  }
  return all;
}

/** What `find` finds for each item, where it finds something. */
export function foundFor<Item, Result>(items: readonly Item[], find: (item: Item) => Result | undefined): Result[] {
  const all: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    const found = find(items[index] as Item);
    if (found !== undefined) all.push(found);
  }
  return all;
}

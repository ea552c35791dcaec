/** What `flatMap` gives, with nothing for an undefined. Node 20 runs the built-in several times slower than this loop. */
export function gather<Item, Result>(
  items: readonly Item[],
  resultsOf: (item: Item) => readonly Result[] | undefined,
): Result[] {
  const all: Result[] = [];
  for (const item of items) {
    const results = resultsOf(item);
    if (results) for (let place = 0; place < results.length; place++) all.push(results[place] as Result);
  }
  return all;
}

/** What `find` finds for each item, where it finds something. */
export function foundFor<Item, Result>(items: readonly Item[], find: (item: Item) => Result | undefined): Result[] {
  const all: Result[] = [];
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) all.push(found);
  }
  return all;
}

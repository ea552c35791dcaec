/** Like `map`, but each result is made only when it is asked for. */
export function* lazily<Item, Result>(items: Iterable<Item>, make: (item: Item) => Result): Generator<Result> {
  for (const item of items) yield make(item);
}

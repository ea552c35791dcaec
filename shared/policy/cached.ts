interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under a key, made and stored on first use. */
export function cached<Key, Value>(cache: Cache<Key, Value>, key: Key, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** Remembers a function of two arguments. A hit allocates nothing, which counts on the hottest paths. */
export function memoized<First, Second, Value>(
  compute: (first: First, second: Second) => Value,
): (first: First, second: Second) => Value {
  const rows = new Map<First, Map<Second, Value>>();
  return (first, second) => {
    let row = rows.get(first);
    if (!row) {
      row = new Map();
      rows.set(first, row);
    }
    let value = row.get(second);
    if (value === undefined) {
      value = compute(first, second);
      row.set(second, value);
    }
    return value;
  };
}

import { cached } from "./cached.js";

/** A value for each sequence of keys. Unlike a key glued from strings, the keys may be objects. */
export class Trie<Value> {
  value: Value | undefined;
  #children: Map<unknown, Trie<Value>> | undefined;

  at(key: unknown): Trie<Value> {
    this.#children ??= new Map();
    return cached(this.#children, key, () => new Trie<Value>());
  }

  along(keys: Iterable<unknown>): Trie<Value> {
    let node: Trie<Value> = this;
    for (const key of keys) node = node.at(key);
    return node;
  }

  /** The value here, made and stored on first use. */
  remember(make: () => Value): Value {
    if (this.value === undefined) this.value = make();
    return this.value;
  }
}

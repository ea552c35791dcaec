/** A value for each sequence of keys. Unlike a key glued from strings, the keys may be objects. */
export class Trie<Value> {
  value: Value | undefined;
  // Most nodes have one child, and a map for each would be most of the memory that an audit takes.
  #firstKey: unknown;
  #first: Trie<Value> | undefined;
  #others: Map<unknown, Trie<Value>> | undefined;

  at(key: unknown): Trie<Value> {
    if (!this.#first) [this.#firstKey, this.#first] = [key, new Trie()];
    if (this.#firstKey === key) return this.#first;
    this.#others ??= new Map();
    let child = this.#others.get(key);
    if (!child) {
      child = new Trie();
      this.#others.set(key, child);
    }
    return child;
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

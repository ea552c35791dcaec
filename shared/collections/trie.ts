/** A value for each sequence of keys. Unlike a key glued from strings, a path that is known allocates nothing. */
export class Trie<Value> {
  value: Value | undefined;
  // Most nodes have one child, which is not worth a map.
  #firstKey: unknown;
  #first: Trie<Value> | undefined;
  #others: Map<unknown, Trie<Value>> | undefined;

  at(key: unknown): Trie<Value> {
    if (!this.#first) {
      this.#firstKey = key;
      this.#first = new Trie();
    }
    if (this.#firstKey === key) return this.#first;
    this.#others ??= new Map();
    let child = this.#others.get(key);
    if (!child) {
      child = new Trie();
      this.#others.set(key, child);
    }
    return child;
  }
}

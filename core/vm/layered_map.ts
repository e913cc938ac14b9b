/** A map that a branch can change without touching its parent's, until the two are merged. */

/** A branch's changes to a keyed store, over those of its parent. */
export class LayeredMap<K, V> {
  readonly #parent: LayeredMap<K, V> | null;
  readonly #own = new Map<K, V>();
  /** Told before the value of a key changes here. */
  beforeSet: ((key: K) => void) | null = null;

  constructor(parent: LayeredMap<K, V> | null) {
    this.#parent = parent;
  }

  get(key: K): V | undefined {
    let value = this.#own.get(key);
    for (let map = this.#parent; value === undefined && map !== null; map = map.#parent) {
      value = map.#own.get(key);
    }
    return value;
  }

  set(key: K, value: V): void {
    this.beforeSet?.(key);
    this.#own.set(key, value);
  }

  /** What was set here since the last merge. */
  get own(): ReadonlyMap<K, V> {
    return this.#own;
  }

  get hasChanges(): boolean {
    return this.#own.size > 0;
  }

  /** Everything as seen from here. */
  all(): Map<K, V> {
    const layers = [this.#own];
    for (let map = this.#parent; map !== null; map = map.#parent) layers.push(map.#own);
    const all = new Map(layers.pop());
    for (const layer of layers.reverse()) layer.forEach((value, key) => all.set(key, value));
    return all;
  }

  merge(): void {
    if (this.#parent === null || this.#own.size === 0) return;
    this.#own.forEach((value, key) => this.#parent!.set(key, value));
    this.#own.clear();
  }
}

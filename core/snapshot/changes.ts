/**
 * What has changed since each recent event. Writing a snapshot at every event would be slow, so a
 * session only notes the old value of whatever changes, and works out the snapshot if it is saved.
 */
import type { Located } from "../syntax/ast.ts";
import { Branch, isChangedIn, type Translation, type Watcher } from "../vm/branch.ts";
import type { Cell } from "../vm/cell.ts";
import type { Code } from "../vm/compiler/code.ts";
import type { Binding, Scope } from "../vm/scope.ts";
import { copyOfEntries, weightOfEntries } from "../vm/values/large_entries.ts";
import { type Key, List, Pair, Table } from "../vm/values/value.ts";
import { LoadedFiles } from "./loaded_files.ts";

/** As the story's branch saw it, and as the root did, which has only what was merged. */
interface Old<T> {
  readonly value: T;
  readonly merged: T;
}

/** The first value that was noted for each key, newest first. A `Map` for each event would be slow. */
interface Notes<K, V> {
  readonly key: K;
  readonly value: V;
  readonly earlier: Notes<K, V> | null;
  readonly count: number;
  /** All the keys, once they are too many to go through. */
  readonly keys: Set<K> | null;
}

const FEW_NOTES = 8;

function isNoted<K>(notes: Notes<K, unknown> | null, key: K): boolean {
  if (notes?.keys) return notes.keys.has(key);
  while (notes !== null && !Object.is(notes.key, key)) notes = notes.earlier;
  return notes !== null;
}

function noted<K, V>(earlier: Notes<K, V> | null, key: K, value: V): Notes<K, V> {
  const count = earlier === null ? 1 : earlier.count + 1;
  let keys = earlier && earlier.keys;
  if (count === FEW_NOTES) {
    keys = new Set();
    for (let note = earlier; note !== null; note = note.earlier) keys.add(note.key);
  }
  return { key, value, earlier, count, keys: keys && keys.add(key) };
}

function addNew<K, V>(all: Map<K, V>, notes: Notes<K, V> | null): void {
  for (let note = notes; note !== null; note = note.earlier) {
    if (!all.has(note.key)) all.set(note.key, note.value);
  }
}

type OldCell = Old<unknown> & { readonly changed: boolean };

/** The changes from one `mark` to the next. */
export interface Changes {
  cells: Notes<Cell<unknown>, OldCell> | null;
  keys: Notes<Key, Old<Pair | undefined>> | null;
  /** Each new binding, with the one that it hid. */
  bindings: Notes<Binding, Binding | null> | null;
  translations: Notes<string, Translation | undefined> | null;
  next: Changes | null;
}

/** Copying this many items of a list, or entries of a table, costs about as much as writing a record. */
const ITEMS_PER_RECORD = 256;
const ENTRIES_PER_RECORD = 16;

export class ChangeLog {
  readonly branch: Branch;
  readonly files: LoadedFiles = new LoadedFiles();
  /** For each translation that has been set since `setup`, the one that it had made, if any. */
  readonly translated: Map<string, Translation | undefined> = new Map();
  /** What the copies of containers have cost so far, in records. */
  effort = 0;
  /** Told when the game changes the story in a way that no journal holds. */
  onForeignChange: () => void = () => {};
  /** Told when the story has merged its branch. */
  onMerged: () => void = () => {};
  readonly #root: Branch;
  #latest: Changes | null = null;
  #isMergingStory = false;

  constructor(branch: Branch) {
    this.branch = branch;
    this.#root = branch.parent!;
    this.#watch(branch, () => {});
    this.#watch(this.#root, () => this.#isMergingStory || this.onForeignChange());
    // Or the root would change its own cells without a word.
    this.#root.renew();
  }

  #watch(watched: Branch, onChange: () => void): void {
    const watcher: Watcher = {
      changing: (cell) => {
        onChange();
        this.#noteCell(cell);
      },
      binding: (scope, binding) => {
        if (binding.own) onChange();
        const latest = this.#latest;
        if (latest === null || this.#isMergingStory) return;
        const hidden = this.branch.binding(scope, binding.name);
        latest.bindings = noted(latest.bindings, binding, hidden);
      },
      merging: (child) => {
        if (child === null && this.#isMergingStory) this.onMerged();
        if (watched === this.#root) this.#isMergingStory = child === this.branch;
        if (child !== null && child !== this.branch && child.hasChanges) this.onForeignChange();
      },
      opening: (scope: Scope, lines: Code, site: Located | null) =>
        this.files.add(scope, lines, site),
    };
    watched.watcher = watcher;
    watched.persistent.beforeSet = (key) => {
      onChange();
      const latest = this.#latest;
      if (latest === null || isNoted(latest.keys, key)) return;
      latest.keys = noted(latest.keys, key, {
        value: this.branch.persistent.get(key),
        merged: this.#root.persistent.get(key),
      });
    };
    watched.translations.beforeSet = (key) => {
      onChange();
      if (!this.translated.has(key)) this.translated.set(key, this.#root.translations.get(key));
      const latest = this.#latest;
      if (latest === null || isNoted(latest.translations, key)) return;
      latest.translations = noted(latest.translations, key, this.branch.translations.get(key));
    };
  }

  #noteCell(cell: Cell<unknown>): void {
    const latest = this.#latest;
    if (latest === null || isNoted(latest.cells, cell)) return;
    const seen = this.branch.read(cell);
    const merged = this.#root.read(cell);
    const value = this.#copy(cell, seen);
    latest.cells = noted(latest.cells, cell, {
      value,
      merged: merged === seen ? value : this.#copy(cell, merged),
      changed: isChangedIn(this.branch, cell),
    });
  }

  /** A container's content is changed in place. */
  #copy(cell: Cell<unknown>, content: unknown): unknown {
    if (cell instanceof List) {
      this.effort += (content as List["value"]).length / ITEMS_PER_RECORD;
      return (content as List["value"]).slice();
    }
    if (!(cell instanceof Table)) return content;
    this.effort += weightOfEntries(content as Table["value"]) / ENTRIES_PER_RECORD;
    return copyOfEntries(content as Table["value"]);
  }

  /** From now on, a `Past` can be made of this instant. */
  mark(): Changes {
    const changes = { cells: null, keys: null, bindings: null, translations: null, next: null };
    if (this.#latest !== null) this.#latest.next = changes;
    this.branch.renew();
    this.#root.renew();
    return this.#latest = changes;
  }
}

/** The story's branch as it was at a mark, or with none, as it is. End it with `close`. */
export class Past {
  readonly branch: Branch;
  readonly #present: Branch;
  readonly #cells = new Map<Cell<unknown>, OldCell>();
  readonly #keys = new Map<Key, Old<Pair | undefined>>();
  readonly #bindings = new Map<Binding, Binding | null>();
  readonly #translations = new Map<string, Translation | undefined>();
  readonly #outermost = new Map<Scope, readonly Binding[]>();

  constructor(present: Branch, since: Changes | null) {
    this.#present = present;
    this.branch = new Branch(present.runtime, present);
    for (let changes = since; changes !== null; changes = changes.next) {
      addNew(this.#cells, changes.cells);
      addNew(this.#keys, changes.keys);
      addNew(this.#bindings, changes.bindings);
      addNew(this.#translations, changes.translations);
    }
    for (const [cell, { value }] of this.#cells) this.branch.write(cell, value);
    for (const [key, { value }] of this.#keys) {
      this.branch.persistent.set(key, value ?? new Pair(null, null));
    }
  }

  isChanged(cell: Cell<unknown>): boolean {
    return this.#cells.get(cell)?.changed ?? isChangedIn(this.#present, cell);
  }

  /** What the root had in a container, if that was something else. */
  merged<T>(cell: Cell<T>): T | undefined {
    const merged = this.#cells.has(cell)
      ? this.#cells.get(cell)!.merged as T
      : this.#present.parent!.read(cell);
    return merged === this.branch.read(cell) ? undefined : merged;
  }

  /** The root's persistent entries, where they were not those of `entries`. `()` stands for none. */
  mergedEntries(entries: ReadonlyMap<Key, Pair>): Pair[] {
    const root = this.#present.parent!.persistent;
    const others: Pair[] = [];
    entries.forEach((entry, key) => {
      const merged = this.#keys.has(key) ? this.#keys.get(key)!.merged : root.get(key);
      if ((merged?.value ?? null) !== entry.value) {
        others.push(merged ?? new Pair(entry.name, null));
      }
    });
    return others;
  }

  bindings(scope: Scope): readonly Binding[] {
    // The outermost scopes are the largest, and are asked for several times.
    if (scope.depth > 1) return this.#bindingsThen(scope);
    let known = this.#outermost.get(scope);
    if (known === undefined) this.#outermost.set(scope, known = this.#bindingsThen(scope));
    return known;
  }

  #bindingsThen(scope: Scope): Binding[] {
    const bindings = this.branch.bindings(scope);
    if (this.#bindings.size === 0) return bindings;
    const earlier = [];
    for (let at = 0; at < bindings.length; at++) {
      let binding: Binding | null = bindings[at];
      while (binding !== null && this.#bindings.has(binding)) {
        binding = this.#bindings.get(binding)!;
      }
      if (binding !== null) earlier.push(binding);
    }
    return earlier;
  }

  /** Those that are not as `setup` left them. */
  translations(ofSetup: ChangeLog["translated"]): [string, Translation][] {
    return [...ofSetup].flatMap(([key, first]): [string, Translation][] => {
      const then = (this.#translations.has(key) ? this.#translations : this.branch.translations)
        .get(key);
      return then === undefined || then === first ? [] : [[key, then]];
    });
  }

  close(): void {
    this.branch.discard();
  }
}

/**
 * A branch's view of the world. Cells and scopes know the epoch that made them: nobody else can
 * reach those yet, so their maker changes them in place. Every other change goes into the branch's
 * logs, which reads consult and a merge hands to the parent. So a merge costs what changed, and a
 * dropped branch leaves nothing behind.
 */
import type { Code } from "./compiler/code.ts";
import type { Name } from "./compiler/names.ts";
import type { Located } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { keyOf } from "./values/equality.ts";
import { copyOfEntries, LARGE, LargeEntries, weightOfEntries } from "./values/large_entries.ts";
import { type Entries, type Key, type List, Pair, type Table, type Value } from "./values/value.ts";
import { Buffer } from "./buffer.ts";
import { type Cell, Epoch } from "./cell.ts";
import { LayeredMap } from "./layered_map.ts";
import { Meter } from "./meter.ts";
import type { Runtime } from "./runtime.ts";
import type { Binding, Scope } from "./scope.ts";

export interface Translation {
  readonly code: Code;
  /** The attached block of the `->` line. */
  readonly attached: Code | null;
  readonly source: Source;
  /** All that `code` says, if it is known to be a text of plain words. */
  readonly words?: string;
}

/** Follows what a branch does, so that a session can tell later how things were at an event. */
export interface Watcher {
  /** Before a cell changes, unless it was made or has changed since the last `renew`. */
  changing(cell: Cell<unknown>): void;
  /** Likewise, before a scope gets a binding. */
  binding(scope: Scope, binding: Binding): void;
  /** Before `child` is merged into the branch, and with null, after that. */
  merging(child: Branch | null): void;
  /** The lines of a file are about to run in `scope`. `site` is the `load` that asked for it. */
  opening(scope: Scope, lines: Code, site: Located | null): void;
}

export class Branch {
  declare readonly runtime: Runtime;
  declare readonly parent: Branch | null;
  declare readonly meter: Meter;
  buffer: Buffer = new Buffer();
  declare readonly translations: LayeredMap<string, Translation>;
  /** The conversation that is being stepped, which has scenes of its own; "" for none. */
  conversation = "";
  declare epoch: Epoch;
  /** The epoch of all else that it has made since its last merge. */
  #base: Epoch;
  watcher: Watcher | null = null;
  /** The object that the host knows this branch by. */
  owner: object | null = null;
  /** How often it has been merged. */
  merges = 0;
  /** A deleted key holds `()`, to hide the parent's value. */
  declare readonly persistent: LayeredMap<Key, Pair>;
  readonly #writes = new Map<Cell<unknown>, unknown>();
  readonly #bindings = new Map<Scope, Map<Name, Binding>>();

  constructor(runtime: Runtime, parent: Branch | null) {
    this.runtime = runtime;
    this.parent = parent;
    this.meter = new Meter(runtime.limits);
    this.epoch = this.#base = parent === null ? runtime.rootEpoch : new Epoch();
    this.translations = new LayeredMap(parent && parent.translations);
    this.persistent = new LayeredMap(parent && parent.persistent);
  }

  read<T>(cell: Cell<T>): T {
    return cell.forks === 0 ? cell.value : Branch.#readForked(this, cell);
  }

  static #readForked<T>(start: Branch, cell: Cell<T>): T {
    for (let branch: Branch | null = start; branch !== null; branch = branch.parent) {
      const value = branch.#writes.get(cell);
      if (value !== undefined) return value as T;
    }
    return cell.value;
  }

  write<T>(cell: Cell<T>, value: T): void {
    if (cell.epoch === this.epoch || this.#claims(cell)) {
      cell.value = value;
      cell.changed = true;
      return;
    }
    if (!this.#writes.has(cell)) cell.forks++;
    this.#writes.set(cell, value);
  }

  /** Whether a cell that is about to change is changed in place. */
  #claims(cell: Cell<unknown>): boolean {
    this.watcher?.changing(cell);
    if ((cell.forks > 0 && this.#writes.has(cell)) || !this.#owns(cell)) return false;
    // The root's cells are those that other branches must not take for their own.
    if (this.parent !== null) cell.epoch = this.epoch;
    return true;
  }

  /** The cells that it has changed since its last merge, apart from those that it made. */
  get written(): ReadonlyMap<Cell<unknown>, unknown> {
    return this.#writes;
  }

  /** Whether this branch has changes that it has not merged, apart from those to what it made. */
  get hasChanges(): boolean {
    return this.#writes.size > 0 || this.persistent.hasChanges;
  }

  /** Starts an epoch, so that the watcher hears of the next change to each cell. */
  renew(): void {
    if (this.epoch !== this.#base) this.epoch.mergedInto = this.#base;
    this.epoch = new Epoch();
  }

  /** Forgets its changes, so that the cells that it wrote to are quick to read again. */
  discard(): void {
    for (const cell of this.#writes.keys()) cell.forks--;
    for (const scope of this.#bindings.keys()) scope.forks--;
    this.#writes.clear();
    this.#bindings.clear();
  }

  /** The list's items, which this branch may change in place. */
  editList(list: List): Value[] {
    return this.#editable(list) ??
      this.#fork(list, this.read(list).slice(), this.read(list).length);
  }

  editTable(table: Table): Entries {
    const entries = this.#editable(table) ??
      this.#fork(table, copyOfEntries(this.read(table)), weightOfEntries(this.read(table)));
    if (entries.size < LARGE || entries instanceof LargeEntries) return entries;
    return this.#fork(table, LargeEntries.from(entries), 0);
  }

  #editable<T>(cell: Cell<T>): T | undefined {
    if (cell.epoch !== this.epoch && !this.#claims(cell)) {
      return this.#writes.get(cell) as T | undefined;
    }
    cell.changed = true;
    return cell.value;
  }

  #fork<T>(cell: Cell<T>, copy: T, size: number): T {
    this.meter.spendOnBulk(size);
    this.write(cell, copy);
    return copy;
  }

  #owns(made: { epoch: Epoch }): boolean {
    while (made.epoch.mergedInto !== null) made.epoch = made.epoch.mergedInto;
    return this.parent === null || made.epoch === this.#base || made.epoch === this.epoch;
  }

  /** What `scope` itself has or remembers under this name. */
  binding(scope: Scope, name: Name): Binding | null {
    return scope.forks === 0 ? scope.get(name) : Branch.#forkedBinding(this, scope, name);
  }

  static #forkedBinding(start: Branch, scope: Scope, name: Name): Binding | null {
    let found = scope.get(name);
    for (let branch: Branch | null = start; branch !== null; branch = branch.parent) {
      const logged = branch.#bindings.get(scope)?.get(name);
      if (logged?.own) return logged;
      found ??= logged ?? null;
    }
    return found;
  }

  /** All that `scope` itself has or remembers. */
  bindings(scope: Scope): Binding[] {
    if (scope.forks === 0) return scope.bindings();
    const all = scope.bindings();
    const logs = lineageOf(this).flatMap((branch) => branch.#bindings.get(scope) ?? []);
    for (let at = 0; at < all.length; at++) {
      const { name } = all[at];
      if (logs.some((log) => log.has(name))) all[at] = this.binding(scope, name)!;
    }
    logs.forEach((log, depth) =>
      log.forEach((_, name) => {
        const isNew = scope.get(name) === null && logs.findIndex((any) => any.has(name)) === depth;
        if (isNew) all.push(this.binding(scope, name)!);
      })
    );
    return all;
  }

  bind(scope: Scope, binding: Binding): void {
    if (scope.epoch === this.epoch) return scope.set(binding);
    this.watcher?.binding(scope, binding);
    if (this.#owns(scope)) return scope.set(binding);
    let logged = this.#bindings.get(scope);
    if (logged === undefined) {
      scope.forks++;
      this.#bindings.set(scope, logged = new Map());
    }
    logged.set(binding.name, binding);
  }

  /** The persistent value of `key`, `()` if there is none. */
  persisted(key: Value): Value {
    return this.persistent.get(keyOf(key, this.meter))?.value ?? null;
  }

  persist(key: Value, value: Value): void {
    this.persistent.set(keyOf(key, this.meter), new Pair(key, value));
  }

  persistentEntries(): Map<Key, Pair> {
    const entries = this.persistent.all();
    for (const [key, { value }] of entries) if (value === null) entries.delete(key);
    return entries;
  }

  merge(): void {
    const { parent } = this;
    if (parent === null) return;
    this.merges++;
    parent.watcher?.merging(this);
    this.epoch.mergedInto = this.#base.mergedInto = parent.#base;
    this.epoch = this.#base = new Epoch();
    this.persistent.merge();
    this.translations.merge();
    if (this.#writes.size > 0) this.#mergeWrites(parent);
    if (this.#bindings.size > 0) this.#mergeBindings(parent);
    parent.watcher?.merging(null);
  }

  #mergeWrites(parent: Branch): void {
    for (const [cell, value] of this.#writes) {
      parent.write(cell, value);
      cell.forks--;
    }
    this.#writes.clear();
  }

  #mergeBindings(parent: Branch): void {
    for (const [scope, logged] of this.#bindings) {
      scope.forks--;
      for (const binding of logged.values()) {
        // A mere lookup here must not erase what the parent has defined since.
        if (binding.own || !parent.binding(scope, binding.name)?.own) parent.bind(scope, binding);
      }
    }
    this.#bindings.clear();
  }
}

function lineageOf(branch: Branch): Branch[] {
  const lineage = [branch];
  for (let above = branch.parent; above !== null; above = above.parent) lineage.push(above);
  return lineage;
}

/** Whether the cell has changed since it was made, as seen from `branch`. */
export function isChangedIn(branch: Branch, cell: Cell<unknown>): boolean {
  if (cell.changed || cell.forks === 0) return cell.changed;
  for (let seer: Branch | null = branch; seer !== null; seer = seer.parent) {
    if (seer.written.has(cell)) return true;
  }
  return false;
}

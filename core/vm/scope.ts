/**
 * Scopes and variables. Like frames, they are made by the million, so their fields are `declare`d:
 * an ordinary class field is set twice, which costs a third of a call's time in JavaScriptCore.
 */
import type { Code } from "./compiler/code.ts";
import type { Name } from "./compiler/names.ts";
import { type Anchor, EMPTY_STRUCT, type Struct, type Tuple, type Value } from "./values/value.ts";
import { Cell, type Epoch } from "./cell.ts";

export class Variable extends Cell<Value> {
  /** Called with each value that is assigned. */
  declare check: Value | undefined;
  /** Whether the value is a callable that stands for the variable. */
  declare alias: boolean;

  constructor(value: Value, epoch: Epoch) {
    super(value, epoch);
    this.check = undefined;
    this.alias = false;
  }
}

/** The latest binding of each name, in the order in which the names came. */
export interface BindingTable {
  get(name: Name): Binding | undefined;
  set(name: Name, binding: Binding): unknown;
  values(): Iterable<Binding>;
}

/** A name in a scope: a variable of its own, or one that it remembers having found further out. */
export class Binding {
  declare readonly name: Name;
  declare readonly variable: Variable;
  declare readonly own: boolean;
  /** The runtime's clock when it was made. */
  declare readonly time: number;
  declare next: Binding | null;
  /** In the first of a chain that has grown too long: all that its scope has. */
  declare table: BindingTable | null;

  constructor(name: Name, variable: Variable, own: boolean, time: number) {
    this.name = name;
    this.variable = variable;
    this.own = own;
    this.time = time;
    this.next = null;
    this.table = null;
  }
}

/** The `time` of a parameter that a function's block remembers, with no call scope above to own it. */
export const PARAMETER = -1;

/** One call of `from`. */
export interface Resume {
  readonly target: Anchor;
  /** The resumed call that lexically encloses this one. */
  readonly outer: Resume | null;
  state: "binding defaults" | "seeking" | "found";
  /** The menu whose remaining choices are dropped, if any. */
  droppedMenu: Tuple | null;
}

/** What layers add to a place, apart from its attached block and its caller. */
export interface Context {
  readonly tags: Struct;
  readonly resume: Resume | null;
  readonly translates: boolean;
}

const OUTERMOST: Context = { tags: EMPTY_STRUCT, resume: null, translates: true };

/** A workspace is a block in which a second definition replaces the first. */
export type ScopeKind = "plain" | "layer" | "export" | "workspace";

/** Most scopes hold a few names, for which a chain is quicker to make and to search than a map. */
const LONGEST_CHAIN = 8;

function lengthOf(chain: Binding | null): number {
  let length = 0;
  for (; chain !== null; chain = chain.next) length++;
  return length;
}

/**
 * A scope or a layer. It starts with its parent's context, so no context is ever searched for.
 * With a thirteenth field, JavaScriptCore would give each 160 bytes instead of 112.
 */
export class Scope {
  declare parent: Scope | null;
  declare readonly kind: ScopeKind;
  /** The number of block, definition and call scopes around and including this one. */
  declare readonly depth: number;
  declare context: Context;
  declare attached: Code | null;
  /** The scope that called the function around this place. */
  declare caller: Scope | null;
  /** Whether the last condition here was taken. */
  declare status: boolean;
  /** In a definition scope: the function's code, and the runtime's clock when it was created. */
  declare code: Code | null;
  declare createdAt: number;
  declare epoch: Epoch;
  /** How many branches have logged bindings for this scope. */
  declare forks: number;
  declare private chain: Binding | null;

  constructor(parent: Scope | null, kind: ScopeKind, levels: number, epoch: Epoch) {
    this.parent = parent;
    this.kind = kind;
    this.epoch = epoch;
    this.depth = parent === null ? 0 : parent.depth + levels;
    this.context = parent === null ? OUTERMOST : parent.context;
    this.attached = parent === null ? null : parent.attached;
    this.caller = parent === null ? null : parent.caller;
    this.status = false;
    this.code = null;
    this.createdAt = 0;
    this.forks = 0;
    this.chain = null;
  }

  /** Ignores branches: see `Branch.binding`. */
  get(name: Name): Binding | null {
    let binding = this.chain;
    if (binding !== null && binding.table !== null) return binding.table.get(name) ?? null;
    while (binding !== null && binding.name !== name) binding = binding.next;
    return binding;
  }

  /** Ignores branches: see `Branch.bind`. */
  set(binding: Binding): void {
    const { chain } = this;
    if (chain === null || (chain.table === null && lengthOf(chain) < LONGEST_CHAIN)) {
      binding.next = chain;
      this.chain = binding;
    } else {
      chain.table ??= new Map(this.bindings().map((old) => [old.name, old]));
      chain.table.set(binding.name, binding);
    }
  }

  get isEmpty(): boolean {
    return this.chain === null && this.forks === 0;
  }

  get table(): BindingTable | null {
    return this.chain && this.chain.table;
  }

  /** From now on an empty scope has what `table` has. */
  useTable(table: BindingTable): void {
    // This binding is never found: it only carries the table.
    this.chain = new Binding(null!, null!, false, 0);
    this.chain.table = table;
  }

  /** Gives a parameter the scope above this one that it should have had, now that it would show. */
  separate({ name, variable }: Binding): void {
    this.parent = new Scope(this.parent, "plain", 0, this.epoch);
    this.parent.set(new Binding(name, variable, true, 0));
  }

  /** The latest for each name, in the order in which the names came. Ignores branches. */
  bindings(): Binding[] {
    if (this.chain?.table) return Array.from(this.chain.table.values());
    const bindings: Binding[] = [];
    for (let binding = this.chain; binding !== null; binding = binding.next) {
      let at = bindings.length - 1;
      while (at >= 0 && bindings[at].name !== binding.name) at--;
      bindings.push(at < 0 ? binding : bindings.splice(at, 1)[0]);
    }
    bindings.reverse();
    return bindings;
  }
}

export function* outward(start: Scope | null): Generator<Scope> {
  for (let scope = start; scope !== null; scope = scope.parent) yield scope;
}

/** The nearest scope that is not a layer. */
export function ordinary(scope: Scope): Scope {
  while (scope.kind === "layer") scope = scope.parent!;
  return scope;
}

/** The scope in which the lines of a block run: there, `_` is undefined again. */
export function blockScope(parent: Scope, levels: number, epoch: Epoch): Scope {
  const scope = new Scope(parent, "plain", levels, epoch);
  scope.attached = null;
  return scope;
}

export function layer(parent: Scope, context: Context, epoch: Epoch): Scope {
  const scope = new Scope(parent, "layer", 0, epoch);
  scope.context = context;
  return scope;
}

/** The layer of a line that has an attached block. */
export function lineLayer(parent: Scope, block: Code, epoch: Epoch): Scope {
  const scope = new Scope(parent, "layer", 0, epoch);
  scope.attached = block;
  return scope;
}

/** The scope that called the function around `scope`; for an `if` block, that is its line's layer. */
export function callerOf(scope: Scope): Scope | null {
  const { caller } = scope;
  if (caller === null || caller.attached !== null) return caller;
  while (scope.code === null) scope = scope.parent!;
  return scope.code.isBlock ? lineLayer(caller, scope.code, caller.epoch) : caller;
}

/** The anchor that this place is looking for, if it is. */
export function soughtAnchor({ context: { resume } }: Scope): Anchor | null {
  return resume !== null && resume.state === "seeking" ? resume.target : null;
}

/**
 * A script's values. Nil is `null`; booleans, numbers and strings are JavaScript's own. Only lists
 * and tables change, and they are read and written through a branch.
 */
import type { Code } from "../compiler/code.ts";
import type { Name } from "../compiler/names.ts";
import type { TextSite } from "../compiler/text_site.ts";
import { Cell } from "../cell.ts";
import type { Scope } from "../scope.ts";
import type { Closure, Native, Overload } from "./functions.ts";

export type Composite =
  | Anchor
  | Sym
  | Pair
  | Tuple
  | List
  | Struct
  | Table
  | Text
  | Typed
  | Return
  | Quote
  | Environment
  | Closure
  | Native
  | Overload;

export type Value = null | boolean | number | string | Composite;

/** Stands for a value in a `Map`: two values are equal exactly when their keys are the same. */
export type Key = null | boolean | number | string | object;

/** A `Map`, or `LargeEntries`. */
export interface Entries extends Iterable<[Key, Pair]> {
  readonly size: number;
  get(key: Key): Pair | undefined;
  has(key: Key): boolean;
  set(key: Key, entry: Pair): this;
  delete(key: Key): boolean;
  clear(): void;
  values(): Iterable<Pair>;
}

export class Anchor {
  declare readonly kind: "anchor";
  declare readonly name: string;
  declare readonly key: string;

  constructor(name: string) {
    this.kind = "anchor";
    this.name = name;
    this.key = `\0#${name}`;
  }
}

export class Sym {
  declare readonly kind: "symbol";
  declare readonly name: Name;
  declare readonly alias: boolean;
  declare readonly exported: boolean;
  declare readonly check: Value | undefined;

  constructor(name: Name, alias = false, exported = false, check?: Value) {
    this.kind = "symbol";
    this.name = name;
    this.alias = alias;
    this.exported = exported;
    this.check = check;
  }
}

export class Pair {
  declare readonly kind: "pair";
  declare readonly name: Value;
  declare readonly value: Value;

  constructor(name: Value, value: Value) {
    this.kind = "pair";
    this.name = name;
    this.value = value;
  }
}

export class Tuple {
  declare readonly kind: "tuple";
  declare readonly items: readonly Value[];
  /** Written `a, b`, which left of `#` means several tags. */
  declare readonly bare: boolean;

  constructor(items: readonly Value[], bare = false) {
    this.kind = "tuple";
    this.items = items;
    this.bare = bare;
  }
}

export class List extends Cell<Value[]> {
  readonly kind = "list";
}

export class Struct {
  declare readonly kind: "struct";
  declare readonly entries: Entries;
  /** As a host sees these tags, once that is known to be the same every time. */
  declare asTags: object | null;

  constructor(entries: Entries) {
    this.kind = "struct";
    this.entries = entries;
    this.asTags = null;
  }
}

export const EMPTY_STRUCT: Struct = new Struct(new Map());

export class Table extends Cell<Entries> {
  readonly kind = "table";
}

export interface Part {
  readonly text: string;
  readonly tags: Struct;
}

export class Text {
  declare readonly kind: "text";
  declare readonly parts: readonly Part[];
  /** The literal that it comes from, before translation; a text from a save has none. */
  declare readonly site: TextSite | null;
  /** Whether it is known to be a line that `ink spacing!` leaves as it is. */
  declare isSpaced: boolean;

  constructor(parts: readonly Part[], site: TextSite | null) {
    this.kind = "text";
    this.parts = parts;
    this.site = site;
    this.isSpaced = false;
  }
}

export class Typed {
  declare readonly kind: "typed";
  declare readonly value: Value;
  declare readonly type: Value;

  constructor(value: Value, type: Value) {
    this.kind = "typed";
    this.value = value;
    this.type = type;
  }
}

export type Exit = "return" | "break" | "continue";

export class Return {
  declare readonly kind: "return";
  declare readonly value: Value;
  declare readonly exit: Exit;

  constructor(value: Value, exit: Exit) {
    this.kind = "return";
    this.value = unwrap(value);
    this.exit = exit;
  }
}

export class Quote {
  declare readonly kind: "quote";
  declare readonly code: Code;

  constructor(code: Code) {
    this.kind = "quote";
    this.code = code;
  }
}

export class Environment {
  readonly kind = "environment";
  declare readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }
}

export function isTruthy(value: Value): boolean {
  return value !== null && value !== false;
}

export function isComposite(value: Value): value is Composite {
  return typeof value === "object" && value !== null;
}

export function unwrap(value: Value): Value {
  return value instanceof Return ? value.value : value;
}

/** What the script's `type` gives. */
export function typeOf(value: Value): Value {
  if (typeof value !== "object") return typeof value;
  if (value === null) return "nil";
  if (value.kind === "typed") return value.type;
  return value.kind === "native" ? "function" : value.kind;
}

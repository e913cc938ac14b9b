/** The tables of a Lua save, and the reading of their fields. Nothing in them is trusted. */
import { Fault } from "../../../diagnostics/fault.ts";
import { damaged } from "../../../save/envelope.ts";
import type { Meter } from "../../../vm/meter.ts";
import { clipped } from "../../wording.ts";

export type LuaValue = null | boolean | number | string | LuaTable;

/** A plain table, or a node of Anselme. A constructed node has its values as `items`. */
export class LuaTable {
  /** The node's class. */
  kind: string | null = null;
  readonly items: LuaValue[] = [];
  fields: Map<LuaValue, LuaValue> | null = null;
  readonly #meter: Meter | undefined;

  /** `meter` counts each pass through it, since any number of nodes may share one table. */
  constructor(meter?: Meter) {
    this.#meter = meter;
  }

  /** Whole numbers may be in either half. */
  get(key: string | number): LuaValue {
    return (typeof key === "number" ? this.items[key - 1] : null) ?? this.fields?.get(key) ?? null;
  }

  values(): LuaValue[] {
    this.#meter?.spend(this.items.length + (this.fields?.size ?? 0));
    return [...this.items, ...this.fields?.values() ?? []].filter((value) => value !== null);
  }
}

/** Something sound that has no counterpart here. The message names it, as in "it holds …". */
export class Unsupported extends Fault {
  constructor(what: string) {
    super("save-unsupported", what);
  }
}

export function repetitive(): Fault {
  return damaged("it repeats its parts far more often than a game could have");
}

export const named = (name: string): string => `\`${clipped(name, 60)}\``;

export function unknownClass({ kind }: LuaTable): Unsupported {
  return new Unsupported(`a node of the class ${named(kind!)}`);
}

export function isNode(value: LuaValue, kind?: string): boolean {
  return value instanceof LuaTable && value.kind !== null && (kind ?? value.kind) === value.kind;
}

export function asNode(value: LuaValue, kind?: string): LuaTable {
  if (isNode(value, kind)) return value as LuaTable;
  throw damaged(`${kind === undefined ? "a value" : `a ${named(kind)} node`} is missing`);
}

export function lacking(owner: LuaTable, key: string | number): Fault {
  const what = owner.kind === null ? "a table" : `a ${named(owner.kind)} node`;
  return damaged(
    `${what} lacks its ${typeof key === "string" ? named(key) : `element ${key}`}`,
  );
}

export function tableAt(owner: LuaTable, key: string | number): LuaTable {
  const value = owner.get(key);
  if (value instanceof LuaTable) return value;
  throw lacking(owner, key);
}

export function nodeAt(owner: LuaTable, key: string | number, kind?: string): LuaTable {
  return asNode(tableAt(owner, key), kind);
}

export function optionalNodeAt(owner: LuaTable, key: string): LuaTable | null {
  return (owner.get(key) ?? false) === false ? null : nodeAt(owner, key);
}

export function stringAt(owner: LuaTable, key: string | number): string {
  const value = owner.get(key);
  if (typeof value === "string") return value;
  throw lacking(owner, key);
}

export function numberAt(owner: LuaTable, key: string): number {
  const value = owner.get(key);
  if (typeof value === "number") return value;
  throw lacking(owner, key);
}

/** The elements of an array of tables, which has no holes. */
export function listAt(owner: LuaTable, key: string | number): LuaTable[] {
  const list = tableAt(owner, key);
  return Array.from(list.values(), (_, index) => tableAt(list, index + 1));
}

/** The key and value of each entry of a `struct` node. */
export function entriesOf(struct: LuaTable): [key: LuaTable, value: LuaTable][] {
  return tableAt(struct, "table").values().map((entry) => {
    if (!(entry instanceof LuaTable)) throw lacking(struct, "table");
    return [nodeAt(entry, 1), nodeAt(entry, 2)];
  });
}

/** What a list, a table or a variable holds. */
export function contentOf(holder: LuaTable, kind?: string): LuaTable {
  return nodeAt(nodeAt(holder, "branched", "branched"), 1, kind);
}

/** Where the node was written. The game's and the library's Lua functions have the line -1. */
export function placeOf(node: LuaTable): { file: string; line: number } | null {
  const source = node.get("source");
  if (typeof source !== "string") return null;
  const match = /:(-?\d{1,9}):-?\d{1,9}$/.exec(source.slice(-32));
  return match && { file: source.slice(0, -match[0].length), line: Number(match[1]) };
}

/** From the bytes of a Lua save to its graph of tables. Bytecode is skipped unread. */
import { Fault, limitFault } from "../../../diagnostics/fault.ts";
import type { Limits } from "../../../limits.ts";
import { damaged } from "../../../save/envelope.ts";
import { type Meter, noteWork } from "../../../vm/meter.ts";
import { counted, grouped } from "../../wording.ts";
import { isNode, LuaTable, type LuaValue } from "./graph.ts";
import { complete, type Task } from "./nesting.ts";

/** Below `nil` are the whole numbers of one and of two bytes. */
export const Tag = {
  short: 0x80,
  unused: 0xc0,
  nil: 0xca,
  double: 0xcb,
  true: 0xcc,
  false: 0xcd,
  string: 0xce,
  table: 0xcf,
  reference: 0xd0,
  constructed: 0xd1,
  class: 0xd3,
  integer: 0xd4,
  node: 0xd5,
  function: 0xd6,
} as const;

const VERSION = 7;
/** A table or a string costs as much as this many elements, so there may be that many times fewer. */
const OBJECT_WEIGHT = 4;

const STRICT = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const LENIENT = new TextDecoder("utf-8", { ignoreBOM: true });

export interface Graph {
  /** The `struct` node of the persistent data. */
  readonly root: LuaTable;
  /** Every `variable metadata` node. */
  readonly variables: readonly LuaTable[];
  /** The strings that were not UTF-8, as they were read. */
  readonly garbled: ReadonlySet<string>;
}

/** Whether they start as a Lua save of any version does, with a small number and a node. */
export function isLuaSave(bytes: Uint8Array): boolean {
  return bytes[0] < Tag.short && bytes[1] === Tag.node && bytes[2] === Tag.class;
}

export function readGraph(bytes: Uint8Array, meter: Meter): Graph {
  return new Reader(bytes, meter).read();
}

class Reader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #meter: Meter;
  readonly #limits: Limits;
  /** What back-references point to. */
  readonly #indexed: LuaValue[] = [];
  readonly #variables: LuaTable[] = [];
  readonly #garbled = new Set<string>();
  #offset = 0;
  #objects = 0;

  constructor(bytes: Uint8Array, meter: Meter) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#meter = meter;
    this.#limits = meter.limits;
  }

  read(): Graph {
    const version = this.#number("the version");
    if (version !== VERSION) {
      throw new Fault(
        "save-foreign",
        `This Lua save has version ${version}. Only version ${VERSION}, of Anselme 2.0.0-rc1, can be read.`,
      );
    }
    const root = complete(this.#table(), this.#limits);
    if (!isNode(root, "struct")) throw damaged("it holds no persistent data");
    if (this.#left > 0) {
      throw this.#damaged(`the data has ended, with ${counted(this.#left, "byte")} left over`);
    }
    return { root, variables: this.#variables, garbled: this.#garbled };
  }

  get #left(): number {
    return this.#bytes.length - this.#offset;
  }

  #damaged(detail: string, at = this.#offset): Fault {
    return damaged(`at byte ${grouped(at)}, ${detail}`);
  }

  /** Gives the offset of the bytes that it passes. */
  #skip(count: number): number {
    if (count > this.#left) {
      const message = `This save is cut short: it stops in the middle of a value, after ${
        counted(this.#bytes.length, "byte")
      }.`;
      throw new Fault("save-truncated", message);
    }
    return (this.#offset += count) - count;
  }

  #byte(): number {
    return this.#bytes[this.#skip(1)];
  }

  #numberAfter(tag: number): number | undefined {
    if (tag < Tag.short) return tag - 27;
    if (tag < Tag.unused) return (tag - Tag.short) * 256 + this.#byte() - 8192;
    if (tag === Tag.double) return this.#view.getFloat64(this.#skip(8));
    if (tag === Tag.integer) return Number(this.#view.getBigInt64(this.#skip(8)));
  }

  #number(what: string): number {
    const at = this.#offset;
    const number = this.#numberAfter(this.#byte());
    if (number === undefined) throw this.#damaged(`${what} is not a number`, at);
    return number;
  }

  /** A count of things that each take at least `size` bytes. */
  #count(size = 1): number {
    const at = this.#offset;
    const count = this.#number("a count");
    if (!Number.isInteger(count) || count < 0) throw this.#damaged(`a count is ${count}`, at);
    if (count * size > this.#left) {
      const left = counted(this.#left, "byte");
      throw new Fault(
        "save-truncated",
        `This save is cut short or damaged: at byte ${grouped(at)}, a count is ${
          grouped(count)
        }, with only ${left} left.`,
      );
    }
    if (count > this.#limits.valueSize) throw limitFault("valueSize", this.#limits);
    return count;
  }

  #countObject(): void {
    const most = Math.floor(this.#limits.valueSize / OBJECT_WEIGHT);
    if (++this.#objects <= most) return;
    const message = `This save has more than ${grouped(most)} tables and strings.`;
    throw Fault.of({ ...limitFault("valueSize", this.#limits).problem, message });
  }

  #string(): string {
    this.#countObject();
    const bytes = this.#bytes.subarray(this.#skip(this.#count()), this.#offset);
    const text = LENIENT.decode(bytes);
    if (text.includes("\ufffd") && !this.#garbled.has(text) && !isUtf8(bytes)) {
      this.#garbled.add(text);
    }
    this.#indexed.push(text);
    return text;
  }

  #reference(): LuaValue {
    const at = this.#offset;
    const index = this.#number("a back-reference");
    const value = this.#indexed[index - 1];
    if (value === undefined) throw this.#damaged(`the back-reference ${index} leads nowhere`, at);
    return value;
  }

  /** The next value, or nothing if it is a new table, which is then left unread. */
  #simple(): LuaValue | undefined {
    noteWork(1);
    const tag = this.#byte();
    switch (tag) {
      case Tag.nil:
        return null;
      case Tag.true:
      case Tag.false:
        return tag === Tag.true;
      case Tag.string:
        return this.#string();
      case Tag.reference:
        return this.#reference();
    }
    const number = this.#numberAfter(tag);
    if (number === undefined) this.#offset--;
    return number;
  }

  #className(): string {
    const at = this.#offset;
    const name = this.#simple();
    if (typeof name !== "string") throw this.#damaged("a class has no name", at);
    return name;
  }

  /** Tables are yielded directly, since this is the reader's inner loop. */
  *#table(): Task<LuaTable> {
    this.#countObject();
    const table = new LuaTable(this.#meter);
    const tag = this.#open(table);
    if (tag === Tag.class) return table;
    if (tag === Tag.function) {
      yield this.#table();
      return table;
    }
    for (let left = this.#count(); left > 0; left--) {
      const item = this.#simple();
      table.items.push(item === undefined ? (yield this.#table()) as LuaTable : item);
    }
    if (tag === Tag.constructed) {
      this.#indexed.push(table);
      return table;
    }
    for (let left = this.#count(2); left > 0; left--) {
      const at = this.#offset;
      let key = this.#simple();
      if (key === undefined) key = (yield this.#table()) as LuaTable;
      const fields = table.fields ??= new Map();
      if (key === null || fields.has(key)) throw this.#damaged("a key is nil or comes twice", at);
      const value = this.#simple();
      fields.set(key, value === undefined ? (yield this.#table()) as LuaTable : value);
    }
    return table;
  }

  /** Reads what comes before a table's content, and gives its tag. */
  #open(table: LuaTable): number {
    const at = this.#offset;
    const tag = this.#byte();
    if (tag !== Tag.constructed && tag !== Tag.class) this.#indexed.push(table);
    if (tag === Tag.node && this.#byte() !== Tag.class) {
      throw this.#damaged("a node has no class", at);
    }
    if (tag === Tag.node || tag === Tag.constructed) table.kind = this.#className();
    else if (tag === Tag.class) this.#className();
    else if (tag === Tag.function) this.#skip(this.#count());
    else if (tag !== Tag.table) {
      throw this.#damaged(`0x${tag.toString(16).toUpperCase()} cannot start a value`, at);
    }
    if (table.kind === "variable metadata") this.#variables.push(table);
    return tag;
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    STRICT.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

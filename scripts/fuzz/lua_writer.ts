/** Writes saves as the Lua implementation does, for the tests and the fuzzer of their reader. */
import { Buffer } from "node:buffer";
import type { Line, Node, Part } from "../../core/syntax/ast.ts";
import { parse } from "../../core/syntax/parse.ts";
import { Tag } from "../../core/tools/import/lua/bytes.ts";
import { LuaTable, type LuaValue } from "../../core/tools/import/lua/graph.ts";

type Fields = Record<string, LuaValue | undefined>;

/** What stands for a number, a string, a boolean or nil, or else the node itself. */
export type Given = LuaValue;

/** Kinds that are no classes of Anselme's. */
const [BYTECODE, CLASS] = ["(bytecode)", "(class)"];
const CONSTRUCTED: readonly unknown[] = ["function", "branched"];

export function node(kind: string | null, fields: Fields = {}, items: LuaValue[] = []): LuaTable {
  const table = Object.assign(new LuaTable(), { kind, items });
  table.fields = new Map();
  for (const [key, value] of Object.entries(fields)) {
    if (value !== undefined) table.fields.set(key, value);
  }
  return table;
}

export const array = (items: LuaValue[]): LuaTable => node(null, {}, items);

export function data(value: Given): LuaTable {
  if (value instanceof LuaTable) return value;
  if (value === null) return node("nil");
  return node(typeof value, { [typeof value === "boolean" ? "value" : typeof value]: value });
}

export const tuple = (...items: Given[]): LuaTable =>
  node("tuple", { list: array(items.map(data)) });

export function struct(entries: Record<string, Given> | [Given, Given][]): LuaTable {
  const pairs = Array.isArray(entries) ? entries : Object.entries(entries);
  const hashed = pairs.map((pair, index) => [`hash<${index}>`, array(pair.map(data))]);
  return node("struct", { table: node(null, Object.fromEntries(hashed)) });
}

const branched = (content: LuaTable): LuaTable => node("branched", {}, [content]);

/** `content` is a tuple for a list, and a struct for a table. */
export const container = (content: LuaTable): LuaTable =>
  node(content.kind === "tuple" ? "list" : "table", { branched: branched(content) });

export function variable(name: string, value: Given, symbolFields: Fields = {}): LuaTable {
  return node("variable metadata", {
    symbol: node("symbol", { string: name, source: "story.ans:1:1", ...symbolFields }),
    branched: branched(data(value)),
  });
}

const identifier = (name: string): LuaTable => node("identifier", { name });

/** A function of the library or of the game. */
export function writtenInLua(parameter = "x"): LuaTable {
  const list = array([node("function parameter", { identifier: identifier(parameter) })]);
  const parameters = node("parameter tuple", { list, source: "?:-1:5" });
  const body = node("lua call", { func: node(BYTECODE), parameters: node(CLASS) });
  return node("function", {}, [parameters, body, struct({}), array([])]);
}

export interface Closure {
  /** The variables that it uses, and its own. */
  used?: LuaTable[];
  own?: LuaTable[];
  /** By the parameter's name. */
  checks?: Record<string, LuaTable>;
  source?: string;
  keepsReturn?: boolean;
}

/** `code` is one line, a function literal, with its attached block if it has one. */
export function savedFunction(code: string, closure: Closure = {}): LuaTable {
  const { used = [], own = [], checks = {}, source = "story.ans:1:1", keepsReturn } = closure;
  const [{ code: literal, attached }] = parse(code).body.lines;
  if (literal.kind !== "function") throw new Error(`${code} is no function.`);
  const list = literal.parameters.map(({ name, default: fallback }) =>
    node("function parameter", {
      identifier: identifier(name),
      default: fallback ? treeOf(fallback) : undefined,
      value_check: checks[name],
    })
  );
  const body = treeOf(literal.body);
  return node("function", {}, [
    node("parameter tuple", { list: array(list), assignment: literal.assigns, source }),
    keepsReturn ? body : node("return boundary", { expression: body }),
    struct(own.map((one, index): [Given, Given] => [identifier(`own ${index}`), one])),
    array(attached ? [variable("_", blockValue(attached)), ...used] : used),
  ]);
}

const blockValue = (block: Node): LuaTable =>
  node("quote", { expression: node("partial scope", { expression: treeOf(block) }) });

function lineOf({ code, attached }: Line): LuaTable {
  if (attached === null) return treeOf(code);
  const definitions = node(null);
  definitions.fields!.set(node("symbol", { string: "_" }), blockValue(attached));
  return node("partial scope", { expression: treeOf(code), definitions });
}

const partsOf = (parts: readonly Part[]): LuaTable =>
  array(parts.map((part) => typeof part === "string" ? data(part) : treeOf(part)));

function treeOf(code: Node): LuaTable {
  switch (code.kind) {
    case "nil":
    case "flush":
      return node(code.kind);
    case "number":
      return data(code.value);
    case "name":
      return identifier(code.name);
    case "anchor":
      return node("anchor", { name: code.name });
    case "string":
      return node("string interpolation", { list: partsOf(code.parts) });
    case "text":
      return node("translatable", {
        expression: node("text interpolation", { list: partsOf(code.parts) }),
      });
    case "symbol": {
      const { name, alias, exported, check } = code;
      const value_check = check ? treeOf(check) : undefined;
      return node("symbol", { string: name, alias, exported, value_check });
    }
    case "tuple":
      return node("tuple", { list: array(code.items.map(treeOf)), explicit: !code.bare });
    case "struct":
      return node("tuple to struct", { tuple: tuple(...code.items.map(treeOf)) });
    case "translatable":
    case "quote":
      return node(code.kind, { expression: treeOf(code.code) });
    case "block":
      return node("block", { expressions: array(code.lines.map(lineOf)) });
    case "function":
      return node("function", {}, []);
    case "call": {
      const [positional, named] = [node(null), node(null)];
      code.args.forEach((argument, index) => {
        const name = code.names?.[index] ?? null;
        if (name === null) positional.fields!.set(index + 1, treeOf(argument));
        else named.fields!.set(index + 1, name).set(name, treeOf(argument));
      });
      const assignment = code.assigned ? treeOf(code.assigned) : undefined;
      const arity = code.args.length + (assignment ? 1 : 0) || undefined;
      const given = node("argument tuple", { positional, named, assignment, arity });
      return node("call", { func: treeOf(code.callee), arguments: given });
    }
  }
}

/** `hasIntegers` writes large whole numbers as Lua 5.4 does, and not as LuaJIT. */
export function luaSave(root: LuaTable, hasIntegers = false): Uint8Array {
  const bytes: number[] = [];
  const indexes = new Map<LuaValue, number>();
  let lastIndex = 0;
  const append = (more: Iterable<number>): void => {
    for (const byte of more) bytes.push(byte);
  };

  function number(n: number): void {
    const isWhole = Number.isSafeInteger(n) && !Object.is(n, -0);
    const wide = Buffer.alloc(8);
    if (isWhole && n >= -27 && n <= 100) bytes.push(n + 27);
    else if (isWhole && n >= -8192 && n < 8192) {
      bytes.push(Tag.short + ((n + 8192) >> 8), (n + 8192) & 0xff);
    } else if (isWhole && hasIntegers) {
      wide.writeBigInt64BE(BigInt(n));
      append([Tag.integer, ...wide]);
    } else {
      wide.writeDoubleBE(n);
      append([Tag.double, ...wide]);
    }
  }

  function table(one: LuaTable): void {
    const { kind, items, fields } = one;
    if (kind === CLASS) return bytes.push(Tag.class), write("parameter tuple");
    const isConstructed = CONSTRUCTED.includes(kind);
    if (!isConstructed) indexes.set(one, ++lastIndex);
    if (kind === BYTECODE) return append([Tag.function, 27 + 2, 0x1b, 0x4c]), write(array([]));
    append(kind === null ? [Tag.table] : isConstructed ? [Tag.constructed] : [Tag.node, Tag.class]);
    if (kind !== null) write(kind);
    number(items.length);
    items.forEach(write);
    if (isConstructed) return void indexes.set(one, ++lastIndex);
    number(fields?.size ?? 0);
    for (const entry of fields ?? []) entry.forEach(write);
  }

  function write(value: LuaValue): void {
    if (value === null) bytes.push(Tag.nil);
    else if (typeof value === "boolean") bytes.push(value ? Tag.true : Tag.false);
    else if (typeof value === "number") number(value);
    else if (indexes.has(value)) {
      bytes.push(Tag.reference);
      number(indexes.get(value)!);
    } else if (typeof value === "string") {
      indexes.set(value, ++lastIndex);
      bytes.push(Tag.string);
      number(Buffer.byteLength(value));
      append(Buffer.from(value));
    } else table(value);
  }

  number(7);
  write(root);
  return new Uint8Array(bytes);
}

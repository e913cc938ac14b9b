/** The fuzzer's saves of the Lua implementation: a sound one, with its tables or its bytes damaged. */
import { Tag } from "../../core/tools/import/lua/bytes.ts";
import { LuaTable, type LuaValue } from "../../core/tools/import/lua/graph.ts";
import {
  array,
  container,
  data,
  luaSave,
  node,
  savedFunction,
  struct,
  tuple,
  variable,
  writtenInLua,
} from "./lua_writer.ts";
import type { Mutator } from "./mutate.ts";

const TOLL = `$(coins, mood="calm")
\tif(coins < price)
\t\tmood: mood #
\t\t\t| You lack {price - coins}.
\telse!
\t\t*| Pay
\t\t\t[bag, {1, #gate: "{bonus(coins)}"}]`;

/** One of everything. */
export function soundLuaSave(): LuaTable {
  const content = tuple("rope", 1e9, -0.5, null, true);
  const bag = container(content);
  (content.get("list") as LuaTable).items.push(bag);
  const isNumber = writtenInLua();
  const used = [
    variable("price", 3, { value_check: writtenInLua("exp") }),
    variable("bag", bag),
    variable("is number", isNumber, { exported: true }),
    variable("_-_", node("overload", { list: array([writtenInLua()]) }), { exported: true }),
    variable("bonus", writtenInLua(), { source: "?:-1:4" }),
  ];
  const own = [variable("paid", 2)];
  return struct({
    bag,
    reached: container(struct([[node("anchor", { name: "gate" }), 2], [tuple(1, bag), "é"]])),
    coins: node("typed", { expression: data(3), type_expression: data("coins") }),
    pair: node("pair", { name: data("hp"), value: node("symbol", { string: "hp" }) }),
    text: node("text", { list: array([array([data("Hi"), struct({ loud: true })])]) }),
    toll: savedFunction(TOLL, { used, own, checks: { coins: isNumber } }),
  });
}

const SCALARS = [null, true, false, 0, -1, 0.5, 1e21, NaN, "", "_", "x)", "\n", "__proto__"];

function damageTables(root: LuaTable, mutator: Mutator): void {
  const tables = new Set([root]);
  for (const table of tables) {
    for (const value of table.values()) if (value instanceof LuaTable) tables.add(value);
  }
  const [table, other] = [mutator.pick([...tables]), mutator.pick([...tables])];
  const isConstructed = (one: LuaValue): boolean =>
    one instanceof LuaTable && ["function", "branched"].includes(one.kind!);
  // A constructed node has no index yet while it is written, and so cannot hold itself.
  const value = mutator.below(2) === 0 && !isConstructed(other) ? other : mutator.pick(SCALARS);
  const key = mutator.pick([...table.fields!.keys(), null]);
  if (mutator.below(6) === 0 && !isConstructed(other)) table.kind = other.kind;
  else if (key !== null) table.fields!.set(key, value);
  else table.items[mutator.below(table.items.length + 1)] = value;
}

function damageBytes(bytes: number[], mutator: Mutator): void {
  const at = mutator.below(bytes.length + 1);
  const byte = mutator.below(2) === 0 ? mutator.below(256) : mutator.pick(Object.values(Tag));
  const edit = mutator.below(8);
  if (edit === 0) bytes.length = at;
  else if (edit === 1) bytes.splice(at, 1 + mutator.below(8));
  else if (edit === 2) bytes.splice(at, 0, ...bytes.slice(mutator.below(at + 1), at).slice(0, 40));
  else if (edit === 3) bytes.splice(at, 0, byte);
  else bytes[at] = byte;
}

export function damagedLuaSave(mutator: Mutator): Uint8Array {
  const root = soundLuaSave();
  const isSoundInBytes = mutator.below(3) > 0;
  const edits = 1 + mutator.below(2);
  for (let edit = 0; isSoundInBytes && edit < edits; edit++) damageTables(root, mutator);
  const bytes = [...luaSave(root, mutator.below(2) === 0)];
  for (let edit = 0; !isSoundInBytes && edit < edits; edit++) damageBytes(bytes, mutator);
  return new Uint8Array(bytes);
}

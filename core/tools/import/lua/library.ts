/** Knowing the library's and the game's functions in a Lua save, which holds whole copies of them. */
import { libraryIn } from "../../../library/library.ts";
import { intern } from "../../../vm/compiler/names.ts";
import { Native } from "../../../vm/values/functions.ts";
import type { Value } from "../../../vm/values/value.ts";
import { isNode, listAt, LuaTable, type LuaValue, nodeAt, placeOf } from "./graph.ts";

/** Our library's value of this name, in either language. */
export function libraryValue(name: string): Value | undefined {
  for (const language of ["enUS", "frFR"] as const) {
    const { names, values } = libraryIn(language);
    if (names.has(name)) return values[intern(name).slot];
  }
}

/** The functions in a function or an overload, and none for any other value. */
export function functionsIn(value: LuaTable): LuaTable[] {
  if (value.kind === "overload") return listAt(value, "list");
  return value.kind === "function" ? [value] : [];
}

export function isWrittenInLua(saved: LuaTable): boolean {
  return isNode(saved.get(2), "lua call");
}

/** Whether it is the library's or the game's. Part of the library is written in Anselme. */
export function isProvided(saved: LuaTable): boolean {
  return isWrittenInLua(saved) || (placeOf(nodeAt(saved, 1))?.file.startsWith("stdlib/") ?? false);
}

export function isWrittenInStory(saved: LuaTable): boolean {
  return !isProvided(saved) && placeOf(nodeAt(saved, 1)) !== null;
}

/** Whether Lua code defined the name, as the game does with `state:define`. */
export function isDefinedInLua(symbol: LuaTable): boolean {
  return placeOf(symbol)?.line === -1;
}

/** A path into parts of the save that are not needed, and so may be in any state. */
function reach(start: LuaValue, ...keys: (string | number)[]): LuaValue {
  return keys.reduce((value, key) => value instanceof LuaTable ? value.get(key) : null, start);
}

/** The name of the only parameter, which is all that tells one check in Lua from another. */
export function parameterOf(saved: LuaTable): LuaValue {
  return reach(saved, 1, "list", 1, "identifier", "name");
}

/** The library's names for the functions that stand as values, as `is number` does in a check. */
export class LibraryNames {
  readonly #held = new Map<LuaValue, string>();

  constructor(variables: readonly LuaTable[]) {
    for (const variable of variables) {
      const name = reach(variable, "symbol", "string");
      if (reach(variable, "symbol", "exported") !== true || typeof name !== "string") continue;
      if (libraryValue(name) !== undefined) this.#held.set(reach(variable, "branched", 1), name);
    }
  }

  nameOf(value: LuaTable): string | undefined {
    const members = functionsIn(value);
    if (members.length === 0 || members.some(isWrittenInStory)) return undefined;
    const type = testedType(value);
    const names = [this.#held.get(value), type && `is ${type}`];
    // The name that it was last read under may be a parameter's, such as `value`.
    const lastName = reach(value, "from_symbol");
    const isParameter = lastName instanceof LuaTable && lastName.get("exported") !== true;
    const name = reach(lastName, "string");
    if (typeof name === "string" && (!isParameter || /^(is|est) |^constant$/.test(name))) {
      names.push(name);
    }
    return names.find((name) => name !== undefined && libraryValue(name) !== undefined);
  }
}

/** The `t` of a function that the library's `is(t)` made: `$(x) x!type == t`. */
function testedType(saved: LuaTable): string | undefined {
  const test = reach(saved, 2, "expression");
  const operands = reach(test, "arguments", "positional");
  const isTypeTest = saved.kind === "function" && reach(test, "func", "name") === "_==_" &&
    reach(operands, 1, "func", "name") === "type" && reach(operands, 2, "name") === "t";
  if (!isTypeTest || !isProvided(saved)) return undefined;
  const variable = listAt(saved, 4).find((used) => reach(used, "symbol", "string") === "t");
  const type = reach(variable ?? null, "branched", 1, "string");
  // Checks of other names, such as `is tuple` and `is true`, are not tests of the type.
  const check = typeof type === "string" ? libraryValue(`is ${type}`) : undefined;
  return check instanceof Native && check.typeName === type ? check.typeName! : undefined;
}

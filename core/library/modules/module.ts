/** Putting a module together, with the `import all` that each one exports. */
import { intern } from "../../vm/compiler/names.ts";
import { type Body, native, overloadOf } from "../standard/native.ts";
import {
  isFunctionLike,
  type Member,
  membersOf,
  type Native,
  Overload,
} from "../../vm/values/functions.ts";
import type { Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { laterExports } from "../../vm/later_exports.ts";
import { resolve } from "../../vm/lookup.ts";
import { Binding, ordinary, type Scope, Variable } from "../../vm/scope.ts";

export type Exports = Map<string, Member | Overload>;

/** One function of a module. */
export type Export = (path: string) => Native;

export function exported<Args extends (Value | undefined)[]>(
  name: string,
  parameters: string,
  body: Body<Args>,
): Export {
  return (path) => native(name, parameters, body, `${path} `);
}

const laterNames = new Set<string>();

/** A function whose name the first release did not have: see `core/vm/later_exports.ts`. */
export const added: typeof exported = (name, parameters, body) => {
  laterNames.add(name);
  return exported(name, parameters, body);
};

/**
 * The scope only remembers the names, as it does those of an outer scope, and a name that is taken
 * is left alone. So a story may use any of them for itself.
 */
export function importAll(exports: Exports, scope: Scope, branch: Branch): null {
  const { runtime } = branch;
  // Every file sees the global scope, and an export must be able to replace a name there.
  const isEverywhere = scope === runtime.global;
  branch.meter.spend(exports.size);
  for (const [text, offered] of exports) {
    const name = laterExports.get(text)?.mark ?? intern(text);
    const taken = resolve(scope, name, branch);
    let value = offered;
    if (taken !== null) {
      const old = branch.read(taken.variable);
      if (old !== runtime.library.values[name.slot] || !isFunctionLike(old)) continue;
      value = new Overload([...membersOf(offered), ...membersOf(old)]);
    }
    runtime.expect(name);
    const variable = new Variable(value, branch.epoch);
    if (!isEverywhere) branch.bind(scope, new Binding(name, variable, false, runtime.clock));
    else if (taken === null) branch.bind(runtime.root, new Binding(name, variable, false, 0));
    else branch.write(taken.variable, value);
  }
  return null;
}

export function assembleModule(
  path: string,
  groups: readonly (readonly Export[])[],
): [string, Exports] {
  const functions = new Map<string, Native[]>();
  for (const make of groups.flat()) {
    const member = make(path);
    functions.set(member.name, [...functions.get(member.name) ?? [], member]);
  }
  const names: Exports = new Map();
  for (const [name, members] of functions) names.set(name, overloadOf(`${path} ${name}`, members));
  for (const [name, value] of names) {
    if (laterNames.has(name)) laterExports.set(name, { mark: intern(path), value });
  }
  const all = exported(
    "import all",
    "()",
    (_, { branch }, caller) => importAll(names, ordinary(caller), branch),
  );
  return [path, new Map([...names, ["import all", all(path)]])];
}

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
import { resolve } from "../../vm/lookup.ts";
import { Binding, ordinary, type Scope, Variable } from "../../vm/scope.ts";

type Exports = Map<string, Member | Overload>;

/** One function of a module. */
export type Export = (path: string) => Native;

export function exported<Args extends (Value | undefined)[]>(
  name: string,
  parameters: string,
  body: Body<Args>,
): Export {
  return (path) => native(name, parameters, body, `${path} `);
}

/**
 * The scope only remembers the names, as it does those of an outer scope, and a name that is taken
 * is left alone. So a story may use any of them for itself, and a module can gain names safely.
 */
function importAll(exports: Exports, scope: Scope, branch: Branch): null {
  const { runtime } = branch;
  branch.meter.spend(exports.size);
  for (const [text, added] of exports) {
    const name = intern(text);
    const taken = resolve(scope, name, branch);
    let value = added;
    if (taken !== null) {
      const old = branch.read(taken.variable);
      if (old !== runtime.library.values[name.slot] || !isFunctionLike(old)) continue;
      value = new Overload([...membersOf(added), ...membersOf(old)]);
    }
    runtime.expect(name);
    branch.bind(scope, new Binding(name, new Variable(value, branch.epoch), false, runtime.clock));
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
  const all = exported(
    "import all",
    "()",
    (_, { branch }, caller) => importAll(names, ordinary(caller), branch),
  );
  return [path, new Map([...names, ["import all", all(path)]])];
}

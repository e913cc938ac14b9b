/** Whether running a line again would give just what it gave, and nothing that play has added. */
import { SCRIPT_MEMBERS } from "../library/standard/scripts.ts";
import { cached } from "../place/rows.ts";
import type { Node } from "../syntax/ast.ts";
import { calledName } from "../syntax/forms.ts";
import { walk } from "../syntax/walk.ts";
import type { Branch } from "../vm/branch.ts";
import { type Name, nameOf } from "../vm/compiler/names.ts";
import { resolve } from "../vm/lookup.ts";
import type { Scope } from "../vm/scope.ts";
import { Closure, isFunctionLike, membersOf, Native, Overload } from "../vm/values/functions.ts";
import { List, Pair, Struct, Table, Tuple, Typed, type Value } from "../vm/values/value.ts";
import type { Past } from "./changes.ts";

const calleesIn = cached((code: Node): Name[] => {
  const names: Name[] = [];
  walk(code, (node) => {
    const name = calledName(node);
    // A story's own operators are for its own types, which no literal has.
    if (name !== undefined && !name.includes("_")) names.push(nameOf(name));
    return node.kind !== "function" && name !== ">_";
  });
  return names;
});

/** A story may have a `scene` or a `record` of its own, which could do anything. Nothing for an unknown name. */
export function isBuiltIn(name: Name, scope: Scope, branch: Branch): boolean | undefined {
  const variable = resolve(scope, name, branch)?.variable;
  const value = variable && branch.read(variable);
  if (value === undefined) return undefined;
  return isFunctionLike(value) && membersOf(value).every((member) => member instanceof Native);
}

export function callsOnlyBuiltIns(code: Node, scope: Scope, branch: Branch): boolean {
  return calleesIn(code).every((name) => isBuiltIn(name, scope, branch));
}

/** For the value of a literal, which holds nothing twice: until it is changed it has no cycle. */
export function isAsMade(value: Value, past: Past): boolean {
  const all = (items: Iterable<Value>): boolean => {
    for (const item of items) if (!isAsMade(item, past)) return false;
    return true;
  };
  if (value instanceof Pair || value instanceof Typed) return isAsMade(value.value, past);
  if (value instanceof Closure) {
    return past.bindings(value.scope).every(({ own, name }) =>
      !own || SCRIPT_MEMBERS.includes(name.text)
    );
  }
  if (value instanceof List || value instanceof Table) {
    return !past.isChanged(value) && all(value.value.values());
  }
  if (value instanceof Tuple || value instanceof Overload) {
    return all(value instanceof Tuple ? value.items : value.members);
  }
  return !(value instanceof Struct) || all(value.entries.values());
}

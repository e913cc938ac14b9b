/**
 * What a story has told the library, such as its cast. Each setting is a global variable under a
 * name that no story can write, so it follows branches, saves and undo like any other.
 */
import type { Branch } from "./branch.ts";
import { intern, type Name } from "./compiler/names.ts";
import { Binding, Variable } from "./scope.ts";
import type { Value } from "./values/value.ts";

/** Saves hold these names. */
export const SETTING = "std:";

const names = new Map<string, Name>();

/** Several are read for every line, so none is spelt out twice. */
function nameFor(key: string): Name {
  let name = names.get(key);
  if (name === undefined) names.set(key, name = intern(SETTING + key));
  return name;
}

/** `()` if it was never set. */
export function setting(branch: Branch, key: string): Value {
  const binding = branch.binding(branch.runtime.global, nameFor(key));
  return binding && branch.read(binding.variable);
}

export function changeSetting(branch: Branch, key: string, value: Value): null {
  const name = nameFor(key);
  branch.bind(branch.runtime.global, new Binding(name, new Variable(value, branch.epoch), true, 0));
  return null;
}

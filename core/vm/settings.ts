/**
 * What a story has told the library, such as its cast. Each setting is a global variable under a
 * name that no story can write, so it follows branches, saves and undo like any other.
 */
import type { Branch } from "./branch.ts";
import { intern, nameOf } from "./compiler/names.ts";
import { Binding, Variable } from "./scope.ts";
import type { Value } from "./values/value.ts";

/** Saves hold these names. */
export const SETTING = "std:";

/** `()` if it was never set. */
export function setting(branch: Branch, key: string): Value {
  const binding = branch.binding(branch.runtime.global, nameOf(SETTING + key));
  return binding && branch.read(binding.variable);
}

export function changeSetting(branch: Branch, key: string, value: Value): null {
  const name = intern(SETTING + key);
  branch.bind(branch.runtime.global, new Binding(name, new Variable(value, branch.epoch), true, 0));
  return null;
}

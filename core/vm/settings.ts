/**
 * What a story has told the library, such as its cast. Each setting is a global variable under a
 * name that no story can write, so it follows branches, saves and undo like any other.
 */
import type { Branch } from "./branch.ts";
import { intern, type Name, nameOf } from "./compiler/names.ts";
import { Binding, Variable } from "./scope.ts";
import type { Value } from "./values/value.ts";

/** Saves hold these names. */
export const SETTING = "std:";

/** For a setting that is read for every line, so that it is not spelt out each time. */
export const settingName = (key: string): Name => intern(SETTING + key);

/** `()` if it was never set. */
export function setting(branch: Branch, key: string | Name): Value {
  const name = typeof key === "string" ? nameOf(SETTING + key) : key;
  const binding = branch.binding(branch.runtime.global, name);
  return binding && branch.read(binding.variable);
}

export function changeSetting(branch: Branch, key: string | Name, value: Value): null {
  const name = typeof key === "string" ? settingName(key) : key;
  branch.bind(branch.runtime.global, new Binding(name, new Variable(value, branch.epoch), true, 0));
  return null;
}

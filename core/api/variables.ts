/** What a name means to `get`, `set` and `observe`: a story-wide variable, or a persistent key. */
import { Fault } from "../diagnostics/fault.ts";
import { undefinedName } from "../hints/suggest.ts";
import type { Branch } from "../vm/branch.ts";
import { nameOf } from "../vm/compiler/names.ts";
import { resolve, visibleNames } from "../vm/lookup.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import type { Variable } from "../vm/scope.ts";
import { SETTING } from "../vm/settings.ts";
import { isFunctionLike, membersOf, Native } from "../vm/values/functions.ts";
import { List, Struct, Table, Tuple, type Value } from "../vm/values/value.ts";
import { assign, read } from "../vm/variables.ts";
import { fromHost } from "./convert.ts";
import { Handle } from "./script_value.ts";
import type { VariableOptions } from "./types.ts";

/** A global or an export. What the library gives is not the story's. */
function storyVariable(name: string, branch: Branch): Variable | undefined {
  const { global, library } = branch.runtime;
  const variable = resolve(global, nameOf(name), branch)?.variable;
  const value = variable ? branch.read(variable) : null;
  const isBuiltIn = value === library.values[nameOf(name).slot] ||
    (isFunctionLike(value) && membersOf(value).every((member) => member instanceof Native) &&
      library.moduleWith(name) !== undefined);
  return isBuiltIn || name.startsWith(SETTING) ? undefined : variable;
}

export function storyVariables(branch: Branch): [string, Variable][] {
  return [...visibleNames(branch.runtime.global, branch)].flatMap((name) => {
    const variable = storyVariable(name, branch);
    return variable ? [[name, variable]] : [];
  });
}

function unknownName(name: string, branch: Branch): Fault {
  const keys = [...branch.persistentEntries().keys()].filter((key) => typeof key === "string");
  const { code, hint } = undefinedName(name, [...keys, ...storyVariables(branch).map(([n]) => n)]);
  return new Fault(code, `No story-wide variable or persistent key is named \`${name}\`.`, {
    hint: hint ?? "export it with `:@`, or pass `{ persistent: true }` for a new key",
  });
}

/** Gives nothing for a persistent key. */
function variableFor(name: string, options: VariableOptions, branch: Branch): Variable | undefined {
  if (options.persistent) return undefined;
  const variable = storyVariable(name, branch);
  if (!variable && branch.persisted(name) === null) throw unknownName(name, branch);
  return variable;
}

export function isKnown(name: string, branch: Branch): boolean {
  return storyVariable(name, branch) !== undefined || branch.persisted(name) !== null;
}

export function readNamed(vm: Machine, name: string, options: VariableOptions): Outcome {
  const variable = variableFor(name, options, vm.branch);
  return variable ? read(vm, variable, vm.runtime.global) : vm.branch.persisted(name);
}

export function writeNamed(
  vm: Machine,
  name: string,
  given: unknown,
  old: Value,
  options: VariableOptions,
): Outcome {
  const { branch } = vm;
  const variable = variableFor(name, options, branch);
  const value = given instanceof Handle ? given.value : like(old, fromHost(given, branch), branch);
  if (variable) return assign(vm, nameOf(name), variable, value, vm.runtime.global);
  branch.persist(name, value);
  return null;
}

/** The story may go on to insert into a list that the game has read, changed and set. */
export function like(old: Value, value: Value, { epoch }: Branch): Value {
  if (old instanceof List && value instanceof Tuple) return new List([...value.items], epoch);
  return old instanceof Table && value instanceof Struct ? new Table(value.entries, epoch) : value;
}

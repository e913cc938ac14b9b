/** Defining the game's variables and functions. */
import { CONSTANT } from "../library/standard/checks.ts";
import { isName } from "../syntax/parse.ts";
import { intern } from "../vm/compiler/names.ts";
import { createHostClosure } from "../vm/host_functions.ts";
import type { Machine, Routine } from "../vm/machine.ts";
import { isPromise, Promised } from "../vm/promised.ts";
import type { Scope } from "../vm/scope.ts";
import { Sym } from "../vm/values/value.ts";
import { define } from "../vm/variables.ts";
import { fromHost } from "./convert.ts";
import { callHost, type HostCall, PauseRequest } from "./host_calls.ts";
import { ensureType } from "./misuse.ts";

export interface DefineOptions {
  /** Whether the arguments come as they are, not converted. */
  raw?: boolean;
  /**
   * Whether it only shows something, such as a sound or a pause, and gives `()`. A session still
   * replays when calls of such a function are added to the story.
   */
  cosmetic?: boolean;
}

export type Definition = [value: unknown] | [
  parameters: string,
  run: (...args: never[]) => unknown,
  options?: DefineOptions,
];

/** `:` makes a constant, `&` an alias and `@` an export, as in the Lua API. */
export function symbolFor(flagsAndName: string): Sym {
  ensureType("A name", flagsAndName, "string");
  const [, constant, alias, exported, name] = /^(:?)(&?)(@?)\s*(.*?)\s*$/s.exec(flagsAndName)!;
  if (!isName(name)) {
    throw new TypeError(`"${flagsAndName}" is not a name that a story could use.`);
  }
  return new Sym(intern(name), alias !== "", exported !== "", constant ? CONSTANT : undefined);
}

export function ensureDefinition(definition: Definition): void {
  if (definition.length === 1) return;
  ensureType("A list of parameters", definition[0], "string");
  ensureType("What follows the parameters", definition[1], "function");
}

/** `beforeCall` is told each time that a script calls the function. */
export function* defineIn(
  vm: Machine,
  scope: Scope,
  symbol: Sym,
  definition: Definition,
  beforeCall: (vm: Machine) => void,
): Routine {
  vm.runtime.expect(symbol.name);
  if (definition.length === 1) return define(vm, scope, symbol, fromHost(definition[0], vm.branch));
  const [parameters, run, { raw = false, cosmetic = false } = {}] = definition;
  const name = symbol.name.text;
  const invoke: HostCall["invoke"] = (vm, args) => {
    beforeCall(vm);
    const result = run.apply(vm.branch.owner, args as never[]);
    const waits = vm.awaits && isPromise(result);
    return waits ? new PauseRequest(name, new Promised(result), false) : result;
  };
  const call: HostCall = { name, raw, cosmetic, invoke };
  const host = { name, parameters: parameters.trim(), run: callHost.bind(null, call) };
  return define(vm, scope, symbol, yield* createHostClosure(vm, host, scope));
}

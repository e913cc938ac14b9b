/** Reading, assigning and defining variables, with their aliases, checks and overloads. */
import type { Name } from "./compiler/names.ts";
import { Fault } from "../diagnostics/fault.ts";
import { alreadyDefined, constant, failedCheck } from "../hints/problems.ts";
import { describe, kindOf } from "./values/describe.ts";
import {
  ASSIGNING,
  isFunctionLike,
  membersOf,
  Native,
  NO_ARGUMENTS,
  POSITIONAL,
} from "./values/functions.ts";
import { isTruthy, type Sym, type Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import { UndefinedName } from "./failure.ts";
import { laterImport } from "./later_exports.ts";
import { lookup } from "./lookup.ts";
import type { Machine, Outcome } from "./machine.ts";
import { extendOverload } from "./overloads.ts";
import { Binding, ordinary, PARAMETER, type Scope, Variable } from "./scope.ts";
import { setting } from "./settings.ts";

export function variableNamed(scope: Scope, name: Name, branch: Branch): Variable {
  const variable = lookup(scope, name, branch);
  if (variable === null) throw new UndefinedName(name.text, scope);
  return variable;
}

/** For a name that is only read, which may also be one that a module has gained. */
export function variableToRead(scope: Scope, name: Name, branch: Branch): Variable {
  return lookup(scope, name, branch) ?? laterImport(scope, name.text, branch) ??
    variableNamed(scope, name, branch);
}

/** `caller` is the scope that an alias is called from. */
export function read(vm: Machine, variable: Variable, caller: Scope): Outcome {
  const value = vm.branch.read(variable);
  return variable.alias ? vm.call(value, NO_ARGUMENTS, POSITIONAL, caller) : value;
}

/** Calls what `name` means in `scope`, as if from `caller`. */
export function callNamed(
  vm: Machine,
  name: Name,
  args: Value[],
  scope: Scope,
  caller = scope,
): Outcome {
  const variable = variableNamed(scope, name, vm.branch);
  if (!variable.alias) return vm.call(vm.branch.read(variable), args, POSITIONAL, caller);
  vm.after((callee) => vm.call(callee, args, POSITIONAL, caller));
  return read(vm, variable, caller);
}

export function assign(
  vm: Machine,
  name: Name,
  variable: Variable,
  value: Value,
  caller: Scope,
): Outcome {
  if (name.slot >= 0) vm.runtime.contest(name);
  return variable.check === undefined
    ? store(vm, variable, value, caller)
    : storeIfFit(vm, name, variable, value, caller);
}

function storeIfFit(
  vm: Machine,
  name: Name,
  variable: Variable,
  value: Value,
  caller: Scope,
): Outcome {
  const check = variable.check as Value;
  vm.after((verdict) => {
    if (isTruthy(verdict)) return store(vm, variable, value, caller);
    const isConstant = check instanceof Native && check.name === "constant";
    throw isConstant ? Fault.of(constant(name.text)) : checkFault(check, value, vm, name.text);
  });
  return vm.call(check, [value], POSITIONAL, caller);
}

/** `name` is that of the variable or case that was to hold the value, if any. */
export function checkFault(check: Value, value: Value, { branch }: Machine, name?: string): Fault {
  const which = check instanceof Native ? `\`${check.name}\`` : "The check";
  return Fault.of(failedCheck(name, kindOf(value)), `${which} refuses ${describe(value, branch)}.`);
}

function store(vm: Machine, variable: Variable, value: Value, caller: Scope): Outcome {
  if (variable.alias) return vm.callAndDrop(vm.branch.read(variable), [value], ASSIGNING, caller);
  vm.branch.write(variable, value);
  return null;
}

/** Gives `scope` a new variable, with none of the rules of a script's definition. */
export function declare(scope: Scope, name: Name, value: Value, branch: Branch): Variable {
  const { runtime } = branch;
  if (name.slot >= 0) runtime.contest(name);
  const variable = new Variable(value, branch.epoch);
  branch.bind(scope, new Binding(name, variable, true, runtime.clock));
  return variable;
}

/** `:symbol = value` in `scope`. */
export function define(vm: Machine, scope: Scope, symbol: Sym, value: Value): Outcome {
  const { branch } = vm;
  const visible = isFunctionLike(value) ? lookup(scope, symbol.name, branch) : null;
  if (visible === null) return definePlainly(branch, scope, symbol, value);
  return defineOver(vm, scope, symbol, value, visible);
}

/** A function joins the functions of the variable that is `visible` under its name. */
function defineOver(
  vm: Machine,
  scope: Scope,
  symbol: Sym,
  value: Value,
  visible: Variable,
): Outcome {
  const { branch } = vm;
  vm.after((old) => {
    if (!isFunctionLike(old) || !isFunctionLike(value)) {
      return definePlainly(branch, scope, symbol, value);
    }
    const replaces = ordinary(scope).kind === "workspace";
    const existing = ownVariable(branch, scope, symbol);
    if (replaces && existing !== null && symbol.alias) {
      return definePlainly(branch, scope, symbol, value);
    }
    const merged = extendOverload(
      membersOf(value),
      membersOf(old),
      branch,
      symbol.name.text,
      replaces,
    );
    if (existing === null) return definePlainly(branch, scope, symbol, merged);
    if (symbol.exported) {
      rememberExport(branch, scope, destination(scope, symbol), symbol.name, existing);
    }
    return assign(vm, symbol.name, existing, merged, scope);
  });
  return read(vm, visible, scope);
}

export function destination(scope: Scope, { exported }: Pick<Sym, "exported">): Scope {
  if (!exported) return ordinary(scope);
  while (scope.kind !== "export") scope = scope.parent!;
  return scope;
}

/** The variable that a definition of `symbol` in `start` would collide with. */
function ownVariable(branch: Branch, start: Scope, symbol: Sym): Variable | null {
  const last = destination(start, symbol);
  for (let scope = start;; scope = scope.parent!) {
    const binding = branch.binding(scope, symbol.name) ??
      (scope.parent === null ? branch.runtime.libraryBinding(symbol.name) : null);
    if (binding?.own) return binding.variable;
    if (binding?.time === PARAMETER) scope.separate(binding);
    if (scope === last) return null;
  }
}

/** Whether it is the library's variable, in a story that has loaded `std:all` and so may take its name. */
export function givesWay(variable: Variable, name: Name, branch: Branch): boolean {
  return variable === branch.runtime.libraryBinding(name)?.variable &&
    setting(branch, "all") === true;
}

function definePlainly(branch: Branch, scope: Scope, symbol: Sym, value: Value): null {
  const { name } = symbol;
  const home = destination(scope, symbol);
  let variable = ownVariable(branch, scope, symbol);
  if (variable === null) {
    variable = declare(home, name, value, branch);
  } else if (givesWay(variable, name, branch)) {
    // From the start, so that the scenes of a file that was included earlier mean it too.
    branch.runtime.contest(name);
    branch.bind(home, new Binding(name, variable = new Variable(value, branch.epoch), true, 0));
  } else if (ordinary(scope).kind === "workspace") {
    // The same variable, so that functions defined earlier see the new value.
    if (name.slot >= 0) branch.runtime.contest(name);
    branch.write(variable, value);
  } else {
    const global = symbol.exported ? branch.binding(branch.runtime.global, name) : null;
    const isProvided = variable === branch.runtime.libraryBinding(name)?.variable ||
      (variable === global?.variable && global.own);
    throw Fault.of(alreadyDefined(name.text, isProvided));
  }
  variable.alias = symbol.alias;
  variable.check = symbol.check;
  if (symbol.exported) rememberExport(branch, scope, home, name, variable);
  return null;
}

/** The scopes on the way may remember an outer variable, which the export must now hide. */
function rememberExport(
  branch: Branch,
  start: Scope,
  home: Scope,
  name: Name,
  variable: Variable,
): void {
  for (let scope = start; scope !== home; scope = scope.parent!) {
    if (branch.binding(scope, name)?.own) return;
    branch.bind(scope, new Binding(name, variable, false, branch.runtime.clock));
  }
}

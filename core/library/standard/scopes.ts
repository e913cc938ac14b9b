/** Variables by name: `=`, the dot, `defined` and `import`. */
import { Code } from "../../vm/compiler/code.ts";
import { intern, nameOf } from "../../vm/compiler/names.ts";
import { Fault } from "../../diagnostics/fault.ts";
import { lengthMismatch } from "../../hints/problems.ts";
import type { NameNode, TupleNode } from "../../syntax/ast.ts";
import { describe } from "../../vm/values/describe.ts";
import { Closure, Native, POSITIONAL } from "../../vm/values/functions.ts";
import { Script } from "../../vm/values/script.ts";
import {
  Environment,
  isTruthy,
  Quote,
  Sym,
  type Tuple,
  Typed,
  type Value,
} from "../../vm/values/value.ts";
import { resolve } from "../../vm/lookup.ts";
import type { Machine, Outcome, Routine } from "../../vm/machine.ts";
import { ordinary, type Scope } from "../../vm/scope.ts";
import { assign, callNamed, define, read, variableNamed } from "../../vm/variables.ts";
import { native } from "./native.ts";

export function asScript(value: Value, vm: Machine): Script {
  if (value instanceof Script) return value;
  const claims = value instanceof Typed && value.type === "script";
  const what = claims ? 'a value that only claims the type "script"' : describe(value, vm.branch);
  throw new Fault("wrong-type", `A script is needed here, not ${what}.`, {
    hint: 'make one with `"its name"!script` above its lines',
  });
}

function scopeOf(owner: Value, vm: Machine): Scope {
  if (owner instanceof Closure || owner instanceof Environment) return owner.scope;
  if (owner instanceof Typed) return asScript(owner, vm).value.scope;
  throw new Fault("wrong-type", "A function of the library has no variables of its own.");
}

function readIn(scope: Scope, name: string, vm: Machine, caller: Scope): Outcome {
  return read(vm, variableNamed(scope, nameOf(name), vm.branch), caller);
}

function assignIn(scope: Scope, text: string, value: Value, vm: Machine, caller: Scope): Outcome {
  const name = nameOf(text);
  return assign(vm, name, variableNamed(scope, name, vm.branch), value, caller);
}

function dotFunctions(owner: string, key: string, assigned: string): Native[] {
  return [
    native(
      "_._",
      `(${owner}, ${key}::is string)`,
      ([value, name]: [Value, string], vm, caller) =>
        value instanceof Native && value.field !== undefined
          ? value.field(name)
          : readIn(scopeOf(value, vm), name, vm, caller),
    ),
    native(
      "_._",
      `(${owner}, ${key}::is string) = ${assigned}`,
      ([target, name, value]: [Value, string, Value], vm, caller) =>
        assignIn(scopeOf(target, vm), name, value, vm, caller),
    ),
    native(
      "_._",
      `(${owner}, ${key}::is symbol) = ${assigned}`,
      ([target, symbol, value]: [Value, Sym, Value], vm) =>
        define(vm, scopeOf(target, vm), symbol, value),
    ),
  ];
}

function isDefined(
  scope: Scope,
  text: string,
  searchesParents: Value,
  { branch }: Machine,
): boolean {
  const name = nameOf(text);
  if (!isTruthy(searchesParents)) return branch.binding(ordinary(scope), name)?.own === true;
  return text === "_" ? scope.attached !== null : resolve(scope, name, branch) !== null;
}

function definedIn(
  [owner, name, searchesParents = false]: [Value, string, Value?],
  vm: Machine,
): boolean {
  const hasScope = owner instanceof Closure || owner instanceof Environment;
  return hasScope && isDefined(owner.scope, name, searchesParents, vm);
}

function* importAll(
  environment: Environment,
  symbols: readonly Value[],
  vm: Machine,
  caller: Scope,
): Routine {
  for (const symbol of symbols) {
    if (!(symbol instanceof Sym)) {
      throw new Fault(
        "wrong-type",
        `\`import\` needs symbols, not ${describe(symbol, vm.branch)}.`,
        { hint: "write each name after a colon: `[:north, :south]`" },
      );
    }
    const value = yield readIn(environment.scope, symbol.name.text, vm, caller);
    yield define(vm, caller, symbol, value);
  }
  return environment;
}

const ASSIGNMENT = intern("_=_");
const elementQuotes = new WeakMap<Code, Quote[]>();

function* assignEach({ code }: Quote, { items }: Tuple, vm: Machine, caller: Scope): Routine {
  let targets = elementQuotes.get(code);
  if (targets === undefined) {
    targets = (code.node as TupleNode).items.map((item) => new Quote(new Code(item)));
    elementQuotes.set(code, targets);
  }
  if (targets.length !== items.length) throw Fault.of(lengthMismatch(targets.length, items.length));
  for (const [index, target] of targets.entries()) {
    yield callNamed(vm, ASSIGNMENT, [target, items[index]], caller);
  }
  return null;
}

export const SCOPES: readonly Native[] = [
  ...dotFunctions("fn::is function", "var", "v"),
  ...dotFunctions("c::is environment", "s", "v"),
  ...dotFunctions("s::is script", "k", "val"),
  native(
    "defined",
    "(var::is string, search parent::is boolean=true)",
    ([name, searchesParents = true]: [string, Value?], vm, caller) =>
      isDefined(caller, name, searchesParents, vm),
  ),
  native(
    "defined",
    "(fn::is function, var::is string, search parent::is boolean=false)",
    definedIn,
  ),
  native(
    "defined",
    "(env::is environment, var::is string, search parent::is boolean=false)",
    definedIn,
  ),
  native(
    "import",
    "(env::is environment, symbol::is symbol)",
    ([environment, symbol]: [Environment, Sym], vm, caller) =>
      vm.perform(importAll(environment, [symbol], vm, caller)),
  ),
  native(
    "import",
    "(env::is environment, symbol tuple::is tuple)",
    ([environment, { items }]: [Environment, Tuple], vm, caller) =>
      vm.perform(importAll(environment, items, vm, caller)),
  ),
  native(
    "_=_",
    '(quote::is quoted("identifier"), value)',
    ([{ code }, value]: [Quote, Value], vm, caller) =>
      assignIn(caller, (code.node as NameNode).name, value, vm, caller),
  ),
  native(
    "_=_",
    '(quote::is quoted("symbol"), value)',
    ([quote, value]: [Quote, Value], vm, caller) => {
      vm.after((symbol) => define(vm, caller, symbol as Sym, value));
      return vm.call(quote, [], POSITIONAL, caller);
    },
  ),
  native(
    "_=_",
    '(quote::is quoted("tuple"), value::is tuple)',
    ([quote, values]: [Quote, Tuple], vm, caller) =>
      vm.perform(assignEach(quote, values, vm, caller)),
  ),
];

/** The functions that reach into scopes: `=`, `.`, `>`, `import` and `load`. */
import type { Node } from "../../../syntax/ast.ts";
import { assignment } from "../../../syntax/calls.ts";
import { nameNode, parameterNode } from "../../../syntax/nodes.ts";
import { type BoundCall, closureOf, functionType, overloadType, type Rule } from "../callable.ts";
import { convertEach } from "../checks.ts";
import { makeClosure } from "../closures.ts";
import { loadFile, pathOf } from "../programs.ts";
import { loadModule } from "../modules/modules.ts";
import * as problems from "../problems.ts";
import { lookup, ordinary, type Scope, type Variable, visibleNames } from "../scope.ts";
import {
  BOOLEAN,
  FAILED,
  has,
  isVague,
  mapShapes,
  NEVER,
  NIL,
  only,
  type Shape,
  sole,
  type Type,
  UNKNOWN,
} from "../types.ts";
import { assign, define, readVariable, reportUndefined } from "../variables.ts";

function assignTo(call: BoundCall, target: Node, value: Type, isWhole: boolean): void {
  const { checker, at, scope } = call;
  checker.recorder?.assign(target, scope, value);
  if (target.kind === "symbol") {
    const check = target.check === null ? undefined : checker.evaluate(target.check, scope);
    define(checker, target, check, value, scope, isWhole);
  } else if (target.kind === "name") {
    const found = lookup(scope, target.name);
    const variable = found?.yields ? undefined : found;
    checker.recorder?.use(target, variable);
    if (variable !== undefined) assign(checker, variable, value, isWhole ? at : target, scope);
    else reportUndefined(checker, target, target.name, scope);
  } else if (target.kind === "tuple") {
    const count = target.items.length;
    const fitting = convertEach(call, value, (shape) => {
      if (shape.kind !== "tuple") return isVague(shape) ? only(shape) : undefined;
      return (shape.items?.length ?? count) === count ? only(shape) : undefined;
    }, (misfit) => problems.lengthMismatch(count, misfit));
    target.items.forEach((item, i) => {
      const itemOf = (shape: Shape): Type => ("items" in shape && shape.items?.[i]) || UNKNOWN;
      assignTo(call, item, mapShapes(fitting, itemOf), false);
    });
  } else checker.abandon(target);
}

const equalSign: Rule = (call) => {
  const { checker, args: [target, value] } = call;
  const code = sole(target!.type, "quote")?.node;
  if (code === undefined) return checker.unknownCall();
  assignTo(call, code, value!.type === NEVER ? FAILED : value!.type, true);
  return NIL;
};

/** The scope that `.` reaches into. */
export function scopeOf(shape: Shape): Scope | undefined {
  if (shape.kind === "environment") return shape.scope;
  return closureOf(shape.kind === "script" ? shape.body : only(shape))?.scope;
}

/** Finds `name` in `holder`, and gives what `use` makes of it. */
function reach(
  call: BoundCall,
  holder: Type,
  name: string,
  use: (variable: Variable) => Type,
  useUnseen: () => Type,
  at = call.at,
): Type {
  const { checker } = call;
  const find = (shape: Shape): Type | undefined => {
    const scope = scopeOf(shape);
    const variable = scope && lookup(scope, name, shape.kind === "environment");
    checker.recorder?.member(at, variable);
    if (variable !== undefined) return use(variable);
    const isSure = scope !== undefined && !scope.open && !checker.memory.injected.has(name);
    return isSure ? undefined : useUnseen();
  };
  const { findings } = checker.current;
  const count = findings.length;
  const result = convertEach({ ...call, at }, holder, find, ({ shapes: [shape] }) => {
    const scope = scopeOf(shape)!;
    checker.mentioned.add(name);
    if (scope.file === undefined) return problems.missingMember(name, visibleNames(scope));
    const exported = [...scope.variables?.keys() ?? []];
    return problems.missingExport(name, scope.file.name, exported, scope.file.declared.has(name));
  });
  const scope = scopeOf(holder.shapes[0]);
  if (
    result === FAILED && findings.length > count && scope !== undefined && !checker.current.isFile
  ) {
    // The function's scope may gain the name before this runs.
    findings[count] = { ...findings[count], excuse: () => lookup(scope, name) !== undefined };
  }
  return result;
}

function readMember(call: BoundCall, holder: Type, name: string, at = call.at): Type {
  const { checker, scope } = call;
  const member = sole(holder, "function")?.members?.[0];
  if (member?.kind === "native" && member.fields !== undefined) {
    const field = member.fields.get(name);
    if (field === undefined) {
      checker.error(at, problems.unknownCase(name, [...member.fields.keys()]));
    }
    return field ?? FAILED;
  }
  // If that fails, the names that it was to bring are no faults of their own.
  const isFile = sole(holder, "environment")?.scope?.file?.name.startsWith("std:") === false;
  if (name === "import all" && isFile) checker.global.open = true;
  return reach(call, holder, name, (variable) => readVariable(checker, variable, at, scope), () => {
    if (name === "import all") ordinary(scope).open = true;
    checker.mentioned.add(name);
    return UNKNOWN;
  }, at);
}

/** `f.:x = value`. Unless it is sure to run once and hides nothing, its symbol stays a stray one. */
function defineMember({ checker, args: [holder, key] }: BoundCall, value: Type): void {
  const { node, check } = sole(key!.type, "symbol") ?? {};
  const { shapes } = holder!.type;
  const scope = shapes.length === 1 ? scopeOf(shapes[0]) : undefined;
  const { isFile, doubt } = checker.current;
  if (node === undefined || scope === undefined || node.exported || !isFile || doubt > 0) return;
  if (lookup(scope, node.name) === undefined) define(checker, node, check, value, scope, false);
}

const dot: Rule = (call) => {
  const { checker, at, scope, args: [holder, key, value] } = call;
  const name = sole(key!.type, "string")?.value;
  if (name === undefined) {
    if (value === undefined) return UNKNOWN;
    if (has(key!.type, "symbol")) defineMember(call, value.type);
    else {
      const scopes = holder!.type.shapes.flatMap((shape) => scopeOf(shape) ?? []);
      for (const known of scopes.flatMap((held) => [...held.variables?.keys() ?? []])) {
        checker.memory.note(checker.memory.tainted, known);
      }
    }
    return NIL;
  }
  if (value === undefined) return readMember(call, holder!.type, name, key!.node);
  reach(call, holder!.type, name, (variable) => {
    assign(checker, variable, value.type, at, scope);
    return NIL;
  }, () => {
    checker.memory.note(checker.memory.tainted, name);
    return NIL;
  }, key!.node);
  return NIL;
};

const importRule: Rule = (call) => {
  const { checker, scope, args: [module, wanted] } = call;
  for (const item of sole(wanted!.type, "tuple")?.items ?? [wanted!.type]) {
    const { node, check } = sole(item, "symbol") ?? {};
    if (node === undefined) ordinary(scope).open = true;
    else {
      const value = readMember(call, module!.type, node.name, node);
      checker.imports.set(node, sole(module!.type, "environment")?.scope?.file?.name ?? "");
      define(checker, node, check, value === FAILED ? UNKNOWN : value, scope, value !== FAILED);
    }
  }
  return module!.type;
};

/** A name that no story can write, for the value that `>` assigns. */
const SETTER_PARAMETER = "=";
const setterCode = new WeakMap<Node, Node>();

function setterOf(code: Node): Node {
  let setter = setterCode.get(code);
  if (setter === undefined) {
    const { source, at, end } = code;
    setter = assignment(at, end, code, nameNode(source, at, end, SETTER_PARAMETER));
    setterCode.set(code, setter);
  }
  return setter;
}

const wrap: Rule = ({ checker, scope, args: [quote] }) => {
  const body = sole(quote!.type, "quote")?.node;
  if (body === undefined) return UNKNOWN;
  const code = { body, parameters: [], assigns: false, keepsReturn: false, home: undefined };
  const getter = makeClosure(checker, code, scope);
  if (body.kind !== "name" && (body.kind !== "call" || body.assigned !== null)) {
    return functionType(getter);
  }
  const node = parameterNode(body.source, body.at, SETTER_PARAMETER, null, null);
  const parameters = [{ node, check: null }];
  const setter = { ...code, body: setterOf(body), parameters, assigns: true };
  const type = overloadType([getter, makeClosure(checker, setter, scope, true)]);
  checker.straySetters.add(type.shapes[0]);
  return type;
};

export const scopeRules: Record<string, Rule> = {
  "_=_": equalSign,
  "_._": dot,
  ">_": wrap,
  "import": importRule,
  "load": (call) => {
    const path = pathOf(call);
    return path?.startsWith("std:") ? loadModule(call, path) : loadFile(call, path);
  },
  "defined": ({ checker, args }) => {
    // The story is ready for that name to be missing.
    for (const arg of args) {
      const name = sole(arg?.type, "string")?.value;
      if (name === undefined) continue;
      checker.memory.note(checker.memory.injected, name);
      checker.mentioned.add(name);
    }
    return BOOLEAN;
  },
};

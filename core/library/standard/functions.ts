/** Functions as values: calling them, combining them and wrapping code in them. */
import { type Code, functionOf, Template } from "../../vm/compiler/code.ts";
import { Fault } from "../../diagnostics/fault.ts";
import type { CallNode, FunctionNode, NameNode, Node } from "../../syntax/ast.ts";
import { describe } from "../../vm/values/describe.ts";
import { itemsOf } from "../../vm/values/entries.ts";
import {
  Closure,
  isFunctionLike,
  isMember,
  type Member,
  membersOf,
  Native,
  Overload,
  POSITIONAL,
  type Shape,
} from "../../vm/values/functions.ts";
import { type List, Pair, Quote, type Tuple, type Value } from "../../vm/values/value.ts";
import { CALL_OPERATOR, createClosure, withReceiver } from "../../vm/calls.ts";
import type { Machine, Outcome, Routine } from "../../vm/machine.ts";
import { matchAll } from "../../vm/matching.ts";
import { repeatedSignature, sameSignature } from "../../vm/overloads.ts";
import type { Scope } from "../../vm/scope.ts";
import { read, variableNamed } from "../../vm/variables.ts";
import { family, native } from "./native.ts";

type Request = [callee: Value, args: Tuple, assigned?: Value];

/** Pairs with a string name become named arguments. */
function spread([, { items }, assigned]: Request, vm: Machine): [Value[], Shape] {
  vm.meter.spendOnBulk(items.length);
  const names = items.map((item) =>
    item instanceof Pair && typeof item.name === "string" ? item.name : null
  );
  const seen = new Set<string>();
  for (const name of names) {
    if (name === null) continue;
    if (seen.has(name)) {
      throw new Fault("repeated-argument", `The argument \`${name}\` is given twice.`);
    }
    seen.add(name);
  }
  const args = items.map((item, index) => names[index] === null ? item : (item as Pair).value);
  if (assigned !== undefined) args.push(assigned);
  const isPositional = seen.size === 0 && assigned === undefined;
  return [
    args,
    isPositional
      ? POSITIONAL
      : { names: seen.size === 0 ? null : names, assigns: assigned !== undefined },
  ];
}

function call(request: Request, vm: Machine, caller: Scope): Outcome {
  return vm.call(request[0], ...spread(request, vm), caller);
}

function* findsOneBest(request: Request, vm: Machine, caller: Scope): Routine {
  let [callee] = request;
  let [args, shape] = spread(request, vm);
  if (callee instanceof Quote) return args.length === 0;
  if (!isFunctionLike(callee)) {
    args = [callee, ...args];
    shape = withReceiver(shape);
    callee = yield read(vm, variableNamed(caller, CALL_OPERATOR, vm.branch), caller);
    if (!isFunctionLike(callee)) return false;
  }
  return (yield* matchAll(vm, membersOf(callee), args, shape, caller)).best.length === 1;
}

function canDispatch(request: Request, vm: Machine, caller: Scope): Outcome {
  return vm.perform(findsOneBest(request, vm, caller));
}

function overload([sequence]: [Tuple | List], { branch }: Machine): Overload {
  const members: Member[] = [];
  for (const item of itemsOf(sequence, branch)) {
    if (!isMember(item)) {
      throw new Fault(
        "wrong-type",
        `An overload is made of functions, not of ${describe(item, branch)}.`,
      );
    }
    branch.meter.spendOnBulk(members.length);
    if (members.some((other) => sameSignature(item, other, branch))) {
      throw repeatedSignature("$", item);
    }
    members.push(item);
  }
  return new Overload(members);
}

/** No script can write this name, so the setter's parameter hides nothing from the wrapped code. */
const HIDDEN_PARAMETER = "(value)";

/** `$() = parameter; target = parameter`. */
function setterNode(target: NameNode | CallNode, parameter: string): FunctionNode {
  const { source, at, end } = target;
  const name = (text: string): NameNode => ({ kind: "name", source, at, end, name: text });
  const value = name(parameter);
  const quote: Node = { kind: "quote", source, at, end, code: target };
  const body: CallNode = target.kind === "call" ? { ...target, assigned: value } : {
    kind: "call",
    source,
    at,
    end,
    callee: name("_=_"),
    args: [quote, value],
    names: null,
    assigned: null,
  };
  return functionOf(
    target,
    [{ source, at, end, name: parameter, check: null, default: null }],
    body,
    true,
  );
}

const setters = new WeakMap<Code, Template>();

/** The second half of `>code`, if that code can be assigned to. */
export function setterOf(code: Code): Template | null {
  const { node } = code;
  if (node.kind !== "name" && (node.kind !== "call" || node.assigned !== null)) return null;
  let setter = setters.get(code);
  if (setter === undefined) {
    setter = new Template(
      setterNode(node, HIDDEN_PARAMETER),
      "setter",
      code,
      setterNode(node, "value"),
    );
    setters.set(code, setter);
  }
  return setter;
}

/** A library function never unwraps, so `keep return` only has to give it a new identity. */
const copyOf = family("keep return", (original: Value) => {
  if (!(original instanceof Native)) throw new Fault("wrong-type", "This is no library function.");
  return Object.assign(new Native(original.name, original.header, original.body), original, {
    plan: null,
  });
});

export const FUNCTIONS: readonly Native[] = [
  native("call", "(func, args::is tuple)", call),
  native("call", "(func, args::is tuple) = v", call),
  native("can dispatch", "(func, args::is tuple)", canDispatch),
  native("can dispatch", "(func, args::is tuple) = v", canDispatch),
  native("overload", "(l::is sequence)", overload),
  native(
    "keep return",
    "(f::is function)",
    ([f]: [Member]) =>
      f instanceof Closure ? new Closure(f.template, f.scope, f.checks, f.depth, true) : copyOf(f),
  ),
  native(">_", '(q::is("quote"))', ([{ code }]: [Quote], { branch }, caller) => {
    const getter = createClosure(code.asFunction, caller, null, branch);
    const setter = setterOf(code);
    return setter === null
      ? getter
      : new Overload([getter, createClosure(setter, caller, null, branch)]);
  }),
];

/** Calling a value: choosing the function, then opening its scopes and its frame. */
import type { Code, Template } from "./compiler/code.ts";
import { intern } from "./compiler/names.ts";
import { Fault } from "../diagnostics/fault.ts";
import { describe, kindOf } from "./values/describe.ts";
import {
  type Checks,
  Closure,
  isFunctionLike,
  type Member,
  membersOf,
  type Native,
  type Overload,
  POSITIONAL,
  type Shape,
} from "./values/functions.ts";
import { Quote, Typed, type Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import { calledVariable, calleeName } from "./failure.ts";
import { calculateCall } from "./formulas/calculator.ts";
import { resolve, stampCreation } from "./lookup.ts";
import type { Machine, Outcome, Routine } from "./machine.ts";
import { arrange, matchAll, quickChoice } from "./matching.ts";
import { dispatchFault } from "./mismatch.ts";
import { Binding, blockScope, PARAMETER, Scope, Variable } from "./scope.ts";
import { read, variableNamed } from "./variables.ts";

export const CALL_OPERATOR = intern("_!");

/** Whether a script has changed what calling a value that is no function does. */
export function hasOwnCallOperator(scope: Scope, branch: Branch): boolean {
  const { variable } = resolve(scope, CALL_OPERATOR, branch)!;
  return branch.read(variable) !== branch.runtime.library.values[CALL_OPERATOR.slot];
}

/** Evaluates a function literal in `scope`. */
export function createClosure(
  template: Template,
  scope: Scope,
  checks: Checks,
  branch: Branch,
  keepsReturn = false,
): Closure {
  const definition = new Scope(scope, "plain", 1, branch.epoch);
  stampCreation(definition, template, branch);
  const depth = scope.depth + (scope.kind === "layer" ? 1 : 0);
  return new Closure(template, definition, checks, depth, keepsReturn);
}

/** Runs an attached block as `if` would, with its definition, call and block scopes made as one. */
export function enterBranch(vm: Machine, block: Code, caller: Scope): undefined {
  const scope = blockScope(caller, 3, vm.branch.epoch);
  stampCreation(scope, block, vm.branch);
  scope.caller = caller;
  vm.push(block, scope);
}

/** Runs quoted code in `scope`. */
export function evaluate(vm: Machine, code: Code, scope: Scope): undefined {
  vm.push(code, code.isBlock ? blockScope(scope, 1, vm.branch.epoch) : scope);
}

/** The shape of the arguments that `_!` gets, which start with the value that was called. */
export function withReceiver(shape: Shape): Shape {
  return shape.names === null ? shape : { names: [null, ...shape.names], assigns: shape.assigns };
}

export function callValue(
  vm: Machine,
  callee: Value,
  args: Value[],
  shape: Shape,
  caller: Scope,
): Outcome {
  vm.meter.spend(1);
  if (callee instanceof Closure && callee.plainArity === args.length && shape === POSITIONAL) {
    return enter(vm, callee, args, 0, caller);
  }
  return isFunctionLike(callee)
    ? dispatch(vm, callee, args, shape, caller, false)
    : callOther(vm, callee, args, shape, caller);
}

/** Calls a value that is no function. */
function callOther(
  vm: Machine,
  callee: Value,
  args: Value[],
  shape: Shape,
  caller: Scope,
): Outcome {
  if (callee instanceof Quote) {
    if (args.length > 0) {
      throw new Fault("no-matching-function", "A block or quote takes no arguments.");
    }
    evaluate(vm, callee.code, caller);
    return vm.countCall();
  }
  const all = args.length === 0 ? [callee] : [callee, ...args];
  const shifted = withReceiver(shape);
  const standard = vm.runtime.uncontested[CALL_OPERATOR.slot];
  if (standard !== undefined) return dispatch(vm, standard as Overload, all, shifted, caller, true);
  return callOwnOperator(vm, all, shifted, caller);
}

function callOwnOperator(vm: Machine, args: Value[], shape: Shape, caller: Scope): Outcome {
  vm.after((operator) => {
    if (isFunctionLike(operator)) return dispatch(vm, operator, args, shape, caller, true);
    throw new Fault(
      "not-callable",
      `\`_!\` is ${kindOf(operator)}, so ${kindOf(args[0])} cannot be called.`,
    );
  });
  return read(vm, variableNamed(caller, CALL_OPERATOR, vm.branch), caller);
}

function dispatch(
  vm: Machine,
  callee: Member | Overload,
  args: Value[],
  shape: Shape,
  caller: Scope,
  viaOperator: boolean,
): Outcome {
  const member = vm.runtime.fastPaths ? quickChoice(vm, callee, args, shape) : null;
  if (member !== null) return invoke(vm, member, args, shape, caller);
  return vm.perform(dispatchInFull(vm, callee, args, shape, caller, viaOperator));
}

function* dispatchInFull(
  vm: Machine,
  callee: Member | Overload,
  args: Value[],
  shape: Shape,
  caller: Scope,
  viaOperator: boolean,
): Routine {
  const members = membersOf(callee);
  const matches = yield* matchAll(vm, members, args, shape, caller);
  if (matches.best.length === 1) return invoke(vm, matches.best[0], args, shape, caller);
  const label = viaOperator ? calledVariable(vm, args[0], caller) : calleeName(vm, members);
  throw dispatchFault(matches, { label, isIndirect: viaOperator, args, shape, branch: vm.branch });
}

function invoke(vm: Machine, member: Member, args: Value[], shape: Shape, caller: Scope): Outcome {
  const arranged = shape === POSITIONAL ? args : arrange(member.signature, args, shape);
  if (member instanceof Closure) return enter(vm, member, arranged, 0, caller);
  const { checks } = member;
  if (checks !== null && !member.takesClaims) {
    for (let index = 0; index < arranged.length; index++) {
      const argument = arranged[index];
      if (argument instanceof Typed && (checks[index] as Native | undefined)?.testsKind) {
        const message = `This only claims the type "${argument.type}": it wraps ${
          describe(argument.value, vm.branch)
        }.`;
        throw new Fault("wrong-type", message);
      }
    }
  }
  return member.body(arranged, vm, caller);
}

/** Starts a call whose arguments are known to fit: one for each parameter, from `args[first]` on. */
export function enter(
  vm: Machine,
  closure: Closure,
  args: readonly (Value | undefined)[],
  first: number,
  caller: Scope,
): Outcome {
  const { template } = closure;
  const result = --template.callsToWait < 0 ? calculateCall(vm, closure, args, first) : undefined;
  if (result !== undefined) return result;
  const { variables } = template;
  const { epoch } = vm.branch;
  const block = template.blockIn(closure.scope);
  // A block body makes do without a call scope above it: see `Scope.separate`.
  const scope = block === null
    ? new Scope(closure.scope, "plain", 1, epoch)
    : blockScope(closure.scope, 2, epoch);
  scope.caller = caller;
  const frame = vm.push(block ?? template, scope);
  frame.closure = closure;
  if (template.hasDefaults) {
    frame.args = args.slice(first, first + variables.length);
  } else {
    for (let index = 0; index < variables.length; index++) {
      const variable = new Variable(args[first + index]!, epoch);
      scope.set(
        new Binding(variables[index], variable, block === null, block === null ? 0 : PARAMETER),
      );
    }
  }
  return vm.countCall();
}

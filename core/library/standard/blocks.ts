/** Attached blocks as functions, conditions, and return values. */
import type { Code } from "../../vm/compiler/code.ts";
import { Fault } from "../../diagnostics/fault.ts";
import { Closure, type Native, Overload, POSITIONAL } from "../../vm/values/functions.ts";
import { type Exit, isTruthy, Quote, Return, type Value } from "../../vm/values/value.ts";
import { createClosure } from "../../vm/calls.ts";
import { attachedBlockOf } from "../../vm/instructions.ts";
import type { Machine, Outcome } from "../../vm/machine.ts";
import { callerOf, ordinary, type Scope, soughtAnchor } from "../../vm/scope.ts";
import { native } from "./native.ts";

/** The default of a parameter that takes the block of the calling line. */
export const BLOCK = "attached block(keep return=true)";

export function blockFunction(vm: Machine, scope: Scope, keepsReturn: boolean): Closure {
  return createClosure(attachedBlockOf(scope).asFunction, scope, null, vm.branch, keepsReturn);
}

/** The argument of a parameter whose default is `BLOCK`. */
export function bodyOrBlock(body: Value | undefined, vm: Machine, caller: Scope): Value {
  return body === undefined ? blockFunction(vm, caller, true) : body;
}

export function scopeAtLevel(scope: Scope, level: number): Scope {
  for (let climbed = 0; climbed < level; climbed++) {
    const caller = callerOf(scope);
    if (caller === null) {
      throw new Fault(
        "missing-caller",
        `No function call lies ${level === 1 ? "around" : `${level} levels around`} this place.`,
        {
          hint: "level 0 is the current line",
        },
      );
    }
    scope = caller;
  }
  return scope;
}

/** `_` stands for the attached block; with `orItsLine`, that counts even if it is not used. */
function contains(body: Value, anchor: string, caller: Scope, orItsLine: boolean): boolean {
  const within = ({ mentions }: Code, attached: Code | null): boolean =>
    mentions.anchors.has(anchor) ||
    (attached !== null && (orItsLine || mentions.names.has("_")) &&
      attached.mentions.anchors.has(anchor));
  if (body instanceof Closure) return within(body.template, body.scope.attached);
  if (body instanceof Quote) return within(body.code, caller.attached);
  return body instanceof Overload &&
    body.members.some((member) => contains(member, anchor, caller, orItsLine));
}

/** Whether a resume has to go into `body` to find its anchor. */
export function isSought(body: Value, caller: Scope, orItsLine = true): boolean {
  const target = soughtAnchor(caller);
  return target !== null && contains(body, target.name, caller, orItsLine);
}

function branchIf(
  vm: Machine,
  isFirst: boolean,
  holds: boolean,
  given: Value | undefined,
  caller: Scope,
): Outcome {
  const body = bodyOrBlock(given, vm, caller);
  const home = ordinary(caller);
  if (isFirst) home.status = false;
  if (!((holds && !home.status) || isSought(body, caller))) return null;
  home.status = true;
  return vm.call(body, [], POSITIONAL, caller);
}

function exitFunction(exit: Exit): Native {
  return native(exit, "(value=())", ([value = null]: [Value?]) => new Return(value, exit));
}

type Condition = [condition: Value, body?: Value];

export const BLOCKS: readonly Native[] = [
  native(
    "attached block",
    "(level::is number=1, keep return=false)",
    ([level = 1, keeps = false]: [number?, Value?], vm, caller) =>
      blockFunction(vm, scopeAtLevel(caller, level), isTruthy(keeps)),
  ),
  native(
    "attached block",
    "(level::is number=1, keep return=false, default)",
    (
      [level = 1, keeps = false, fallback]: [number | undefined, Value | undefined, Value],
      vm,
      caller,
    ) => {
      const scope = scopeAtLevel(caller, level);
      return scope.attached === null ? fallback : blockFunction(vm, scope, isTruthy(keeps));
    },
  ),
  native(
    "if",
    `(condition, expression=${BLOCK})`,
    ([condition, body]: Condition, vm, caller) =>
      branchIf(vm, true, isTruthy(condition), body, caller),
  ),
  native(
    "if",
    "(condition, if true, if false)",
    ([condition, yes, no]: [Value, Value, Value], vm, caller) => {
      const takesFirst = isSought(yes, caller, false) ||
        (!isSought(no, caller, false) && isTruthy(condition));
      ordinary(caller).status = takesFirst;
      return vm.call(takesFirst ? yes : no, [], POSITIONAL, caller);
    },
  ),
  native(
    "else if",
    `(condition, expression=${BLOCK})`,
    ([condition, body]: Condition, vm, caller) =>
      branchIf(vm, false, isTruthy(condition), body, caller),
  ),
  native(
    "else",
    `(expression=${BLOCK})`,
    ([body]: [Value?], vm, caller) => branchIf(vm, false, true, body, caller),
  ),
  exitFunction("return"),
  exitFunction("break"),
  exitFunction("continue"),
];

/** A variable that an update adds may need the player for its first value. It is asked for first. */
import { flushCompletely, type Menu } from "../vm/buffer.ts";
import type { Continuation } from "../vm/machine.ts";
import type { Scope, Variable } from "../vm/scope.ts";
import { unwrap } from "../vm/values/value.ts";

export const defineLate: Continuation<[Variable, Scope]> = (value, vm, [variable, scope]) => {
  vm.branch.write(variable, unwrap(value));
  return flushCompletely(vm, scope);
};

/** Lies on a frame that has not begun, and so must be handed no value. */
export const begin: Continuation = () => undefined;

/** Sends the menu that was waiting before. */
export const waitAgain: Continuation<[Menu, Scope]> = (_, vm, [menu, scope]) =>
  vm.wait(menu, scope);

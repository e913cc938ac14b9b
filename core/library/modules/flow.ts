/** What menus, storylets and scenes share: marks on the call stack, and settling choices. */
import { callFrom } from "../standard/resuming.ts";
import { countRun } from "../standard/scripts.ts";
import { isFunctionLike, POSITIONAL } from "../../vm/values/functions.ts";
import type { Script } from "../../vm/values/script.ts";
import { Anchor, type Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { flushOnce } from "../../vm/buffer.ts";
import type { Continuation, Frame, Machine, Outcome } from "../../vm/machine.ts";
import type { Scope } from "../../vm/scope.ts";

/** The frame of a continuation, which code running above it can find. */
export type Mark<Args> = Frame & { readonly args: Args };

/** The frames that wait with this continuation, innermost first. */
export function* marks<Args>(
  vm: Machine,
  kind: Continuation<Args>,
): Generator<Mark<Args>, undefined> {
  let passed = 0;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (++passed % 16 === 0) vm.meter.spend(1);
    if (frame.continuation === kind) yield frame as Mark<Args>;
  }
}

export const settle: Continuation<[Scope]> = (_, vm, [scope]) => settleChoices(vm, scope);

/** Has the player choose among the waiting options, and among those that their bodies write. */
export function settleChoices(vm: Machine, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  buffer.droppedMenu = null;
  if (buffer.choices.length === 0) return null;
  vm.after(settle, [scope]);
  return flushOnce(vm, scope);
}

/** Before a move. Evaluated code has no player to ask. */
export const settled = (vm: Machine, caller: Scope): Outcome =>
  vm.sendsEvents ? settleChoices(vm, caller) : null;

/** A function stands for its result, so that `$` can put off working a value out. */
export function force(vm: Machine, value: Value, caller: Scope): Outcome {
  return isFunctionLike(value) ? vm.call(value, [], POSITIONAL, caller) : value;
}

export function checkpointOf({ checkpointKey }: Script, branch: Branch): Anchor | null {
  const checkpoint = branch.persisted(checkpointKey);
  return checkpoint instanceof Anchor ? checkpoint : null;
}

/** Lies below a scene or storylet that is being played, until its last line or a `go to`. */
export const endPerformance: Continuation<[Script]> = (_, vm, args) => {
  countRun(null, vm, args);
  vm.branch.persist(args[0].checkpointKey, null);
  return null;
};

/** Plays a script from `entry`, or from its start, until its last choice is made. */
export function playScript(
  vm: Machine,
  script: Script,
  entry: Anchor | null,
  args: Value[],
  caller: Scope,
): Outcome {
  vm.branch.persist(script.checkpointKey, entry);
  vm.branch.write(script.entry, entry);
  vm.after(endPerformance, [script]);
  vm.after(settle, [caller]);
  return entry === null
    ? vm.call(script.value, args, POSITIONAL, caller)
    : callFrom(vm, script.value, entry, caller, args);
}

/** What menus, storylets and scenes share: marks on the call stack, and settling choices. */
import { callFrom } from "../standard/resuming.ts";
import { runsOf } from "../standard/scripts.ts";
import { isFunctionLike, POSITIONAL } from "../../vm/values/functions.ts";
import type { Script } from "../../vm/values/script.ts";
import { Anchor, type Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { flushOnce } from "../../vm/buffer.ts";
import { type Continuation, Frame, type Machine, type Outcome } from "../../vm/machine.ts";
import type { Scope } from "../../vm/scope.ts";

const passOn: Continuation = (value) => value;

/** A frame that code running above it can find. It is gone once a value has come back through it. */
export class Mark extends Frame {
  constructor(vm: Machine, continuation = passOn) {
    super(vm.frame, null, null, continuation);
    vm.frame = this;
  }
}

/** The marks of one class, innermost first. */
export function* marks<T extends Mark>(
  vm: Machine,
  kind: abstract new (...args: never[]) => T,
): Generator<T, undefined> {
  let passed = 0;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (++passed % 16 === 0) vm.meter.spend(1);
    if (frame instanceof kind) yield frame;
  }
}

/** Has the player choose among the waiting options, and among those that their bodies write. */
export function settleChoices(vm: Machine, scope: Scope): Outcome {
  const { buffer } = vm.branch;
  buffer.droppedMenu = null;
  if (buffer.choices.length === 0) return null;
  vm.after(() => settleChoices(vm, scope));
  return flushOnce(vm, scope);
}

/** A function stands for its result, so that `$` can put off working a value out. */
export function force(vm: Machine, value: Value, caller: Scope): Outcome {
  return isFunctionLike(value) ? vm.call(value, [], POSITIONAL, caller) : value;
}

export function checkpointOf({ checkpointKey }: Script, branch: Branch): Anchor | null {
  const checkpoint = branch.persisted(checkpointKey);
  return checkpoint instanceof Anchor ? checkpoint : null;
}

/** A scene or storylet that is being played. */
export class Performance extends Mark {
  readonly script: Script;

  constructor(vm: Machine, script: Script) {
    super(vm, () => this.finish(vm.branch));
    this.script = script;
  }

  /** At its last line, or when `go to` leaves it. */
  finish(branch: Branch): null {
    branch.persist(this.script.runKey, runsOf(this.script, branch) + 1);
    branch.persist(this.script.checkpointKey, null);
    return null;
  }
}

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
  new Performance(vm, script);
  vm.after(() => settleChoices(vm, caller));
  return entry === null
    ? vm.call(script.value, args, POSITIONAL, caller)
    : callFrom(vm, script.value, entry, caller, args);
}

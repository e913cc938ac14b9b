/** Leaving a scene for good, other than for another one. */
import { Fault } from "../../../diagnostics/fault.ts";
import type { Continuation } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { settled } from "../flow.ts";
import { added, type Export } from "../module.ts";
import { readStack } from "./scenes.ts";
import { MOVES, unwindToLevel } from "./transitions.ts";

export const goBack: Continuation<[]> = (_, vm) => {
  const { length } = readStack(vm.branch);
  if (length < 2) {
    throw new Fault("no-scene", "There is no scene to go back to: none has pushed this one.", {
      hint: "enter this scene with `push`, or end it with `end story!`",
    });
  }
  return MOVES.pop.play(vm, [], unwindToLevel(vm, length));
};

export const endStory: Continuation<[]> = (_, vm) =>
  MOVES["pop all"].play(vm, [], unwindToLevel(vm, 0));

const exit = (name: string, step: Continuation<[]>): Export =>
  added(name, "()", (_, vm, caller: Scope) => {
    vm.after(step, []);
    return settled(vm, caller);
  });

export const EXITS: readonly Export[] = [exit("go back", goBack), exit("end story", endStory)];

/** A failure as a value. The machine asks the frames below a failure whether one will take it. */
import { AnselmeError } from "../../../diagnostics/diagnostic.ts";
import { Fault } from "../../../diagnostics/fault.ts";
import { blockFunction } from "../../standard/blocks.ts";
import { leaveOption } from "../../../vm/buffer.ts";
import { structOf } from "../../../vm/values/entries.ts";
import { POSITIONAL } from "../../../vm/values/functions.ts";
import { Pair, type Value } from "../../../vm/values/value.ts";
import type { Continuation } from "../../../vm/machine.ts";
import { added, type Export } from "../module.ts";
import { endStage, unwindTo } from "../scene/transitions.ts";
import { caseValue } from "./variants.ts";

/** The limits guard the game against the story, and the others are the game's own business. */
const UNCAUGHT = /^limit-|^event-in-eval$|^no-choice-made$/;

/** Its arguments are the machine's `height`, and how many files it was loading. */
export const endAttempt: Continuation<[number, number]> = (value) => caseValue("ok", value);

endAttempt.rescue = (error, vm, mark) => {
  const problem = error instanceof Fault
    ? error.problem
    : error instanceof AnselmeError && error.diagnostic;
  if (!problem || UNCAUGHT.test(problem.code)) return undefined;
  // An option's body or another scene only happens to run here: it is not what was attempted.
  for (let frame = vm.frame!; frame !== mark; frame = frame.parent!) {
    if (frame.continuation === leaveOption || frame.continuation === endStage) return undefined;
  }
  unwindTo(vm, mark.parent, ...mark.args as [number, number]);
  const fields = [new Pair("code", problem.code), new Pair("message", problem.message)];
  return caseValue("failed", structOf(fields, vm.meter));
};

export const ATTEMPT: readonly Export[] = [
  added("attempt", "(body::is function=attached block!)", ([given]: [Value?], vm, caller) => {
    const body = given ?? blockFunction(vm, caller, false);
    // Only in a continuation is the height up to date.
    vm.after(() => {
      vm.after(endAttempt, [vm.height, vm.loading.length]);
      return vm.call(body, [], POSITIONAL, caller);
    });
    return null;
  }),
];

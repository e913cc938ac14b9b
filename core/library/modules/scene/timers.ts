/** Signals to the current scene, sent at once or by a timer. `update` in transitions.ts fires those. */
import { Fault } from "../../../diagnostics/fault.ts";
import { quoted } from "../../../diagnostics/wording.ts";
import { formatNumber } from "../../../syntax/number.ts";
import type { Script } from "../../../vm/values/script.ts";
import type { Value } from "../../../vm/values/value.ts";
import { leaveOption } from "../../../vm/buffer.ts";
import type { Machine } from "../../../vm/machine.ts";
import { endPerformance } from "../flow.ts";
import { added, type Export } from "../module.ts";
import { readTimers, type Timer, writeTimers } from "./clock.ts";
import { sceneNamed, type Visit } from "./scenes.ts";
import { ARGUMENTS, currentVisit, endStage, passed, resumeBelow, stage } from "./transitions.ts";

type Arguments = (Value | undefined)[];

/** The current visit, its timer for a signal that it must have a handler for, and all other timers. */
function timerFor(name: string, vm: Machine): [Visit, Timer | undefined, Timer[]] {
  const visit = currentVisit(vm);
  if (visit === undefined) {
    throw new Fault("no-scene", "A timer belongs to a scene, and the stack is empty.");
  }
  const [scene] = visit.items;
  if (sceneNamed(scene, vm.branch).handlers[`on ${name}`] === undefined) {
    throw new Fault(
      "unknown-signal",
      `The current scene, ${quoted(scene)}, has no handler ${quoted(`on ${name}`)}.`,
      { notes: ["In `exit` and `suspend`, and after a move, the next scene is the current one."] },
    );
  }
  const timers = readTimers(vm.branch);
  const own = timers.find((timer) => timer[0] === visit && timer[3] === name);
  return [visit, own, timers.filter((timer) => timer !== own)];
}

/** Whether `start` is running the `enter` of a saved visit again from its top, up to its first choice. */
function isRepeatingEnter(visit: Visit, vm: Machine): boolean {
  for (let frame = vm.frame; frame && frame.continuation !== leaveOption; frame = frame.parent) {
    vm.meter.spend(1);
    const script = frame.continuation === endPerformance && frame.args![0] as Script;
    if (script && vm.branch.read(script.entry) !== null) break;
    if (frame.continuation !== endStage) continue;
    return frame.parent?.continuation === resumeBelow &&
      (frame.parent.args![0] as Visit[]).at(-1) === visit;
  }
  return false;
}

function starting(verb: "after" | "every"): Export {
  const repeats = verb === "every";
  return added(
    verb,
    `(time::is number, signal::is string, ${ARGUMENTS})`,
    ([time, name, ...args]: [number, string, ...Arguments], vm) => {
      if (!(time > 0 || (time === 0 && !repeats))) {
        const least = repeats ? "above 0" : "of 0 or more";
        throw new Fault(
          "wrong-type",
          `\`${verb}\` needs a time ${least}, not ${formatNumber(time)}.`,
        );
      }
      const [visit, old, others] = timerFor(name, vm);
      if (old !== undefined && isRepeatingEnter(visit, vm)) return null;
      writeTimers(vm.branch, [...others, [visit, time, repeats ? time : 0, name, ...passed(args)]]);
      return null;
    },
  );
}

export const TIMERS: readonly Export[] = [
  added(
    "signal",
    `(signal::is string, ${ARGUMENTS})`,
    (args, vm, caller) => stage(vm, "signal", passed(args), caller),
  ),
  starting("after"),
  starting("every"),
  added("cancel", "(signal::is string)", ([name]: [string], vm) => {
    const [visit, old, others] = timerFor(name, vm);
    if (old === undefined || old[1] === null || isRepeatingEnter(visit, vm)) return false;
    writeTimers(vm.branch, [...others, [visit, null, 0, name]]);
    return true;
  }),
  added("time left", "(signal::is string)", ([name]: [string], vm) => {
    const left = timerFor(name, vm)[1]?.[1];
    return typeof left === "number" ? Math.max(left, 0) : null;
  }),
];

/** The checker's rules for timers and signals. It cannot know the current scene, so any one will do. */
import { signalOf } from "../../../library/modules/scene/scenes.ts";
import type { Argument, BoundCall, Rule } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { keyNames } from "../contents.ts";
import * as problems from "../problems.ts";
import { BOOLEAN, loosen, NIL, NUMBER, type Type, union } from "../types.ts";
import { afterReading } from "./named_code.ts";

/** Notes the signals that a scene with this body handles. */
export function noteSignals({ signals }: Checker, body: Type): void {
  for (const shape of body.shapes) {
    if (shape.kind === "function" || shape.kind === "script") continue;
    const names = shape.kind === "environment"
      ? shape.scope && [...shape.scope.variables?.keys() ?? []]
      : shape.kind === "struct" && !shape.open && shape.fields && keyNames(shape.fields);
    if (!names) signals.areKnown = false;
    for (const name of names || []) {
      const signal = signalOf(name);
      if (signal !== undefined) signals.handled.add(signal);
    }
  }
}

export function requireHandler(call: BoundCall, given: Argument, how: "error" | "advise"): void {
  const { checker } = call;
  afterReading(call, () => {
    const { handled, areKnown } = checker.signals;
    if (!areKnown || !checker.sawEverything || checker.sources.broken.size > 0) return;
    for (const name of given.type.shapes) {
      if (name.kind !== "string" || name.value === undefined || handled.has(name.value)) continue;
      checker[how](given.node ?? call.at, problems.unhandledSignal(name.value, [...handled]));
    }
  });
}

const ofTimer = (position: number, result: Type): Rule => (call) => {
  requireHandler(call, call.args[position]!, "error");
  return result;
};

export const timerRules: Record<string, Rule> = {
  after: ofTimer(1, NIL),
  every: ofTimer(1, NIL),
  cancel: ofTimer(0, BOOLEAN),
  "time left": ofTimer(0, loosen(union(NUMBER, NIL))),
};

/** Starting a function at an anchor, and merging the branch. */
import { Fault } from "../../diagnostics/fault.ts";
import {
  Closure,
  type Member,
  type Native,
  NO_ARGUMENTS,
  POSITIONAL,
} from "../../vm/values/functions.ts";
import { type Anchor, isTruthy, type Value } from "../../vm/values/value.ts";
import { flushCompletely } from "../../vm/buffer.ts";
import type { Continuation, Machine, Outcome } from "../../vm/machine.ts";
import { layer, type Resume, type Scope, soughtAnchor } from "../../vm/scope.ts";
import { scopeAtLevel } from "./blocks.ts";
import { native } from "./native.ts";

export function callFrom(
  vm: Machine,
  body: Member,
  target: Anchor,
  caller: Scope,
  args = NO_ARGUMENTS,
): Outcome {
  if (!(body instanceof Closure)) return vm.call(body, args, POSITIONAL, caller);
  const { tags, resume: outer, translates } = body.scope.context;
  const state = body.template.hasDefaults ? "binding defaults" : "seeking";
  const resume: Resume = { target, outer, state, droppedMenu: null };
  const scope = layer(body.scope, { tags, resume, translates }, vm.branch.epoch);
  return vm.call(body.below(scope), args, POSITIONAL, caller);
}

export const merge: Continuation = (_, vm) => {
  vm.branch.merge();
  return null;
};

export function mergeBranch(vm: Machine, flushes: boolean, caller: Scope): Outcome {
  vm.after(merge);
  return flushes ? flushCompletely(vm, caller) : null;
}

export const RESUMING: readonly Native[] = [
  native(
    "from",
    "(function::is function, anchor::is anchor)",
    ([body, target]: [Member, Anchor], vm, caller) => callFrom(vm, body, target, caller),
  ),
  native(
    "from",
    "(function::is function, anchor::is nil=())",
    ([body]: [Member], vm, caller) => vm.call(body, NO_ARGUMENTS, POSITIONAL, caller),
  ),
  native(
    "resuming",
    "(level::is number=0)",
    ([level = 0]: [number?], _, caller) => soughtAnchor(scopeAtLevel(caller, level)) !== null,
  ),
  native("resume target", "()", (_args, _vm, caller) => {
    if (caller.context.resume !== null) return soughtAnchor(caller);
    throw new Fault(
      "not-resuming",
      "There is no resume target here: this code was not started with `from`.",
    );
  }),
  native(
    "merge branch",
    "(complete flush=true)",
    ([flushes = true]: [Value?], vm, caller) => mergeBranch(vm, isTruthy(flushes), caller),
  ),
];

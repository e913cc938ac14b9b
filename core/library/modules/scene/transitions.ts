/**
 * Moving between scenes.
 *
 * Every move runs on a `Stage`, a mark on the call stack. `go to` cuts the stack back to the stage
 * of the scene that it leaves and plays the next scene there, called from that stage's own scope,
 * so nothing of the old scene is kept, however many follow one another.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { Closure, POSITIONAL } from "../../../vm/values/functions.ts";
import { Script } from "../../../vm/values/script.ts";
import { Tuple, type Value } from "../../../vm/values/value.ts";
import type { Frame, Machine, Outcome, Routine } from "../../../vm/machine.ts";
import { dispatchFault } from "../../../vm/mismatch.ts";
import type { Scope } from "../../../vm/scope.ts";
import { checkpointOf, Mark, marks, Performance, playScript, settleChoices } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import {
  findScene,
  type Handler,
  readStack,
  type Scene,
  sceneNamed,
  type Visit,
  visitsTo,
  writeStack,
} from "./scenes.ts";

/** Made in a continuation, where the machine's `height` is up to date. */
class Stage extends Mark {
  /** How high in the stack of scenes its scene is. */
  readonly level: number;
  readonly caller: Scope;
  readonly height: number;
  readonly filesLoading: number;

  constructor(vm: Machine, level: number, caller: Scope) {
    super(vm, () => null);
    this.level = level;
    this.caller = caller;
    this.height = vm.height;
    this.filesLoading = vm.loading.length;
  }
}

/** Plays `move` on a new stage, once the waiting options are settled. `rise` is what it adds to the stack. */
function stage(vm: Machine, caller: Scope, rise: number, move: () => Routine): Outcome {
  vm.after(() => {
    new Stage(vm, Math.max(readStack(vm.branch).length + rise, 1), caller);
    return vm.perform(move());
  });
  return vm.sendsEvents ? settleChoices(vm, caller) : null;
}

function handle(
  vm: Machine,
  visit: Visit | undefined,
  handler: Handler,
  args: Value[],
  caller: Scope,
  resumes = false,
): Outcome {
  const callee = visit && findScene(visit.items[0], vm.branch)?.handlers[handler];
  if (callee === undefined) return null;
  if (callee instanceof Script) {
    return playScript(vm, callee, resumes ? checkpointOf(callee, vm.branch) : null, args, caller);
  }
  if (vm.sendsEvents) vm.after(() => settleChoices(vm, caller));
  return vm.call(callee, args, POSITIONAL, caller);
}

/** The scene's body, if it is known not to take so many arguments. */
function refusingBody({ handlers: { enter } }: Scene, count: number): Closure | null {
  const body = enter instanceof Script ? enter.value : enter;
  if (!(body instanceof Closure)) return null;
  const { required, parameters: { length } } = body.signature;
  return count >= required && count <= length ? null : body;
}

/** Looked for before anything changes, so that an error points at the line that asks for it. */
function destination(vm: Machine, name: string, args: readonly Value[]): Scene {
  const scene = sceneNamed(name, vm.branch);
  const body = refusingBody(scene, args.length);
  if (body === null) return scene;
  const call = { label: name, isIndirect: false, args, shape: POSITIONAL, branch: vm.branch };
  throw dispatchFault({ best: [], mismatches: new Map([[body, null]]) }, call);
}

type Farewell = "exit" | "suspend";

function* enter(vm: Machine, scene: Scene, args: Value[], old: Farewell, caller: Scope): Routine {
  const { branch } = vm;
  const stack = readStack(branch);
  const left = old === "exit" ? stack.pop() : stack.at(-1);
  const visit = new Tuple([scene.name, ...args]) as Visit;
  writeStack(branch, [...stack, visit]);
  branch.persist(scene.visitsKey, visitsTo(scene, branch) + 1);
  yield handle(vm, left, old, [], caller);
  return handle(vm, visit, "enter", args, caller);
}

function* pop(vm: Machine, args: Value[], caller: Scope): Routine {
  const stack = readStack(vm.branch);
  const left = stack.pop();
  if (left === undefined) {
    throw new Fault("no-scene", "There is no scene to pop: the stack is empty.");
  }
  writeStack(vm.branch, stack);
  yield handle(vm, left, "exit", [], caller);
  return handle(vm, stack.at(-1), "resume", args, caller);
}

function* popAll(vm: Machine, caller: Scope): Routine {
  for (let stack = readStack(vm.branch); stack.length > 0; stack = readStack(vm.branch)) {
    const left = stack.pop();
    writeStack(vm.branch, stack);
    yield handle(vm, left, "exit", [], caller);
  }
  return null;
}

/** The outermost stage whose scene is no longer in the stack, or is about to be replaced. */
function stageToReuse(vm: Machine): Stage | undefined {
  const level = readStack(vm.branch).length;
  let found: Stage | undefined;
  for (const candidate of marks(vm, Stage)) {
    if (candidate.level < level) return found ?? candidate;
    found = candidate;
  }
  return found;
}

function unwindTo(vm: Machine, kept: Frame | null, height: number, filesLoading: number): void {
  for (let frame = vm.frame!; frame !== kept; frame = frame.parent!) {
    if (frame instanceof Performance) frame.finish(vm.branch);
  }
  vm.frame = kept;
  vm.height = height;
  vm.loading.length = filesLoading;
}

/** Outside any scene, all the script's code is left. Below it waits only the final flush. */
function firstStage(vm: Machine): Stage {
  let kept = vm.frame;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (frame.chunk !== null) kept = frame.parent;
  }
  unwindTo(vm, kept, 0, 0);
  return new Stage(vm, 1, vm.runtime.global);
}

function goTo(vm: Machine, scene: Scene, args: Value[], caller: Scope): Outcome {
  vm.after(() => {
    const reused = stageToReuse(vm) ?? firstStage(vm);
    unwindTo(vm, reused, reused.height, reused.filesLoading);
    return vm.perform(enter(vm, scene, args, "exit", reused.caller));
  });
  return vm.sendsEvents ? settleChoices(vm, caller) : null;
}

function switchTo(vm: Machine, scene: Scene, args: Value[], caller: Scope): Outcome {
  return stage(vm, caller, 0, () => enter(vm, scene, args, "exit", caller));
}

/** If the pushed scene has removed the one that pushed it, as `pop all` does, that one does not go on. */
function* push(vm: Machine, scene: Scene, args: Value[], caller: Scope): Routine {
  const pusher = marks(vm, Stage).next().value;
  const itsVisit = (): Visit | undefined => pusher && readStack(vm.branch)[pusher.level - 1];
  const before = itsVisit();
  yield stage(vm, caller, 1, () => enter(vm, scene, args, "suspend", caller));
  if (pusher !== undefined && before !== undefined && itsVisit() !== before) {
    unwindTo(vm, pusher, pusher.height, pusher.filesLoading);
  }
  return null;
}

function* callCurrent(
  vm: Machine,
  handler: Handler,
  args: Value[],
  caller: Scope,
  resumes = false,
): Routine {
  return yield handle(vm, readStack(vm.branch).at(-1), handler, args, caller, resumes);
}

/** Whether an edit has left the scene able to take this saved visit. */
function stillFits({ items: [name, ...args] }: Visit, { branch }: Machine): boolean {
  const scene = findScene(name, branch);
  return scene !== null && refusingBody(scene, args.length) === null;
}

/**
 * Goes on with a saved stack. A save holds no calls, so when the top scene pops, the written scene
 * that had pushed it cannot be returned to: it is played from its own checkpoint.
 */
function* start(vm: Machine, first: Scene, args: Value[], caller: Scope): Routine {
  const { branch } = vm;
  const saved = readStack(branch).filter((visit) => stillFits(visit, vm));
  writeStack(branch, saved);
  if (saved.length === 0) return switchTo(vm, first, args, caller);
  for (let level = saved.length;;) {
    const savedArgs = saved[level - 1].items.slice(1);
    yield stage(vm, caller, 0, () => callCurrent(vm, "enter", savedArgs, caller, true));
    const stack = readStack(branch);
    const top = stack.at(-1);
    if (top === undefined || stack.length >= level || top !== saved[stack.length - 1]) return null;
    if (!(sceneNamed(top.items[0], branch).handlers.enter instanceof Script)) return null;
    level = stack.length;
  }
}

/** The language has no functions of any number of arguments. */
const ARGUMENTS = "a=(), b=(), c=(), d=(), e=(), f=()";

/** Up to the last one that was given. */
function passed(args: readonly (Value | undefined)[]): Value[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map((a) => a ?? null);
}

function toScene(
  name: string,
  move: (vm: Machine, scene: Scene, args: Value[], caller: Scope) => Outcome,
): Export {
  return exported(
    name,
    `(scene::is string, ${ARGUMENTS})`,
    ([scene, ...rest]: [string, ...(Value | undefined)[]], vm, caller) => {
      const args = passed(rest);
      return move(vm, destination(vm, scene, args), args, caller);
    },
  );
}

function forwarding(handler: Handler): Export {
  return exported(
    handler,
    `(${ARGUMENTS})`,
    (args, vm, caller) =>
      stage(vm, caller, 0, () => callCurrent(vm, handler, passed(args), caller)),
  );
}

export const TRANSITIONS: readonly Export[] = [
  toScene("start", (vm, scene, args, caller) => vm.perform(start(vm, scene, args, caller))),
  toScene("go to", goTo),
  toScene("switch", switchTo),
  toScene("push", (vm, scene, args, caller) => vm.perform(push(vm, scene, args, caller))),
  exported(
    "pop",
    `(${ARGUMENTS})`,
    (args, vm, caller) => stage(vm, caller, -1, () => pop(vm, passed(args), caller)),
  ),
  exported("pop all", "()", (_, vm, caller) => stage(vm, caller, 0, () => popAll(vm, caller))),
  forwarding("update"),
  forwarding("draw"),
];

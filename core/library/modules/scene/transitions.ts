/**
 * Moving between scenes.
 *
 * Every move runs on a `Stage`, a mark on the call stack. `go to` cuts the stack back to the stage
 * of the scene that it leaves and plays the next scene there, called from that stage's own scope,
 * so nothing of the old scene is kept, however many follow one another.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import type { Branch } from "../../../vm/branch.ts";
import { describe } from "../../../vm/values/describe.ts";
import { Closure, POSITIONAL } from "../../../vm/values/functions.ts";
import { Script } from "../../../vm/values/script.ts";
import { type Anchor, Tuple, type Value } from "../../../vm/values/value.ts";
import type { Continuation, Frame, Machine, Outcome } from "../../../vm/machine.ts";
import { dispatchFault } from "../../../vm/mismatch.ts";
import type { Scope } from "../../../vm/scope.ts";
import {
  checkpointOf,
  endPerformance,
  type Mark,
  marks,
  playScript,
  settle,
  settled,
} from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { passTime, readTimers, runsIn } from "./clock.ts";
import {
  findScene,
  type Handler,
  readStack,
  type Scene,
  sceneNamed,
  type Visit,
  writeStack,
} from "./scenes.ts";
import { countEntry } from "./visits.ts";

/** `level` is how high in the stack of scenes its scene is; the last two are the machine's. */
export type Stage = [level: number, caller: Scope, height: number, filesLoading: number];

export const endStage: Continuation<Stage> = () => null;

/** Called in a continuation, where the machine's `height` is up to date. */
export function pushStage(vm: Machine, level: number, caller: Scope): Mark<Stage> {
  vm.after(endStage, [level, caller, vm.height, vm.loading.length]);
  return vm.frame as Mark<Stage>;
}

interface Move {
  /** What it adds to the stack. */
  readonly rise: number;
  play(vm: Machine, args: Value[], caller: Scope): Outcome;
}

/** Saves hold these names. The first argument of `switch` and `push` is the name of the scene. */
export const MOVES = {
  "switch": { rise: 0, play: (vm, args, caller) => enter(vm, args, "exit", caller) },
  "push": { rise: 1, play: (vm, args, caller) => enter(vm, args, "suspend", caller) },
  "pop": { rise: -1, play: pop },
  "pop all": { rise: 0, play: (vm, _, caller) => popAll(null, vm, [caller]) },
  "start": {
    rise: 0,
    play: (vm, args, caller) => handle(vm, currentVisit(vm), "enter", args, caller, true),
  },
  "update": { rise: 0, play: update },
  "signal": {
    rise: 0,
    play: (vm, [name, ...args], caller) => handle(vm, currentVisit(vm), `on ${name}`, args, caller),
  },
  "draw": {
    rise: 0,
    play: (vm, args, caller) => handle(vm, currentVisit(vm), "draw", args, caller),
  },
} satisfies Record<string, Move>;

type MoveName = keyof typeof MOVES;

export const currentVisit = (vm: Machine): Visit | undefined => readStack(vm.branch).at(-1);

export const makeMove: Continuation<[MoveName, Value[], Scope]> = (_, vm, [name, args, caller]) => {
  const move: Move = MOVES[name];
  pushStage(vm, Math.max(readStack(vm.branch).length + move.rise, 1), caller);
  return move.play(vm, args, caller);
};

/** Plays a move on a new stage, once the waiting options are settled. */
export function stage(vm: Machine, move: MoveName, args: Value[], caller: Scope): Outcome {
  vm.after(makeMove, [move, args, caller]);
  return settled(vm, caller);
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
  if (vm.sendsEvents) vm.after(settle, [caller]);
  return vm.call(callee, args, POSITIONAL, caller);
}

function update(vm: Machine, args: Value[], caller: Scope): Outcome {
  const visit = currentVisit(vm);
  if (!readTimers(vm.branch).some((timer) => runsIn(timer, visit))) {
    return handle(vm, visit, "update", args, caller);
  }
  const [time = null] = args;
  if (typeof time === "number" && time >= 0 && time < Infinity) {
    return tick(null, vm, [visit!, time, args, caller]);
  }
  throw new Fault(
    "wrong-type",
    `This scene has a timer, so \`update\` needs the time that has passed, not ${
      describe(time, vm.branch)
    }.`,
  );
}

/** Fires the timers that fall due in `time` one by one, and then `update`, unless the scene is left. */
export const tick: Continuation<[Visit, time: number, args: Value[], Scope]> = (
  _,
  vm,
  [visit, time, args, caller],
) => {
  if (currentVisit(vm) !== visit) return null;
  const due = passTime(vm.branch, visit, time);
  if (due === undefined) return handle(vm, visit, "update", args, caller);
  vm.after(tick, [visit, due[1], args, caller]);
  return MOVES.signal.play(vm, due[0], caller);
};

/** The scene's body, if it is known not to take so many arguments. */
function refusingBody({ handlers: { enter } }: Scene, count: number): Closure | null {
  const body = enter instanceof Script ? enter.value : enter;
  if (!(body instanceof Closure)) return null;
  const { required, parameters: { length } } = body.signature;
  return count >= required && count <= length ? null : body;
}

/** Looked for before anything changes, so that an error points at the line that asks for it. */
export function destination(branch: Branch, name: string, args: readonly Value[]): Scene {
  const scene = sceneNamed(name, branch);
  const body = refusingBody(scene, args.length);
  if (body === null) return scene;
  const call = { label: name, isIndirect: false, args, shape: POSITIONAL, branch };
  throw dispatchFault({ best: [], mismatches: new Map([[body, null]]) }, call);
}

type Farewell = "exit" | "suspend";

/** Calls a handler once the scene that was left has had its say. */
export const arrive: Continuation<[Visit | undefined, Handler, Value[], Scope]> = (_, vm, args) =>
  handle(vm, ...args);

/** `arrive`, for a scene that is entered at a label. */
export const arriveAt: Continuation<[Visit, Anchor, Scope]> = (_, vm, [visit, label, caller]) => {
  const { enter } = sceneNamed(visit.items[0], vm.branch).handlers;
  return enter instanceof Script
    ? playScript(vm, enter, label, visit.items.slice(1), caller)
    : null;
};

export function enter(
  vm: Machine,
  [name, ...args]: Value[],
  old: Farewell,
  caller: Scope,
  label?: Anchor,
  count: typeof countEntry = countEntry,
): Outcome {
  const { branch } = vm;
  const scene = sceneNamed(String(name), branch);
  const stack = readStack(branch);
  const left = old === "exit" ? stack.pop() : stack.at(-1);
  const visit = new Tuple([scene.name, ...args]) as Visit;
  writeStack(branch, [...stack, visit]);
  count(scene.name, left?.items[0], branch);
  if (label) vm.after(arriveAt, [visit, label, caller]);
  else vm.after(arrive, [visit, "enter", args, caller]);
  return handle(vm, left, old, [], caller);
}

function pop(vm: Machine, args: Value[], caller: Scope): Outcome {
  const stack = readStack(vm.branch);
  const left = stack.pop();
  if (left === undefined) {
    throw new Fault("no-scene", "There is no scene to pop: the stack is empty.");
  }
  writeStack(vm.branch, stack);
  vm.after(arrive, [stack.at(-1), "resume", args, caller]);
  return handle(vm, left, "exit", [], caller);
}

export const popAll: Continuation<[Scope]> = (_, vm, [caller]) => {
  const stack = readStack(vm.branch);
  const left = stack.pop();
  if (left === undefined) return null;
  writeStack(vm.branch, stack);
  vm.after(popAll, [caller]);
  return handle(vm, left, "exit", [], caller);
};

/** The outermost stage whose scene is at `level` or above, and so is about to go. */
function stageToReuse(vm: Machine, level: number): Mark<Stage> | undefined {
  let found: Mark<Stage> | undefined;
  for (const candidate of marks(vm, endStage)) {
    if (candidate.args[0] < level) return found ?? candidate;
    found = candidate;
  }
  return found;
}

export function unwindTo(
  vm: Machine,
  kept: Frame | null,
  height: number,
  filesLoading: number,
): void {
  for (let frame = vm.frame!; frame !== kept; frame = frame.parent!) {
    if (frame.continuation === endPerformance) endPerformance(null, vm, frame.args as [Script]);
  }
  vm.frame = kept;
  vm.height = height;
  vm.loading.length = filesLoading;
}

function unwindToStage(vm: Machine, kept: Mark<Stage>): void {
  unwindTo(vm, kept, kept.args[2], kept.args[3]);
}

/** Outside any scene, all the script's code is left. Below it waits only the final flush. */
function firstStage(vm: Machine): Mark<Stage> {
  let kept = vm.frame;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (frame.chunk !== null) kept = frame.parent;
  }
  unwindTo(vm, kept, 0, 0);
  return pushStage(vm, 1, vm.runtime.global);
}

/** Leaves the code of the scenes from `level` up. Gives the scope from which they were entered. */
export function unwindToLevel(vm: Machine, level: number): Scope {
  const reused = stageToReuse(vm, level) ?? firstStage(vm);
  unwindToStage(vm, reused);
  return reused.args[1];
}

/** `visit` is the name of a scene, and then its arguments. */
type Journey = (vm: Machine, visit: Value[], caller: Scope) => Outcome;

export function leave(vm: Machine, visit: Value[], label?: Anchor): Outcome {
  return enter(vm, visit, "exit", unwindToLevel(vm, readStack(vm.branch).length), label);
}

export const leaveFor: Continuation<[Value[]]> = (_, vm, [visit]) => leave(vm, visit);

const goTo: Journey = (vm, visit, caller) => {
  vm.after(leaveFor, [visit]);
  return settled(vm, caller);
};

const switchTo: Journey = (vm, visit, caller) => stage(vm, "switch", visit, caller);

/** The innermost stage, and the visit that stands at its level. */
export function pusher(vm: Machine): [Mark<Stage> | undefined, Visit | undefined] {
  const mark = marks(vm, endStage).next().value;
  return [mark, mark && readStack(vm.branch)[mark.args[0] - 1]];
}

/** If the pushed scene has removed the one that pushed it, as `pop all` does, that one does not go on. */
export const endPush: Continuation<[Visit | undefined]> = (_, vm, [before]) => {
  const [mark, visit] = pusher(vm);
  if (mark !== undefined && before !== undefined && visit !== before) unwindToStage(vm, mark);
  return null;
};

const push: Journey = (vm, visit, caller) => {
  vm.after(endPush, [pusher(vm)[1]]);
  return stage(vm, "push", visit, caller);
};

/** Whether an edit has left the scene able to take this saved visit. */
function stillFits({ items: [name, ...args] }: Visit, { branch }: Machine): boolean {
  const scene = findScene(name, branch);
  return scene !== null && refusingBody(scene, args.length) === null;
}

/**
 * Goes on with the stack of the persistent data. That holds no calls, so when the top scene pops,
 * the written scene that had pushed it cannot be returned to: it is played from its own checkpoint.
 */
const start: Journey = (vm, first, caller) => {
  const saved = readStack(vm.branch).filter((visit) => stillFits(visit, vm));
  writeStack(vm.branch, saved);
  return saved.length === 0 ? switchTo(vm, first, caller) : resumeStack(vm, saved, caller);
};

function resumeStack(vm: Machine, saved: Visit[], caller: Scope): Outcome {
  vm.after(resumeBelow, [saved, caller]);
  return stage(vm, "start", saved.at(-1)!.items.slice(1), caller);
}

export const resumeBelow: Continuation<[Visit[], Scope]> = (_, vm, [saved, caller]) => {
  const stack = readStack(vm.branch);
  const top = stack.at(-1);
  if (top === undefined || stack.length >= saved.length || top !== saved[stack.length - 1]) {
    return null;
  }
  if (!(sceneNamed(top.items[0], vm.branch).handlers.enter instanceof Script)) return null;
  return resumeStack(vm, saved.slice(0, stack.length), caller);
};

/** The language has no functions of any number of arguments. */
export const ARGUMENTS = "a=(), b=(), c=(), d=(), e=(), f=()";

/** Up to the last one that was given. */
export function passed(args: readonly (Value | undefined)[]): Value[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map((a) => a ?? null);
}

function toScene(name: string, journey: Journey): Export {
  return exported(
    name,
    `(scene::is string, ${ARGUMENTS})`,
    ([scene, ...rest]: [string, ...(Value | undefined)[]], vm, caller) => {
      const args = passed(rest);
      return journey(vm, [destination(vm.branch, scene, args).name, ...args], caller);
    },
  );
}

function forwarding(move: MoveName): Export {
  return exported(
    move,
    `(${ARGUMENTS})`,
    (args, vm, caller) => stage(vm, move, passed(args), caller),
  );
}

export const TRANSITIONS: readonly Export[] = [
  toScene("start", start),
  toScene("go to", goTo),
  toScene("switch", switchTo),
  toScene("push", push),
  forwarding("pop"),
  exported("pop all", "()", (_, vm, caller) => stage(vm, "pop all", [], caller)),
  forwarding("update"),
  forwarding("draw"),
];

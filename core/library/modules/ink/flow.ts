/**
 * ink's flow. Its options wait while lines are written and scenes change, so they are held aside,
 * each with the way back into its own scene. A place is `scene` or `scene#label`.
 */
import type { Name } from "../../../vm/compiler/names.ts";
import { Fault } from "../../../diagnostics/fault.ts";
import type { Branch } from "../../../vm/branch.ts";
import { flushOnce, writeChoice } from "../../../vm/buffer.ts";
import { intern } from "../../../vm/compiler/names.ts";
import { resolve } from "../../../vm/lookup.ts";
import type { Continuation, Machine, Outcome } from "../../../vm/machine.ts";
import { outward, type Scope } from "../../../vm/scope.ts";
import { changeSetting, setting, settingName } from "../../../vm/settings.ts";
import { Closure, Native, POSITIONAL } from "../../../vm/values/functions.ts";
import { Script } from "../../../vm/values/script.ts";
import { isTruthy, Text, Tuple, type Value } from "../../../vm/values/value.ts";
import { blockFunction, isSought } from "../../standard/blocks.ts";
import { dropMenu, isInDroppedMenu, offer } from "../../standard/dialogue.ts";
import { family, madeNative } from "../../standard/native.ts";
import { endPerformance, marks, settle } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { endStory } from "../scene/exits.ts";
import { labelIn } from "../scene/labels.ts";
import { findScene, isVisit, readStack, type Visit, writeStack } from "../scene/scenes.ts";
import { countVisit } from "../scene/visits.ts";
import { withoutArrow } from "./counts.ts";
import * as scene from "../scene/transitions.ts";

const HELD: Name = settingName("ink/held");

/**
 * A fallback has no text. `block` is the option's own, and stands for the place where it is written.
 * Until the story goes on without it, it can run `here`, and need not go back into its scene.
 */
type Held = readonly [text: Text | null, away: Value, block: Value, here: Value];

const rowsOf = (value: Value): (readonly Value[])[] =>
  value instanceof Tuple
    ? value.items.flatMap((row) => row instanceof Tuple ? [row.items] : [])
    : [];

const heldIn = (branch: Branch): Held[] => rowsOf(setting(branch, HELD)) as Held[];

function keepHeld(branch: Branch, held: readonly Held[]): null {
  branch.meter.spend(held.length);
  return changeSetting(branch, HELD, held.length ? new Tuple(held.map((h) => new Tuple(h))) : null);
}

/** Lies below a thread, with the number of scenes that were in the stack before it. */
export const endThread: Continuation<[level: number]> = (_, vm, [level]) => {
  writeStack(vm.branch, readStack(vm.branch).slice(0, level));
  return null;
};

/** Lies below a tunnel that has a block, with the visit that called it. */
export const endTunnel: Continuation<[caller: Value, wayBack: Value]> = () => null;

/** The same, after the calls below a held option had to be made anew. */
export const comeBack: Continuation<[caller: Value, wayBack: Value, Scope]> = (
  _,
  vm,
  [, body, scope],
) => vm.call(body, [], POSITIONAL, scope);

function scriptOf(visit: Value | undefined, branch: Branch): Script | undefined {
  const body = visit && isVisit(visit) ? findScene(visit.items[0], branch)?.handlers.enter : null;
  return body instanceof Script ? body : undefined;
}

/**
 * Each visit in the stack, with the way back to it if it has one, and its script, which a save
 * would otherwise make anew, apart from its variables. A thread takes the place of the
 * scene that started it, once one of its options is picked.
 */
function stackOfOptions(vm: Machine): Tuple[] {
  const starters = new Set([...marks(vm, endThread)].map(({ args: [level] }) => level - 1));
  const tunnels = [...marks(vm, endTunnel), ...marks(vm, comeBack)];
  return readStack(vm.branch).filter((_, index) => !starters.has(index)).map((visit) =>
    new Tuple([
      visit,
      tunnels.find(({ args }) => args[0] === visit)?.args[1] ?? null,
      scriptOf(visit, vm.branch) ?? null,
    ])
  );
}

/** An option of ink's has its own copy of the scene's variables. */
function variablesAt(written: Scope, branch: Branch): Tuple {
  const scopes = [...outward(written)];
  const home = scriptOf(readStack(branch).at(-1), branch)?.value.scope;
  const variables = scopes.slice(0, Math.max(0, scopes.indexOf(home!))).reverse()
    .flatMap((scope) => branch.bindings(scope))
    .filter(({ own, variable }) => own && !variable.alias);
  return new Tuple(
    variables.map(({ name, variable }) => new Tuple([name.text, branch.read(variable)])),
  );
}

function takeHeld(vm: Machine, stack: Value, variables: Value, block: Value, body: Value): Outcome {
  const { branch } = vm;
  for (const [name, value] of rowsOf(variables)) {
    const found = block instanceof Closure && resolve(block.scope, intern(`${name}`), branch);
    if (found && !found.variable.alias) branch.write(found.variable, value);
  }
  const [levels, now] = [rowsOf(stack).filter(([visit]) => isVisit(visit)), readStack(branch)];
  const isRunning = ([visit, wayBack]: readonly Value[], at: number): boolean =>
    visit === now[at] && wayBack === null && at < levels.length - 1;
  const running = Math.max(0, levels.findIndex((level, at) => !isRunning(level, at)));
  const rest = levels.slice(running).filter(([, wayBack], at, all) =>
    wayBack || at === all.length - 1
  );
  writeStack(branch, [...now.slice(0, running), ...rest.map(([visit]) => visit as Tuple)]);
  const caller = scene.unwindToLevel(vm, running + 1);
  rest.forEach(([visit, wayBack, script], at) => {
    if (script instanceof Script) vm.after(endPerformance, [script]);
    vm.after(settle, [caller]);
    if (at === rest.length - 1) return;
    vm.after(comeBack, [visit, wayBack, caller]);
    vm.after(scene.endPush, [visit as Visit]);
    scene.pushStage(vm, running + at + 2, caller);
  });
  return body && vm.call(body, [], POSITIONAL, caller);
}

const HELD_OPTION = "std:ink held option";

/** Whether this is the body of an option that was held while the story went on. */
export const wasHeld = (body: Value | undefined): boolean =>
  body instanceof Native && body.recipe?.id === HELD_OPTION;

const heldBody = family(
  HELD_OPTION,
  (stack: Value, variables: Value, block: Value, body: Value) =>
    madeNative("held option", "()", (_, vm) => {
      vm.after(() => takeHeld(vm, stack, variables, block, body));
      return null;
    }),
);

function hold(
  vm: Machine,
  options: readonly (readonly [Text | null, Value, Scope])[],
  isHere: boolean,
): null {
  const { branch } = vm;
  const stack = new Tuple(stackOfOptions(vm));
  return keepHeld(branch, [
    ...heldIn(branch),
    ...options.map(([text, body, scope]): Held => {
      const block = scope.attached && blockFunction(vm, scope, true);
      const away = heldBody(stack, variablesAt(scope, branch), block, body);
      return [text, away, block, isHere && (body ?? true)];
    }),
  ]);
}

export function holdOptions(vm: Machine): null {
  const { buffer } = vm.branch;
  const options = buffer.choices.filter(({ disabled }) => !disabled);
  buffer.choices = [];
  const held = heldIn(vm.branch);
  if (held.some(([, , , here]) => here !== false)) {
    keepHeld(vm.branch, held.map(([text, away, block]) => [text, away, block, false]));
  }
  if (options.length === 0) return null;
  return hold(vm, options.map(({ text, body = null, scope }) => [text, body, scope]), false);
}

function otherwise(vm: Machine, caller: Scope): Outcome {
  const body = blockFunction(vm, caller, true);
  if (!isSought(body, caller)) {
    return isInDroppedMenu(caller, vm) ? null : hold(vm, [[null, body, caller]], true);
  }
  vm.after(dropMenu, [caller]);
  return vm.call(body, [], POSITIONAL, caller);
}

function offerIf([text, condition]: [Text, Value], vm: Machine, caller: Scope): Outcome {
  const body = caller.attached && blockFunction(vm, caller, true);
  if (isSought(body, caller)) return offer([text, body!], vm, caller);
  if (!isTruthy(condition) || isInDroppedMenu(caller, vm)) return null;
  // Writing it would end the line before it.
  if (vm.branch.buffer.texts.length > 0) return hold(vm, [[text, body, caller]], true);
  return offer([text, body ?? undefined], vm, caller);
}

/** `here` is true for an option that has nothing to run. */
const bodyOf = ([, away, , here]: Held): Value | undefined =>
  here === true ? undefined : here || away;

export const offerHeld: Continuation<[Value[], Scope]> = (_, vm, [held, caller]) => {
  const { buffer } = vm.branch;
  const own = buffer.choices;
  buffer.choices = [];
  for (const row of rowsOf(new Tuple(held)) as Held[]) {
    const scope = row[2] instanceof Closure ? row[2].scope.parent! : caller;
    writeChoice(vm, { text: row[0]!, body: bodyOf(row), scope });
  }
  buffer.choices.push(...own);
  return flushOnce(vm, caller);
};

/** Has the player choose, or takes the first fallback. Gives `null` if there is neither. */
function choose(vm: Machine, caller: Scope): (() => Outcome) | null {
  const { branch, branch: { buffer } } = vm;
  const held = heldIn(branch);
  if (held.length > 0) keepHeld(branch, []);
  const shown = held.filter(([text]) => text instanceof Text).map((row) => new Tuple(row));
  if (shown.length === 0 && buffer.offersChoice) return () => flushOnce(vm, caller);
  if (held.length === 0) return null;
  if (shown.length === 0) return () => vm.call(bodyOf(held[0])!, [], POSITIONAL, caller);
  return () => {
    vm.after(offerHeld, [shown, caller]);
    return buffer.texts.length > 0 ? flushOnce(vm, caller) : null;
  };
}

export const runOut: Continuation<[]> = () => {
  throw new Fault("no-options", "None of these options is left, so the story cannot go on.", {
    hint: "add a `fallback!` below them, or an option that stays",
  });
};

function gather(vm: Machine, caller: Scope): Outcome {
  const { buffer } = vm.branch;
  const wasEntered = buffer.droppedMenu !== null;
  buffer.droppedMenu = null;
  // A jump went into one of the options, so there was no menu.
  if (wasEntered) return null;
  const ask = choose(vm, caller);
  if (ask) return ask();
  vm.after(runOut, []);
  return flushOnce(vm, caller);
}

const leaveThread: Continuation = (_, vm) => {
  const thread = marks(vm, endThread).next().value!;
  scene.unwindToLevel(vm, thread.args[0] + 1);
  return null;
};

function done(vm: Machine, caller: Scope): Outcome {
  if (!marks(vm, endThread).next().done) {
    vm.after(leaveThread);
    return holdOptions(vm);
  }
  vm.after(endStory, []);
  vm.after(settle, [caller]);
  const ask = choose(vm, caller);
  return ask && ask();
}

/** Enters the place, in one of the two ways of leaving the scene before it. */
type Entry = (farewell: "exit" | "suspend", caller: Scope) => Outcome;

type Journey = (vm: Machine, enter: Entry, caller: Scope) => Outcome;

const divert: Journey = (vm, enter) =>
  enter("exit", scene.unwindToLevel(vm, readStack(vm.branch).length));

const above: Journey = (vm, enter, caller) => {
  scene.pushStage(vm, readStack(vm.branch).length + 1, caller);
  return enter("suspend", caller);
};

const tunnel: Journey = (vm, enter, caller) => {
  const [, from] = scene.pusher(vm);
  if (from && caller.attached) vm.after(endTunnel, [from, blockFunction(vm, caller, true)]);
  vm.after(scene.endPush, [from]);
  return above(vm, enter, caller);
};

const thread: Journey = (vm, enter, caller) => {
  vm.after(endThread, [readStack(vm.branch).length]);
  return above(vm, enter, caller);
};

function toPlace(name: string, journey: Journey): Export {
  return exported(
    name,
    `(place::is string, ${scene.ARGUMENTS})`,
    ([place, ...rest]: [string, ...(Value | undefined)[]], vm, caller) => {
      const [named, label] = withoutArrow(place).split("#");
      const args = scene.passed(rest);
      const { handlers: { enter } } = scene.destination(vm.branch, named, args);
      const anchor = label === undefined ? undefined : labelIn(enter, label);
      // Through a value, ink counts a visit to the very place, and none to the knot around it.
      const count = place === withoutArrow(place) ? undefined : (): void => {
        if (anchor === undefined) countVisit(named, vm.branch);
      };
      const entry: Entry = (old, from) =>
        scene.enter(vm, [named, ...args], old, from, anchor, count);
      vm.after(() => journey(vm, entry, caller));
      return holdOptions(vm);
    },
  );
}

export const INK_FLOW: readonly Export[] = [
  exported("gather", "()", (_, vm, caller) => gather(vm, caller)),
  exported("done", "()", (_, vm, caller) => done(vm, caller)),
  exported("hold options", "()", (_, vm) => holdOptions(vm)),
  exported("offer if", "(option::is text, condition)", offerIf),
  exported("otherwise", "()", (_, vm, caller) => otherwise(vm, caller)),
  exported(
    "choice count",
    "()",
    (_, { branch }) => heldIn(branch).length + branch.buffer.choices.length,
  ),
  toPlace("divert", divert),
  toPlace("tunnel", tunnel),
  toPlace("thread", thread),
];

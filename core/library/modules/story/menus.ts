/** Once-only blocks and options, options that cannot be taken, fallbacks, and menus that repeat. */
import { Fault } from "../../../diagnostics/fault.ts";
import { blockFunction, isSought } from "../../standard/blocks.ts";
import { isInDroppedMenu, offer } from "../../standard/dialogue.ts";
import { family, madeNative } from "../../standard/native.ts";
import { display } from "../../../vm/values/format.ts";
import { POSITIONAL } from "../../../vm/values/functions.ts";
import { isTruthy, List, Return, type Text, type Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";
import { writeChoice } from "../../../vm/buffer.ts";
import type { Continuation, Machine, Outcome } from "../../../vm/machine.ts";
import { ordinary, type Scope } from "../../../vm/scope.ts";
import { force, marks, settleChoices } from "../flow.ts";
import { added, type Export, exported } from "../module.ts";
import { memoryKey } from "./memory.ts";
import { noteTurn, onceTurnKey } from "./turns.ts";

export const NAMED = "std:story/seen/";

const namedKey = (name: Value, branch: Branch): string => NAMED + display(name, branch);

function markSeen(key: Value, branch: Branch): void {
  if (typeof key === "string" && key.startsWith(NAMED) && branch.persisted(key) === null) {
    noteTurn(onceTurnKey(key.slice(NAMED.length)), branch);
  }
  branch.persist(key, true);
}

function onceBlock(key: string, vm: Machine, caller: Scope): Outcome {
  const body = blockFunction(vm, caller, true);
  const runs = vm.branch.persisted(key) === null || isSought(body, caller);
  ordinary(caller).status = runs;
  if (!runs) return null;
  markSeen(key, vm.branch);
  return vm.call(body, [], POSITIONAL, caller);
}

/** Like `offer`. A resume still goes into an option that could not be taken again. */
function offerIf(isEnabled: boolean, text: Text, body: Value, vm: Machine, caller: Scope): Outcome {
  if (isEnabled || isSought(body, caller)) return offer([text, body ?? undefined], vm, caller);
  if (isInDroppedMenu(caller, vm)) return null;
  return writeChoice(vm, { text, body: body ?? undefined, scope: caller, disabled: true });
}

const bodyOfOption = (vm: Machine, caller: Scope): Value =>
  caller.attached === null ? null : blockFunction(vm, caller, true);

function optionKey(kind: string, text: Text, name: Value, vm: Machine, caller: Scope): string {
  return name === null ? memoryKey(kind, vm, caller, text.site?.code) : namedKey(name, vm.branch);
}

function offerOnce(
  isEnabled: boolean,
  text: Text,
  key: string,
  vm: Machine,
  caller: Scope,
): Outcome {
  const { branch } = vm;
  const body = bodyOfOption(vm, caller);
  if (isSought(body, caller)) {
    markSeen(key, branch);
    return offer([text, body], vm, caller);
  }
  if (branch.persisted(key) !== null) return null;
  return offerIf(isEnabled, text, useUp(key, body), vm, caller);
}

function onceOption([text, name = null]: [Text, Value?], vm: Machine, caller: Scope): Outcome {
  return offerOnce(true, text, optionKey("option", text, name, vm, caller), vm, caller);
}

/** `once` is false, true, or the name of a once-only option. */
export const takeCondition: Continuation<[text: Text, once: Value, caller: Scope]> = (
  condition,
  vm,
  [text, once, caller],
) => {
  const isEnabled = isTruthy(condition);
  if (!isTruthy(once)) return offerIf(isEnabled, text, bodyOfOption(vm, caller), vm, caller);
  const key = optionKey("enabled option", text, once === true ? null : once, vm, caller);
  return offerOnce(isEnabled, text, key, vm, caller);
};

export const ONCE_OPTION = "std:story once option";

const useUp = family(
  ONCE_OPTION,
  (key: Value, body: Value) =>
    madeNative("once", "()", (_, vm, scope) => {
      markSeen(key, vm.branch);
      return body && vm.call(body, [], POSITIONAL, scope);
    }),
);

/**
 * `state` holds whether the menu is left, and while its block writes options, how many menus the
 * buffer had sent before them. It is a list so that it follows branches and saves.
 */
type Menu = [body: Value, caller: Scope, state: List];

export const LEAVING = new Return(null, "return");

export const openMenu: Continuation<[Value, Scope]> = (_, vm, [body, caller]) => {
  const menu: Menu = [body, caller, new List([false, null], vm.branch.epoch)];
  vm.after(inMenu, menu);
  return writeOptions(vm, menu);
};

export const inMenu: Continuation<Menu> = (result) => result;

function writeOptions(vm: Machine, menu: Menu): Outcome {
  const [body, caller, state] = menu;
  const { menus } = vm.branch.buffer;
  // A resume may run an option's body at once, and a `fallback` in there is not this menu's.
  vm.branch.write(state, [false, isSought(body, caller) ? null : menus]);
  vm.after(offerOptions, [...menu, menus, caller.context.resume?.droppedMenu ?? null]);
  return vm.call(body, [], POSITIONAL, caller);
}

export const offerOptions: Continuation<[...Menu, menus: number, dropped: Value]> = (
  result,
  vm,
  [body, caller, state, menus, dropped],
) => {
  const { buffer } = vm.branch;
  vm.branch.editList(state)[1] = null;
  const hadOptions = buffer.menus > menus || buffer.offersChoice ||
    (caller.context.resume?.droppedMenu ?? null) !== dropped;
  vm.after(repeatMenu, [body, caller, state, result === LEAVING ? null : result, hadOptions]);
  return settleChoices(vm, caller);
};

export const repeatMenu: Continuation<[...Menu, result: Value, hadOptions: boolean]> = (
  _,
  vm,
  [body, caller, state, result, hadOptions],
) => {
  if (result instanceof Return && result.exit !== "continue") {
    return result.exit === "return" ? result : result.value;
  }
  return vm.branch.read(state)[0] || !hadOptions ? null : writeOptions(vm, [body, caller, state]);
};

const stateOfMenu = (vm: Machine): List | undefined => marks(vm, inMenu).next().value?.args[2];

function fallback(vm: Machine, caller: Scope): Outcome {
  const { offersChoice, menus } = vm.branch.buffer;
  const body = blockFunction(vm, caller, true);
  const isResumed = isSought(body, caller);
  if (!isResumed && (offersChoice || isInDroppedMenu(caller, vm))) return null;
  const state = stateOfMenu(vm);
  if (state !== undefined && vm.branch.read(state)[1] === menus) {
    vm.branch.editList(state)[0] = true;
  }
  return vm.call(body, [], POSITIONAL, caller);
}

function leaveMenu(vm: Machine): Return {
  const state = stateOfMenu(vm);
  if (state === undefined) {
    throw new Fault("no-menu", "There is no menu to leave here.", {
      hint: "`leave menu!` belongs in an option that is written under `menu!`",
    });
  }
  vm.branch.editList(state)[0] = true;
  return LEAVING;
}

export const MENUS: readonly Export[] = [
  exported("once", "()", (_, vm, caller) => onceBlock(memoryKey("block", vm, caller), vm, caller)),
  exported(
    "once",
    "(name::is string)",
    ([name]: [string], vm, caller) => onceBlock(namedKey(name, vm.branch), vm, caller),
  ),
  exported("once", "(option::is text, name=())", onceOption),
  added(
    "enabled if",
    "(condition, option::is text, once=false)",
    ([condition, text, once = false]: [Value, Text, Value?], vm, caller) => {
      vm.after(takeCondition, [text, once, caller]);
      return force(vm, condition, caller);
    },
  ),
  exported(
    "seen",
    "(name)",
    ([name]: [Value], { branch }) => branch.persisted(namedKey(name, branch)) !== null,
  ),
  exported("fallback", "()", (_, vm, caller) => fallback(vm, caller)),
  exported("menu", "()", (_, vm, caller) => {
    const body = blockFunction(vm, caller, true);
    vm.after(openMenu, [body, caller]);
    return settleChoices(vm, caller);
  }),
  exported("leave menu", "()", (_, vm) => leaveMenu(vm)),
];

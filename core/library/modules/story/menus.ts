/** Once-only blocks and options, fallbacks, and menus that repeat. */
import { Fault } from "../../../diagnostics/fault.ts";
import { blockFunction, isSought } from "../../standard/blocks.ts";
import { isInDroppedMenu, offer } from "../../standard/dialogue.ts";
import { madeNative } from "../../standard/native.ts";
import { display } from "../../../vm/values/format.ts";
import { POSITIONAL } from "../../../vm/values/functions.ts";
import { Return, type Text, type Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";
import type { Choice } from "../../../vm/buffer.ts";
import type { Machine, Outcome, Routine } from "../../../vm/machine.ts";
import { ordinary, type Scope } from "../../../vm/scope.ts";
import { Mark, marks, settleChoices } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { memoryKey } from "./memory.ts";

const namedKey = (name: Value, branch: Branch): string => `std:story/seen/${display(name, branch)}`;

function onceBlock(key: string, vm: Machine, caller: Scope): Outcome {
  const body = blockFunction(vm, caller, true);
  const runs = vm.branch.persisted(key) === null || isSought(body, caller);
  ordinary(caller).status = runs;
  if (!runs) return null;
  vm.branch.persist(key, true);
  return vm.call(body, [], POSITIONAL, caller);
}

function onceOption([text, name = null]: [Text, Value?], vm: Machine, caller: Scope): Outcome {
  const { branch } = vm;
  const key = name === null
    ? memoryKey("option", vm, caller, text.site?.code)
    : namedKey(name, branch);
  const body = caller.attached === null ? null : blockFunction(vm, caller, true);
  if (body !== null && isSought(body, caller)) {
    branch.persist(key, true);
    return offer([text, body], vm, caller);
  }
  if (branch.persisted(key) !== null) return null;
  // It only ever waits in the buffer, which is not saved.
  const useUp = madeNative("once", "()", (_, chooser, scope) => {
    chooser.branch.persist(key, true);
    return body && chooser.call(body, [], POSITIONAL, scope);
  });
  return offer([text, useUp], vm, caller);
}

class Menu extends Mark {
  isLeft = false;
  /** While its block writes options, the buffer's list of them. Sending a menu replaces that list. */
  offering: readonly Choice[] | null = null;
}

const LEAVING = new Return(null, "return");

function* repeatMenu(vm: Machine, menu: Menu, body: Value, caller: Scope): Routine {
  const { buffer } = vm.branch;
  const { resume } = caller.context;
  for (;;) {
    const options = buffer.choices;
    const dropped = resume?.droppedMenu;
    // A resume may run an option's body at once, and a `fallback` in there is not this menu's.
    menu.offering = isSought(body, caller) ? null : options;
    const result = yield vm.call(body, [], POSITIONAL, caller);
    menu.offering = null;
    const hadOptions = options.length > 0 || resume?.droppedMenu !== dropped;
    yield settleChoices(vm, caller);
    if (result instanceof Return && result !== LEAVING && result.exit !== "continue") {
      return result.exit === "return" ? result : result.value;
    }
    if (menu.isLeft || !hadOptions) return null;
  }
}

function fallback(vm: Machine, caller: Scope): Outcome {
  const { choices } = vm.branch.buffer;
  const body = blockFunction(vm, caller, true);
  const isResumed = isSought(body, caller);
  if (!isResumed && (choices.length > 0 || isInDroppedMenu(caller, vm))) return null;
  const menu = marks(vm, Menu).next().value;
  if (menu?.offering === choices) menu.isLeft = true;
  return vm.call(body, [], POSITIONAL, caller);
}

function leaveMenu(vm: Machine): Return {
  const menu = marks(vm, Menu).next().value;
  if (menu === undefined) {
    throw new Fault("no-menu", "There is no menu to leave here.", {
      hint: "`leave menu!` belongs in an option that is written under `menu!`",
    });
  }
  menu.isLeft = true;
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
  exported(
    "seen",
    "(name)",
    ([name]: [Value], { branch }) => branch.persisted(namedKey(name, branch)) !== null,
  ),
  exported("fallback", "()", (_, vm, caller) => fallback(vm, caller)),
  exported("menu", "()", (_, vm, caller) => {
    const body = blockFunction(vm, caller, true);
    vm.after(() => vm.perform(repeatMenu(vm, new Menu(vm), body, caller)));
    return settleChoices(vm, caller);
  }),
  exported("leave menu", "()", (_, vm) => leaveMenu(vm)),
];

/** Pictures, sound and the status bar. The first two are only tags, on a line with no words. */
import { Fault } from "../../../diagnostics/fault.ts";
import { fixedStatusBar } from "../../../hints/problems.ts";
import type { Node } from "../../../syntax/ast.ts";
import { argumentFor } from "../../../syntax/forms.ts";
import type { Branch } from "../../../vm/branch.ts";
import { writeText } from "../../../vm/buffer.ts";
import { currentPlace } from "../../../vm/failure.ts";
import type { Machine, Outcome } from "../../../vm/machine.ts";
import { MUSIC } from "../../../vm/music.ts";
import { tagNamed } from "../../../vm/prose.ts";
import { codeOfSource } from "../../../vm/runtime.ts";
import type { Scope } from "../../../vm/scope.ts";
import { changeSetting, setting } from "../../../vm/settings.ts";
import { overlay } from "../../../vm/values/entries.ts";
import { display } from "../../../vm/values/format.ts";
import { isFunctionLike, isGone } from "../../../vm/values/functions.ts";
import { type Struct, Text, Tuple, type Value } from "../../../vm/values/value.ts";
import { added, type Export } from "../module.ts";
import { translated } from "./prose.ts";

function writeWordless(vm: Machine, caller: Scope, ...own: Struct[]): Outcome {
  const tags = own.reduce(overlay, caller.context.tags);
  return writeText(vm, new Text([{ text: "", tags }], null), caller);
}

function image([file, alt = ""]: [string, Value?], vm: Machine, caller: Scope): Outcome {
  const call = currentPlace(vm) as Node;
  vm.after((shown) => {
    const words = shown === null ? "" : display(shown, vm.branch);
    return writeWordless(vm, caller, tagNamed("image", file), tagNamed("alt", words));
  });
  return translated(
    alt,
    call.kind === "call" ? argumentFor(call, "alt", 1) : undefined,
    vm,
    caller,
  );
}

/** It holds the function, and whether the line that gave it is inside a block. */
const STATUS_BAR = "status bar";

/** The settings that were made by running a line again, for an update. */
const remade = new WeakSet<Tuple>();

/** What fills the status bar, unless there is none or an update has taken it away. */
export function statusBarIn(branch: Branch): Value {
  const kept = setting(branch, STATUS_BAR);
  return kept instanceof Tuple && !isGone(kept.items[0]) ? kept.items[0] ?? null : null;
}

/** Before an update runs the definitions: a line outside any block runs again, if it is still there. */
export function forgetDeclaredStatusBar(branch: Branch): void {
  const kept = setting(branch, STATUS_BAR);
  if (kept instanceof Tuple && kept.items[1] !== true) changeSetting(branch, STATUS_BAR, null);
}

function statusBar([fill]: [Value], vm: Machine): null {
  if (fill !== null && !isFunctionLike(fill)) throw Fault.of(fixedStatusBar());
  const call = currentPlace(vm) as Node;
  const file = codeOfSource(call.source)?.node;
  const isNested = file?.kind !== "block" || !file.lines.some(({ code }) => code === call);
  const made = new Tuple([fill, isNested]);
  if (vm.fileStandIn !== null) {
    // An update runs the first lines again, but not a later one that the player is through with.
    const kept = setting(vm.branch, STATUS_BAR);
    if (kept instanceof Tuple && !remade.has(kept) && !isGone(kept.items[0])) return null;
    remade.add(made);
  }
  return changeSetting(vm.branch, STATUS_BAR, made);
}

export const MEDIA: readonly Export[] = [
  added("image", '(file::is string, alt="")', image),
  ...["sound", MUSIC].map((tag) =>
    added(
      tag,
      "(file::is string)",
      ([file]: [string], vm, caller) => writeWordless(vm, caller, tagNamed(tag, file)),
    )
  ),
  added(
    "stop music",
    "()",
    (_, vm, caller) => writeWordless(vm, caller, tagNamed(MUSIC, false)),
  ),
  added("status bar", "(fill)", statusBar),
];

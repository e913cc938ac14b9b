/** Texts, choices, tags and translations. */
import { getEntry, overlay } from "../../vm/values/entries.ts";
import { type Native, POSITIONAL } from "../../vm/values/functions.ts";
import { type Quote, type Struct, Text, Tuple, type Value } from "../../vm/values/value.ts";
import { writeChoice, writeText } from "../../vm/buffer.ts";
import { tagLayer } from "../../vm/instructions.ts";
import type { Continuation, Machine, Outcome } from "../../vm/machine.ts";
import { SKIPPING } from "../../vm/old_rules.ts";
import { setting } from "../../vm/settings.ts";
import type { Scope } from "../../vm/scope.ts";
import { addTranslation } from "../../vm/translations.ts";
import { blockFunction, isSought } from "./blocks.ts";
import { native } from "./native.ts";

export function isInDroppedMenu({ context }: Scope, { branch }: Machine): boolean {
  const { buffer } = branch;
  if (setting(branch, SKIPPING)) return true;
  if (buffer.droppedMenu === null) return false;
  for (let resume = context.resume; resume !== null; resume = resume.outer) {
    if (resume.droppedMenu === buffer.droppedMenu) return true;
  }
  return false;
}

export const dropMenu: Continuation<[Scope]> = (_, { branch }, [{ context: { resume } }]) => {
  // The tuple is only there to be told from others.
  if (resume !== null) resume.droppedMenu = branch.buffer.droppedMenu ??= new Tuple([]);
  return null;
};

/** Writes an option, unless a resume goes into it or is dropping its menu. */
export function offer([text, given]: [Text, Value?], vm: Machine, caller: Scope): Outcome {
  const body = given === undefined && caller.attached !== null
    ? blockFunction(vm, caller, true)
    : given;
  if (body === undefined || !isSought(body, caller)) {
    return isInDroppedMenu(caller, vm) ? null : writeChoice(vm, { text, body, scope: caller });
  }
  vm.after(dropMenu, [caller]);
  return vm.call(body, [], POSITIONAL, caller);
}

function recordTranslation(
  [original, translated]: [Quote, Quote],
  vm: Machine,
  caller: Scope,
): null {
  const { entries } = caller.context.tags;
  const context = ["source", "file"].map((key) => getEntry(entries, key, vm.meter));
  // A literal's own context is these two strings, so a translation with any other never applies.
  if (context.filter((value) => typeof value === "string").length < entries.size) return null;
  const [source, file] = context as [string?, string?];
  addTranslation(original.code.node, translated.code, caller.attached, { source, file }, vm.branch);
  return null;
}

const CHOICE_PARAMETERS = "(text::is text, fn=attached block(keep return=true, default=($() ())))";

export const DIALOGUE: readonly Native[] = [
  native("_!", "(txt::is text)", ([text]: [Text], vm, caller) => writeText(vm, text, caller)),
  native("write choice", CHOICE_PARAMETERS, offer),
  native("*_", CHOICE_PARAMETERS, offer),
  native(
    "_#_",
    "(tags, expression)",
    ([tags, expression]: [Value, Value], vm, caller) =>
      vm.call(expression, [], POSITIONAL, tagLayer(caller, tags, vm.branch)),
  ),
  native("_+_", "(a::is text, b::is text)", ([a, b]: [Text, Text], { meter }) => {
    meter.fit(a.parts.length + b.parts.length);
    meter.spendOnBulk(a.parts.length + b.parts.length);
    return new Text(a.parts.concat(b.parts), a.site ?? b.site);
  }),
  native(
    "tag",
    "(txt::is text, tags::is struct)",
    ([{ parts, site }, added]: [Text, Struct], vm) => {
      vm.meter.spend(parts.length * (1 + added.entries.size));
      return new Text(parts.map(({ text, tags }) => ({ text, tags: overlay(tags, added) })), site);
    },
  ),
  native("group text by tag", "(tag::is string)", ([key]: [string], vm) => {
    vm.branch.write(vm.runtime.groupingTag, key);
    return null;
  }),
  native("_->_", '(original::is("quote"), translated::is("quote"))', recordTranslation),
];

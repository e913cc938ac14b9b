/** ink's lines: their spacing, lines that go on, and what a function writes in the middle of one. */
import { flushOnce } from "../../../vm/buffer.ts";
import { addText, asWords, endLine, INK_SPACING, noWords } from "../../../vm/ink_lines.ts";
import type { Machine, Outcome } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { changeSetting } from "../../../vm/settings.ts";
import { POSITIONAL } from "../../../vm/values/functions.ts";
import { Text, unwrap, type Value } from "../../../vm/values/value.ts";
import { blockFunction } from "../../standard/blocks.ts";
import { type Export, exported } from "../module.ts";
import { holdOptions } from "./flow.ts";
import { shown } from "./values.ts";

const linesOf = (vm: Machine): Text[] => vm.captured ?? vm.branch.buffer.texts;

/** Calls `body`, and hands on what it wrote and what it gave. */
function capture(
  vm: Machine,
  body: Value,
  caller: Scope,
  then: (words: Text, result: Value) => Value,
): Outcome {
  const outer = vm.captured;
  const lines = vm.captured = noWords();
  vm.after((result) => {
    vm.captured = outer;
    return then(asWords(lines), unwrap(result));
  });
  return vm.call(body, [], POSITIONAL, caller);
}

function part([text]: [Text], vm: Machine, caller: Scope): Outcome {
  if (vm.captured === null && vm.branch.buffer.choices.length > 0) {
    vm.after(() => part([text], vm, caller));
    return flushOnce(vm, caller);
  }
  addText(linesOf(vm), text);
  vm.meter.spend(linesOf(vm).at(-1)?.parts.length ?? 0);
  return null;
}

export const LINES: readonly Export[] = [
  exported("ink spacing", "()", (_, { branch }) => changeSetting(branch, INK_SPACING, true)),
  exported("part", "(text::is text)", part),
  exported("end line", "()", (_, vm) => {
    endLine(linesOf(vm));
    return null;
  }),
  exported(
    "words",
    "()",
    (_, vm, caller) => capture(vm, blockFunction(vm, caller, true), caller, (words) => words),
  ),
  exported(
    "words",
    "(function)",
    ([body]: [Value], vm, caller) =>
      capture(vm, body, caller, ({ parts }, result) => {
        const { tags } = caller.context;
        const given = result === null ? [] : [{ text: shown(result, vm.branch), tags }];
        return new Text([...parts, ...given], null);
      }),
  ),
  exported(
    "in line",
    "(function)",
    ([body]: [Value], vm, caller) =>
      capture(vm, body, caller, (words, result) => {
        if (vm.captured === null) holdOptions(vm);
        addText(linesOf(vm), words);
        return result;
      }),
  ),
];

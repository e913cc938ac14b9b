/** Working out the status bar, in branches that are then dropped. */
import { ShownLine } from "../api/events.ts";
import { inside, type State } from "../api/state.ts";
import type { TextLine } from "../api/types.ts";
import { statusBarIn } from "../library/modules/story/media.ts";
import { endsInGlue, joined } from "../vm/buffer.ts";
import { display } from "../vm/values/format.ts";
import { POSITIONAL } from "../vm/values/functions.ts";
import { EMPTY_STRUCT, Text } from "../vm/values/value.ts";

/** The lines that its function writes, and then what it gives. Throws an `AnselmeError`. */
export function statusBarOf(state: State): TextLine[] {
  const fill = statusBarIn(inside.branch(state));
  if (fill === null) return [];
  // A checkpoint merges, so there has to be a branch between.
  const between = state.branch("status bar");
  const aside = between.branch("status bar");
  const branch = inside.branch(aside);
  try {
    const result = inside.complete(aside, "status bar", (vm) => {
      vm.after((value) =>
        value === null || value instanceof Text
          ? value
          : new Text([{ text: display(value, branch), tags: EMPTY_STRUCT }], null)
      );
      return vm.call(fill, [], POSITIONAL, branch.runtime.global);
    });
    const { texts } = branch.buffer;
    if (endsInGlue(branch.buffer)) texts.push(joined(texts.pop()!));
    if (result instanceof Text) texts.push(result);
    return texts.map((text) => new ShownLine(text, inside.branch(state)));
  } finally {
    branch.discard();
    inside.branch(between).discard();
  }
}

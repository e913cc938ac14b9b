/** Lighter prose: speakers by name, stars for emphasis, and lines that go on. */
import { Fault } from "../../../diagnostics/fault.ts";
import { badCastName } from "../../../hints/problems.ts";
import type { Node } from "../../../syntax/ast.ts";
import { asTranslatable } from "../../../syntax/prose.ts";
import { endsInGlue, joined } from "../../../vm/buffer.ts";
import { castSetting, TextSite } from "../../../vm/compiler/text_site.ts";
import { currentPlace } from "../../../vm/failure.ts";
import { addGlue, INK_SPACING } from "../../../vm/ink_lines.ts";
import type { Machine, Outcome } from "../../../vm/machine.ts";
import { GLUE, MARKUP, tagNamed } from "../../../vm/prose.ts";
import type { Scope } from "../../../vm/scope.ts";
import { changeSetting, setting } from "../../../vm/settings.ts";
import { translate } from "../../../vm/texts.ts";
import { overlay, tagsOf } from "../../../vm/values/entries.ts";
import { display } from "../../../vm/values/format.ts";
import { EMPTY_STRUCT, isTruthy, Text, type Value } from "../../../vm/values/value.ts";
import { added, type Export } from "../module.ts";

/** An argument that is `written` as a string is translated as if it had a `%`. */
export function translated(
  given: Value,
  written: Node | undefined,
  vm: Machine,
  caller: Scope,
): Outcome {
  const isTranslated = written?.kind === "string" &&
    translate(vm, new TextSite(asTranslatable(written)), caller);
  return isTranslated ? undefined : given;
}

function cast([given, tags]: [string, Value?], vm: Machine, caller: Scope): Outcome {
  const { branch, runtime } = vm;
  const call = currentPlace(vm) as Node;
  const written = call.kind === "call" ? call.args[0] : undefined;
  // `%"Ide"` arrives translated, and lines start with the original.
  const name = written?.kind === "translatable" && runtime.untranslated.get(given) || given;
  const problem = badCastName(name);
  if (problem) throw Fault.of(problem);
  const own = tags === undefined ? EMPTY_STRUCT : tagsOf(tags, branch);
  vm.after((shown) =>
    changeSetting(
      branch,
      castSetting(name),
      overlay(tagNamed("speaker", display(shown, branch)), own),
    )
  );
  return translated(given, written, vm, caller);
}

function glue(separator: string, { branch, captured }: Machine): null {
  const { texts } = branch.buffer;
  if (setting(branch, INK_SPACING)) addGlue(captured ?? texts, separator);
  else if (texts.length > 0) {
    const { parts, site } = endsInGlue(branch.buffer) ? joined(texts.pop()!) : texts.pop()!;
    texts.push(new Text([...parts, { text: "", tags: tagNamed(GLUE, separator) }], site));
  }
  return null;
}

export const PROSE: readonly Export[] = [
  added("cast", "(name::is string, tags=())", cast),
  added(
    "markup",
    "(on=true)",
    ([on = true]: [Value?], { branch }) => changeSetting(branch, MARKUP, isTruthy(on)),
  ),
  added("glue", '(separator::is string=" ")', ([gap = " "]: [string?], vm) => glue(gap, vm)),
];

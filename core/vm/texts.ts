/** Evaluating strings and texts: interpolation and translation. */
import { intern } from "./compiler/names.ts";
import type { TextSite } from "./compiler/text_site.ts";
import type { TextNode } from "../syntax/ast.ts";
import { display } from "./values/format.ts";
import { EMPTY_STRUCT, type Part, type Struct, Text, type Value } from "./values/value.ts";
import { evaluate } from "./calls.ts";
import type { Continuation, Machine, Outcome } from "./machine.ts";
import { type Meter, noteString } from "./meter.ts";
import { castOf, MARKUP, retagged, spokenTags, styledTags } from "./prose.ts";
import { layer, type Scope } from "./scope.ts";
import { setting } from "./settings.ts";
import { translationOf } from "./translations.ts";
import { callNamed } from "./variables.ts";
import { withVariant } from "./variants.ts";

const FORMAT = intern("format");

const displayed: Continuation = (result, vm) => display(result, vm.branch);

/** `value` as a string, by the `format` of `scope`. */
export function formatPart(vm: Machine, value: Value, keepsText: boolean, scope: Scope): Outcome {
  if (keepsText && value instanceof Text) return value;
  if (vm.runtime.uncontested[FORMAT.slot] !== undefined) return display(value, vm.branch);
  vm.after(displayed);
  return callNamed(vm, FORMAT, [value], scope);
}

export function concatenate(
  strings: readonly Value[],
  first: number,
  count: number,
  meter: Meter,
): string {
  let result = "";
  for (let index = first; index < first + count; index++) {
    result = joinStrings(result, strings[index] as string, meter);
  }
  return result;
}

export function joinStrings(a: string, b: string, meter: Meter): string {
  meter.fit(a.length + b.length);
  // Engines join without copying, so growing a long string bit by bit must stay cheap.
  meter.spendOnBulk(Math.min(a.length, b.length));
  noteString(a.length + b.length);
  return a + b;
}

/** The text of a literal, whose interpolations are strings or texts from `values[first]` on. */
export function buildText(
  site: TextSite,
  values: readonly Value[],
  first: number,
  tags: Struct,
  vm: Machine,
): Text {
  const { branch } = vm;
  const cast = castOf(site, branch);
  const said = cast === null ? site : site.speech!.site;
  const spans = setting(branch, MARKUP) === true ? said.spans : null;
  const written = (said.node as TextNode).parts;
  const own = cast === null ? tags : spokenTags(cast, tags);
  if (written.length === 1 && spans === null) {
    // A lone part is never an interpolation. If no setting bears on it, it is the same each time.
    const words = written[0] as string;
    const text = new Text([{ text: words, tags: own }], site);
    if (own === EMPTY_STRUCT && site.speech === null && !words.includes("*")) site.plain = text;
    return text;
  }
  const parts: Part[] = [];
  for (let index = 0; index < (spans ?? written).length; index++) {
    const literal = spans === null ? written[index] : spans[index].part;
    const here = spans === null ? own : styledTags(own, spans[index].style);
    const part = typeof literal === "string" ? literal : values[first++] as string | Text;
    if (typeof part === "string") parts.push({ text: part, tags: here });
    else splice(parts, part, tags, here, vm.meter);
  }
  return new Text(parts, withVariant(site, vm));
}

/** Adds a text that was made under the tags `around`, as if under `tags`. */
function splice(parts: Part[], text: Text, around: Struct, tags: Struct, meter: Meter): void {
  // The first part has the line's own tags.
  if (parts.length === 0) parts.push({ text: "", tags });
  meter.fit(parts.length + text.parts.length);
  meter.spend(text.parts.length);
  for (const part of text.parts) parts.push(tags === around ? part : retagged(part, around, tags));
}

/** Gives or starts the translation of `site`; false if it has none. */
export function translate(vm: Machine, site: TextSite, scope: Scope): Text | undefined | false {
  const { tags: around, resume, translates } = scope.context;
  if (!translates) return false;
  const { branch } = vm;
  const cast = castOf(site, branch);
  const translation = translationOf(site, branch) ??
    (cast === null ? undefined : translationOf(site.speech!.site, branch));
  if (translation === undefined) return false;
  const tags = cast === null ? around : spokenTags(cast, around);
  // The text keeps the original's site, so that an option is the same one in every language.
  const { words } = translation;
  if (words !== undefined) return new Text([{ text: words, tags }], withVariant(site, vm));
  const inside = layer(scope, { tags, resume, translates: false }, branch.epoch);
  inside.attached = translation.attached ?? scope.attached;
  vm.after((value) => value instanceof Text ? new Text(value.parts, withVariant(site, vm)) : value);
  evaluate(vm, translation.code, inside);
  return undefined;
}

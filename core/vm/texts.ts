/** Evaluating strings and texts: interpolation and translation. */
import { intern } from "./compiler/names.ts";
import type { TextSite } from "./compiler/text_site.ts";
import type { TextNode } from "../syntax/ast.ts";
import { display } from "./values/format.ts";
import { EMPTY_STRUCT, type Part, type Struct, Text, type Value } from "./values/value.ts";
import { evaluate } from "./calls.ts";
import type { Machine, Outcome } from "./machine.ts";
import type { Meter } from "./meter.ts";
import { layer, type Scope } from "./scope.ts";
import { callNamed } from "./variables.ts";
import { withVariant } from "./variants.ts";

const FORMAT = intern("format");

/** `value` as a string, by the `format` of `scope`. */
export function formatPart(vm: Machine, value: Value, keepsText: boolean, scope: Scope): Outcome {
  if (keepsText && value instanceof Text) return value;
  if (vm.runtime.uncontested[FORMAT.slot] !== undefined) return display(value, vm.branch);
  vm.after((result) => display(result, vm.branch));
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
  const written = (site.node as TextNode).parts;
  if (written.length === 1 && tags === EMPTY_STRUCT) {
    // A lone part is never an interpolation, so this is the same text each time.
    return site.plain ??= new Text([{ text: written[0] as string, tags }], site);
  }
  const { meter } = vm;
  const parts: Part[] = [];
  for (let index = 0; index < written.length; index++) {
    const literal = written[index];
    const part = typeof literal === "string" ? literal : values[first++] as string | Text;
    if (typeof part === "string") {
      parts.push({ text: part, tags });
    } else {
      meter.fit(parts.length + part.parts.length);
      meter.spend(part.parts.length);
      for (const spliced of part.parts) parts.push(spliced);
    }
  }
  return new Text(parts, withVariant(site, vm));
}

/** Starts the translation of `site`, if it has one. */
export function translate(vm: Machine, site: TextSite, scope: Scope): boolean {
  const { tags, resume, translates } = scope.context;
  if (!translates) return false;
  for (const key of site.translationKeys) {
    const translation = vm.branch.translations.get(key);
    if (translation === undefined) continue;
    const inside = layer(scope, { tags, resume, translates: false }, vm.branch.epoch);
    inside.attached = translation.attached ?? scope.attached;
    // The text keeps the original's site, so that an option is the same one in every language.
    vm.after((value) =>
      value instanceof Text ? new Text(value.parts, withVariant(site, vm)) : value
    );
    evaluate(vm, translation.code, inside);
    return true;
  }
  return false;
}

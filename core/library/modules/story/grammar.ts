/** Words that agree with a number or another value. */
import { Fault } from "../../../diagnostics/fault.ts";
import { sample } from "../../../vm/values/describe.ts";
import { entriesOf, getEntry } from "../../../vm/values/entries.ts";
import type { Struct, Table, Value } from "../../../vm/values/value.ts";
import type { Machine, Outcome } from "../../../vm/machine.ts";
import type { Scope } from "../../../vm/scope.ts";
import { force } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { perLocale } from "./locale.ts";

type Forms = Struct | Table;

const cardinalRules = perLocale((locales) => new Intl.PluralRules(locales));
const ordinalRules = perLocale((locales) => new Intl.PluralRules(locales, { type: "ordinal" }));

/** The form under `value` itself, else under its `category`, else under `other`. */
function pickForm(
  forms: Forms,
  value: Value,
  category: Value,
  vm: Machine,
  caller: Scope,
): Outcome {
  const entries = entriesOf(forms, vm.branch);
  for (const key of [value, category, "other"]) {
    const form = getEntry(entries, key, vm.meter);
    if (form !== undefined) return force(vm, form, caller);
  }
  throw new Fault("missing-key", `None of these forms is for ${sample(value, vm.branch)}.`, {
    hint: 'add `other: "…"` for all that is not listed',
  });
}

function byRules(name: string, rules: (vm: Machine) => Intl.PluralRules): Export {
  return exported(
    name,
    "(n::is number, forms::is map)",
    ([n, forms]: [number, Forms], vm, caller) =>
      pickForm(forms, n, rules(vm).select(n), vm, caller),
  );
}

export const GRAMMAR: readonly Export[] = [
  exported(
    "plural",
    "(n::is number, one, other)",
    ([n, one, other]: [number, Value, Value], vm, caller) =>
      force(vm, cardinalRules(vm).select(n) === "one" ? one : other, caller),
  ),
  byRules("plural", cardinalRules),
  byRules("ordinal", ordinalRules),
  exported("select", "(value, forms::is map)", ([value, forms]: [Value, Forms], vm, caller) =>
    // In `{true: …}` the key is the string.
    pickForm(forms, value, typeof value === "boolean" ? String(value) : value, vm, caller)),
];

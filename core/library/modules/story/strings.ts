/** Everyday functions on strings. Positions count code points from 1, as `len` does. */
import { Fault } from "../../../diagnostics/fault.ts";
import { badIndex } from "../../../hints/problems.ts";
import { type Part, Text, Tuple } from "../../../vm/values/value.ts";
import type { Machine } from "../../../vm/machine.ts";
import type { Meter } from "../../../vm/meter.ts";
import { type Export, exported } from "../module.ts";
import { perLocale } from "./locale.ts";

const localeOf = perLocale(([locale]) => locale);

function scanned(text: string, meter: Meter): string {
  meter.fit(text.length);
  meter.spendOnBulk(text.length);
  return text;
}

function changingCase(name: string, change: (text: string, locale: string) => string): Export[] {
  const convert = (text: string, vm: Machine): string =>
    scanned(change(text, localeOf(vm)), vm.meter);
  return [
    exported(name, "(s::is string)", ([text]: [string], vm) => convert(text, vm)),
    exported(name, "(txt::is text)", ([{ parts, site }]: [Text], vm) => {
      vm.meter.spend(parts.length);
      return new Text(parts.map(({ text, tags }) => ({ text: convert(text, vm), tags })), site);
    }),
  ];
}

function trimText({ parts, site }: Text, meter: Meter): Text {
  meter.spend(parts.length);
  const hasWords = ({ text }: Part): boolean => scanned(text, meter).trim() !== "";
  const first = parts.findIndex(hasWords);
  if (first < 0) return new Text([], site);
  const kept = parts.slice(first, parts.findLastIndex(hasWords) + 1);
  kept[0] = { ...kept[0], text: kept[0].text.trimStart() };
  const last = kept.pop()!;
  return new Text([...kept, { ...last, text: last.text.trimEnd() }], site);
}

export function split(text: string, separator: string, meter: Meter): string[] {
  scanned(text, meter);
  const pieces = separator === "" ? Array.from(text) : text.split(separator);
  meter.fit(pieces.length);
  meter.spend(pieces.length >> 2);
  return pieces;
}

function replace([text, old, added]: [string, string, string], { meter }: Machine): string {
  if (old === "") return text;
  const pieces = split(text, old, meter);
  meter.fit(text.length + (pieces.length - 1) * (added.length - old.length));
  return scanned(pieces.join(added), meter);
}

/** Both ends are included, and a negative position counts from the end. */
export function sliced<T>(items: readonly T[], first: number, last = -1): T[] {
  const [from, to] = [first, last].map((position) => {
    if (Number.isInteger(position)) {
      return position < 0 ? items.length + position + 1 : position;
    }
    throw Fault.of(badIndex(position, items.length));
  });
  return items.slice(Math.max(from - 1, 0), Math.max(to, 0));
}

export function substring([text, first, last]: [string, number, number?], vm: Machine): string {
  return sliced(split(text, "", vm.meter), first, last).join("");
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export const STRINGS: readonly Export[] = [
  exported(
    "split",
    "(s::is string, separator::is string)",
    ([text, separator]: [string, string], vm) => new Tuple(split(text, separator, vm.meter)),
  ),
  exported("trim", "(s::is string)", ([text]: [string], vm) => scanned(text, vm.meter).trim()),
  exported("trim", "(txt::is text)", ([text]: [Text], vm) => trimText(text, vm.meter)),
  ...changingCase("upper", (text, locale) => text.toLocaleUpperCase(locale)),
  ...changingCase("lower", (text, locale) => text.toLocaleLowerCase(locale)),
  exported(
    "contains",
    "(s::is string, part::is string)",
    ([text, part]: [string, string], vm) => scanned(text, vm.meter).includes(part),
  ),
  exported("replace", "(s::is string, old::is string, new::is string)", replace),
  exported("substring", "(s::is string, first::is number, last::is number=-1)", substring),
  exported("to number", "(s::is string)", ([text]: [string], vm) => {
    const digits = scanned(text, vm.meter).trim();
    return DECIMAL.test(digits) ? Number(digits) : null;
  }),
];

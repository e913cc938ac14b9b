/** Numbers as the story's language writes them, in digits or in words. */
import { Fault } from "../../../diagnostics/fault.ts";
import { formatNumber } from "../../../syntax/number.ts";
import { isTruthy, type Value } from "../../../vm/values/value.ts";
import type { Machine } from "../../../vm/machine.ts";
import { added, type Export } from "../module.ts";
import { perLocale } from "./locale.ts";

const MOST_DECIMALS = 20;

const formats = perLocale((locales) => {
  const made = new Map<number | undefined, Intl.NumberFormat>();
  return (decimals?: number): Intl.NumberFormat => {
    // Left alone, `Intl` would round to three decimals. `{n}` shows fourteen digits.
    const options = decimals === undefined
      ? { maximumSignificantDigits: 14 }
      : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    if (!made.has(decimals)) made.set(decimals, new Intl.NumberFormat(locales, options));
    return made.get(decimals)!;
  };
});

function inDigits([n, decimals]: [number, number?], vm: Machine): string {
  if (
    decimals !== undefined && !(decimals % 1 === 0 && decimals >= 0 && decimals <= MOST_DECIMALS)
  ) {
    throw new Fault(
      "wrong-type",
      `\`decimals\` is a whole number from 0 to ${MOST_DECIMALS}, not ${formatNumber(decimals)}.`,
    );
  }
  vm.meter.spend(4);
  const { format } = formats(vm)(decimals);
  const unsigned = format(Math.abs(n));
  // What rounds to zero has no sign, and a whole number keeps all its digits.
  if (unsigned === format(0)) return unsigned;
  return decimals === undefined && Number.isSafeInteger(n) ? formats(vm)(0).format(n) : format(n);
}

/** Gives the largest of `sizes` that is in `n`, how often it is, and the rest. */
function divided(
  n: number,
  sizes: readonly number[],
): [index: number, times: number, rest: number] {
  const index = sizes.findLastIndex((size) => size <= n);
  return [index, Math.floor(n / sizes[index]), n % sizes[index]];
}

const SIZES = [100, 1e3, 1e6, 1e9];

const ENGLISH = "zero one two three four five six seven eight nine ten eleven twelve thirteen " +
  "fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty " +
  "seventy eighty ninety hundred thousand million billion";

function english(n: number): string {
  const words = ENGLISH.split(" ");
  if (n < 20) return words[n];
  if (n < 100) return words[18 + Math.floor(n / 10)] + (n % 10 ? `-${words[n % 10]}` : "");
  const [index, times, rest] = divided(n, SIZES);
  const head = `${english(times)} ${words[28 + index]}`;
  return rest ? `${head} ${rest < 100 ? "and " : ""}${english(rest)}` : head;
}

const FRENCH = "zéro un deux trois quatre cinq six sept huit neuf dix onze douze treize " +
  "quatorze quinze seize dix vingt trente quarante cinquante soixante quatre-vingt " +
  "cent mille million milliard";

function french(n: number): string {
  const words = FRENCH.split(" ");
  if (n < 17) return words[n];
  const [index, times, rest] = divided(n, [10, 20, 30, 40, 50, 60, 80, ...SIZES]);
  const word = words[17 + index];
  if (n < 100) {
    if (rest === 0) return n === 80 ? `${word}s` : word;
    return word + (rest % 10 === 1 && n < 80 ? " et " : "-") + french(rest);
  }
  // "Cent" is plural only at the end, and "mille" never is, nor what counts it.
  const head = word === "mille" ? french(times).replace(/ts$/, "t") : french(times);
  const isPlural = times > 1 && (n >= 1e6 || (n < 1e3 && rest === 0));
  return (times > 1 || n >= 1e6 ? `${head} ` : "") + word + (isPlural ? "s" : "") +
    (rest ? ` ${french(rest)}` : "");
}

const languageOf = perLocale(([locale]) => locale.split("-")[0]);

function inWords([n, feminine = false]: [number, Value?], vm: Machine): string {
  const [language, size] = [languageOf(vm), Math.abs(n)];
  vm.meter.spend(8);
  if (Number.isInteger(n) && size < 1e12) {
    if (language === "en") return (n < 0 ? "minus " : "") + english(size);
    if (language === "fr") {
      return (n < 0 ? "moins " : "") +
        french(size).replace(/un$/, isTruthy(feminine) ? "une" : "un");
    }
  }
  return inDigits([n], vm);
}

export const NUMERALS: readonly Export[] = [
  added("format number", "(n::is number)", inDigits),
  added("format number", "(n::is number, decimals::is number)", inDigits),
  added("in words", "(n::is number, feminine=false)", inWords),
];

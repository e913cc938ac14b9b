/**
 * Wildcard patterns. The string is read once, while all the places that the pattern could be at are
 * followed together, so the work is at most the two lengths multiplied.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { quoted } from "../../../diagnostics/wording.ts";
import type { Machine } from "../../../vm/machine.ts";
import { added, type Export } from "../module.ts";

/** One sign of a pattern, or one `[…]`. */
interface Place {
  readonly sign: string;
  /** Whether it takes this character. Brackets, `|` and `+` take none. */
  readonly takes?: (character: string) => boolean;
  /** The places that it leads to without taking any. */
  readonly skips: number[];
}

const WILDCARDS = new Map([["*", /./su], ["?", /./su], ["#", /\d/], ["@", /[\p{L}\p{M}]/u]]);

function refuse(reason: string, sign: string): never {
  throw new Fault("bad-pattern", `This pattern has ${reason}.`, {
    hint: `to look for ${quoted(sign)} itself, write ${quoted(`[${sign}]`)}`,
    notes: [
      "A pattern has `*`, `?`, `#`, `@`, `[a-z]`, `+` and `(a|b)`, and fits the whole string.",
    ],
  });
}

function setOf(inside: string): Place["takes"] {
  const isNegated = inside.length > 1 && inside[0] === "^";
  const ranges = Array.from(inside.slice(+isNegated).matchAll(/(.)(?:-(.))?/gsu), (match) => {
    const [low, high] = [match[1], match[2] ?? match[1]].map((end) => end.codePointAt(0)!);
    return low > high
      ? refuse(`a range that runs backwards, ${quoted(match[0])}`, "-")
      : [low, high];
  });
  return (character) => {
    const code = character.codePointAt(0)!;
    return ranges.some(([low, high]) => code >= low && code <= high) !== isNegated;
  };
}

function compile(pattern: string): Place[] {
  // The whole pattern is a group, which is closed here and not by any `)` in it.
  const places: Place[] = [{ sign: "(", skips: [1] }];
  const groups = [[0]];
  const close = (): number => {
    const [start, ...bars] = groups.pop()!;
    for (const bar of bars) {
      places[start].skips.push(bar + 1);
      places[bar].skips.push(places.length);
    }
    return start;
  };
  /** Where the thing starts that a `+` would repeat. */
  let latest = 0;
  // A `[` without its `]` takes all the rest, so that no part is read twice.
  for (const [sign, inside, end] of pattern.matchAll(/\[(.[^\]]*)(\]?)|./gsu)) {
    const at = places.length;
    const skips = "()*+".includes(sign) ? [at + 1] : [];
    const wildcard = WILDCARDS.get(sign);
    let takes: Place["takes"];
    if (sign[0] === "[" && !end) refuse("a `[` without its `]`", "[");
    if ("^$\\".includes(sign) || ("*+".includes(sign) && places[at - 1].sign === ".")) {
      const habit = "*+".includes(sign) ? `.${sign}` : sign;
      refuse(`${quoted(habit)}, but it is no regular expression`, habit[0]);
    }
    if (sign === "+") skips.push(latest || refuse("a `+` with nothing before it to repeat", sign));
    else if (sign === ")") {
      latest = groups.length > 1 ? close() : refuse("a `)` without its `(`", sign);
    } else if (sign === "(" || sign === "|") {
      if (sign === "(") groups.push([]);
      groups.at(-1)!.push(at);
      latest = 0;
    } else {
      takes = end ? setOf(inside) : (character) => wildcard?.test(character) ?? character === sign;
      latest = at;
    }
    places.push({ sign, takes, skips });
  }
  if (groups.length > 1) refuse("a `(` without its `)`", "(");
  close();
  return [...places, { sign: ")", skips: [] }];
}

function matches([text, pattern]: [string, string], { meter }: Machine): boolean {
  meter.spend(pattern.length);
  meter.spendOnBulk(text.length);
  const places = compile(pattern.normalize());
  const skipping = (reached: Set<number>): Set<number> => {
    // The set grows while it is read.
    for (const at of reached) {
      meter.spend(1 + (places[at].sign.length >> 4));
      for (const next of places[at].skips) reached.add(next);
    }
    return reached;
  };
  let reached = skipping(new Set([0]));
  for (const character of text.normalize()) {
    const next = new Set<number>();
    for (const at of reached) {
      const { sign, takes } = places[at];
      if (takes?.(character)) next.add(sign === "*" ? at : at + 1);
    }
    if (next.size === 0) return false;
    reached = skipping(next);
  }
  return reached.has(places.length - 1);
}

export const PATTERNS: readonly Export[] = [
  added("matches", "(s::is string, pattern::is string)", matches),
];

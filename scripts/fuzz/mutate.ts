/** Damaging texts and JSON data at random. */
import { libraryNames } from "../../core/library/library.ts";
import type { Random } from "../../core/vm/random.ts";

const TOKENS = [
  ...'+-*/%^=<>[]{}()|\\_.,!?;:"@&$#\n\t ',
  ...[
    "::",
    "->",
    "---",
    "//",
    "/*",
    "*/",
    ":$",
    ":@",
    ":&",
    "=>",
    "\n\t",
    "()",
    "[]",
    "*[]",
    "*{}",
    "$()",
    "#a",
    "\r",
  ],
  ...[
    "0",
    "-1",
    "0.5",
    "1/0",
    "0/0",
    "99999999999",
    "\0",
    "\u00a0",
    "\ud800",
    "😀",
    "“",
    "__proto__",
    "a",
    "f",
  ],
  ...[
    'load("std:story").import all!\n',
    'load("std:scene").import all!\n',
    'load("std:data").import all!\n',
  ],
  ...libraryNames("enUS").keys(),
];

const SCALARS = [
  null,
  true,
  false,
  0,
  1,
  -1,
  0.5,
  1e21,
  "",
  "x",
  "list",
  "scope",
  "function",
  "attached",
  "__proto__",
  [],
  [0],
  [1],
  [999],
  {},
];

export class Mutator {
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  below(bound: number): number {
    return this.#random(0, bound - 1);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** A few edits, some of them with pieces of `other`. */
  text(text: string, other: string): string {
    for (let edits = 1 + this.below(3); edits > 0; edits--) {
      text = this.below(3) === 0
        ? this.#editLines(text.split("\n"), other.split("\n"))
        : this.#editSpan(text, other);
    }
    return text;
  }

  #editSpan(text: string, other: string): string {
    const at = this.below(text.length + 1);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    switch (this.below(7)) {
      case 0:
        return before + after.slice(1 + this.below(8));
      case 1:
        return before + other.slice(this.below(other.length + 1)).slice(0, 30) + after;
      case 2:
        return before + this.pick(TOKENS).repeat(this.pick([2, 3, 300])) + after;
      case 3:
        return this.below(10) === 0 ? before : before + this.pick(TOKENS) + after;
      default:
        // A whole word for another keeps the text parsing, and so reaches the VM.
        return before +
          after.replace(/\b[a-z][a-z ]*[a-z]\b|\b\d+\b|"[^"\n]*"/, () => this.pick(TOKENS));
    }
  }

  #editLines(lines: string[], others: readonly string[]): string {
    const at = this.below(lines.length);
    const indentation = /^\s*/.exec(lines[at])![0];
    const edit = this.below(4);
    if (edit === 0) lines.splice(at, 1);
    else if (edit === 1) lines[at] = `\t${lines[at]}`;
    else lines.splice(at, 0, indentation + this.pick(edit === 2 ? lines : others).trimStart());
    return lines.join("\n");
  }

  /** Changes one place somewhere inside `data`. */
  json(data: unknown): unknown {
    const root = { data };
    const places: [Record<string, unknown>, string][] = [];
    const holders: object[] = [root];
    for (const holder of holders) {
      for (const [key, value] of Object.entries(holder)) {
        places.push([holder as Record<string, unknown>, key]);
        if (typeof value === "object" && value !== null) holders.push(value);
      }
    }
    const [holder, key] = this.pick(places);
    const [otherHolder, otherKey] = this.pick(places);
    const old = holder[key];
    const edit = this.below(4);
    if (edit === 0 && Array.isArray(holder)) holder.splice(Number(key), 1);
    else if (edit === 1) holder[key] = structuredClone(otherHolder[otherKey]);
    else if (edit === 2 && typeof old === "string") holder[key] = this.text(old, old);
    else if (edit === 2 && typeof old === "number") holder[key] = old + this.below(7) - 3;
    else holder[key] = structuredClone(this.pick(SCALARS));
    return root.data;
  }
}

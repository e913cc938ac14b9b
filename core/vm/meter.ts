/** Counting steps and sizes, so that a runaway story ends in an error, with no need for a clock. */
import { Fault, limitFault } from "../diagnostics/fault.ts";
import { memoryProblem } from "../diagnostics/memory.ts";
import type { Limits } from "../limits.ts";

/** Copying or scanning this many characters or elements counts as one step. */
const BULK = 16;

/** In steps. A value costs about one for each 64 bytes, so that steps tell how fast memory fills. */
export const COST = { sequence: 1, map: 4, closure: 5, inputOrOutput: 50 } as const;

/** Throws if memory is running out. Work that costs no step is told here too. */
export function noteWork(units: number): void {
  const problem = memoryProblem(units);
  if (problem !== undefined) throw Fault.of(problem);
}

/** A joined string is copied when it is first read, which costs no step. */
export function noteString(length: number): void {
  if (length > 255) noteWork(length >> 8);
}

/** Counts a branch's work against the limits. */
export class Meter {
  declare readonly limits: Limits;
  /** Steps left until the next event. */
  declare fuel: number;

  constructor(limits: Limits) {
    this.limits = limits;
    this.fuel = limits.steps;
  }

  spend(steps: number): void {
    if ((this.fuel -= steps) < 0) throw limitFault("steps", this.limits);
    noteWork(steps);
  }

  spendOnBulk(size: number): void {
    if (size >= BULK) this.spend(Math.floor(size / BULK));
  }

  /** Before making a string or container of this size. */
  fit(size: number): void {
    if (size > this.limits.valueSize) throw limitFault("valueSize", this.limits);
  }

  /** Before looking into a value that lies inside `depth` others. */
  descend(depth: number): void {
    if (depth >= this.limits.nestingDepth) throw limitFault("nestingDepth", this.limits);
    this.spend(1);
  }

  /** Maps items to strings, and stops as soon as they are too long together. */
  collect<T>(items: Iterable<T>, toText: (item: T) => string): string[] {
    const texts: string[] = [];
    let length = 0;
    for (const item of items) {
      const text = toText(item);
      this.fit(length += text.length);
      texts.push(text);
    }
    this.spendOnBulk(length);
    return texts;
  }

  /** Runs work that the host asked for with a full tank, leaving the script's count as it was. */
  apart<T>(work: () => T): T {
    const { fuel } = this;
    this.fuel = this.limits.steps;
    try {
      return work();
    } finally {
      this.fuel = fuel;
    }
  }
}

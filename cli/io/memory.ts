/**
 * Measuring the heap, so that a story which fills it gets an error at its place. An engine that
 * runs out ends the process, which nothing can catch.
 */
import { createRequire } from "node:module";
import process from "node:process";
import { type MemoryGauge, OUT_OF_MEMORY, setMemoryGauge } from "../../core/tools/mod.ts";

const MEGABYTE = 1024 * 1024;

export const DEFAULT_MEGABYTES = 1024;

/** One large container that grows needs its size again, and so does reporting the error. */
const SHARE_OF_HEAP = 0.5;

/** Collecting is slow, so after a false alarm this share of the bound must be used up first. */
const SLACK = 0.2;

interface Heap {
  /** The most that the engine allows, in bytes. */
  readonly capacity: number;
  /** Quick, and too high by the garbage at least. */
  used(): number;
  /** Collects the garbage, and gives what is left. */
  collect(): number;
}

function engineHeap(): Heap {
  const { Bun } = globalThis as { Bun?: { gc(waits: boolean): number } };
  // Bun's heap is measured only when it is collected, so the process's size stands in.
  if (Bun) {
    return {
      capacity: Infinity,
      used: process.memoryUsage.rss,
      collect: () => Bun.gc(true),
    };
  }
  // Loaded here, so that a short run does not wait for them.
  const require = createRequire(import.meta.url);
  const v8: typeof import("node:v8") = require("node:v8");
  let collect: (() => void) | undefined;
  const used = (): number => v8.getHeapStatistics().used_heap_size;
  return {
    capacity: v8.getHeapStatistics().heap_size_limit,
    used,
    collect(): number {
      // The flag gives `gc` only to contexts that are made after it.
      if (!collect) v8.setFlagsFromString("--expose-gc");
      collect ??= require("node:vm").runInNewContext("gc");
      collect!();
      return used();
    },
  };
}

function gaugeFor(megabytes: number): MemoryGauge {
  let heap: Heap | undefined;
  let alarm = 0;
  return () => {
    heap ??= engineHeap();
    const bound = Math.min(megabytes * MEGABYTE, heap.capacity * SHARE_OF_HEAP);
    if (heap.used() <= Math.max(bound, alarm)) return undefined;
    const kept = heap.collect();
    alarm = kept > bound ? 0 : heap.used() + Math.max(bound - kept, bound * SLACK);
    if (kept <= bound) return undefined;
    return {
      code: OUT_OF_MEMORY,
      message: `By this point the story takes more than ${
        Math.floor(bound / MEGABYTE)
      } MB of memory.`,
      hint: bound < megabytes * MEGABYTE
        ? "that is half of JavaScript's heap; if this is intended, give Node more with `--max-old-space-size`"
        : "if this is intended, raise the limit with `--max-memory` (in a game, `limitMemory`)",
    };
  };
}

let limit = DEFAULT_MEGABYTES;

/**
 * From now on, parsing, checking or playing any story fails with `limit-memory` while the process's
 * heap holds more than `megabytes`, or more than half of what the engine allows.
 */
export function limitMemory(megabytes: number = DEFAULT_MEGABYTES): void {
  if (!(megabytes >= 1)) throw new TypeError("The limit on memory must be a number from 1 up.");
  setMemoryGauge(gaugeFor(limit = megabytes));
}

/** In megabytes. */
export function memoryLimit(): number {
  return limit;
}

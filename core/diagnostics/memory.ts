/**
 * The pulse by which a host watches its memory. The core cannot measure the heap, so whatever makes
 * objects in proportion to a story reports its work here, and now and then the host's gauge is
 * read. There is one gauge, as there is one heap for all states.
 */
import { AnselmeError, type Problem } from "./diagnostic.ts";

/** Gives what to tell the writer if too much memory is in use. */
export type MemoryGauge = () => Problem | undefined;

export const OUT_OF_MEMORY = "limit-memory";

/** Units of work between two readings. A unit makes at most a few hundred bytes. */
const INTERVAL = 50_000;

let gauge: MemoryGauge | undefined;
let untilReading = INTERVAL;

export function setMemoryGauge(given: MemoryGauge | undefined): void {
  gauge = given;
}

/** Counts `work`, in steps, instructions or nodes. The caller gives the problem its place. */
export function memoryProblem(work: number): Problem | undefined {
  if ((untilReading -= work) > 0) return undefined;
  untilReading = INTERVAL;
  return gauge?.();
}

/** A tool that goes on past other errors must stop at this one. */
export function isOutOfMemory(error: unknown): error is AnselmeError {
  return error instanceof AnselmeError && error.diagnostic.code === OUT_OF_MEMORY;
}

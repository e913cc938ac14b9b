/** Recursion without JavaScript's stack: a task yields the tasks whose results it needs. */
import { Fault, limitFault } from "../../../diagnostics/fault.ts";
import type { Limits } from "../../../limits.ts";
import { grouped } from "../../wording.ts";

export type Task<T> = Generator<Task<unknown>, T, unknown>;

/** One level of values takes up to five of Lua's tables, and a function brings the library along. */
const TABLES_PER_LEVEL = 64;

/** `yield* nested(task)` is a call of `task`. */
export function* nested<T>(task: Task<T>): Task<T> {
  return (yield task) as T;
}

export function complete<T>(task: Task<T>, limits: Limits): T {
  const deepest = limits.nestingDepth * TABLES_PER_LEVEL;
  const open: Task<unknown>[] = [task];
  let result: unknown;
  while (open.length > 0) {
    const { done, value } = open[open.length - 1].next(result);
    result = value;
    if (done) open.pop();
    else if (open.push(value) > deepest) {
      const message = `This save is nested more than ${grouped(deepest)} levels deep.`;
      throw Fault.of({ ...limitFault("nestingDepth", limits).problem, message });
    }
  }
  return result as T;
}

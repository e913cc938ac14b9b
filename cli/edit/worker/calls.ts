/** A worker's end of the calls that are made to it. */
import type { Call, Result } from "../../../web/editor/engine.ts";
import { faultOf } from "./faults.ts";

/** Gives what takes each call. They run one at a time, so that no file changes under one. */
export function answering<Methods>(
  methods: Methods,
  answer: (result: Result) => void,
): (call: Call<Methods>) => void {
  const resultOf = async ({ id, method, args }: Call<Methods>): Promise<Result> => {
    try {
      const run = methods[method] as (...args: unknown[]) => unknown;
      return { id, value: await run.apply(methods, [...args]) };
    } catch (error) {
      return { id, fault: faultOf(error) };
    }
  };
  let queue = Promise.resolve();
  return (call) => void (queue = queue.then(async () => answer(await resultOf(call))));
}

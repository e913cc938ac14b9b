/** Long work as a generator that yields wherever it may be paused or given up. */

export type Work<Result = void> = Generator<void, Result, void>;

export function complete<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

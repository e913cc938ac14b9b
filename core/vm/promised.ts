/** A promise from the game, for which a script waits as it does at a custom event. */

export class Promised {
  /** Fulfilled once `value` or `error` is known. It is never rejected. */
  declare readonly settled: Promise<unknown>;
  value: unknown;
  /** What it was rejected with, if it was. */
  failure: { readonly error: unknown } | undefined;

  constructor(promise: PromiseLike<unknown>) {
    this.settled = Promise.resolve(promise).then(
      (value) => this.value = value,
      (error) => this.failure = { error },
    );
  }
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

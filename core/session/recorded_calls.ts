/** The calls that one turn of a journal holds, handed out as the replayed story makes them. */
import type { Call } from "./inputs.ts";

/** Calls in their order, with a cursor that skips those already claimed. */
interface Queue {
  readonly calls: Call[];
  next: number;
}

const keyOf = (name: string, args: string): string => `${args} ${name}`;

export class RecordedCalls {
  readonly #queues = new Map<string, Queue>();
  readonly #unclaimed = new Set<Call>();
  /** Those given to a call with other arguments. */
  readonly #lent = new Set<Call>();

  constructor(calls: readonly Call[]) {
    for (const recorded of calls) {
      // Equal calls in a save are one object, and each must be claimed by itself.
      const call = { ...recorded };
      this.#unclaimed.add(call);
      for (const key of [keyOf(call.calls, call.with), keyOf(call.calls, "*")]) {
        if (!this.#queues.has(key)) this.#queues.set(key, { calls: [], next: 0 });
        this.#queues.get(key)!.calls.push(call);
      }
    }
  }

  get isUsedUp(): boolean {
    return this.#unclaimed.size === 0;
  }

  #claimNext(key: string): Call | null {
    const queue = this.#queues.get(key);
    while (queue !== undefined && queue.next < queue.calls.length) {
      const call = queue.calls[queue.next++];
      if (this.#unclaimed.delete(call)) return call;
    }
    return null;
  }

  /**
   * The next call with these arguments. Only where they `mayDiffer` by being translated is it one
   * with others: after an edit, that would be the answer to another question.
   */
  claim(name: string, args: string, mayDiffer: boolean): Call | null {
    const same = this.#claimNext(keyOf(name, args));
    if (same !== null || !mayDiffer || this.#queues.has(keyOf(name, args))) return same;
    const other = this.#claimNext(keyOf(name, "*"));
    if (other !== null) this.#lent.add(other);
    return other;
  }

  /** The last call like this one, for a story that now asks the same thing once more. */
  repeat(name: string, args: string): Call | null {
    const last = this.#queues.get(keyOf(name, args))?.calls.at(-1);
    // If it was lent, it went to a new call, which has had an answer that was not its own.
    return last === undefined || this.#lent.has(last) || last.actions || last.waits ? null : last;
  }
}

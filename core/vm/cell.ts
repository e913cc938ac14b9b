/** Mutable slots, stamped with when they were made, so that a branch knows which writes to log. */

/** The time between two merges of a branch. What was made in it is private to that branch. */
export class Epoch {
  /** The epoch of the parent that took over what was made in this one. */
  mergedInto: Epoch | null = null;
}

/** One unit of change. Its maker changes it in place; any other branch logs the change instead. */
export class Cell<T> {
  declare value: T;
  declare epoch: Epoch;
  /** How many branches have logged a value of their own. While 0, `value` is right for all. */
  declare forks: number;
  /** Whether `value` was ever changed. One that never was follows an update of the story. */
  declare changed: boolean;

  constructor(value: T, epoch: Epoch) {
    this.value = value;
    this.epoch = epoch;
    this.forks = 0;
    this.changed = false;
  }
}

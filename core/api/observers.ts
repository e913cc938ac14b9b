/** Telling the game that a value has changed. Values are compared, so that writing costs nothing. */
import type { Branch } from "../vm/branch.ts";
import { isComposite, type Value } from "../vm/values/value.ts";
import { toHostOrOpaque } from "./convert.ts";
import { Handle } from "./script_value.ts";
import type { HostValue, Listener } from "./types.ts";

/** Gives the value now, and the branch that sees it so. */
export type Look = () => [Value, Branch];

/** Listeners that go on changing what they observe for this long never stop. */
const MOST_ROUNDS = 100;

export class Observers {
  /** Each compares its value, and gives whether it called its listener. */
  readonly #checks = new Set<() => boolean>();
  #isChecking = false;
  #errors: unknown[] = [];
  #others: ReadonlySet<() => boolean> = new Set();

  /** From now on, those of a session are told along with these. */
  include(others: Observers): void {
    this.#others = others.#checks;
  }

  /** Gives the function that ends it. */
  add(look: Look, listener: Listener): () => void {
    let lastMark: unknown = null;
    let last: HostValue = null;
    const update = (): boolean => {
      const [value, branch] = look();
      // The format shows what a list or table holds. A string is set apart from one.
      const mark = isComposite(value)
        ? `*${new Handle(value, branch)}`
        : typeof value === "string"
        ? `"${value}`
        : value;
      if (mark === lastMark || Object.is(mark, lastMark)) return false;
      lastMark = mark;
      last = toHostOrOpaque(value, branch);
      return true;
    };
    const check = (): boolean => {
      const previous = last;
      if (!update()) return false;
      listener(last, previous);
      return true;
    };
    update();
    this.#checks.add(check);
    return () => void this.#checks.delete(check);
  }

  /** Calls the listeners of what has changed. What they throw is kept for `notify`. */
  check(): void {
    if (this.#checks.size + this.#others.size === 0 || this.#isChecking) return;
    this.#isChecking = true;
    for (let round = 0, isStirred = true; isStirred; round++) {
      if (round === MOST_ROUNDS) {
        this.#errors.push(new Error("The listeners of `observe` keep changing what they observe."));
        break;
      }
      isStirred = false;
      for (const checks of [this.#checks, this.#others]) {
        for (const check of checks) {
          try {
            isStirred = check() || isStirred;
          } catch (error) {
            this.#errors.push(error);
          }
        }
      }
    }
    this.#isChecking = false;
  }

  /** `check`, then throws the first error of a listener. It is for when no script is running. */
  notify(): void {
    this.check();
    if (this.#errors.length > 0 && !this.#isChecking) throw this.#errors.splice(0)[0];
  }
}

/** Runs one piece of long work in short spells, so that messages are answered in between. */
import { complete, type Work } from "../../core/tools/editor/mod.ts";

const SPELL_MS = 8;
/** A request that comes with a keystroke, as for completion, is answered first. */
const HEAD_START_MS = 5;

export class Background {
  readonly #onError: (error: unknown) => void;
  #work: Work | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #waiting: (() => void)[] = [];

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  get isBusy(): boolean {
    return this.#work !== undefined;
  }

  /** Gives up the work that is running. */
  start(work: Work): void {
    clearTimeout(this.#timer);
    this.#work = work;
    this.#timer = setTimeout(() => this.#spell(work), HEAD_START_MS);
  }

  finishNow(): void {
    const work = this.#work;
    if (work) this.#attempt(() => (complete(work), true));
  }

  /** Resolves when some work has been finished: this, or what takes its place. */
  finished(): Promise<void> {
    return new Promise((resolve) => this.isBusy ? this.#waiting.push(resolve) : resolve());
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#work = undefined;
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  #spell(work: Work): void {
    this.#attempt(() => {
      const end = performance.now() + SPELL_MS;
      while (performance.now() < end) if (work.next().done) return true;
      this.#timer = setTimeout(() => this.#spell(work));
      return false;
    });
  }

  /** `run` tells whether the work is done. */
  #attempt(run: () => boolean): void {
    try {
      if (!run()) return;
    } catch (error) {
      this.#onError(error);
    }
    this.stop();
  }
}

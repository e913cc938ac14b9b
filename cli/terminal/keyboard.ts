/**
 * The terminal's keys, held in raw mode from first to last. Each key goes to exactly one reader, in
 * order, so that keys typed ahead are neither echoed into the story nor lost between two prompts.
 */
import process from "node:process";
import { emitKeypressEvents, type Key } from "node:readline";
import { writeOut } from "../io/streams.ts";

export type { Key };

const CTRL_C: Key = { name: "c", ctrl: true, sequence: "\x03" };
const CTRL_Z = "\x1a";
/** Comes in place of a key when the terminal has been resized, or lent to the shell. */
export const REDRAW: Key = { name: "redraw", sequence: "" };
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const SHOW_CURSOR = "\x1b[?25h";

export class Keyboard {
  /** Whether Ctrl-C was pressed or the process was told to end. From then on no read waits. */
  interrupted = false;
  readonly #typed: Key[] = [];
  readonly #wasRaw = process.stdin.isRaw;
  #wake: (() => void) | undefined;

  constructor() {
    emitKeypressEvents(process.stdin);
    process.stdin.setRawMode(true);
    process.stdin.on("keypress", this.#onKey).on("end", this.#interrupt).resume();
    for (const signal of ENDING_SIGNALS) process.on(signal, this.#interrupt);
    process.on("exit", this.#restore);
    process.stdout.on("resize", this.#askForRedraw);
  }

  /** The next key, or nothing once `signal` is aborted. */
  async next(signal?: AbortSignal): Promise<Key | undefined> {
    while (!this.interrupted && this.#typed.length === 0 && !signal?.aborted) {
      const wake = await new Promise<() => void>((resolve) => {
        const wake = this.#wake = (): void => resolve(wake);
        signal?.addEventListener("abort", wake);
      });
      signal?.removeEventListener("abort", wake);
    }
    return this.interrupted ? CTRL_C : signal?.aborted ? undefined : this.#typed.shift();
  }

  close(): void {
    process.stdin.off("keypress", this.#onKey).off("end", this.#interrupt).pause();
    for (const signal of ENDING_SIGNALS) process.off(signal, this.#interrupt);
    process.off("exit", this.#restore);
    process.stdout.off("resize", this.#askForRedraw);
    this.#restore();
  }

  readonly #onKey = (_text: string | undefined, key: Key): void => {
    if (key.sequence === CTRL_C.sequence) return this.#interrupt();
    if (key.sequence === CTRL_Z && process.platform !== "win32") return this.#suspend();
    this.#typed.push(key);
    this.#wake?.();
  };

  /** Raw mode keeps the terminal from doing this. The whole job stops, with `npm` if it is in it. */
  #suspend(): void {
    this.#restore();
    process.kill(0, "SIGTSTP");
    process.stdin.setRawMode(true);
    this.#askForRedraw();
  }

  readonly #askForRedraw = (): void => {
    if (this.#typed.at(-1) !== REDRAW) this.#typed.push(REDRAW);
    this.#wake?.();
  };

  readonly #interrupt = (): void => {
    this.interrupted = true;
    this.#typed.length = 0;
    this.#wake?.();
  };

  readonly #restore = (): void => {
    try {
      process.stdin.setRawMode(this.#wasRaw);
      writeOut(SHOW_CURSOR);
    } catch {
      // The terminal is gone, as after a hang-up.
    }
  };
}

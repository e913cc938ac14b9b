/** Writes rows, and waits for a key before any that has not been read would scroll away. */
import { writeOut } from "../io/streams.ts";
import { actionOf } from "./choice_prompt.ts";
import { type Keyboard, REDRAW } from "./keyboard.ts";
import { renderNote } from "./render.ts";
import { CLEAR_SCREEN, eraseRows, terminalSize } from "./screen.ts";
import type { Layout } from "./wrap.ts";

/** The most that `setTimeout` takes. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;

export class Pager {
  /** Whether the reader pressed `q` at a pause. From then on nothing is shown and nothing waits. */
  quit = false;
  /** Cuts pauses short, and drops the rows that are still to come. */
  signal: AbortSignal | undefined;
  /** While set, nothing pauses. */
  hurried = false;
  readonly #keyboard: Keyboard;
  readonly #color: boolean;
  #unread = 0;
  #afterBlank = true;

  constructor(keyboard: Keyboard, color: boolean) {
    this.#keyboard = keyboard;
    this.#color = color;
  }

  get layout(): Layout {
    return { width: terminalSize().columns, color: this.#color };
  }

  /** Keeps the rows on one page, if they fit on one. */
  async show(rows: readonly string[]): Promise<void> {
    for (let start = 0; start < rows.length;) {
      // The last row is for the cursor, or for the word that there is more.
      const page = rows.slice(start, start + Math.max(terminalSize().rows - 1, 1));
      await this.makeRoom(page.length + 1);
      if (this.stopped) return;
      this.#write(page);
      start += page.length;
    }
  }

  /** An empty row, unless there is one already. */
  async separate(): Promise<void> {
    if (!this.#afterBlank) await this.show([""]);
  }

  /** Shows rows that were read before, and so may scroll away; with `clear`, on an empty screen. */
  recall(rows: readonly string[], { clear = false } = {}): void {
    this.#afterBlank ||= clear;
    this.#write(rows, clear ? CLEAR_SCREEN : "");
    this.markRead();
  }

  /** Pauses if `height` more rows would push unread ones out of sight. */
  async makeRoom(height: number): Promise<void> {
    if (this.#unread === 0 || this.#unread + height <= terminalSize().rows) return;
    await this.#pause("-- more: press a key --", this.signal);
    this.markRead();
  }

  /** Pauses for that long, or until a key is pressed. */
  async wait(seconds: number): Promise<void> {
    const elapsed = new AbortController();
    const end = (): void => elapsed.abort();
    const timer = setTimeout(end, Math.min(seconds * 1000, LONGEST_WAIT_MS));
    this.signal?.addEventListener("abort", end);
    await this.#pause("…", elapsed.signal);
    this.signal?.removeEventListener("abort", end);
    clearTimeout(timer);
  }

  markRead(): void {
    this.#unread = 0;
  }

  get stopped(): boolean {
    return this.quit || this.#keyboard.interrupted || this.signal?.aborted === true;
  }

  async #pause(label: string, signal: AbortSignal | undefined): Promise<void> {
    if (this.stopped || this.hurried) return;
    let key;
    do {
      writeOut(renderNote(label, this.layout)[0]);
      key = await this.#keyboard.next(signal);
      writeOut(eraseRows(1));
    } while (key === REDRAW);
    this.quit = actionOf(key, ["quit"]) === "quit";
  }

  #write(rows: readonly string[], before = ""): void {
    writeOut(before + rows.map((row) => `${row}\n`).join(""));
    this.#unread += rows.length;
    if (rows.length > 0) this.#afterBlank = rows.at(-1) === "";
  }
}

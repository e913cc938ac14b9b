/** Reading keys for the editor. */
import type { Key, Keyboard } from "../../cli/terminal/keyboard.ts";

/** Nobody types two keys within this time. */
const BURST_MS = 10;

/** What a key puts into the input, if anything. */
export function textOf({ sequence = "" }: Key): string | undefined {
  if (sequence === "\r") return "\n";
  return /^[\n\t\P{Cc}]+$/u.test(sequence.replace(/[\ud800-\udfff]/g, "x")) ? sequence : undefined;
}

/** `ctrl-a`, `meta-left` or `home`. */
export function chordOf({ ctrl, meta, name = "" }: Key): string {
  return `${ctrl ? "ctrl-" : meta ? "meta-" : ""}${name}`;
}

/** The keyboard, with a look at the key that comes right after. */
export class Keys {
  readonly #keyboard: Keyboard;
  #ahead: Key | undefined;

  constructor(keyboard: Keyboard) {
    this.#keyboard = keyboard;
  }

  async next(): Promise<Key> {
    const key = this.#ahead ?? await this.#keyboard.next();
    this.#ahead = undefined;
    if (chordOf(key!) === "ctrl-c") this.#keyboard.interrupted = false;
    // Deno cuts the markers of a paste before their last character.
    if (!["\x1b[200", "\x1b[201"].includes(key!.sequence!)) return key!;
    return { sequence: key!.sequence! + (await this.next()).sequence };
  }

  async peek(): Promise<Key | undefined> {
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), BURST_MS);
    const key = this.#ahead ?? await this.#keyboard.next(late.signal);
    clearTimeout(timer);
    // Ctrl-C stays with the keyboard, for the code that is about to run.
    return this.#keyboard.interrupted ? undefined : this.#ahead = key;
  }

  /** Whether more text came with the last key. */
  async isInBurst(): Promise<boolean> {
    const key = await this.peek();
    return key !== undefined && textOf(key) !== undefined;
  }

  /** CR and LF together are one line end. */
  async skipLineFeed(key: Key): Promise<void> {
    if (key.sequence === "\r" && (await this.peek())?.sequence === "\n") await this.next();
  }
}

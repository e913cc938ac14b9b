/** The last lines and chosen options. They take their host form only when they are asked for. */
import { ShownLine } from "../api/events.ts";
import type { Text } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import type { HistoryEntry } from "./types.ts";

export class Scrollback {
  readonly #length: number;
  readonly #types: HistoryEntry["type"][] = [];
  readonly #texts: Text[] = [];

  constructor(length: number) {
    this.#length = length;
  }

  add(type: HistoryEntry["type"], text: Text): void {
    this.#types.push(type);
    // Trimming in bulk keeps each addition cheap.
    if (this.#texts.push(text) > 2 * this.#length + 64) this.#trim();
  }

  #trim(): void {
    const excess = Math.max(0, this.#texts.length - this.#length);
    this.#types.splice(0, excess);
    this.#texts.splice(0, excess);
  }

  /** `picked` is an option whose choice can still be changed. */
  entries(branch: Branch, picked?: Text): HistoryEntry[] {
    this.#trim();
    const entries = this.#texts.map((text, at) => ({
      type: this.#types[at],
      line: new ShownLine(text, branch),
    }));
    if (picked !== undefined) entries.push({ type: "chosen", line: new ShownLine(picked, branch) });
    return entries.length > this.#length ? entries.slice(1) : entries;
  }
}

/** Lines of input that can be looked at before they are taken. */

/** Enough for the rest of a script that is already on its way through a pipe. */
const PATIENCE_MS = 50;

export class Lines {
  readonly #lines: string[];
  readonly #source: AsyncIterator<string> | null;
  #next = 0;
  #arrival: Promise<boolean> | null = null;

  /** All the lines at once, or a stream of them. */
  constructor(source: string[] | AsyncIterator<string>) {
    this.#lines = Array.isArray(source) ? source : [];
    this.#source = Array.isArray(source) ? null : source;
  }

  /** The line `offset` ahead, or nothing at the end. Unless `waits`, also nothing if it is late. */
  async peek(offset: number, waits: boolean): Promise<string | undefined> {
    while (this.#next + offset >= this.#lines.length) {
      if (!await this.#fetch(waits)) return undefined;
    }
    return this.#lines[this.#next + offset];
  }

  /** The next line that is not blank, and how far ahead it is. Only the first line is waited for. */
  async peekFilled(waits: boolean): Promise<{ line: string; offset: number } | undefined> {
    for (let offset = 0;; offset++) {
      const line = await this.peek(offset, waits && offset === 0);
      if (line === undefined) return undefined;
      if (line.trim() !== "") return { line, offset };
    }
  }

  /** Waits for a line that is not blank, and takes all before it. */
  async skipBlanks(): Promise<string | undefined> {
    for (;; this.take(1)) {
      const line = await this.peek(0, true);
      if (line === undefined || line.trim() !== "") return line;
    }
  }

  take(count: number): string[] {
    const taken = this.#lines.slice(this.#next, this.#next += count);
    if (this.#next === this.#lines.length) this.#lines.length = this.#next = 0;
    return taken;
  }

  async #fetch(waits: boolean): Promise<boolean> {
    if (this.#source === null) return false;
    this.#arrival ??= this.#source.next().then(({ done, value }) => {
      if (done) return false;
      this.#lines.push(value);
      this.#arrival = null;
      return true;
    });
    if (waits) return await this.#arrival;
    let timer;
    // On a busy machine the timer may fire first although the line is there, hence the second turn.
    const late = new Promise<boolean>((resolve) => {
      timer = setTimeout(() => timer = setTimeout(resolve, 1, false), PATIENCE_MS);
    });
    try {
      return await Promise.race([this.#arrival, late]);
    } finally {
      clearTimeout(timer);
    }
  }
}

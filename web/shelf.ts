/** One story's part of the browser's storage, which may be missing, refused or full. */

export class Shelf {
  readonly #prefix: string;

  constructor(name: string) {
    this.#prefix = `anselme/${name}/`;
  }

  read(key: string): string | undefined {
    try {
      return localStorage.getItem(this.#prefix + key) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Tells whether it worked. If not, the old value stays. */
  write(key: string, value: string): boolean {
    try {
      localStorage.setItem(this.#prefix + key, value);
      return true;
    } catch {
      return false;
    }
  }

  remove(key: string): void {
    if (this.read(key) !== undefined) localStorage.removeItem(this.#prefix + key);
  }

  /** What follows `start`, in each key that begins with it. */
  namesAfter(start: string): string[] {
    const whole = this.#prefix + start;
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(whole))
        .map((key) => key.slice(whole.length));
    } catch {
      return [];
    }
  }
}

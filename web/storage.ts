/** What the page keeps in the browser, whose storage may be missing, refused or full. */

export type Preference = "language" | "theme";

export class GameStorage {
  readonly #prefix: string;
  /** A save that cannot be read keeps its slot, and play goes on in the next. */
  #slot = 1;

  constructor(saveName: string) {
    this.#prefix = `anselme/${saveName}/`;
  }

  read(key: Preference | `save ${number}`): string | undefined {
    try {
      return localStorage.getItem(this.#prefix + key) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Tells whether it worked. If not, the old value stays. */
  write(key: Preference | `save ${number}`, value: string): boolean {
    try {
      localStorage.setItem(this.#prefix + key, value);
      return true;
    } catch {
      return false;
    }
  }

  readSave(): string | undefined {
    return this.read(`save ${this.#slot}`);
  }

  writeSave(save: string): boolean {
    return this.write(`save ${this.#slot}`, save);
  }

  passOverSave(): void {
    this.#slot++;
  }
}

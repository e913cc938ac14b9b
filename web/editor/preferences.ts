/** What the editor remembers in the browser, whose storage may be missing, refused or full. */

export class Preferences {
  readonly #prefix: string;

  /** With a folder, they are that folder's own. */
  constructor(folder = "") {
    this.#prefix = `anselme-editor/${folder && `${folder}/`}`;
  }

  read<Value>(key: string): Value | undefined {
    try {
      return JSON.parse(localStorage.getItem(this.#prefix + key) ?? "null") ?? undefined;
    } catch {
      return undefined;
    }
  }

  get keys(): string[] {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(this.#prefix))
        .map((key) => key.slice(this.#prefix.length));
    } catch {
      return [];
    }
  }

  /** Without a value, it forgets the key. Tells whether the browser took it. */
  write(key: string, value: unknown): boolean {
    try {
      // If the new value does not fit, the old one must not pass for it.
      localStorage.removeItem(this.#prefix + key);
      if (value !== undefined) localStorage.setItem(this.#prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
}

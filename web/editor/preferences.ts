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

  /** Without a value, it forgets the key. */
  write(key: string, value: unknown): void {
    try {
      // If the new value does not fit, the old one must not pass for it.
      localStorage.removeItem(this.#prefix + key);
      if (value !== undefined) localStorage.setItem(this.#prefix + key, JSON.stringify(value));
    } catch { /* The editor works without them. */ }
  }
}

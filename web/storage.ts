/** What the page keeps in the browser, whose storage may be missing, refused or full. */
import { type Filing, keptNames, type StoredSaves } from "../core/tools/mod.ts";

export type Preference = "language" | "theme" | "sound";
type SaveKey = `save ${string}`;

export class GameStorage {
  readonly #prefix: string;
  /** A save that cannot be read keeps its slot, and play goes on in the next. */
  #slot = 1;
  /** To be done when the save is first written over. */
  filing: Filing | undefined;

  constructor(saveName: string) {
    this.#prefix = `anselme/${saveName}/`;
  }

  read(key: Preference | SaveKey): string | undefined {
    try {
      return localStorage.getItem(this.#prefix + key) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Tells whether it worked. If not, the old value stays. */
  write(key: Preference | SaveKey, value: string): boolean {
    try {
      localStorage.setItem(this.#prefix + key, value);
      return true;
    } catch {
      return false;
    }
  }

  readSaves(): StoredSaves | undefined {
    const save = this.read(`save ${this.#slot}`);
    if (save === undefined) return undefined;
    const kept = this.#keptNames().map((name) => [name, this.read(this.#keyOf(name))!] as const);
    return { save, kept: new Map(kept) };
  }

  /** Tells whether it worked. A save that should be kept and cannot be is not written over. */
  writeSave(save: string): boolean {
    const { add = [], remove = [], version1 } = this.filing ?? {};
    const older = this.#keptNames().filter((name) => !this.filing?.add.has(name));
    // The latest kept save is never given up for room.
    const spare = this.filing?.add.size ? older : older.slice(1);
    const store = (key: SaveKey, text: string): boolean => {
      while (!this.write(key, text)) {
        if (spare.length === 0) return false;
        this.#remove(spare.pop()!);
      }
      return true;
    };
    const isStored = [...add].every(([name, text]) => store(this.#keyOf(name), text)) &&
      (version1 === undefined || store(this.#keyOfVersion1(version1), version1)) &&
      store(`save ${this.#slot}`, save);
    if (!isStored) return false;
    for (const name of remove) this.#remove(name);
    this.filing = undefined;
    return true;
  }

  /** A page of the earlier release passes over the save that it cannot read, and finds this slot. */
  #keyOfVersion1(save: string): SaveKey {
    let slot = this.#slot + 1;
    while ((this.read(`save ${slot}`) ?? save) !== save) slot++;
    return `save ${slot}`;
  }

  #keyOf(kept: string): SaveKey {
    return `save ${this.#slot}.${kept}`;
  }

  #keptNames(): string[] {
    const start = this.#prefix + this.#keyOf("");
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(start));
      return keptNames(keys.map((key) => key.slice(start.length)));
    } catch {
      return [];
    }
  }

  #remove(kept: string): void {
    localStorage.removeItem(this.#prefix + this.#keyOf(kept));
  }

  passOverSave(): void {
    this.#slot++;
  }
}

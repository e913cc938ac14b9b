/** What the page keeps in the browser: the game, the saves kept beside it, slots and preferences. */
import { type Filing, keptNames, type StoredSaves } from "../core/tools/mod.ts";
import { Shelf } from "./shelf.ts";
import { addSlot, type Slot, slotsOn } from "./slots.ts";

export type Preference = "language" | "theme" | "sound";

/** With `displaced`, the save took the place of another tab's, which is now in a slot. */
export type Written = "saved" | "displaced" | "unsaved";

/** It is set once the former shelf has proved to be this story's. */
const INHERITS = "inherits";

const keyOf = (number: number, kept?: string): string =>
  kept === undefined ? `save ${number}` : `save ${number}.${kept}`;

export class GameStorage {
  readonly #own: Shelf;
  /** Another story may have the same, so its saves are read and never written. */
  readonly #former: Shelf | undefined;
  /** Where the game is read from. A save that cannot be read stays, and play goes on in the next. */
  #source: Shelf;
  #number = 1;
  /** What this tab last read or wrote as its own save. Anything else there is another tab's. */
  #seen: string | undefined;
  /** To be done when the save is first written over. */
  #filing: Filing | undefined;
  #inherits = false;

  /** `formerName` is what the story was filed under before it had an `id`. */
  constructor(name: string, formerName?: string) {
    this.#own = new Shelf(name);
    this.#former = formerName === undefined ? undefined : new Shelf(formerName);
    const isNew = this.#own.read(keyOf(1)) === undefined;
    this.#source = isNew && this.#former?.read(keyOf(1)) !== undefined ? this.#former : this.#own;
  }

  read(preference: Preference): string | undefined {
    return this.#own.read(preference) ?? this.#former?.read(preference);
  }

  write(preference: Preference, value: string): void {
    this.#own.write(preference, value);
  }

  get isReadingFormer(): boolean {
    return this.#source !== this.#own;
  }

  readSaves(): StoredSaves | undefined {
    const save = this.#source.read(keyOf(this.#number));
    this.#seen = this.isReadingFormer ? undefined : save;
    if (save === undefined) return undefined;
    const kept = this.#keptNames()
      .map((name) => [name, this.#source.read(keyOf(this.#number, name))!] as const);
    return { save, kept: new Map(kept) };
  }

  passOverSave(): void {
    this.#number++;
    if (this.isReadingFormer && this.#source.read(keyOf(this.#number)) === undefined) {
      this.#leaveFormer();
    }
  }

  /** The save that was read has opened. If none of it fits, it may well be another story's. */
  accept(filing: Filing, startedOver: boolean): void {
    if (!this.isReadingFormer) return void (this.#filing = filing);
    const kept = [...this.readSaves()?.kept ?? []].filter(([name]) =>
      !filing.remove.includes(name)
    );
    this.#filing = { add: new Map([...kept, ...filing.add]), remove: [] };
    this.#inherits = !startedOver;
  }

  /** A save that should be kept and cannot be is not written over. */
  writeSave(save: string): Written {
    if (this.isReadingFormer) this.#leaveFormer();
    const stored = this.#own.read(keyOf(this.#number)) ?? this.#seen;
    const displaces = stored !== this.#seen && stored !== save;
    if (displaces && !this.#keepOtherTabs(stored!)) return "unsaved";
    // The other tab has already done what was due for the save that both opened.
    if (stored !== this.#seen) this.#filing = undefined;
    if (!this.#file(save)) return "unsaved";
    if (displaces) this.#otherTabsSlot(this.#seen)?.remove();
    if (this.#inherits) this.#own.write(INHERITS, "yes");
    this.#seen = save;
    return displaces ? "displaced" : "saved";
  }

  get slots(): Slot[] {
    const inherits = this.#inherits || this.#own.read(INHERITS) !== undefined;
    return slotsOn(inherits && this.#former ? [this.#own, this.#former] : [this.#own]);
  }

  /** Tells whether it worked. */
  addSlot(save: string, words: string): boolean {
    return addSlot(this.#own, save, { words });
  }

  #leaveFormer(): void {
    [this.#source, this.#number] = [this.#own, 1];
  }

  /** Its tab removes that slot if it plays on, so two tabs that take turns fill only one. */
  #keepOtherTabs(save: string): boolean {
    return this.#otherTabsSlot(save) !== undefined ||
      addSlot(this.#own, save, { isFromOtherTab: true });
  }

  #otherTabsSlot(save: string | undefined): Slot | undefined {
    return slotsOn([this.#own]).find((slot) => slot.isFromOtherTab && slot.save === save);
  }

  #file(save: string): boolean {
    const [shelf, number] = [this.#own, this.#number];
    const { add = [], remove = [], version1 } = this.#filing ?? {};
    const older = this.#keptNames().filter((name) => !this.#filing?.add.has(name));
    // The latest kept save is never given up for room.
    const spare = this.#filing?.add.size ? older : older.slice(1);
    const store = (key: string, text: string): boolean => {
      while (!shelf.write(key, text)) {
        if (spare.length === 0) return false;
        shelf.remove(keyOf(number, spare.pop()!));
      }
      return true;
    };
    const isStored = [...add].every(([name, text]) => store(keyOf(number, name), text)) &&
      (version1 === undefined || store(this.#keyOfVersion1(version1), version1)) &&
      store(keyOf(number), save);
    if (!isStored) return false;
    for (const name of remove) shelf.remove(keyOf(number, name));
    this.#filing = undefined;
    return true;
  }

  /** A page of the earlier release passes over the save that it cannot read, and finds this one. */
  #keyOfVersion1(save: string): string {
    let number = this.#number + 1;
    while ((this.#own.read(keyOf(number)) ?? save) !== save) number++;
    return keyOf(number);
  }

  #keptNames(): string[] {
    return keptNames(this.#source.namesAfter(keyOf(this.#number, "")));
  }
}

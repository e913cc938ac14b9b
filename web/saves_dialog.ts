/** The dialog in which the player saves to a slot, loads one, and moves games through files. */
import type { Pack } from "../core/tools/mod.ts";
import { confirm, showDialog } from "./dialog.ts";
import { element } from "./dom.ts";
import { actionRow } from "./prompt.ts";
import type { Slot } from "./slots.ts";
import type { GameStorage } from "./storage.ts";
import type { Words } from "./words.ts";

export interface Game {
  readonly save: string;
  /** The last that were shown. */
  readonly words: string;
  readonly hasChoices: boolean;
}

export interface Saving {
  readonly storage: GameStorage;
  /** Nothing if the game cannot be saved. It may go on behind the dialog. */
  game(): Game | undefined;
  load(save: string): void;
}

const LONGEST_LABEL = 70;
/** The browser may ask where to put a file before it reads it. */
const DOWNLOAD_MS = 600_000;

export function showSaves(pack: Pack, words: Words, saving: Saving): void {
  new SavesDialog(pack, words, saving).list();
}

class SavesDialog {
  readonly #pack: Pack;
  readonly #words: Words;
  readonly #saving: Saving;
  readonly #node: HTMLDialogElement;
  readonly #slots = element("ul", { role: "list" });
  readonly #status = element("p", { class: "aside", role: "status" });

  constructor(pack: Pack, words: Words, saving: Saving) {
    [this.#pack, this.#words, this.#saving] = [pack, words, saving];
    const picker = element("input", { type: "file", hidden: "" });
    picker.addEventListener("change", () => this.#import(picker));
    const actions = actionRow([
      ...saving.game() === undefined ? [] : [
        [words.saveHere, () => this.#save()] as const,
        [words.exportGame, () => this.#export(saving.game()?.save, Date.now())] as const,
      ],
      [words.importGame, () => picker.click()],
    ]);
    const close = actionRow([[words.close, () => this.#node.close()]]);
    const parts = [element("h2", {}, words.saves), actions, this.#status, this.#slots, close];
    this.#node = showDialog(words.saves, words, ...parts, picker);
    this.#node.id = "saves";
  }

  list(news?: string): void {
    const { slots } = this.#saving.storage;
    this.#slots.replaceChildren(...slots.map((slot, index) => this.#row(slot, `slot-${index}`)));
    this.#status.textContent = news ?? (slots.length > 0 ? "" : this.#words.noSlots);
  }

  #row(slot: Slot, id: string): HTMLElement {
    const words = this.#words;
    const date = new Date(slot.time);
    const when = date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const label = slot.isFromOtherTab
      ? words.fromOtherTab
      : element("bdi", { lang: document.documentElement.lang }, slot.words ?? "");
    const remove = (): void => {
      slot.remove();
      this.list();
      // The button that had the focus is gone.
      this.#node.querySelector("button")!.focus();
    };
    const actions = actionRow([
      [words.load, () => this.#load(slot.save)],
      [words.exportSlot, () => this.#export(slot.save, slot.time)],
      [words.remove, () => confirm(words.confirmRemove, words, [words.remove, remove])],
    ]);
    for (const action of actions.children) action.setAttribute("aria-describedby", id);
    const time = element("time", { datetime: date.toISOString() }, when);
    return element("li", {}, element("p", { id }, time, " ", label), actions);
  }

  #save(): void {
    const game = this.#saving.game();
    const isSaved = game && this.#saving.storage.addSlot(game.save, shortened(game.words));
    this.list(isSaved ? this.#words.slotSaved : this.#words.slotUnsaved);
  }

  #load(save: string): void {
    const load = (): void => {
      this.#node.close();
      // The focus is to go to the story, and not stay on the toolbar.
      (document.activeElement as HTMLElement | null)?.blur();
      this.#saving.load(save);
    };
    const game = this.#saving.game();
    // A slot that another tab made of this game goes when this tab next saves.
    const kept = this.#saving.storage.slots.filter((slot) => !slot.isFromOtherTab);
    const isAtRisk = game === undefined ||
      (game.hasChoices && game.save !== save && !kept.some((slot) => slot.save === game.save));
    if (isAtRisk) confirm(this.#words.confirmLoad, this.#words, [this.#words.load, load]);
    else load();
  }

  #export(save: string | undefined, time: number): void {
    if (save === undefined) return;
    const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
    const stamp = local.toISOString().slice(0, 16).replace("T", "-").replace(":", "");
    const href = URL.createObjectURL(new Blob([save], { type: "application/octet-stream" }));
    element("a", { href, download: `${this.#pack.saveName}-${stamp}.save` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  }

  async #import(picker: HTMLInputElement): Promise<void> {
    const [file] = picker.files!;
    // Or the same file could not be picked again.
    picker.value = "";
    if (file === undefined) return;
    // A character has at most three bytes, so a file that is cut here is still refused as too long.
    const start = file.slice(0, 3 * this.#pack.limits.saveSize + 6);
    const save = await start.text().catch(() => undefined);
    if (save === undefined) this.list(this.#words.notLoaded);
    else this.#load(save);
  }
}

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_LABEL
    ? `${characters.slice(0, LONGEST_LABEL).join("").trimEnd()}…`
    : text;
}

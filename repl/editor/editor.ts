/**
 * Reading one input at the terminal. It is not `node:readline`, which can neither colour its line
 * nor edit several. A paste must come through untouched, so it is told from typing: by the
 * terminal's markers, or failing those, by more text being there the moment Enter is read.
 */
import process from "node:process";
import { clearImmediate, setImmediate } from "node:timers";
import { writeOut } from "../../cli/io/streams.ts";
import type { Key, Keyboard } from "../../cli/terminal/keyboard.ts";
import { CLEAR_SCREEN, terminalSize } from "../../cli/terminal/screen.ts";
import { indentationOf } from "../../core/tools/mod.ts";
import type { Inspector } from "../../mod.ts";
import { nameList } from "../help.ts";
import { isCommand, lackOf } from "../statements.ts";
import { commonStart, complete } from "./complete.ts";
import { Draft } from "./draft.ts";
import type { History } from "./history.ts";
import { correctedIndentation, nextIndentation } from "./indentation.ts";
import { chordOf, Keys, textOf } from "./keys.ts";
import { View } from "./view.ts";

const MARK_PASTES = "\x1b[?2004h";
const UNMARK_PASTES = "\x1b[?2004l";
const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";

export class Editor {
  readonly #keys: Keys;
  readonly #history: History;
  readonly #view: View;

  constructor(keyboard: Keyboard, history: History, color: boolean) {
    this.#keys = new Keys(keyboard);
    this.#history = history;
    this.#view = new View(color);
  }

  /** The next input, or nothing if the user leaves. */
  async read(inspector: Inspector): Promise<string | undefined> {
    this.#view.names = new Set(inspector.names());
    const entry = new Entry(this.#keys, this.#view, this.#history.inputs, inspector);
    const unmark = (): void => writeOut(UNMARK_PASTES);
    writeOut(MARK_PASTES);
    process.on("exit", unmark);
    try {
      const input = await entry.read();
      if (input !== undefined) this.#history.add(input.trimEnd());
      return input;
    } finally {
      process.off("exit", unmark);
      unmark();
    }
  }
}

/** The editing of one input. */
class Entry {
  readonly #keys: Keys;
  readonly #view: View;
  readonly #inspector: Inspector;
  readonly #draft = new Draft();
  /** The history, then the new input; edits to any of them last until this input ends. */
  readonly #versions: string[];
  #version: number;
  /** Whether the lines came at once, so that the last one is not waiting for more. */
  #isPasted = false;
  /** Whether the user brings their own indentation. */
  #isIndentedByUser = false;
  /** The indentation that the editor gave the cursor's line. */
  #given = "";

  constructor(keys: Keys, view: View, history: readonly string[], inspector: Inspector) {
    this.#keys = keys;
    this.#view = view;
    this.#inspector = inspector;
    this.#versions = [...history, ""];
    this.#version = history.length;
  }

  async read(): Promise<string | undefined> {
    while (true) {
      // Keys that are already there are handled first, so a paste is not drawn once for each.
      const drawing = setImmediate(() => this.#view.draw(this.#draft));
      const key = await this.#keys.next();
      clearImmediate(drawing);
      const chord = chordOf(key);
      if (chord === "ctrl-c") return this.#cancel();
      if (chord === "ctrl-d" && this.#draft.text === "") return void this.#view.leave(this.#draft);
      if (!await this.#press(key, chord)) continue;
      // The empty line that ends a block is no part of it.
      this.#draft.set(this.#draft.text.replace(/\n[ \t]*$/, ""));
      this.#view.leave(this.#draft);
      return this.#draft.text;
    }
  }

  #cancel(): string {
    const isEmpty = this.#draft.text === "";
    this.#view.leave(
      this.#draft,
      isEmpty ? ["To leave, press Ctrl-D or type .exit."] : [],
    );
    return "";
  }

  /** Gives whether the input is complete. */
  async #press(key: Key, chord: string): Promise<boolean> {
    const text = textOf(key);
    if (key.sequence === PASTE_START) return await this.#paste();
    if (text === "\n") {
      await this.#keys.skipLineFeed(key);
      return await this.#enter();
    }
    if (text !== undefined) await this.#type(text);
    else if (chord === "meta-return" || chord === "meta-enter") this.#breakLine();
    else if (chord === "up" || chord === "ctrl-p") this.#climb(-1);
    else if (chord === "down" || chord === "ctrl-n") this.#climb(1);
    else if (chord === "ctrl-l") writeOut(CLEAR_SCREEN);
    else this.#draft.edit(chord);
    return false;
  }

  async #type(text: string): Promise<void> {
    const draft = this.#draft;
    const isUntouched = this.#given !== "" && draft.line === this.#given;
    // Adding the user's indentation to the editor's would hang this line under the one above.
    if (
      isUntouched && text.trim() === "" && (this.#given === "\t" || await this.#keys.isInBurst())
    ) {
      this.#isIndentedByUser = true;
      this.#given = "";
      return draft.insert(text, draft.start);
    }
    const completes = text === "\t" && draft.before.trim() !== "" &&
      !(this.#isPasted && await this.#keys.isInBurst());
    if (completes) this.#complete();
    else draft.insert(text);
  }

  #complete(): void {
    const draft = this.#draft;
    const { typed, candidates } = complete(draft.text.slice(0, draft.cursor), this.#inspector);
    if (candidates.length === 0) return;
    const common = commonStart(candidates);
    if (common.length > typed.length) draft.insert(common, draft.cursor - typed.length);
    else if (candidates.length > 1) {
      this.#view.leave(
        draft,
        nameList(candidates, { width: terminalSize().columns, color: false }),
      );
    }
  }

  async #paste(): Promise<boolean> {
    let raw = "";
    for (let key; (key = await this.#keys.next()).sequence !== PASTE_END;) {
      if (chordOf(key) === "ctrl-c") return false;
      if (textOf(key) !== undefined) raw += key.sequence;
    }
    const text = raw.replace(/\r\n?/g, "\n");
    const draft = this.#draft;
    const lines = text.split("\n");
    // Several lines pasted into a block all go to its depth.
    const margin = draft.before.trim() === "" ? draft.before : "";
    draft.insert(lines.join(`\n${margin}`));
    if (lines.length === 1) return false;
    this.#given = "";
    this.#isPasted = margin === "";
    return lines.at(-1) === "" && draft.cursor === draft.text.length && this.#isPasted &&
      this.#isWhole(draft.text.slice(0, -1));
  }

  /** Whether `code` can run without an empty line to end it. */
  #isWhole(code: string): boolean {
    const lines = code.split("\n");
    const last = lines.at(-1)!;
    if (isCommand(last) || (lines.length > 1 && last.trim() === "")) return true;
    const lack = (part: string): unknown => lackOf(part, this.#inspector);
    if (lack(code) !== null) return false;
    if (lines.length === 1) return true;
    if (this.#isPasted && indentationOf(last).length <= indentationOf(lines[0]).length) {
      return lack(last) !== "block";
    }
    // A bracket or string that has just been closed ends an input that has no block.
    return lines.slice(1).every((_, count) =>
      ![null, "block"].includes(lack(lines.slice(0, count + 1).join("\n")) as null)
    );
  }

  async #enter(): Promise<boolean> {
    const draft = this.#draft;
    if (!draft.text.includes("\n")) draft.cursor = draft.text.length;
    if (this.#given !== "" && indentationOf(draft.line) === this.#given) {
      const above = draft.text.slice(0, draft.start - 1).split("\n");
      draft.indent(correctedIndentation(draft.line, above) ?? this.#given);
    }
    if (await this.#keys.isInBurst()) {
      this.#isPasted = true;
      this.#given = "";
      draft.insert("\n");
      return false;
    }
    if (draft.end === draft.text.length) {
      draft.cursor = draft.end;
      if (this.#isWhole(draft.text)) return true;
    }
    this.#breakLine();
    return false;
  }

  #breakLine(): void {
    const draft = this.#draft;
    const isOwn = this.#isIndentedByUser || this.#isPasted;
    this.#given = isOwn ? "" : nextIndentation(draft.text.slice(0, draft.cursor), this.#inspector);
    draft.insert(`\n${this.#given}`);
  }

  /** Up or down a line, or from the first or last one, through the history. */
  #climb(direction: -1 | 1): void {
    this.#given = "";
    const draft = this.#draft;
    const isBrowsing = draft.text === this.#versions[this.#version] &&
      draft.cursor === draft.text.length;
    if (!isBrowsing && draft.changeLine(direction)) return;
    if (this.#versions[this.#version + direction] === undefined) {
      return void draft.changeLine(direction);
    }
    this.#versions[this.#version] = draft.text;
    draft.set(this.#versions[this.#version += direction]);
    this.#isPasted = false;
  }
}

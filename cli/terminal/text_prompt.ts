/** Asks for a typed answer, on one row. Letters are text here, so the actions lie behind Tab. */
import { cleanAnswer, displayWidth } from "../../core/tools/mod.ts";
import { type Question, visible } from "../../mod.ts";
import { writeOut } from "../io/streams.ts";
import {
  actionKeys,
  actionOf,
  type ChoiceAnswer,
  type ChoicePrompt,
  isEnter,
  renderKeys,
} from "./choice_prompt.ts";
import type { Key, Keyboard } from "./keyboard.ts";
import { renderLine } from "./render.ts";
import { eraseRows, terminalSize } from "./screen.ts";
import { ACCENT, paint } from "./style.ts";

const MARK = "❯ ";

const graphemes = (text: string): string[] =>
  Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);

/** What has been typed so far. It outlasts a prompt that is only drawn again. */
export class TypedLine {
  /** On each side of the cursor. */
  before = "";
  after = "";

  get text(): string {
    return this.before + this.after;
  }

  clear(): void {
    this.before = this.after = "";
  }

  edit({ name, ctrl, meta, sequence = "" }: Key, maxLength: number): void {
    const [last = "", next = ""] = [graphemes(this.before).at(-1), graphemes(this.after)[0]];
    const [shorter, rest] = [this.before.slice(0, -last.length), this.after.slice(next.length)];
    switch (ctrl ? `ctrl-${name}` : name) {
      case "backspace":
        return this.#set(shorter, this.after);
      case "delete":
        return this.#set(this.before, rest);
      case "left":
        return this.#set(shorter, last + this.after);
      case "right":
        return this.#set(this.before + next, rest);
      case "home":
      case "ctrl-a":
        return this.#set("", this.text);
      case "end":
      case "ctrl-e":
        return this.#set(this.text, "");
      case "ctrl-u":
        return this.#set("", this.after);
    }
    const isPrintable = !ctrl && !meta && !/\p{Cc}/u.test(sequence) &&
      visible(sequence) === sequence;
    if (isPrintable && Array.from(this.text + sequence).length <= maxLength) {
      this.before += sequence;
    }
  }

  #set(before: string, after: string): void {
    [this.before, this.after] = [before, after];
  }

  /** As much as fits around the cursor. */
  window(width: number): { text: string; column: number } {
    const [before, after] = [graphemes(this.before), graphemes(this.after)];
    while (before.length > 0 && displayWidth(before.join("")) >= width) before.shift();
    const start = before.join("");
    while (after.length > 0 && displayWidth(start + after.join("")) >= width) after.pop();
    return { text: start + after.join(""), column: displayWidth(start) };
  }
}

function layOut(
  question: Question,
  { color, actions = [], footer = [] }: ChoicePrompt<string>,
  showsActions: boolean,
): { above: string[]; below: string[] } {
  const fallback = question.default?.replace(/\s+/g, " ");
  const keys: [string, string][] = showsActions ? [...actionKeys(actions), ["tab", "back"]] : [
    ["enter", fallback ? `answer, or take "${visible(fallback)}"` : "answer"],
    ["tab", actions.join(", ")],
  ];
  const above = renderLine(question.prompt, { width: terminalSize().columns - 1, color });
  return { above, below: ["", ...renderKeys(keys, color), ...footer] };
}

export function questionHeight(question: Question, prompt: ChoicePrompt<string>): number {
  const { above, below } = layOut(question, prompt, false);
  return above.length + 1 + below.length;
}

/** The prompt is erased when it is answered. An empty answer counts only if there is a default. */
export async function askText<Action extends string>(
  question: Question,
  prompt: ChoicePrompt<Action> & { readonly keyboard: Keyboard },
  line: TypedLine = new TypedLine(),
): Promise<ChoiceAnswer<Action, string>> {
  const { keyboard, signal, color, actions = [] } = prompt;
  const { above } = layOut(question, prompt, false);
  writeOut(above.map((row) => `${row}\n`).join(""));
  try {
    for (let showsActions = false;;) {
      const { below } = layOut(question, prompt, showsActions);
      const { text, column } = line.window(terminalSize().columns - MARK.length);
      const rows = [paint(MARK, ACCENT, color) + text, ...below].join("\n");
      writeOut(`${eraseRows(1)}${rows}\x1b[${below.length}A\x1b[${MARK.length + column + 1}G`);
      const key = await keyboard.next(signal);
      const action = actionOf(key, showsActions ? actions : []);
      if (action) return { action, cursor: 0 };
      if (key!.name === "tab" || key!.name === "escape") showsActions = !showsActions;
      else if (showsActions) continue;
      else if (!isEnter(key!)) line.edit(key!, question.maxLength);
      else if (cleanAnswer(line.text) !== "" || question.default !== null) {
        const pick = line.text;
        line.clear();
        return { pick };
      }
    }
  } finally {
    writeOut(eraseRows(above.length + 1));
  }
}

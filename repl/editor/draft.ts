/** The input being typed, which may have several lines, and its cursor. */
import { indentationOf } from "../../core/tools/mod.ts";

const segmenter = new Intl.Segmenter();

/** Characters as a reader counts them: an emoji or an accented letter is one. */
export function graphemes(text: string): string[] {
  return /^[ -~]*$/.test(text)
    ? [...text]
    : Array.from(segmenter.segment(text), (one) => one.segment);
}

type Place = "start" | "end" | "previous" | "next" | "previousWord" | "nextWord";

function chords(table: Partial<Record<Place, string>>): Map<string, Place> {
  return new Map(
    Object.entries(table).flatMap(([place, keys]) =>
      keys.split(" ").map((key) => [key, place as Place])
    ),
  );
}

const MOVES = chords({
  start: "home ctrl-a",
  end: "end ctrl-e",
  previous: "left ctrl-b",
  next: "right ctrl-f",
  previousWord: "ctrl-left meta-left meta-b",
  nextWord: "ctrl-right meta-right meta-f",
});

const DELETIONS = chords({
  start: "ctrl-u",
  end: "ctrl-k",
  previous: "backspace ctrl-h",
  next: "delete ctrl-d",
  previousWord: "ctrl-w meta-backspace",
  nextWord: "meta-d ctrl-delete",
});

export class Draft {
  text = "";
  cursor = 0;

  get start(): number {
    return this.cursor === 0 ? 0 : this.text.lastIndexOf("\n", this.cursor - 1) + 1;
  }

  get end(): number {
    const end = this.text.indexOf("\n", this.cursor);
    return end < 0 ? this.text.length : end;
  }

  /** The line that the cursor is on. */
  get line(): string {
    return this.text.slice(this.start, this.end);
  }

  get before(): string {
    return this.text.slice(this.start, this.cursor);
  }

  get previous(): number {
    return Math.max(0, this.cursor - (graphemes(this.before).at(-1)?.length ?? 1));
  }

  get next(): number {
    const [first] = graphemes(this.text.slice(this.cursor, this.end));
    return Math.min(this.text.length, this.cursor + (first?.length ?? 1));
  }

  get previousWord(): number {
    const word = /([\p{L}\p{M}\p{N}]+|[^\p{L}\p{M}\p{N}\s]+)?\s*$/u.exec(this.before)![0];
    return Math.min(this.previous, this.cursor - word.length);
  }

  get nextWord(): number {
    const after = this.text.slice(this.cursor);
    return this.cursor + /^\s*([\p{L}\p{M}\p{N}]+|[^\p{L}\p{M}\p{N}\s]+)?/u.exec(after)![0].length;
  }

  set(text: string): void {
    this.text = text;
    this.cursor = text.length;
  }

  /** Puts `text` in place of what lies between `from` and the cursor. */
  insert(text: string, from = this.cursor): void {
    const [low, high] = [Math.min(from, this.cursor), Math.max(from, this.cursor)];
    this.text = this.text.slice(0, low) + text + this.text.slice(high);
    this.cursor = low + text.length;
  }

  /** Gives the cursor's line another indentation. */
  indent(indentation: string): void {
    const { start, cursor } = this;
    const old = indentationOf(this.line).length;
    this.text = this.text.slice(0, start) + indentation + this.text.slice(start + old);
    this.cursor = start + indentation.length + Math.max(0, cursor - start - old);
  }

  /** Moves or deletes as the usual keys of a shell do. */
  edit(chord: string): void {
    if (MOVES.has(chord)) this.cursor = this[MOVES.get(chord)!];
    if (DELETIONS.has(chord)) this.insert("", this[DELETIONS.get(chord)!]);
  }

  /** Goes to the line above or below. False if there is none. */
  changeLine(direction: -1 | 1): boolean {
    const target = direction < 0 ? this.start - 1 : this.end + 1;
    if (target < 0 || target > this.text.length) return false;
    const column = graphemes(this.before).length;
    this.cursor = target;
    this.cursor = this.start + graphemes(this.line).slice(0, column).join("").length;
    return true;
  }
}

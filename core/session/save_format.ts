/** A journal as a save, and back. docs/sessions.md describes the format. */
import type { Limits } from "../limits.ts";
import { damaged, type SaveFormat, seal, unseal } from "../save/envelope.ts";
import { spell, unspell } from "./digest.ts";
import { ensure, isCount, isRecord, readInput } from "./validate.ts";
import type { Input, Journal, Tail, Turn } from "./journal.ts";
import { NONE, type Pick } from "./picks.ts";

const SESSION: SaveFormat = { name: "anselme-session", version: 1 };
const STANDS: readonly unknown[] = ["after", "waiting", "failed", "ended"];
const PICK = /^([\w-]{4})([\w-]{4})([\w-]{3})([\w-]{3})([0-9a-z]{1,6})(?:\.([\w-]{4}))?$/;

/** A journal, with the persistent data as last merged. */
export interface Saved {
  readonly journal: Journal;
  readonly data: string;
}

function spellPick({ wording, others, body, lead, index, mark }: Pick): string {
  return spell(wording, 4) + spell(others, 4) + spell(body, 3) + spell(lead, 3) +
    index.toString(36) + (mark === NONE ? "" : `.${spell(mark, 4)}`);
}

function readPick(word: string): Pick {
  const match = PICK.exec(word);
  ensure(match !== null, "a choice");
  const [wording, others, body, lead] = match.slice(1, 5).map(unspell);
  return {
    wording,
    others,
    body,
    lead,
    index: parseInt(match[5], 36),
    mark: unspell(match[6] ?? ""),
  };
}

/** Writes the saves of one journal as it grows. Each turn is spelt once, so saving often is cheap. */
export class SaveWriter {
  readonly #picks = new Map<string, number>();
  readonly #inputNumbers = new Map<string, number>();
  readonly #inputs: Input[] = [];
  #words = "";
  #written = 0;
  #last: Turn | undefined;

  /** Whether `turns` starts with all that is written already. */
  continues(turns: readonly Turn[]): boolean {
    return turns[this.#written - 1] === this.#last;
  }

  write({ journal, data }: Saved, limits: Limits): string {
    const { story, files, seed, start, busiest, turns, tail } = journal;
    for (; this.#written < turns.length; this.#written++) {
      this.#add(this.#last = turns[this.#written]);
    }
    return seal(SESSION, {
      story,
      files: [...files],
      seed,
      start: start === null ? null : JSON.parse(start),
      busiest,
      turns: this.#words.slice(1),
      inputs: this.#inputs,
      tail,
      persistent: JSON.parse(data),
    }, limits);
  }

  #add({ inputs, pick }: Turn): void {
    for (const input of inputs) {
      const key = JSON.stringify(input);
      if (!this.#inputNumbers.has(key)) this.#inputNumbers.set(key, this.#inputs.push(input) - 1);
      this.#words += ` +${this.#inputNumbers.get(key)!.toString(36)}`;
    }
    const word = spellPick(pick);
    const earlier = this.#picks.get(word);
    if (earlier === undefined) this.#picks.set(word, this.#picks.size);
    this.#words += earlier === undefined ? ` ${word}` : ` =${earlier.toString(36)}`;
  }
}

function numbered<T>(items: readonly T[], word: string): T {
  const item = /^.[0-9a-z]+$/.test(word) ? items[parseInt(word.slice(1), 36)] : undefined;
  if (item === undefined) throw damaged("its journal refers to something that is not there");
  return item;
}

function readTurns(words: string, table: readonly Input[]): Turn[] {
  const turns: Turn[] = [];
  const picks: Pick[] = [];
  let inputs: Input[] = [];
  for (const word of words === "" ? [] : words.split(" ")) {
    if (word.startsWith("+")) {
      inputs.push(numbered(table, word));
      continue;
    }
    const pick = word.startsWith("=")
      ? numbered(picks, word)
      : picks[picks.push(readPick(word)) - 1];
    turns.push({ inputs, pick });
    inputs = [];
  }
  ensure(inputs.length === 0, "the journal");
  return turns;
}

function readInputs(json: unknown): Input[] {
  ensure(Array.isArray(json), "the list of inputs");
  return json.map(readInput);
}

function readTail(json: unknown): Tail {
  ensure(isRecord(json), "the position");
  const { inputs, shown, lead, stands } = json;
  ensure(isCount(shown) && isCount(lead) && STANDS.includes(stands), "the position");
  return { inputs: readInputs(inputs), shown, lead, stands: stands as Tail["stands"] };
}

function isFile(json: unknown): json is [string, string] {
  return Array.isArray(json) && typeof json[0] === "string" && typeof json[1] === "string";
}

/** Throws a `Fault` for a save that cannot be read. */
export function readSave(text: string, limits: Limits): Saved {
  const json = unseal(SESSION, text, limits);
  ensure(isRecord(json), "the session");
  const { story, files, seed, start, busiest, turns, inputs, tail, persistent } = json;
  ensure(typeof story === "string" && Array.isArray(files) && files.every(isFile), "the file list");
  ensure(typeof seed === "number" && isCount(busiest) && typeof turns === "string", "the journal");
  ensure((start === null || isRecord(start)) && isRecord(persistent), "the persistent data");
  return {
    journal: {
      story,
      files: new Map(files),
      seed,
      start: start && JSON.stringify(start),
      busiest,
      turns: readTurns(turns, readInputs(inputs)),
      tail: readTail(tail),
    },
    data: JSON.stringify(persistent),
  };
}

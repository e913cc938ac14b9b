/** A journal as a save, and back. docs/sessions.md describes the format. */
import type { Limits } from "../limits.ts";
import { damaged, ensure, type SaveFormat, seal, unseal } from "../save/envelope.ts";
import { spell, unspell } from "./digest.ts";
import { isCount, isRecord, readInput } from "./validate.ts";
import type { Input, Journal, Tail, Turn } from "./journal.ts";
import { NONE } from "./fingerprint.ts";

const SESSION: SaveFormat = { name: "anselme-session", version: 1 };
const STANDS: readonly unknown[] = ["after", "waiting", "failed", "ended"];
const CHOICE =
  /^([\w-]{4})([\w-]{4})([\w-]{3})([\w-]{3})([0-9a-z]{1,6})(?:\.([\w-]{4}))?(?:,([0-9a-z]{1,10}))?$/;

type Choice = Omit<Turn, "inputs">;

/** A journal, with the persistent data as last merged. */
export interface Saved {
  readonly journal: Journal;
  readonly data: string;
}

function spellChoice(
  { pick: { wording, others, body, lead, index, mark }, draws }: Choice,
): string {
  return spell(wording, 4) + spell(others, 4) + spell(body, 3) + spell(lead, 3) +
    index.toString(36) +
    (mark === NONE ? "" : `.${spell(mark, 4)}`) + (draws === 0 ? "" : `,${draws.toString(36)}`);
}

function readChoice(word: string): Choice {
  const match = CHOICE.exec(word);
  ensure(match !== null, "a choice");
  const [, wording, others, body, lead, index, mark = "", draws = "0"] = match;
  const pick = {
    wording: unspell(wording),
    others: unspell(others),
    body: unspell(body),
    lead: unspell(lead),
    index: parseInt(index, 36),
    mark: unspell(mark),
  };
  return { pick, draws: parseInt(draws, 36) };
}

/** Writes the saves of one journal as it grows. Each turn is spelt once, so saving often is cheap. */
export class SaveWriter {
  readonly #choices = new Map<string, number>();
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

  #add(turn: Turn): void {
    for (const input of turn.inputs) {
      const key = JSON.stringify(input);
      if (!this.#inputNumbers.has(key)) this.#inputNumbers.set(key, this.#inputs.push(input) - 1);
      this.#words += ` +${this.#inputNumbers.get(key)!.toString(36)}`;
    }
    const word = spellChoice(turn);
    const earlier = this.#choices.get(word);
    if (earlier === undefined) this.#choices.set(word, this.#choices.size);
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
  const choices: Choice[] = [];
  let inputs: Input[] = [];
  for (const word of words === "" ? [] : words.split(" ")) {
    if (word.startsWith("+")) {
      inputs.push(numbered(table, word));
      continue;
    }
    if (!word.startsWith("=")) choices.push(readChoice(word));
    const { pick, draws } = word.startsWith("=") ? numbered(choices, word) : choices.at(-1)!;
    turns.push({ inputs, pick, draws });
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

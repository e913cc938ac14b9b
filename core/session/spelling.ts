/** Turns as the text of a save, and back. docs/save-format.md describes it. */
import { spell, unspell } from "../place/digest.ts";
import { damaged, ensure } from "../save/envelope.ts";
import { NONE, UNKNOWN } from "./fingerprint.ts";
import type { Input } from "./inputs.ts";
import { type Turn, Turns } from "./turns.ts";
import { isCount, isRecord, readInputs } from "./validate.ts";

type Choice = Omit<Turn, "inputs">;

/** A longer journal is never replayed in an edited story, so its options go by their numbers alone. */
export const LONGEST_REPLAY = 2000;

const CHOICE =
  /^(?:([\w-]{4})([\w-]{4})([\w-]{3})([\w-]{3})|~)([0-9a-z]{1,6})(?:\.([\w-]{4}))?(?:,([0-9a-z]{1,10}))?(?::(.*))?$/s;

function spellChoice(
  { pick: { wording, others, body, lead, index, mark, answer }, draws }: Choice,
  isBare: boolean,
): string {
  const rest = (draws === 0 ? "" : `,${draws.toString(36)}`) +
    (answer === undefined ? "" : `:${answer.replace(/[ +%]/g, encodeURIComponent)}`);
  if (isBare || wording === UNKNOWN) return `~${index.toString(36)}${rest}`;
  return spell(wording, 4) + spell(others, 4) + spell(body, 3) + spell(lead, 3) +
    index.toString(36) +
    (mark === NONE ? "" : `.${spell(mark, 4)}`) + rest;
}

function readChoice(word: string): Choice {
  const match = CHOICE.exec(word);
  ensure(match !== null, "a choice");
  const [, wording, others = "", body = "", lead = "", index, mark = "", draws = "0", typed] =
    match;
  const pick = {
    wording: wording === undefined ? UNKNOWN : unspell(wording),
    others: unspell(others),
    body: unspell(body),
    lead: unspell(lead),
    index: parseInt(index, 36),
    mark: unspell(mark),
    ...typed !== undefined && { answer: typed.replace(/%(20|2B|25)/g, decodeURIComponent) },
  };
  return { pick, draws: parseInt(draws, 36) };
}

function numbered<T>(items: readonly T[], digits: string): T {
  const item = /^[0-9a-z]+$/.test(digits) ? items[parseInt(digits, 36)] : undefined;
  if (item === undefined) throw damaged("its journal refers to something that is not there");
  return item;
}

/** Those of version 1. */
export function readWords(words: string, table: readonly Input[]): Turns {
  let turns = Turns.NONE;
  const choices: Choice[] = [];
  let inputs: Input[] = [];
  for (const word of words === "" ? [] : words.split(" ")) {
    if (word.startsWith("+")) {
      inputs.push(numbered(table, word.slice(1)));
      continue;
    }
    if (!word.startsWith("=")) choices.push(readChoice(word));
    turns = turns.with({
      inputs,
      ...word.startsWith("=") ? numbered(choices, word.slice(1)) : choices.at(-1)!,
    });
    inputs = [];
  }
  ensure(inputs.length === 0, "the journal");
  return turns;
}

/** The digits that it takes to number this many kinds of turn. */
const widthFor = (count: number): number => Math.max(1, Math.ceil(Math.log2(count) / 6));

export interface SpeltTurns {
  readonly count: number;
  /** The distinct inputs as JSON, the distinct turns, and the number of each turn among those. */
  readonly inputs: string;
  readonly kinds: string;
  readonly order: string;
}

/** Only its shape is checked now, so that a long game opens as quickly as a short one. */
export function readTurns(json: unknown): Turns {
  ensure(isRecord(json), "the journal");
  const { count, inputs, kinds, order } = json;
  ensure(
    isCount(count) && typeof inputs === "string" && typeof kinds === "string" &&
      typeof order === "string",
    "the journal",
  );
  const width = order.length / count;
  ensure(
    count === 0 ? order === "" : Number.isInteger(width) && width >= 1 && width <= 5,
    "the journal",
  );
  let table: Input[] | undefined;
  let words: string[] | undefined;
  const read: Turn[] = [];
  const turnOf = (word: string | undefined): Turn => {
    ensure(word !== undefined, "a choice");
    const [choice, ...numbers] = word.split("+");
    if (numbers[0] === "?") return { inputs: null, ...readChoice(choice) };
    return {
      inputs: numbers.map((digits) => numbered(table ??= readInputs(parsed(inputs)), digits)),
      ...readChoice(choice),
    };
  };
  const slice = (start: number, end: number): Turn[] =>
    Array.from({ length: end - start }, (_, at) => {
      const kind = unspell(order.slice((start + at) * width, (start + at + 1) * width));
      return read[kind] ??= turnOf((words ??= kinds.split(" "))[kind]);
    });
  return Turns.packed({ slice }, count);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged("the list of inputs is malformed");
  }
}

function numberIn(table: Map<string, number>, key: string): number {
  if (!table.has(key)) table.set(key, table.size);
  return table.get(key)!;
}

/** Spells one journal as it grows. Each turn is spelt once, so saving often is cheap. */
export class TurnWriter {
  #written = Turns.NONE;
  readonly #inputs = new Map<string, number>();
  readonly #kinds = new Map<string, number>();
  #numbers: number[] = [];
  #order = "";

  write(turns: Turns): SpeltTurns {
    const isBare = turns.length > LONGEST_REPLAY;
    if (
      turns.take(this.#written.length) !== this.#written ||
      isBare !== this.#written.length > LONGEST_REPLAY
    ) {
      this.#inputs.clear();
      this.#kinds.clear();
      [this.#written, this.#numbers, this.#order] = [Turns.NONE, [], ""];
    }
    const known = new Map<Turn, number>();
    for (const turn of turns.from(this.#written.length)) {
      if (!known.has(turn)) {
        known.set(turn, numberIn(this.#kinds, spellChoice(turn, isBare) + this.#spellInputs(turn)));
      }
      this.#numbers.push(known.get(turn)!);
    }
    const width = widthFor(this.#kinds.size);
    if (this.#order.length !== width * this.#written.length) this.#order = "";
    this.#order += this.#numbers.slice(this.#order.length / width).map((number) =>
      spell(number, width)
    ).join("");
    this.#written = turns;
    const inputs = `[${[...this.#inputs.keys()].join()}]`;
    return {
      count: turns.length,
      inputs,
      kinds: [...this.#kinds.keys()].join(" "),
      order: this.#order,
    };
  }

  #spellInputs({ inputs }: Turn): string {
    return inputs?.map((input) => `+${numberIn(this.#inputs, JSON.stringify(input)).toString(36)}`)
      .join("") ?? "+?";
  }
}

/** What goes by a line's `#line:` tag: its ID, and its translations in a strings table. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import type { Program } from "../../../syntax/ast.ts";
import { groupBy } from "../../groups.ts";
import type { UpdatedEntry } from "../../translation/entry.ts";
import { idOf, isLine, type KeptLines, updatedLines } from "../../translation/line_ids.ts";
import { isListed, type Unit, unitsOf } from "../../translation/units.ts";
import { updatedEntries } from "../../translation/update.ts";
import { type Placeholder, writeWording } from "../../translation/wording.ts";
import type { Piece } from "../code.ts";
import type { Place } from "../report.ts";
import type { Context, Said } from "./context.ts";
import type { Written } from "./files.ts";
import * as problems from "./problems.ts";
import { type Expression, HOLE, type Template } from "./syntax.ts";
import { speechIn } from "./texts.ts";

export interface StringsRow {
  /** With or without its `line:`. */
  readonly id: string;
  readonly text: string;
  readonly place: Place;
}

export type Entry = UpdatedEntry<never>;

const bare = (id: string): string => id.trim().replace(/^#?line:/, "");

function wordingOf(pieces: readonly Piece[]): string {
  return writeWording(
    pieces.map((piece) =>
      typeof piece === "string" ? piece : { written: `{${piece.text}}` } as Placeholder
    ),
  );
}

export class Strings {
  readonly #context: Context;
  readonly #written: Written;
  readonly #units: readonly Unit[];
  readonly #said = new Map<Unit, Said>();
  /** Nothing if no line has a tag. */
  readonly lineIds: KeptLines | undefined;

  /** `programs` are the written files, parsed. */
  constructor(context: Context, written: Written, programs: readonly Program[]) {
    this.#context = context;
    this.#written = written;
    this.#units = unitsOf(programs).filter(isListed);
    const origins = new Map(written.files.map(({ name, origins }) => [name, origins]));
    const lines = { ...updatedLines(programs, {}) };
    const given = new Set<string>();
    for (const unit of this.#units.filter(isLine)) {
      const { source, at } = unit.node;
      const said = context.said.get(origins.get(source.name)![source.lineAt(at) - 1]!);
      if (said === undefined) continue;
      this.#said.set(unit, said);
      // A shadow line with other words than its source cannot share its ID.
      if (given.size === given.add(said.id).size) continue;
      lines[idOf(unit)] = { id: said.id, text: unit.original };
    }
    this.lineIds = given.size > 0 ? lines : undefined;
  }

  /** An entry for each of the story's lines and speakers, and then the rows that are for none. */
  entries(rows: readonly StringsRow[]): Entry[] {
    const filled = rows.filter(({ text }) => text.trim() !== "");
    const byId = new Map(filled.map((row) => [bare(row.id), row]));
    const names: { original: string; name: string; row: StringsRow }[] = [];
    const translations = new Map<Unit, string>();
    for (const [unit, said] of this.#said) {
      const row = byId.get(said.id);
      if (row === undefined) continue;
      const whole = this.#templateOf(row, said);
      const [speaker, rest] = said.hasSpeaker && speechIn(whole) || [undefined, whole];
      if (speaker?.values.length === 0) {
        names.push({ original: unit.speaker, name: speaker.words, row });
      }
      const pieces = this.#written.texts.piecesOf(rest, (problem) => this.#warn(row, problem));
      translations.set(unit, wordingOf([...pieces, ...said.take]));
    }
    const cast = new Map<string, string>();
    for (const [original, uses] of groupBy(names, ({ original }) => original)) {
      const [[usual]] = [...groupBy(uses, ({ name }) => name)].sort((a, b) =>
        b[1].length - a[1].length
      );
      const shown = this.#written.texts.cast.has(original) ? usual : original;
      cast.set(original, shown);
      for (const { name, row } of uses) {
        if (name !== shown) this.#warn(row, problems.otherSpeaker(name, shown));
      }
    }
    const ids = this.lineIds && { lines: this.lineIds };
    const current = updatedEntries<never>(this.#units, [], ids).map((entry, at): Entry => {
      const unit = this.#units[at];
      const translation = isLine(unit) ? translations.get(unit) : cast.get(unit.original);
      return { ...entry, translation: translation ?? "" };
    });
    return [...current, ...this.#strays(filled)];
  }

  #warn({ place }: StringsRow, problem: Problem): void {
    this.#context.report.warn(place, problem);
  }

  /** `{0}` is the first value of the original line. */
  #templateOf(row: StringsRow, { line }: Said): Template {
    const values: Expression[] = [];
    const words = row.text.trim().replaceAll(HOLE, "").replace(/\{(\d+)\}/g, (written, number) => {
      const value = line.values[Number(number)];
      if (value) values.push(value);
      else if (!line.words.includes(written)) this.#warn(row, problems.unknownValue(written));
      return value ? HOLE : written;
    });
    return { words, values, place: row.place };
  }

  #strays(rows: readonly StringsRow[]): Entry[] {
    const known = new Set(Array.from(this.#context.said.values(), ({ id }) => id));
    const strays = rows.filter(({ id }) => !known.has(bare(id)));
    if (strays.length > 0) this.#warn(strays[0], problems.unknownIds(strays[0].id, strays.length));
    return strays.map(({ id, text }) => ({
      original: id,
      translation: wordingOf([text]),
      obsolete: true,
    }));
  }
}

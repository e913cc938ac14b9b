/** What is left to do in a translation. */
import type { Diagnostic, Problem } from "../../diagnostics/diagnostic.ts";
import { Source } from "../../syntax/source.ts";
import type { TranslationEntry } from "./entry.ts";
import { isTranslated } from "./matching.ts";
import { type Finding, hasWords, isIntended, type PlaceholderCheck } from "./placeholders.ts";
import type { Unit } from "./units.ts";
import { type Carried, carry } from "./update.ts";

export interface TranslationStatus {
  /** How many lines have something to translate, and how many of those are finished and sound. */
  readonly total: number;
  readonly finished: number;
  /**
   * With the codes `missing-translation`, `stale-translation`, `unused-translation`,
   * `broken-placeholder`, `unknown-placeholder`, `placeholders-differ`, `unpaired-stars`,
   * `lost-letters`, `garbled-text` and `untranslatable-string`.
   */
  readonly diagnostics: readonly Diagnostic[];
}

const LONGEST_SHOWN = 80;
const UPDATE = "extract the story again to update the file";

function shown(text: string): string {
  const characters = Array.from(text.replaceAll("\n", "\\n"));
  const cut = characters.length > LONGEST_SHOWN;
  return `"${characters.slice(0, LONGEST_SHOWN).join("")}${cut ? "…" : ""}"`;
}

function atEntry(problem: Problem, { line = 0 }: TranslationEntry, file: string): Diagnostic {
  return { severity: "warning", ...problem, file, line, column: line && 1, stack: [] };
}

/** A fault in the translation of `entry`, at the entry's own line, with the fault underlined. */
export function atFinding(
  { at, end, ...problem }: Finding,
  entry: TranslationEntry,
  file: string,
): Diagnostic {
  const { excerpt } = new Source(entry.translation).diagnostic(problem, at, end);
  return { ...atEntry(problem, entry, file), excerpt };
}

export function atRetyped(unit: Unit, entry: TranslationEntry, file: string): Diagnostic {
  const problem = {
    code: "stale-translation",
    message: `The original here reads ${shown(entry.original)}, but the story has ${
      shown(unit.original)
    }.`,
    notes: ["The story's line is shown instead."],
    hint: `type the original as the story has it, or ${UPDATE}`,
  };
  return atEntry(problem, entry, file);
}

/** Why a translation that exists is not finished. */
function staleness(
  unit: Unit,
  { entry, changed, sure }: Carried<TranslationEntry>,
  applies: boolean,
): Omit<Problem, "code"> | undefined {
  if (sure && applies && !changed && !entry.obsolete && !entry.review) return undefined;
  const line = shown(unit.original);
  if (changed) return { message: `${shown(entry.original)} has become ${line}.`, hint: UPDATE };
  if (entry.obsolete) return { message: `${line} is back in the story.`, hint: UPDATE };
  if (entry.review) {
    const before = entry.previous ? `; it was written for ${shown(entry.previous)}` : "";
    return { message: `The translation of ${line} is marked for review${before}.` };
  }
  return { message: `${line} is now at ${unit.position}, which no entry is for.`, hint: UPDATE };
}

/** `applies` tells whether an entry reaches a line as the file stands. */
export function statusOf<Entry extends TranslationEntry>(
  units: readonly Unit[],
  entries: readonly Entry[],
  file: string,
  check: PlaceholderCheck,
  applies: (entry: Entry, unit: Unit) => boolean = () => true,
): TranslationStatus {
  const { matches, leftOver } = carry(units, entries);
  const problemOf = (unit: Unit): Diagnostic | undefined => {
    const match = matches.get(unit);
    if (match === undefined || !isTranslated(match.entry)) {
      if ((match && isIntended(match.entry)) || !hasWords(unit.pieces)) return undefined;
      const problem = {
        code: "missing-translation",
        message: `${shown(unit.original)} is not translated.`,
      };
      if (match) return atEntry(problem, match.entry, file);
      const { source, at } = unit.node;
      return { severity: "warning", ...problem, hint: UPDATE, ...source.position(at), stack: [] };
    }
    const { entry } = match;
    const stale = staleness(unit, match, applies(entry, unit));
    if (stale) return atEntry({ code: "stale-translation", ...stale }, entry, file);
    const { fault, difference } = check.judge(unit, entry);
    if (fault) return { ...atFinding(fault, entry, file), severity: "error" };
    return difference && atFinding(difference, entry, file);
  };

  const judged = units.map((unit) => ({ unit, problem: problemOf(unit) }))
    .filter(({ unit, problem }) => problem || hasWords(unit.pieces));
  const unused = leftOver.filter((entry) => !entry.obsolete && isTranslated(entry)).map((entry) => {
    const message = `No line of the story uses this translation of ${shown(entry.original)}.`;
    return atEntry({ code: "unused-translation", message, hint: UPDATE }, entry, file);
  });
  const problems = judged.flatMap(({ problem }) => problem ?? []);
  // One entry may serve several lines.
  const distinct = new Map(problems.map((d) => [`${d.file}:${d.line}:${d.column}${d.message}`, d]));
  return {
    total: judged.length,
    finished: judged.length - problems.length,
    diagnostics: [...distinct.values(), ...unused],
  };
}

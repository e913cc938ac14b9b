/** "Did you mean", and the other reasons for which a name is not found. */
import {
  anselme1Hint,
  CURLY_QUOTES_HINT,
  hasCurlyQuotes,
  looksLikeProse,
  ODD_INDENTATION_HINT,
  PROSE_HINT,
} from "../syntax/line_hints.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import { spellingDifference, withPlainSpelling } from "../syntax/lookalikes.ts";

/** Longer names are only matched when they differ by nothing but case, accents and blanks. */
const LONGEST_COMPARED = 64;
const MOST_CANDIDATES = 20_000;
const LONGEST_SHOWN = 60;
const MOST_LISTED = 8;

function folded(name: string): string {
  if (/^[!-~]+(?: [!-~]+)*$/.test(name.slice(0, LONGEST_COMPARED + 1))) return name.toLowerCase();
  return withPlainSpelling(name).normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}

/** The candidate that `name` is most likely a slip for, if any is near enough. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = folded(name);
  const allowed = wanted.length > LONGEST_COMPARED ? 0 : Math.min(3, Math.floor(wanted.length / 3));
  let best: string | undefined;
  let bound = allowed;
  let least = Infinity;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (candidate === name) continue;
    const other = folded(candidate);
    if (other === wanted) return candidate;
    // An operator's name is never a slip for a word.
    if (bound === 0 || other.includes("_") !== wanted.includes("_")) continue;
    const edits = distance(wanted, other, bound);
    // The first letter is rarely the wrong one, so it settles a tie.
    const cost = edits + (other[0] === wanted[0] ? 0 : 0.5);
    if (edits > bound || cost >= least) continue;
    [best, least, bound] = [candidate, cost, Math.ceil(cost) - 1];
  }
  return best;
}

/** The candidate that is one slip of the fingers away, and starts with the same letter. */
export function nearlySame(name: string, candidates: readonly string[]): string | undefined {
  const isNear = (other: string): boolean =>
    other[0] === name[0] && distance(folded(name), folded(other), 1) <= 1;
  return name.length > LONGEST_COMPARED
    ? undefined
    : candidates.slice(0, MOST_CANDIDATES).find(isNear);
}

/** "Did you mean", or else what there is. */
export function choicesHint(
  name: string,
  known: readonly string[],
  lead: string,
): string | undefined {
  const near = closest(name, known);
  if (near !== undefined) return `did you mean ${quoted(near)}?`;
  if (known.length === 0) return undefined;
  const more = known.length > MOST_LISTED ? ", …" : "";
  return `${lead} ${known.slice(0, MOST_LISTED).map(quoted).join(", ")}${more}`;
}

/** Insertions, deletions, changes and swaps from `a` to `b`; any result above `bound` means "more". */
function distance(a: string, b: string, bound: number): number {
  if (Math.abs(a.length - b.length) > bound) return bound + 1;
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, change, swapped ? older[j - 2] + 1 : change));
    }
    if (Math.min(...row) > bound) return bound + 1;
    [older, above] = [above, row];
  }
  return above[b.length];
}

/** `wholeLine` is the source line, if the name is the first thing that it looks up. */
export function undefinedName(
  name: string,
  visible: Iterable<string>,
  wholeLine?: string,
): Problem {
  const code = "undefined-name";
  const shown = name.length > LONGEST_SHOWN
    ? `${Array.from(name.slice(0, LONGEST_SHOWN + 1)).slice(0, -1).join("")}…`
    : name;
  const message = `Nothing named \`${shown}\` is defined here.`;
  const hint = hintFor(name, visible, wholeLine?.replace(/^[ \t]+/, ""));
  return hint === undefined ? { code, message } : { code, message, hint };
}

function hintFor(name: string, visible: Iterable<string>, line?: string): string | undefined {
  const near = closest(name, visible);
  const difference = near === undefined ? undefined : spellingDifference(name, near);
  if (difference !== undefined) return `\`${near}\` looks the same, but ${difference}`;
  if (/^\s/.test(name)) return ODD_INDENTATION_HINT;
  if (line !== undefined) {
    const old = anselme1Hint(line);
    if (old !== undefined) return old;
    // `Go home!` with a function `go home` is a slip, while `Run.` is a sentence.
    if (looksLikeProse(line) && (near === undefined || /[.?…]\s*$/.test(line))) return PROSE_HINT;
  }
  if (hasCurlyQuotes(name)) return CURLY_QUOTES_HINT;
  return near === undefined ? undefined : `did you mean \`${near}\`?`;
}

export const LOAD_ALL_ADVICE = 'start the story with `load("std:all")`.';

/** For a name that is undefined here, but that a built-in module exports. */
export function withImportNote(problem: Problem, module: string): Problem {
  const note = `${module} has one: ${LOAD_ALL_ADVICE}`;
  return { ...problem, notes: [note] };
}

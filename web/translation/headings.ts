/** Which column of a sheet holds what, and which of them is the language that is wanted. */
import type { Content } from "./decoding.ts";
import { errorAt } from "./entry_file.ts";
import { closestLanguage, languageNamed, languageTag } from "./language.ts";
import type { Row } from "./sheet.ts";

/** In the order of a new file, each with the other headings that it is known by. */
const HEADINGS = {
  position: [],
  speaker: [],
  original: ["source", "msgid", "source text", "original text"],
  translation: ["target", "msgstr", "target text"],
  status: [],
  previous: [],
  comment: ["comments"],
  context: ["msgctxt"],
  // Not `id`, which is often a column of the translator's own.
  "line id": [],
} as const;

export type Column = keyof typeof HEADINGS;
export const COLUMNS = Object.keys(HEADINGS) as Column[];

/** A column of translations. The one that is headed `translation` has no tag. */
export interface Target {
  readonly at: number;
  readonly tag?: string;
}

export interface Layout {
  /** The index of the row of headings. */
  readonly top: number;
  /** Where each column is, or -1. */
  readonly at: Readonly<Record<Column | "fuzzy", number>>;
  readonly targets: readonly Target[];
  /** The target to take when nothing says which. */
  readonly usual: Target | undefined;
  /** Whether the originals are only known by the name of their language. */
  readonly isGuessed: boolean;
}

/** How far down the headings may stand, below a title and such. */
export const HEADING_ROWS = 20;

/** `id` is far more often an identifier. */
export const headingFor = (tag: string): string => tag === "id" ? "Indonesian" : tag;

function languageOf(heading: string, below: () => string[]): string | undefined {
  if (heading === "id" || heading.endsWith(".") || heading.length > 60) return undefined;
  // `No` and `Nr` are also tags.
  const filled = /^n[or]$/.test(heading) ? below().filter((cell) => cell.trim() !== "") : undefined;
  if (filled?.length && filled.every((cell) => /\d/.test(cell) && !/\p{L}{2}/u.test(cell))) return;
  const bare = heading.replace(/\b(?:translation|target)\b/, "").trim();
  return languageNamed(bare === heading ? heading : bare.replace(/^[-_:([ ]+|[-_:)\] ]+$/g, ""));
}

function layoutsAt(rows: readonly Row[], top: number, mayGuess: boolean): Layout[] {
  const headings = rows[top].cells
    .map((cell) => cell.replace(/\s+/g, " ").trim().replace(/^"(.*)"$/, "$1").toLowerCase());
  const place = (column: Column): number =>
    [column, ...HEADINGS[column]].map((name) => headings.indexOf(name)).find((at) => at >= 0) ?? -1;
  const at = Object.fromEntries(
    [...COLUMNS.map((column) => [column, place(column)]), ["fuzzy", headings.indexOf("fuzzy")]],
  ) as Layout["at"];
  if (at.original < 0 && !mayGuess) return [];
  const taken = Object.values(at);
  const languages = headings.flatMap((heading, at) => {
    const below = (): string[] => rows.slice(top + 1).map(({ cells }) => cells[at] ?? "");
    const tag = taken.includes(at) ? undefined : languageOf(heading, below);
    return tag ? [{ at, tag, isTag: languageTag(heading) !== undefined }] : [];
  }).sort((a, b) => Number(b.isTag) - Number(a.isTag))
    .filter(({ tag }, index, all) => all.findIndex((other) => other.tag === tag) === index)
    .sort((a, b) => a.at - b.at);
  const isGuessed = at.original < 0;
  return (isGuessed ? languages.map(({ at }) => at) : [at.original]).flatMap((original) => {
    const others = languages.filter(({ at }) => at !== original);
    const targets = [...at.translation >= 0 ? [{ at: at.translation }] : [], ...others];
    const tagged = others.filter(({ isTag }) => isTag);
    // Beside one column with a tag, those with a language's name are there to be consulted.
    const usual = at.translation >= 0 || targets.length === 1
      ? targets[0]
      : tagged.length === 1 && !isGuessed
      ? tagged[0]
      : undefined;
    return targets.length > 0 ? [{ top, at: { ...at, original }, targets, usual, isGuessed }] : [];
  });
}

/** Of the first row of headings. With `mayGuess`, each language may be that of the originals. */
export function layoutsOf(rows: readonly Row[], mayGuess: boolean): Layout[] {
  for (let top = 0; top < Math.min(rows.length, HEADING_ROWS); top++) {
    const layouts = layoutsAt(rows, top, mayGuess);
    if (layouts.length > 0) return layouts;
  }
  return [];
}

export function missingHeadings(name: string): Error {
  return errorAt(
    name,
    1,
    "missing-headings",
    "This table has no row of headings with `original`, and `translation` or a language, in it.",
    "put the headings back above the entries; `anselme translate extract` writes them",
  );
}

/** The column for `wanted`, or without that for the language in the file's name, if there is one. */
export function targetFor(
  { targets, usual }: Layout,
  { wanted, named }: Pick<Content, "wanted" | "named">,
  isFilled: (target: Target) => boolean,
): Target | undefined {
  const found = closestLanguage(targets, wanted ?? named);
  if (usual === undefined || usual.tag !== undefined) {
    return found ?? (wanted === undefined || targets.length === 1 ? usual : undefined);
  }
  // `translation` is in the file's own language, which is the wanted one unless its name differs.
  const isOther = named !== undefined && closestLanguage([found ?? {}], named) === undefined;
  return found && (isOther || !isFilled(usual)) ? found : usual;
}

/** Converting a story of Anselme 1, and telling it and its dialect by its lines. */
import { AnselmeError } from "../../../diagnostics/diagnostic.ts";
import { OUT_OF_MEMORY } from "../../../diagnostics/memory.ts";
import type { Limits } from "../../../limits.ts";
import { parseAll } from "../../../syntax/tolerant.ts";
import { check } from "../../check/check.ts";
import { Conversion } from "../conversion.ts";
import { Analysis } from "./analysis.ts";
import { writeStory } from "./files.ts";
import { type Loaded, loadStory, type OldStory } from "./loading.ts";
import { hasAnselme1Marks, hasAnselme2Marks } from "./marks.ts";
import { type Dialect, DIALECTS } from "./syntax.ts";

export interface Converted {
  readonly conversion: Conversion;
  readonly dialect: Dialect;
  /** Whether neither the caller nor `config.ans` named the dialect. */
  readonly isGuessed: boolean;
}

/**
 * Whether a file is of Anselme 1. `isConfigured` says that a `config.ans` claims it. Even then, one
 * that looks like Anselme 2 and reads as such is not; and with nothing to claim it, neither is one
 * that works as Anselme 2.
 */
export function isAnselme1(text: string, isConfigured: boolean, limits?: Partial<Limits>): boolean {
  const parses = (): boolean =>
    parseAll(text, "", { limits }).diagnostics.every(({ severity }) => severity !== "error");
  const fails = (): boolean =>
    !parses() || check(text, { limits }).some(({ code }) => code === "undefined-name");
  // A name may be another file's, so lacking one counts only where there is no text.
  if (hasAnselme2Marks(text)) {
    return isConfigured && (/^[ \t]*\*?\||load\("std:/m.test(text) ? !parses() : fails());
  }
  return isConfigured || (hasAnselme1Marks(text) && fails());
}

/** The dialects that the starts of the lines allow, newest first. */
function candidatesFor({ files, config }: OldStory): readonly Dialect[] {
  const has = (pattern: RegExp): boolean => [...files.values()].some((text) => pattern.test(text));
  if (has(/^\ufeff?[ \t]*:[$!%~@]/m)) return [25];
  if (config?.mainFile) return [19, 18];
  const isOlder = has(/^\ufeff?[ \t]*(?:[$%][ \t]*[^\s\d]|§)|[ \t]\$[ \t]*\p{L}[\p{L}\d ]*\r?$/mu);
  return isOlder ? DIALECTS.slice(1) : DIALECTS;
}

/** The newest that loads, unless its lines do what only an older one means. */
function guess(story: OldStory): Loaded {
  let doubtful: Loaded | undefined;
  let furthest: AnselmeError | undefined;
  for (const dialect of candidatesFor(story)) {
    try {
      const loaded = loadStory(story, dialect);
      if (!loaded.resolver.seemsOlder) return loaded;
      doubtful ??= loaded;
    } catch (error) {
      if (!(error instanceof AnselmeError) || error.diagnostic.code === OUT_OF_MEMORY) throw error;
      const { file, line } = error.diagnostic;
      const known = furthest?.diagnostic;
      if (known === undefined || (file === known.file && line > known.line)) furthest = error;
    }
  }
  if (doubtful) return doubtful;
  const notes = ["This was read as Anselme 1, and none of its dialects can load it."];
  throw new AnselmeError({ ...furthest!.diagnostic, notes });
}

/** Throws an `AnselmeError` for what Anselme 1 would have refused to load. */
export function convertAnselme1(story: OldStory, given?: Dialect): Converted {
  const named = given ?? story.config?.dialect;
  const { resolver, layout } = named ? loadStory(story, named) : guess(story);
  const { report, dialect } = resolver.options;
  const files = writeStory(new Analysis(resolver), layout);
  return { conversion: new Conversion(files, report.warnings), dialect, isGuessed: !named };
}

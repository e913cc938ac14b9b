/** Checking a story and reading all that it will need, for `compile` and for the Vite plugin. */
import { dirname } from "node:path";
import type { CheckOptions, Diagnostic, LineIds } from "../../mod.ts";
import { mediaKindOf, type Pack } from "../../core/tools/mod.ts";
import { checkStory } from "../story/check.ts";
import { includeFiles, type Pattern } from "../story/include.ts";
import { openStory } from "../story/open.ts";
import { reach } from "../story/reach.ts";
import type { Story } from "../story/story.ts";
import { type LanguageOptions, readLanguages } from "./languages.ts";

const INCLUDE_HINT = 'pack the files that it can be, as in `--include "chapters/*.ans"`';

export interface GatherOptions extends LanguageOptions, Pick<CheckOptions, "globals"> {
  readonly include?: readonly Pattern[];
  readonly translations?: readonly string[];
  /** Given the story once all of it is read, to look for its other files. */
  readonly onGathered?: (story: Story, gathered: Gathered) => void;
}

export type Gathered = Pick<Pack, "entry" | "host" | "files" | "languages" | "lineIds" | "origins">;

const isForSource = (pattern: Pattern): boolean =>
  mediaKindOf(typeof pattern === "string" ? pattern : pattern.value) === undefined;

/** The file of IDs also holds old and removed wordings, which are not for players. */
function bareIds({ lines }: LineIds): LineIds {
  return { lines: Object.fromEntries(Object.entries(lines).map(([key, { id }]) => [key, { id }])) };
}

/** Reports each of the story's faults once, and gives nothing if one is an error. */
export async function gatherStory(
  file: string,
  options: GatherOptions,
  report: (diagnostic: Diagnostic) => void,
): Promise<Gathered | undefined> {
  // The checker and the parser both find a file's pitfalls.
  const seen = new Set<string>();
  const warn = (diagnostic: Diagnostic): void => {
    const { code, file, line, column, message } = diagnostic;
    // Each language of a sheet has its own faults in the same rows.
    const place = `${code} ${line} ${column} ${file} ${diagnostic.excerpt?.text ?? message}`;
    if (seen.size < seen.add(place).size) report(diagnostic);
  };
  const opening = { ...options, warn };
  const { include = [] } = options;
  const story = await openStory(file, opening);
  try {
    const diagnostics = checkStory(story, options.globals);
    diagnostics.forEach(warn);
    if (diagnostics.some(({ severity }) => severity === "error")) return undefined;
    const translations = options.translations ??
      story.conversion?.translations.map(({ original }) => story.displayPath(original)) ?? [];
    const { locale } = story.settings;
    const languages = await readLanguages(file, translations, { ...opening, locale });
    includeFiles(story, options.root ?? dirname(file), include);
    const { entry, host, settings: { lineIds } } = story;
    const sources = [
      host,
      ...languages.map(({ translation }) => translation),
      ...story.loaded.values(),
    ];
    const others = sources.flatMap((source) => source ? story.program(source) : []);
    for (const warning of reach(story, others).warnings.map((each) => story.locate(each))) {
      if (warning.code !== "computed-path") warn(warning);
      else if (!include.some(isForSource)) warn({ ...warning, hint: INCLUDE_HINT });
    }
    const files = [...story.loaded.values()];
    const gathered = {
      entry,
      host,
      files,
      languages,
      lineIds: lineIds && bareIds(lineIds),
      origins: story.conversion?.origins,
    };
    options.onGathered?.(story, gathered);
    return gathered;
  } catch (error) {
    throw story.locateError(error);
  }
}

/** Checking a story and reading all that it will need, for `compile` and for the Vite plugin. */
import { dirname } from "node:path";
import type { CheckOptions, Diagnostic, LineIds } from "../../mod.ts";
import type { Pack } from "../../core/tools/mod.ts";
import { checkStory } from "../story/check.ts";
import { includeFiles, type Pattern } from "../story/include.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { reach } from "../story/reach.ts";
import { readLanguages } from "./languages.ts";

const INCLUDE_HINT = 'pack the files that it can be, as in `--include "chapters/*.ans"`';

export interface GatherOptions extends OpenOptions, Pick<CheckOptions, "globals"> {
  readonly include?: readonly Pattern[];
  readonly translations?: readonly string[];
}

export type Gathered = Pick<Pack, "entry" | "host" | "files" | "languages" | "lineIds">;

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
    const { code, file, line, column } = diagnostic;
    if (seen.size < seen.add(`${code} ${line} ${column} ${file}`).size) report(diagnostic);
  };
  const opening = { ...options, warn };
  const { include = [], translations = [] } = options;
  const story = await openStory(file, opening);
  try {
    const diagnostics = checkStory(story, options.globals);
    diagnostics.forEach(warn);
    if (diagnostics.some(({ severity }) => severity === "error")) return undefined;
    const languages = await readLanguages(file, translations, opening);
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
      else if (include.length === 0) warn({ ...warning, hint: INCLUDE_HINT });
    }
    const files = [...story.loaded.values()];
    return { entry, host, files, languages, lineIds: lineIds && bareIds(lineIds) };
  } catch (error) {
    throw story.locateError(error);
  }
}

/** The story that `extract` and `status` work on. */
import { dirname } from "node:path";
import { Catalog, type TranslationEntry } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { printDiagnostic } from "../io/report.ts";
import { identityOf } from "../story/identity.ts";
import { includeFiles } from "../story/include.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { reach } from "../story/reach.ts";
import type { Story } from "../story/story.ts";
import { filesNamedIn } from "../story/translation/read.ts";

export interface SurveyOptions extends OpenOptions {
  readonly include?: readonly string[];
}

export interface Survey {
  readonly story: Story;
  readonly catalog: Catalog;
}

/**
 * Reads the story `file` and all that it loads, and refuses a `translation` that is part of it.
 * `entries` are those that the translation has so far.
 */
export async function survey(
  file: string,
  translation: string,
  entries: readonly TranslationEntry[],
  options: SurveyOptions,
): Promise<Survey> {
  const story = await openStory(file, options);
  const own = identityOf(translation);
  const isTranslation = (name: string): boolean =>
    own !== undefined && identityOf(story.displayPath(name)) === own;
  try {
    includeFiles(story, options.root ?? dirname(file), options.include ?? []);
    // A wide pattern also matches translations, which are left out unless the story loads them.
    const included = [...story.loaded.values()].map((source) => story.program(source))
      .filter(({ source, body }) => body.lines.length > 0 && !/^"file":".*" #$/m.test(source.text));
    let reached = reach(story, included);
    // What was included once stays so, for as long as some path is computed.
    const isComputed = reached.warnings.some(({ code }) => code === "computed-path");
    const known = (isComputed ? filesNamedIn(entries) : [])
      .flatMap((name) => story.load(name, "") ? story.program(story.read(name)) : []);
    const count = reached.programs.length;
    if (known.length > 0) reached = reach(story, [...reached.programs, ...known]);

    const host = story.host ? [story.program(story.host)] : [];
    if ([...reached.programs, ...host].some(({ source }) => isTranslation(source.name))) {
      throw new UsageError(
        `${translation} is one of the story's own files.`,
        "a translation needs a file of its own, such as fr.po",
      );
    }
    const isCovered = included.length > 0 || reached.programs.length > count;
    for (const warning of reached.warnings) {
      if (warning.code !== "computed-path") printDiagnostic(story.locate(warning));
      else if (!isCovered) {
        const hint = 'to translate it, name the files that it can be: --include "chapters/*.ans"';
        printDiagnostic(story.locate({ ...warning, hint }));
      }
    }
    return { story, catalog: new Catalog(reached.programs, host, { language: options.stdlib }) };
  } catch (error) {
    throw story.locateError(error);
  }
}

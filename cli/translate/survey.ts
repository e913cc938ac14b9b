/** The story that the `translate` commands work on. */
import { dirname } from "node:path";
import { updatedLines } from "../../core/tools/mod.ts";
import { Catalog, type Program, type TranslationEntry } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { printDiagnostic } from "../io/report.ts";
import { refuseForeign } from "../story/formats.ts";
import { type IdFile, readIdFile } from "../story/id_file.ts";
import { identityOf } from "../story/identity.ts";
import { includeFiles, type Pattern } from "../story/include.ts";
import { surveyOf } from "../story/media.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { reach } from "../story/reach.ts";
import type { Story } from "../story/story.ts";
import { filesNamedIn } from "../../web/translation/code.ts";

export interface SurveyOptions extends OpenOptions {
  readonly include?: readonly Pattern[];
  /** Whether to keep line IDs for a story that has no file of them yet. */
  readonly ids?: boolean;
}

export interface Survey {
  readonly story: Story;
  readonly programs: readonly Program[];
  readonly catalog: Catalog;
  /** The file of line IDs as it stands, and as it would be for the story as it is now. */
  readonly savedIds: IdFile | undefined;
  readonly ids: IdFile | undefined;
}

/**
 * Reads the story `file` and all that it loads, and refuses a `translation` that is part of it.
 * `entries` are those that the translation has so far.
 */
export async function survey(
  file: string,
  translation: string | undefined,
  entries: readonly TranslationEntry[],
  options: SurveyOptions,
): Promise<Survey> {
  refuseForeign(file, "translate");
  const savedIds = readIdFile(file);
  const story = await openStory(file, { ...options, lineIds: savedIds });
  const own = translation === undefined ? undefined : identityOf(translation);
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
    const known = (isComputed ? [...filesNamedIn(entries), ...savedIds?.files ?? []] : [])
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
    for (const warning of surveyOf(story).plainAlts) printDiagnostic(story.locate(warning));
    const { programs } = reached;
    const ids = savedIds || options.ids
      ? {
        files: programs.map(({ source }) => source.name),
        lines: updatedLines(programs, savedIds?.lines ?? {}),
      }
      : undefined;
    const catalog = new Catalog(programs, host, { language: options.stdlib, lineIds: ids });
    return { story, programs, catalog, savedIds, ids };
  } catch (error) {
    throw story.locateError(error);
  }
}

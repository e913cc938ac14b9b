/** `anselme translate`: extracts a story's lines for translators and voice actors, and reports on their work. */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { counted, recordingScript } from "../../core/tools/mod.ts";
import { type CommandGroup, defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, listOption, switchOption, textOption } from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { unusedPath } from "../io/write.ts";
import { entriesIn } from "../../web/translation/code.ts";
import type { Content } from "../../web/translation/decoding.ts";
import type { WritableFile } from "../../web/translation/entry_file.ts";
import {
  contentAt,
  formatOf,
  notATranslation,
  type TranslationReading,
} from "../story/translation/formats.ts";
import { readIdFile } from "../story/id_file.ts";
import { type Located, locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import { Output } from "../story/output.ts";
import { TRANSLATION } from "../story/output_kinds.ts";
import type { TranslationFile } from "../story/project.ts";
import {
  currentIds,
  idsOutput,
  saveIds,
  withoutIdFile,
  withoutMarks,
} from "../translate/kept_ids.ts";
import { printScript, saidBy, scriptOutput, writeScript } from "../translate/script.ts";
import { printStatus, summaryOf } from "../translate/report.ts";
import { survey, type SurveyOptions } from "../translate/survey.ts";
import { afterUpdate, openWork, progressOf, updatedContent } from "../translate/work.ts";

const storyOptions = {
  include: listOption("--include <glob>", "also take these files, for paths that are computed"),
  root: commonOptions.root,
  stdlib: commonOptions.stdlib,
};

const locale = {
  ...commonOptions.locale,
  help: "the translation's language; in a sheet with several, its column",
};

/** A `.txt` file is only a sheet if a spreadsheet has made it one. */
function contentOf(path: string, options: TranslationReading, isNew = false): Content {
  formatOf(path);
  if (isNew && /\.txt$/i.test(path)) throw notATranslation(path);
  return contentAt(path, options, isNew);
}

/**
 * The one that is `given` or was named in the story's place, or else all of the project's. The
 * project's own `locale` is the story's, and no translation's.
 */
function translationsOf(
  { project, translation }: Located<unknown>,
  given: string | undefined,
  locale: string | undefined,
): TranslationFile[] {
  const path = given ?? translation;
  if (path === undefined) {
    if (locale === undefined) return project?.translationFiles ?? [];
    throw new UsageError("`--locale` is for one translation, so name its file too.");
  }
  const listed = locale === undefined ? project?.listingsOf(path) : undefined;
  return listed?.length ? listed : [{ path, locale }];
}

async function extractTo(
  path: string,
  file: string,
  options: SurveyOptions & TranslationReading & { readonly force?: boolean },
): Promise<ExitCode> {
  const output = new Output(path, TRANSLATION, { force: options.force });
  const isNew = !existsSync(path);
  const content = contentOf(path, options, isNew);
  const work = await openWork(file, content, options);
  if (work.isInDoubt) {
    printNote(
      `${path} is left as it is, since its encoding is in doubt. Save it in UTF-8, or if the letters above are right, give the encoding that it was read as with \`--encoding NAME\`.`,
    );
    return Exit.failed;
  }
  const faults = "body" in work.current ? [] : work.current.faults;
  if (faults.length > 0) {
    faults.forEach(printDiagnostic);
    printNote(`${path} is left as it is, so that nothing is lost. Mend it, then extract again.`);
    return Exit.failed;
  }
  const ids = work.ids && idsOutput(file, options);
  const updated = updatedContent(work);
  const bytes = typeof updated === "string" ? Buffer.from(updated) : updated;
  // It is read back first, so that nothing unreadable takes the file's place.
  const after = await afterUpdate(work, { ...content, bytes, encoding: undefined }, options);
  const progress = progressOf(after, options.locale);
  // A wrong encoding must not be the end of the only copy.
  const backup = options.encoding === undefined || isNew ? undefined : unusedPath(path, ".bak");
  output.write(bytes, { backup });
  for (const { label, status } of progress) {
    printNote(`${isNew ? "Wrote" : "Updated"} ${label}: ${summaryOf(status)}`);
  }
  if (ids) saveIds(ids, work.ids!);
  return Exit.done;
}

const extract = defineCommand({
  summary: "write a story's lines to a file for translators, or update that file",
  details: "The format follows the extension: .po (gettext), .xlsx or .csv (sheets), or .ans.\n" +
    "An update keeps all that was written, and marks changed lines for review.",
  arguments: STORY_ARGUMENT,
  options: {
    output: textOption(
      "-o, --output <file>",
      "the translation to create or update (default: the project's)",
    ),
    ids: switchOption(
      "--ids",
      "start a file beside the story that keeps the IDs of reworded lines",
    ),
    locale,
    force: { ...commonOptions.force, help: "update a file that is read-only" },
    encoding: textOption("--encoding <name>", "the encoding of a file that is not in UTF-8"),
    ...storyOptions,
  },
  examples: [
    "anselme translate extract story.ans -o fr.po",
    'anselme translate extract story.ans -o de.csv --include "chapters/*.ans"',
    "anselme translate extract story.ans -o all.xlsx --locale it",
    "anselme translate extract story.ans --ids",
  ],
  async run([named], flags): Promise<ExitCode> {
    const located = await locateStory(named, flags);
    const { file, options } = located;
    if (flags.output === undefined && flags.ids) {
      saveIds(idsOutput(file, flags), (await survey(file, undefined, [], options)).ids!);
      return Exit.done;
    }
    const paths = translationsOf(located, flags.output, flags.locale);
    if (paths.length === 0) {
      throw new UsageError("Name the file to write with -o.", "such as `-o fr.po` or `-o fr.csv`");
    }
    let code: ExitCode = Exit.done;
    for (const { path, locale } of paths) {
      code = await extractTo(path, file, { ...options, locale }) || code;
    }
    return code;
  },
});

const status = defineCommand({
  summary: "list what is missing, stale or faulty in a translation",
  details: "Exits with 1 unless the translation is complete.",
  arguments: {
    ...STORY_ARGUMENT,
    "[translation]": "a .po, .xlsx, .csv or .ans file (default: the project's)",
  },
  options: { json: commonOptions.json, host: commonOptions.host, locale, ...storyOptions },
  examples: ["anselme translate status story.ans fr.po"],
  async run([named, given], flags): Promise<ExitCode> {
    const located = await locateStory(named, flags);
    const { file, options } = located;
    const paths = translationsOf(located, given, flags.locale);
    if (paths.length === 0) {
      throw new UsageError(
        "Name the translation.",
        "as in `anselme translate status story.ans fr.po`",
      );
    }
    let code: ExitCode = Exit.done;
    for (const { path, locale } of paths) {
      const work = await openWork(file, contentOf(path, { ...options, locale }), options);
      for (const progress of progressOf(work, locale)) {
        printStatus(progress, flags.json ?? false);
        if (progress.status.diagnostics.length > 0) code = Exit.failed;
      }
    }
    return code;
  },
});

const script = defineCommand({
  summary: "list what each speaker says, with the line IDs, for recording",
  arguments: STORY_ARGUMENT,
  options: {
    output: textOption("-o, --output <file>", "write it as a .csv or .tsv sheet"),
    translation: textOption("--translation <file>", "take the words from this .po file or sheet"),
    locale,
    force: commonOptions.force,
    speaker: listOption("--speaker <name>", "only this speaker's lines"),
    stale: switchOption("--stale", "only the lines that were reworded since they were recorded"),
    ...storyOptions,
  },
  examples: [
    "anselme translate script story.ans -o voices.csv",
    "anselme translate script story.ans --speaker Mara --translation fr.po",
  ],
  async run([named], { translation: given, output, speaker, stale, ...flags }): Promise<ExitCode> {
    const located = await locateStory(named, flags);
    const { file, options } = located;
    const path = given ?? located.translation;
    const { locale } = path === undefined ? flags : translationsOf(located, path, flags.locale)[0];
    if (path !== undefined && formatOf(path) === ".ans") {
      throw new UsageError(`${path} is code, and a recording script needs a .po file or a sheet.`);
    }
    const inputs = [file, path];
    const sheet = output === undefined
      ? undefined
      : scriptOutput(output, { force: flags.force, inputs: () => inputs });
    const work = path === undefined
      ? undefined
      : await openWork(file, contentOf(path, { ...options, locale }), options);
    const translation = work && entriesIn(work.current as WritableFile, locale);
    for (const fault of [...translation?.remarks ?? [], ...translation?.faults ?? []]) {
      printDiagnostic({ ...fault, severity: "warning" });
    }
    const surveyed = work ?? await survey(file, undefined, [], options);
    inputs.push(...surveyed.programs.map(({ source }) => surveyed.story.displayPath(source.name)));
    const ids = currentIds(file, surveyed);
    if (stale && !ids) throw withoutIdFile(file);
    const all = recordingScript(surveyed.programs, ids?.lines, translation?.entries);
    const takes = saidBy(all, speaker).filter((take) => !stale || take.recordedAs !== undefined);
    if (sheet === undefined) printScript(takes);
    else writeScript(sheet, takes);
    printNote(`${output ? `Wrote ${output}: ` : ""}${counted(takes.length, "line")} to record.`);
    return Exit.done;
  },
});

const recorded = defineCommand({
  summary: "say that reworded lines have been recorded again",
  arguments: { ...STORY_ARGUMENT, "[ids...]": "the lines' IDs; by default all" },
  options: { force: { ...commonOptions.force, help: "update a file of IDs that is read-only" } },
  examples: ["anselme translate recorded story.ans"],
  async run([named, ...wanted], flags): Promise<ExitCode> {
    const { file } = await locateStory(named, flags);
    const ids = readIdFile(file);
    if (!ids) throw withoutIdFile(file);
    saveIds(idsOutput(file, flags), { ...ids, lines: withoutMarks(ids.lines, wanted) });
    return Exit.done;
  },
});

export const command: CommandGroup = {
  summary: "prepare a story for translators and voice actors, and check their work",
  examples: [
    "anselme translate extract story.ans -o fr.po",
    "anselme translate status story.ans fr.po",
    "anselme play story.ans --translation fr.po",
  ],
  subcommands: { extract, status, script, recorded },
};

/** `anselme translate`: extracts a story's lines for translators and voice actors, and reports on their work. */
import { existsSync } from "node:fs";
import { type Diagnostic, parse, type Program, type TranslationStatus } from "../../mod.ts";
import { counted, recordingScript } from "../../core/tools/mod.ts";
import { type CommandGroup, defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, listOption, switchOption, textOption } from "../frame/options.ts";
import { readText, type TextReading } from "../io/read.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { writeFileAtomic } from "../io/write.ts";
import type { EntryFile } from "../../web/translation/entry_file.ts";
import { formatOf, openEntryFile } from "../story/translation/formats.ts";
import { readIdFile } from "../story/id_file.ts";
import { type Located, locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import { currentIds, saveIds, withoutIdFile, withoutMarks } from "../translate/kept_ids.ts";
import { printScript, saidBy, writeScript } from "../translate/script.ts";
import { printStatus, summaryOf } from "../translate/report.ts";
import { type Survey, survey, type SurveyOptions } from "../translate/survey.ts";

/** A translation as it stands, beside the story as it is now. */
interface Work extends Survey {
  readonly current: EntryFile | Program;
}

const storyOptions = {
  include: listOption("--include <glob>", "also take these files, for paths that are computed"),
  root: commonOptions.root,
  stdlib: commonOptions.stdlib,
};

async function openWork(
  file: string,
  path: string,
  options: SurveyOptions,
  reading: TextReading,
  isNew = false,
): Promise<Work> {
  if (formatOf(path) !== ".ans") {
    const current = await openEntryFile(path, reading, isNew);
    return { current, ...await survey(file, path, current.entries, options) };
  }
  const text = isNew ? "" : readText(path, reading);
  const named = Array.from(text.matchAll(/^"file":"(.*)" #\s*$/gm), ([, context]) => (
    { original: "", translation: "", context }
  ));
  const surveyed = await survey(file, path, named, options);
  return { current: parse(text, path, options), ...surveyed };
}

function statusOf({ catalog, current, story }: Work, path: string): TranslationStatus {
  const isTemplate = "body" in current;
  const status = catalog.status(isTemplate ? current : current.entries, path);
  const located = status.diagnostics.map((d) => d.file === path ? d : story.locate(d));
  return { ...status, diagnostics: [...isTemplate ? [] : current.faults, ...located] };
}

function updatedContent({ catalog, current }: Work, path: string): string | Uint8Array {
  if (!("body" in current)) return current.write(catalog.entries(current.entries));
  // Any other script is more likely a story that was named by mistake.
  if (current.body.lines.length > 0 && !/^[^|]*(?:\|.*\||").*->/m.test(current.source.text)) {
    throw new UsageError(
      `${path} holds a script without translations, so it is left as it is.`,
      "name a new file, or a translation to update",
    );
  }
  return catalog.template(current);
}

/** The one that is `given` or was named in the story's place, or else all of the project's. */
function translationsOf(located: Located<unknown>, given: string | undefined): string[] {
  const path = given ?? located.translation;
  return path === undefined ? located.project?.translationPaths ?? [] : [path];
}

async function extractTo(path: string, file: string, options: SurveyOptions): Promise<ExitCode> {
  const { limits } = options;
  const isNew = !existsSync(path);
  let backup: string | undefined;
  // The encoding was guessed, and a wrong guess must not be the end of the only copy.
  const warn = (warning: Diagnostic): void => {
    printDiagnostic(warning);
    backup = `${path}.bak`;
  };
  const work = await openWork(file, path, options, { limits, warn }, isNew);
  const faults = "body" in work.current ? [] : work.current.faults;
  if (faults.length > 0) {
    faults.forEach(printDiagnostic);
    printNote(`${path} is left as it is, so that nothing is lost. Mend it, then extract again.`);
    return Exit.failed;
  }
  const content = updatedContent(work, path);
  const template = typeof content === "string" ? parse(content, path, options) : undefined;
  writeFileAtomic(path, content, { backup });
  const current = template ?? await openEntryFile(path, options);
  const summary = summaryOf(statusOf({ ...work, current }, path));
  printNote(`${isNew ? "Wrote" : "Updated"} ${path}: ${summary}`);
  if (backup) printNote(`The file as it was is kept as ${backup}.`);
  if (work.ids) saveIds(file, work.ids);
  return Exit.done;
}

const extract = defineCommand({
  summary: "write a story's lines to a file for translators, or update that file",
  details: "The format follows the extension: .po (gettext), .csv (spreadsheets) or .ans.\n" +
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
    ...storyOptions,
  },
  examples: [
    "anselme translate extract story.ans -o fr.po",
    'anselme translate extract story.ans -o de.csv --include "chapters/*.ans"',
    "anselme translate extract story.ans --ids",
  ],
  async run([named], flags): Promise<ExitCode> {
    const located = await locateStory(named, flags);
    const { file, options } = located;
    if (flags.output === undefined && flags.ids) {
      saveIds(file, (await survey(file, undefined, [], options)).ids!);
      return Exit.done;
    }
    const paths = translationsOf(located, flags.output);
    if (paths.length === 0) {
      throw new UsageError("Name the file to write with -o.", "such as `-o fr.po` or `-o fr.csv`");
    }
    let code: ExitCode = Exit.done;
    for (const path of paths) code = await extractTo(path, file, options) || code;
    return code;
  },
});

const status = defineCommand({
  summary: "list what is missing, stale or faulty in a translation",
  details: "Exits with 1 unless the translation is complete.",
  arguments: {
    ...STORY_ARGUMENT,
    "[translation]": "a .po, .csv or .ans file (default: the project's)",
  },
  options: { json: commonOptions.json, host: commonOptions.host, ...storyOptions },
  examples: ["anselme translate status story.ans fr.po"],
  async run([named, given], flags): Promise<ExitCode> {
    const located = await locateStory(named, flags);
    const { file, options } = located;
    const paths = translationsOf(located, given);
    if (paths.length === 0) {
      throw new UsageError(
        "Name the translation.",
        "as in `anselme translate status story.ans fr.po`",
      );
    }
    let code: ExitCode = Exit.done;
    for (const path of paths) {
      const found = statusOf(await openWork(file, path, options, options), path);
      printStatus(found, path, flags.json ?? false);
      if (found.diagnostics.length > 0) code = Exit.failed;
    }
    return code;
  },
});

const script = defineCommand({
  summary: "list what each speaker says, with the line IDs, for recording",
  arguments: STORY_ARGUMENT,
  options: {
    output: textOption("-o, --output <file>", "write it as a .csv or .tsv sheet"),
    translation: textOption("--translation <file>", "take the words from this .po or .csv file"),
    speaker: listOption("--speaker <name>", "only this speaker's lines"),
    stale: switchOption("--stale", "only the lines that were reworded since they were recorded"),
    ...storyOptions,
  },
  examples: [
    "anselme translate script story.ans -o voices.csv",
    "anselme translate script story.ans --speaker Mara --translation fr.po",
  ],
  async run([named], { translation: given, output, speaker, stale, ...flags }): Promise<ExitCode> {
    const { file, options, ...located } = await locateStory(named, flags);
    const path = given ?? located.translation;
    if (path !== undefined && formatOf(path) === ".ans") {
      throw new UsageError(`${path} is code, and a recording script needs a .po or .csv file.`);
    }
    const translation = path === undefined ? undefined : await openEntryFile(path, options);
    for (const fault of translation?.faults ?? []) {
      printDiagnostic({ ...fault, severity: "warning" });
    }
    const surveyed = await survey(file, path, translation?.entries ?? [], options);
    const ids = currentIds(file, surveyed);
    if (stale && !ids) throw withoutIdFile(file);
    const all = recordingScript(surveyed.programs, ids?.lines, translation?.entries);
    const takes = saidBy(all, speaker).filter((take) => !stale || take.recordedAs !== undefined);
    if (output === undefined) printScript(takes);
    else writeScript(output, takes);
    printNote(`${output ? `Wrote ${output}: ` : ""}${counted(takes.length, "line")} to record.`);
    return Exit.done;
  },
});

const recorded = defineCommand({
  summary: "say that reworded lines have been recorded again",
  arguments: { ...STORY_ARGUMENT, "[ids...]": "the lines' IDs; by default all" },
  options: {},
  examples: ["anselme translate recorded story.ans"],
  async run([named, ...wanted], flags): Promise<ExitCode> {
    const { file } = await locateStory(named, flags);
    const ids = readIdFile(file);
    if (!ids) throw withoutIdFile(file);
    saveIds(file, { ...ids, lines: withoutMarks(ids.lines, wanted) });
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

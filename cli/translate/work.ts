/** A translation as it stands, beside the story as it is now. */
import { parse, type Program, type TranslationStatus } from "../../mod.ts";
import { bestReading, entriesIn } from "../../web/translation/code.ts";
import type { WritableFile } from "../../web/translation/entry_file.ts";
import type { Content } from "../../web/translation/decoding.ts";
import { UsageError } from "../io/exit.ts";
import { printDiagnostic } from "../io/report.ts";
import { openContent } from "../story/translation/formats.ts";
import { type Survey, survey, type SurveyOptions } from "./survey.ts";

export interface Work extends Survey {
  readonly path: string;
  readonly current: WritableFile | Program;
  /** Whether its encoding had to be guessed. */
  readonly isInDoubt: boolean;
}

/** The state of one language, under a name that tells it from the file's others. */
export interface Progress {
  readonly label: string;
  readonly locale: string | undefined;
  readonly status: TranslationStatus;
}

export async function openWork(
  file: string,
  content: Content,
  options: SurveyOptions,
): Promise<Work> {
  const { name: path } = content;
  const opened = await openContent(content, options);
  const known = { path, isInDoubt: opened.doubts.length > 0 };
  if (!("text" in opened)) {
    const surveyed = await survey(file, path, opened.entries, options);
    return { ...known, ...surveyed, current: bestReading(opened, surveyed.catalog) };
  }
  const named = Array.from(opened.text.matchAll(/^"file":"(.*)" #\s*$/gm), ([, context]) => (
    { original: "", translation: "", context }
  ));
  const surveyed = await survey(file, path, named, options);
  return { ...known, ...surveyed, current: parse(opened.text, path, options) };
}

/** Without `wanted`, a sheet with a column for each language gives them all. */
export function progressOf({ catalog, current, story, path }: Work, wanted?: string): Progress[] {
  const choices = wanted || "body" in current ? undefined : current.choices;
  return (choices ?? [wanted]).map((locale) => {
    const read = "body" in current ? current : entriesIn(current, locale);
    const { faults = [], remarks = [] } = "body" in read ? {} : read;
    remarks.forEach((remark) => printDiagnostic(remark));
    const status = catalog.status("body" in read ? read : read.entries, path);
    const faulty = new Set(faults.map(({ line }) => line));
    const located = status.diagnostics
      .filter(({ file, line }) => file !== path || !faulty.has(line))
      .map((d) => d.file === path ? d : story.locate(d));
    const label = choices ? `${path} (${locale})` : path;
    return {
      label,
      locale: choices && locale,
      status: { ...status, diagnostics: [...faults, ...located] },
    };
  });
}

export function updatedContent({ catalog, current, path }: Work): string | Uint8Array {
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

/** The same, once the file holds `content`. */
export async function afterUpdate(
  work: Work,
  content: Content,
  options: SurveyOptions,
): Promise<Work> {
  const opened = await openContent(content, options);
  const current = "text" in opened
    ? parse(opened.text, work.path, options)
    : bestReading(opened, work.catalog);
  return { ...work, current };
}

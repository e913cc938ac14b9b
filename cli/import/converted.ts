/** Writing a converted story into a folder, and reporting on it. Every importer of stories ends so. */
import { join } from "node:path";
import type { Diagnostic, Limits } from "../../mod.ts";
import type { Conversion } from "../../core/tools/import/mod.ts";
import { counted, parseAll, PROJECT_FILE, type SourceFile } from "../../core/tools/mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { statOf } from "../story/find_project.ts";
import { idFilePath, idFileText } from "../story/id_file.ts";
import type { Imported } from "../story/imported.ts";
import { Output } from "../story/output.ts";
import { CONVERTED } from "../story/output_kinds.ts";

export interface Writing {
  readonly output: string;
  readonly force?: boolean;
  readonly limits: Limits;
  /** Whether to add a project's file, by which the folder can be played. */
  readonly isProject: boolean;
}

/** `anselme.json`, and the files that only it or the commands lead to. */
function projectFiles({ files, host, translations, lineIds, settings }: Conversion): SourceFile[] {
  const [{ name: entry }] = files;
  const listed = translations.length > 0 ? translations.map(({ name }) => name) : undefined;
  const keys = { entry, ...settings, host: host?.name, translations: listed };
  const ids = lineIds && {
    name: idFilePath(entry),
    text: idFileText({ files: files.map(({ name }) => name), lines: lineIds }),
  };
  const project = { name: PROJECT_FILE, text: `${JSON.stringify(keys, null, 2)}\n` };
  return [host ?? [], translations, ids ?? [], project].flat();
}

/** No file is written unless all can be. */
export function writeConversion(imported: Imported, writing: Writing): ExitCode {
  const { conversion, root, originals } = imported;
  const { output, force, limits, isProject } = writing;
  if (statOf(output)?.isDirectory() === false || /\.ans$/i.test(output)) {
    throw new UsageError(`${output} is not a folder.`, "name a folder to write the story into");
  }
  const [entry] = conversion.files;
  const inputs = (): string[] => originals.map((name) => join(root, name));
  const written = [...conversion.files, ...isProject ? projectFiles(conversion) : []];
  const files = written.map(({ name, text }) => (
    { text, file: new Output(join(output, name), CONVERTED, { force, inputs, makesFolders: true }) }
  ));
  for (const { file, text } of files) file.write(text);

  // Such as code that is nested more deeply than Anselme 2 allows.
  const unreadable = conversion.files.flatMap(({ name, text }) =>
    parseAll(text, name, { limits }).diagnostics.filter(({ severity }) => severity === "error")
  ).map((error) => conversion.trace(error));
  const faults: Diagnostic[] = [...conversion.warnings, ...unreadable];
  const played = isProject ? output : join(output, entry.name);
  printNote(`Wrote ${counted(files.length, "file")}. The story is ${played}.`);
  for (const fault of faults) {
    printNote("");
    printDiagnostic({ ...fault, file: join(root, fault.file) });
  }
  printNote(
    faults.length === 0
      ? "Everything was carried over."
      : `\nCheck the ${counted(faults.length, "place")} above.`,
  );
  return unreadable.length > 0 ? Exit.failed : Exit.done;
}

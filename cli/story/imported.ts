/** A story that was converted in memory, from whatever language, and opening it to be played. */
import { join } from "node:path";
import { AnselmeError, type Diagnostic } from "../../mod.ts";
import type { Conversion } from "../../core/tools/import/mod.ts";
import type { SourceFile } from "../../core/tools/mod.ts";
import { printDiagnostic } from "../io/report.ts";
import { type FolderOptions, StoryFolder } from "./folder.ts";
import type { StoryParts } from "./story.ts";

export interface Imported {
  readonly conversion: Conversion;
  /** The folder that the names of the original files lead from, and those names. */
  readonly root: string;
  readonly originals: readonly string[];
}

/** Reads the file or folder `path`. Throws a `UsageError` or an `AnselmeError` if it cannot. */
export type Converter = (path: string, options: FolderOptions) => Imported | Promise<Imported>;

/** Gives an error in a file of the story the path that leads there from the current folder. */
export function inFolder<T>(root: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    throw new AnselmeError({ ...error.diagnostic, file: join(root, error.diagnostic.file) });
  }
}

/** Playing is the same whether these are mended or not. */
const isForEditing = ({ code }: Diagnostic): boolean => code === "injected-lines";

/** Reports what was not carried over. `path` is what the command was given. */
export function partsOf(
  { conversion, root }: Omit<Imported, "originals">,
  path: string | undefined,
  host: SourceFile | undefined,
  options: FolderOptions,
): StoryParts {
  const files = new StoryFolder(root, options);
  const { warn = printDiagnostic } = options;
  for (const warning of conversion.warnings) {
    if (host && warning.code === "stand-in") continue;
    if (!isForEditing(warning)) warn({ ...warning, file: files.displayPath(warning.file) });
  }
  const plain = ({ name, text }: SourceFile): SourceFile => ({ name, text });
  return {
    entry: plain(conversion.files[0]),
    host: host ?? (conversion.host && plain(conversion.host)),
    files,
    conversion: host ? conversion.withoutHost() : conversion,
    path,
  };
}

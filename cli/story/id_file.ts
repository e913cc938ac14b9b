/** The optional file beside a story that carries line IDs over rewordings. */
import { existsSync } from "node:fs";
import { format, parse } from "node:path";
import type { KeptLine, KeptLines } from "../../core/tools/mod.ts";
import { decodeSource } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { readBytes } from "../io/read.ts";
import { messageOf } from "../io/system_error.ts";

export interface IdFile {
  /** The story's files, so that those behind a computed path are named only once. */
  readonly files: readonly string[];
  readonly lines: KeptLines;
}

const LARGEST = 256 * 1024 * 1024;
const MEND = "mend it, or restore it from a copy: without it, reworded lines lose their IDs";

export function idFilePath(story: string): string {
  return format({ ...parse(story), base: undefined, ext: ".ids.json" });
}

function isKeptLine(line: Partial<KeptLine> | null): boolean {
  return typeof line?.id === "string" && typeof line.text === "string" &&
    typeof (line.recordedAs ?? "") === "string";
}

/** What is wrong with the content of a file, if anything. */
function flawIn(content: Partial<IdFile> | null): string | undefined {
  const { lines, files = [] } = content ?? {};
  if (typeof lines !== "object" || lines === null || Array.isArray(lines)) {
    return 'it has no table of "lines"';
  }
  if (!Array.isArray(files) || files.some((name) => typeof name !== "string")) {
    return 'its "files" are not a list of names';
  }
  const owners = new Map<string, string>();
  for (const [key, line] of Object.entries(lines)) {
    if (!isKeptLine(line)) return `the entry "${key}" needs an "id" and a "text"`;
    const other = owners.get(line.id);
    if (other) return `the entries "${other}" and "${key}" have the same "id"`;
    owners.set(line.id, key);
  }
}

/** Nothing if the story has none. Throws a `UsageError` for a damaged one. */
export function readIdFile(story: string): IdFile | undefined {
  const path = idFilePath(story);
  if (!existsSync(path)) return undefined;
  const damaged = (why: string): UsageError =>
    new UsageError(`The line IDs in ${path} cannot be read: ${why}.`, MEND);
  const bytes = readBytes(path, LARGEST);
  if (bytes === undefined) throw damaged("it is too large");
  const { text } = decodeSource(bytes, path);
  let content: IdFile;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const conflict = text.split("\n").findIndex((line) => line.startsWith("<<<<<<<")) + 1;
    throw damaged(conflict ? `line ${conflict} starts a merge conflict` : messageOf(error));
  }
  const flaw = flawIn(content);
  if (flaw) throw damaged(flaw);
  return { files: content.files ?? [], lines: content.lines };
}

/** With each entry on a line of its own, so that two writers' changes merge. */
export function idFileText({ files, lines }: IdFile): string {
  const rows = Object.entries(lines).map((entry) =>
    `\n    ${entry.map((side) => JSON.stringify(side)).join(": ")}`
  );
  return `{\n  "files": ${JSON.stringify(files)},\n  "lines": {${rows.join(",")}\n  }\n}\n`;
}

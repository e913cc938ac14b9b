/** Keeping a story's file of line IDs: its update, and its marks for stale recordings. */
import { counted, type KeptLines } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { printNote } from "../io/report.ts";
import { type IdFile, idFilePath, idFileText } from "../story/id_file.ts";
import { type Guarding, Output } from "../story/output.ts";
import { LINE_IDS } from "../story/output_kinds.ts";
import type { Survey } from "./survey.ts";

export function idsOutput(story: string, { force }: Guarding): Output {
  return new Output(idFilePath(story), LINE_IDS, { force });
}

export function saveIds(output: Output, ids: IdFile): void {
  output.write(idFileText(ids));
  const live = Object.values(ids.lines).filter(({ removed }) => !removed);
  const stale = live.filter(({ recordedAs }) => recordedAs !== undefined);
  const marks = stale.length > 0 ? `, ${counted(stale.length, "stale recording")}` : "";
  printNote(`${output.path}: ${counted(live.length, "line")}${marks}.`);
}

export function withoutIdFile(story: string): UsageError {
  return new UsageError(
    `There is no ${idFilePath(story)}, so no recording is known to be stale.`,
    `start one with \`anselme translate extract ${story} --ids\``,
  );
}

/** A game reads the file as it is, so IDs that are only in an update would not be its own. */
export function currentIds(story: string, { ids, savedIds }: Survey): IdFile | undefined {
  if (ids && Object.keys(ids.lines).some((key) => !savedIds?.lines[key])) {
    throw new UsageError(
      `The story has changed since ${idFilePath(story)} was written.`,
      `bring it up to date with \`anselme translate extract ${story} --ids\``,
    );
  }
  return ids;
}

/** `ids` may end in a variant. Without any, all marks are taken away. */
export function withoutMarks(lines: KeptLines, ids: readonly string[]): KeptLines {
  const wanted = new Set(ids.map((id) => id.replace(/(-(\d+|\*))+$/, "")));
  const known = new Set(Object.values(lines).map(({ id }) => id));
  const unknown = [...wanted].find((id) => !known.has(id));
  if (unknown !== undefined) {
    const hint = "`anselme translate script --stale` lists those to record again";
    throw new UsageError(`No line has the ID ${unknown}.`, hint);
  }
  return Object.fromEntries(
    Object.entries(lines).map(([key, line]) => {
      const isRecorded = wanted.size === 0 ? !line.removed : wanted.has(line.id);
      return [key, isRecorded ? { ...line, recordedAs: undefined } : line];
    }),
  );
}

/**
 * Which text of the whole story a player's save was made with. A session knows only the files that
 * it has run, so it cannot tell that a chapter further on was updated, or that this was rolled back.
 */
import { checksum } from "../../save/envelope.ts";
import { isImported } from "../../save/imported.ts";
import type { SourceFile } from "./pack.ts";

/** The same for the same texts, in whatever order and under whatever names. */
export function editionOf(files: readonly (Pick<SourceFile, "text"> | undefined)[]): string {
  return checksum(files.flatMap((file) => file ? checksum(file.text) : []).sort().join());
}

/** The edition stands beside the save's version, where a session does not look. */
export function withEdition(save: string, edition: string | undefined): string {
  if (edition === undefined || headOf(save).edition !== undefined) return save;
  return save.replace(',"checksum":', `,"edition":"${edition}"$&`);
}

/** What a save says before its data. One that a game or an earlier release wrote has no edition. */
export function headOf(save: string): { isVersion1: boolean; edition: string | undefined } {
  const [head] = save.split('"data"', 1);
  return {
    isVersion1: /"version":\s*1\b/.test(head) && !isImported(head),
    edition: /"edition":\s*"(\w+)"/.exec(head)?.[1],
  };
}

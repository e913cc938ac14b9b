/** A story as `compile` hands it to a player: plain data, with everything that it will ever read. */
import type { LineIds } from "../../api/types.ts";
import type { Diagnostic, Position } from "../../diagnostics/diagnostic.ts";
import type { Language } from "../../library/library.ts";
import type { Limits } from "../../limits.ts";

export interface SourceFile {
  /** The path from the story's root, with `/` between folders. */
  readonly name: string;
  readonly text: string;
}

/** One of the languages that a player can pick. */
export interface StoryLanguage {
  /** A BCP 47 tag. */
  readonly locale: string;
  /** The language's name for itself. */
  readonly name: string;
  readonly direction: "ltr" | "rtl";
  /** None for the language that the story is written in. */
  readonly translation?: SourceFile;
}

export interface Pack {
  readonly title: string;
  /** What the saves of a story without an `id` are filed under. It is safe as a folder's name. */
  readonly saveName: string;
  /** The same for a story with one, whose saves from before it had are found under `saveName`. */
  readonly idName?: string;
  /** The session's `id`. */
  readonly id?: string;
  /** See `editionOf`. */
  readonly edition: string;
  readonly entry: SourceFile;
  readonly host?: SourceFile;
  /** The other files that can be loaded. */
  readonly files: readonly SourceFile[];
  /** The original comes first. */
  readonly languages: readonly StoryLanguage[];
  readonly stdlib?: Language;
  readonly seed?: number;
  readonly lineIds?: LineIds;
  readonly limits: Limits;
  readonly origins?: Origins;
}

/** For each converted file, the original file and line of each of its lines. */
export type Origins = Readonly<Record<string, readonly (readonly [file: string, line: number])[]>>;

/** The diagnostic at the lines of the original, whose text a pack does not hold. */
export function atOrigin(diagnostic: Diagnostic, origins: Origins | undefined): Diagnostic {
  const moved = <T extends Position>(place: T): T => {
    const origin = origins?.[place.file]?.[place.line - 1];
    return origin
      ? { ...place, file: origin[0], line: origin[1], column: 1, excerpt: undefined }
      : place;
  };
  return { ...moved(diagnostic), stack: diagnostic.stack.map(moved) };
}

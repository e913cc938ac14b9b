/** What an importer gives, and the way from a place in it back to the original. */
import type { Diagnostic, Position } from "../../diagnostics/diagnostic.ts";
import type { Origins } from "../playing/pack.ts";
import type { KeptLines } from "../translation/line_ids.ts";
import type { Place } from "./report.ts";
import type { WrittenFile } from "./writer.ts";

export interface ConvertedTranslation {
  /** Its extension tells its format. */
  readonly name: string;
  readonly text: string;
  readonly locale: string;
  /** The name of the file that it was made from. */
  readonly original: string;
}

/** What a project has beside its story. */
export interface Extras {
  /** Stand-ins for the game's functions and commands. */
  readonly host?: WrittenFile;
  readonly translations?: readonly ConvertedTranslation[];
  readonly lineIds?: KeptLines;
  /** More keys of `anselme.json`. */
  readonly settings?: { readonly title?: string; readonly locale?: string };
}

export class Conversion implements Extras {
  /** The story starts in the first. */
  readonly files: readonly WrittenFile[];
  /** What could not be carried over exactly, at its place in the original. */
  readonly warnings: readonly Diagnostic[];
  readonly host: Extras["host"];
  readonly translations: readonly ConvertedTranslation[];
  readonly lineIds: Extras["lineIds"];
  readonly settings: NonNullable<Extras["settings"]>;
  readonly #byName: ReadonlyMap<string, WrittenFile>;

  constructor(files: readonly WrittenFile[], warnings: readonly Diagnostic[], extras: Extras = {}) {
    this.files = files;
    this.warnings = warnings;
    this.host = extras.host;
    this.translations = extras.translations ?? [];
    this.lineIds = extras.lineIds;
    this.settings = extras.settings ?? {};
    this.#byName = new Map(files.concat(extras.host ?? []).map((file) => [file.name, file]));
  }

  /** For a story that is given a host script, which may have the name of this one's. */
  withoutHost(): Conversion {
    const { translations, lineIds, settings } = this;
    return new Conversion(this.files, this.warnings, { translations, lineIds, settings });
  }

  textOf(name: string): string | undefined {
    return this.#byName.get(name)?.text;
  }

  #originOf({ file, line }: Omit<Position, "column">): Place | undefined {
    const origins = this.#byName.get(file)?.origins;
    return origins?.[line - 1] ?? origins?.find((origin) => origin !== undefined);
  }

  /** The start of the original line. A position in another file is given as it is. */
  original<T extends Position>(position: T): T {
    const origin = this.#originOf(position);
    return origin ? { ...position, ...origin.source.position(origin.at) } : position;
  }

  /** The whole map, for a pack. */
  get origins(): Origins {
    return Object.fromEntries(this.files.map(({ name, origins }) => [
      name,
      origins.map((_, index) => {
        const { file, line } = this.original({ file: name, line: index + 1, column: 1 });
        return [file, line] as const;
      }),
    ]));
  }

  /** The original line as it was written, without its indentation. */
  originalText(position: Position): string | undefined {
    const origin = this.#originOf(position);
    return origin?.source.lineText(origin.at).trim();
  }

  /** The diagnostic at the original lines. */
  trace(diagnostic: Diagnostic): Diagnostic {
    const stack = diagnostic.stack.map((entry) => this.original(entry));
    const origin = this.#originOf(diagnostic);
    if (origin === undefined) return { ...diagnostic, stack };
    const { excerpt } = origin.source.diagnostic(diagnostic, origin.at, origin.end);
    return { ...this.original(diagnostic), excerpt, stack };
  }
}

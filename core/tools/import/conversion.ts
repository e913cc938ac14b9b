/** What an importer gives, and the way from a place in it back to the original. */
import type { Diagnostic, Position } from "../../diagnostics/diagnostic.ts";
import type { Origins } from "../playing/pack.ts";
import type { Place } from "./report.ts";
import type { WrittenFile } from "./writer.ts";

export class Conversion {
  /** The story starts in the first. */
  readonly files: readonly WrittenFile[];
  /** What could not be carried over exactly, at its place in the original. */
  readonly warnings: readonly Diagnostic[];
  readonly #byName: ReadonlyMap<string, WrittenFile>;

  constructor(files: readonly WrittenFile[], warnings: readonly Diagnostic[]) {
    this.files = files;
    this.warnings = warnings;
    this.#byName = new Map(files.map((file) => [file.name, file]));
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

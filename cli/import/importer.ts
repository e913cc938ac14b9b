/** What `anselme import` asks of each kind of input. */
import type { OptionSpecs, OptionValues } from "../frame/command.ts";
import type { ExitCode } from "../io/exit.ts";

export interface Importer<Specs extends OptionSpecs> {
  /** As in "It reads …". */
  readonly reads: string;
  /** Whether the file or folder, which exists, is of its kind. */
  takes(path: string): boolean;
  /** Whether it takes `--verify`. */
  readonly verifies?: boolean;
  run(
    path: string,
    options: OptionValues<Specs> & { readonly output: string; readonly force?: boolean },
  ): ExitCode | Promise<ExitCode>;
}

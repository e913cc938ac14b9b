/** What the explorer needs of a story, wherever its files are kept. */
import type { State } from "../../api/state.ts";
import type { Language, StateOptions } from "../../api/types.ts";
import type { Loader } from "../../files/loader.ts";
import type { Limits } from "../../limits.ts";
import type { Program } from "../../syntax/ast.ts";
import type { SourceFile } from "../playing/pack.ts";

export interface ExploredStory {
  readonly entry: { readonly name: string };
  readonly host?: SourceFile;
  readonly seed: number;
  readonly settings: { readonly limits: Limits; readonly stdlib?: Language };
  readonly load: Loader;
  /** That file, or else the entry, parsed. */
  program(source?: SourceFile): Program;
  /** Nothing for a file that cannot be read or parsed. */
  readableProgram(name: string): Program | undefined;
  /** A state that is ready to run the entry. */
  createState(overrides: StateOptions): State;
}

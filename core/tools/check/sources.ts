/** The files of one check, each read and parsed once however many passes there are. */
import type { Loader } from "../../api/types.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { loadCandidates } from "../../files/paths.ts";
import type { Limits } from "../../limits.ts";
import type { Program } from "../../syntax/ast.ts";
import { parseAll } from "../../syntax/parse.ts";
import { pitfalls } from "../../syntax/pitfalls.ts";
import type { Source } from "../../syntax/source.ts";

export interface StoryFile {
  /** Its path from the story's root. */
  readonly path: string;
  readonly program: Program;
}

export class Sources {
  /** The syntax errors and pitfalls of every file. */
  readonly diagnostics: Diagnostic[] = [];
  /** The names of the files, in the order in which they were met. */
  readonly names: string[] = [];
  /** The files with a syntax error, of which some code is missing. */
  readonly broken = new Set<Source>();
  /** The length of them all. */
  size = 0;
  readonly #load: Loader | undefined;
  readonly #limits: Partial<Limits> | undefined;
  readonly #loaded = new Map<string, Program | undefined>();

  constructor(load: Loader | undefined, limits: Partial<Limits> | undefined) {
    this.#load = load;
    this.#limits = limits;
  }

  get canLoad(): boolean {
    return this.#load !== undefined;
  }

  add(code: string | Program, name: string | undefined): Program {
    const { program, diagnostics } = typeof code === "string"
      ? parseAll(code, name, { limits: this.#limits })
      : { program: code, diagnostics: [] };
    if (diagnostics.length > 0) this.broken.add(program.source);
    for (const diagnostic of [...diagnostics, ...pitfalls(program)]) {
      this.diagnostics.push(diagnostic);
    }
    this.names.push(program.source.name);
    this.size += program.source.text.length;
    return program;
  }

  /** Makes `load` find a file that is already there, should the story load its own entry. */
  register(program: Program): void {
    this.#loaded.set(program.source.name, program);
  }

  /** The file that `load(path)` finds from the file `from`. It throws whatever the loader throws. */
  find(written: string, from: string): StoryFile | undefined {
    for (const path of loadCandidates(written, from)) {
      if (!this.#loaded.has(path)) {
        const found = this.#load?.(path, from);
        // A loader that indexes a plain object finds its methods under names like "constructor".
        const code = typeof found === "string" || found?.body !== undefined ? found : undefined;
        this.#loaded.set(path, code === undefined ? undefined : this.add(code, path));
      }
      const program = this.#loaded.get(path);
      if (program !== undefined) return { path, program };
    }
    return undefined;
  }
}

/** The files of one check, each read once however many passes there are, and what loads them. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { CallNode, Program } from "../../syntax/ast.ts";
import { pitfalls } from "../../syntax/pitfalls.ts";
import type { Source } from "../../syntax/source.ts";
import { ProjectFiles } from "../project/project_files.ts";

/** The paths of each `load`, with `undefined` among them if it may be given others. */
export type LoadPaths = Map<CallNode, Set<string | undefined>>;

/** An editor checks the same trees again at each keystroke. */
const knownPitfalls = new WeakMap<Program, Diagnostic[]>();

export class Sources extends ProjectFiles {
  /** The files with a syntax error, of which some code is missing. */
  readonly broken = new Set<Source>();
  host: Program | undefined;
  /** The length of them all. */
  size = 0;
  readonly #loads = new WeakMap<object, LoadPaths>();

  override add(code: string | Program, name: string | undefined): Program {
    const program = super.add(code, name);
    if (this.parsed.at(-1)!.diagnostics.length > 0) this.broken.add(program.source);
    this.size += program.source.text.length;
    return program;
  }

  /** The syntax errors and pitfalls of every file. */
  get diagnostics(): Diagnostic[] {
    return this.parsed.flatMap(({ program, diagnostics }) => {
      if (!knownPitfalls.has(program)) knownPitfalls.set(program, pitfalls(program));
      return [...diagnostics, ...knownPitfalls.get(program)!];
    });
  }

  /** The names of the files, in the order in which they were met. */
  get names(): string[] {
    return this.parsed.map(({ program }) => program.source.name);
  }

  /** Kept for each pass apart, since an early one may take a variable for a constant. */
  loadsOf(pass: object): LoadPaths {
    if (!this.#loads.has(pass)) this.#loads.set(pass, new Map());
    return this.#loads.get(pass)!;
  }
}

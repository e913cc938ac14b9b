/**
 * Finding and parsing a story's files for the tools. A file with syntax errors still gives a tree.
 * Parses are kept with the loader: given the same one again, only changed texts are parsed.
 */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Loader } from "../../files/loader.ts";
import { loadCandidates } from "../../files/paths.ts";
import type { Limits } from "../../limits.ts";
import type { Program } from "../../syntax/ast.ts";
import { parseAll } from "../../syntax/tolerant.ts";

export interface Parsed {
  readonly program: Program;
  /** Its syntax errors. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface StoryFile {
  /** Its path from the story's root. */
  readonly path: string;
  readonly program: Program;
}

/** The latest parse of each file, with the text and the limits that it came from. */
const parses = new WeakMap<Loader, Map<string, Parsed & { text: string; limits: string }>>();

export class ProjectFiles {
  /** Every file so far, in the order in which they were met. */
  readonly parsed: Parsed[] = [];
  readonly #load: Loader | undefined;
  readonly #limits: Partial<Limits> | undefined;
  readonly #byPath = new Map<string, Program | undefined>();

  constructor(load: Loader | undefined, limits: Partial<Limits> | undefined) {
    this.#load = load;
    this.#limits = limits;
  }

  get canLoad(): boolean {
    return this.#load !== undefined;
  }

  add(code: string | Program, name: string | undefined): Program {
    const isText = typeof code === "string";
    this.parsed.push(isText ? this.#parse(code, name) : { program: code, diagnostics: [] });
    return this.parsed.at(-1)!.program;
  }

  #parse(text: string, name: string | undefined): Parsed {
    const parse = (): Parsed => parseAll(text, name, { limits: this.#limits });
    if (this.#load === undefined || name === undefined) return parse();
    if (!parses.has(this.#load)) parses.set(this.#load, new Map());
    const [cache, limits] = [parses.get(this.#load)!, JSON.stringify(this.#limits ?? {})];
    const known = cache.get(name);
    if (known?.text !== text || known.limits !== limits) {
      cache.set(name, { ...parse(), text, limits });
    }
    return cache.get(name)!;
  }

  /** Makes `load` find a file that is already there, should the story load its own entry. */
  register(program: Program): void {
    this.#byPath.set(program.source.name, program);
  }

  /** The file at `path` from the root. Throws whatever the loader throws. */
  read(path: string, from: string): Program | undefined {
    if (!this.#byPath.has(path)) {
      const found = this.#load?.(path, from);
      // A loader that indexes a plain object finds its methods under names like "constructor".
      const code = typeof found === "string" || found?.body !== undefined ? found : undefined;
      this.#byPath.set(path, code === undefined ? undefined : this.add(code, path));
    }
    return this.#byPath.get(path);
  }

  /** The file that `load(written)` finds from the file `from`. */
  find(written: string, from: string): StoryFile | undefined {
    for (const path of loadCandidates(written, from)) {
      const program = this.read(path, from);
      if (program !== undefined) return { path, program };
    }
    return undefined;
  }
}

/** A story ready to be played or analysed, wherever its files are kept. */
import {
  AnselmeError,
  type Diagnostic,
  type Language,
  type Limits,
  type LineIds,
  type Loader,
  parse,
  pitfalls,
  type Position,
  type Program,
  State,
  type StateOptions,
  visible,
} from "../../mod.ts";
import type { Conversion } from "../../core/tools/import/mod.ts";
import {
  atOrigin,
  BAD_PROJECT,
  defineWait,
  type Dialect,
  hasAnselme2Marks,
  type Origins,
  PackedFiles,
  PROSE_HINT,
  type SourceFile,
} from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { printDiagnostic } from "../io/report.ts";
import { writeErr } from "../io/streams.ts";

/** Where a story's files come from. */
export interface StoryFiles {
  /** The text of the file `name`, or nothing if there is none. Throws to refuse it. */
  read(name: string): string | undefined;
  /** The file's path as its user would type it. */
  displayPath(name: string): string;
}

/** By name, the latest parse of each file. */
export type Parses = Map<string, { readonly text: string; readonly program: Program }>;

export interface StoryParts {
  readonly entry: SourceFile;
  readonly host?: SourceFile;
  readonly translation?: SourceFile;
  readonly files: StoryFiles;
  /** Files that have been parsed already, but not warned of. */
  readonly parsed?: Parses;
  /** For a story that was converted in memory: its files, and what it was opened by. */
  readonly conversion?: Conversion;
  readonly path?: string;
  /** All that a pack keeps of a conversion. */
  readonly origins?: Origins;
}

/** The common options that bear on how a story runs. */
export interface StorySettings {
  readonly limits: Limits;
  /** Without one, a seed is drawn. */
  readonly seed?: number;
  readonly stdlib?: Language;
  readonly dialect?: Dialect;
  readonly locale?: string;
  readonly lineIds?: LineIds;
  /** The session's options of these names. */
  readonly id?: string;
  readonly scene?: string;
  /** That of a packed story. The edition of one on disk is worked out from its files. */
  readonly edition?: string;
  /** Receives each warning about a file once; by default it is printed. */
  readonly warn?: (warning: Diagnostic) => void;
  /** Shared by drafts of one story, so that only a changed file is parsed, and warned of, again. */
  readonly parses?: Parses;
}

const DIALECT_NOTE = "If this is a story of Anselme 1, add `--dialect 25`.";

/** Short enough to type after `--seed`. */
export function drawSeed(): number {
  return Math.floor(Math.random() * 1_000_000);
}

/** Each file is read and parsed once, so that every replay sees the same story. */
export class Story {
  readonly entry: SourceFile;
  readonly host: SourceFile | undefined;
  readonly translation: SourceFile | undefined;
  readonly settings: StorySettings;
  readonly seed: number;
  /** The files read so far through `read` or `load`, by name. */
  readonly loaded = new Map<string, SourceFile>();
  /** The pictures, sounds and fonts that `--include` names. */
  readonly includedMedia = new Set<string>();
  readonly files: StoryFiles;
  readonly conversion: Conversion | undefined;
  /** What opens it again. */
  readonly path: string;
  readonly #origins: Origins | undefined;
  readonly #parsed: Parses | undefined;
  readonly #programs = new Map<SourceFile, Program>();

  constructor(
    { entry, host, translation, files, parsed, conversion, path, origins }: StoryParts,
    settings: StorySettings,
  ) {
    this.entry = entry;
    this.host = host;
    this.translation = translation;
    this.settings = settings;
    this.seed = settings.seed ?? drawSeed();
    this.files = files;
    this.conversion = conversion;
    this.#origins = origins;
    this.#parsed = parsed;
    this.path = path ?? files.displayPath(entry.name);
  }

  /** The file `name` below the root, or nothing if there is none. */
  read(name: string): SourceFile | undefined {
    const known = name === this.entry.name ? this.entry : this.loaded.get(name);
    if (known) return known;
    const text = this.conversion ? this.conversion.textOf(name) : this.files.read(name);
    if (text === undefined) return undefined;
    const source = { name, text };
    this.loaded.set(name, source);
    return source;
  }

  /** Parses `source` and reports its pitfalls. Throws an `AnselmeError` for a syntax error. */
  program(source: SourceFile = this.entry): Program {
    let program = this.#programs.get(source);
    if (!program) {
      const { limits, warn = printDiagnostic, parses } = this.settings;
      const known = parses?.get(source.name);
      if (known?.text === source.text) {
        this.#programs.set(source, known.program);
        return known.program;
      }
      const early = this.#parsed?.get(source.name);
      program = early?.text === source.text
        ? early.program
        : parse(source.text, source.name, { limits });
      parses?.set(source.name, { text: source.text, program });
      this.#programs.set(source, program);
      // Those of converted code are nothing that its writer has written.
      const isConverted = this.conversion?.textOf(source.name) === source.text;
      for (const warning of isConverted ? [] : pitfalls(program)) warn(this.locate(warning));
    }
    return program;
  }

  /** Nothing for a file that cannot be read or parsed; playing it says why. */
  readableProgram(name: string): Program | undefined {
    try {
      const source = this.read(name);
      return source && this.program(source);
    } catch (error) {
      if (error instanceof AnselmeError || error instanceof UsageError) return undefined;
      throw error;
    }
  }

  readonly load: Loader = (name) => {
    const source = this.read(name);
    return source && this.program(source);
  };

  /** What a `State` or a `Session` needs. `print` goes to standard error. */
  stateOptions(): StateOptions {
    const { stdlib, locale, limits, lineIds } = this.settings;
    const print = (text: string): void => writeErr(`${visible(text)}\n`);
    return { seed: this.seed, language: stdlib, locale, limits, lineIds, load: this.load, print };
  }

  /** Runs the host script and the translation, and defines `wait`. Throws an `AnselmeError`. */
  prepare(state: State): void {
    if (this.host) state.eval(this.program(this.host));
    if (!state.defined("wait")) defineWait(state);
    if (this.translation) state.eval(this.program(this.translation));
  }

  /** A prepared state, in which the entry has not been run. */
  createState(overrides: StateOptions = {}): State {
    const state = new State({ ...this.stateOptions(), ...overrides });
    this.prepare(state);
    return state;
  }

  /** The path of the file `name` as its user would type it. */
  displayPath(name: string): string {
    return this.files.displayPath(name);
  }

  /** Where this stands in the file that the writer wrote, which a converted one is not. */
  original<T extends Position>(position: T): T {
    return this.conversion?.original(position) ?? position;
  }

  /** The same for a diagnostic. */
  trace(diagnostic: Diagnostic): Diagnostic {
    return this.conversion?.trace(diagnostic) ?? atOrigin(diagnostic, this.#origins);
  }

  /** The diagnostic with paths that lead from the current folder, for showing to a person. */
  locate(diagnostic: Diagnostic): Diagnostic {
    // A project's file is not one of the story's, and has such a path already.
    if (diagnostic.code === BAD_PROJECT) return diagnostic;
    const shown = <T extends { file: string }>(place: T): T => ({
      ...place,
      file: this.displayPath(place.file),
    });
    const traced = this.trace(diagnostic);
    const notes = this.#mayBeOld(diagnostic)
      ? { notes: [...traced.notes ?? [], DIALECT_NOTE] }
      : {};
    return { ...shown(traced), ...notes, stack: traced.stack.map(shown) };
  }

  /** A story of Anselme 1 that has only lines of text bears no mark of it. */
  #mayBeOld({ hint, file }: Diagnostic): boolean {
    return hint === PROSE_HINT && file === this.entry.name && /\.ans$/i.test(file) &&
      !hasAnselme2Marks(this.entry.text);
  }

  /** Anything that was thrown, with the same done to it if it holds a diagnostic. */
  locateError(error: unknown): unknown {
    return error instanceof AnselmeError ? new AnselmeError(this.locate(error.diagnostic)) : error;
  }
}

/** The files of a story that is packed in memory, by name. */
export function packedFiles(texts: Readonly<Record<string, string>>): StoryFiles {
  const files = new PackedFiles(Object.entries(texts));
  return { read: (name) => files.get(name), displayPath: (name) => name };
}

/**
 * What a state shares with all its branches: the library, the host's services, the outermost
 * scopes, and the record of which names a story redefines, on which the fast paths depend.
 */
import type { AsyncLoader } from "../files/loader.ts";
import { Code } from "./compiler/code.ts";
import { intern, type Name } from "./compiler/names.ts";
import { OPCODE_COUNT } from "./compiler/opcodes.ts";
import type { Limits } from "../limits.ts";
import type { Program } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { HostFunction } from "./values/functions.ts";
import type { Value } from "./values/value.ts";
import { Cell, Epoch } from "./cell.ts";
import type { Random } from "./random.ts";
import { Binding, Scope, Variable } from "./scope.ts";

/** The standard library in one language. It is immutable, and all states share it. */
export interface Library {
  /** Each visible name, with the English name of what it stands for. */
  readonly names: ReadonlyMap<string, string>;
  /** By the slot of the name. */
  readonly values: readonly (Value | undefined)[];
  /** By opcode, the function that an instruction stands for. */
  readonly inlined: readonly (Value | undefined)[];
  /** The name of `iter`, which `for` looks up. */
  readonly iter: Name;
  readonly locale: string;
  /** Each French name with the English one that it replaces, for hints. */
  readonly french: Readonly<Record<string, string>>;
  /** The built-in module that exports this name, if one does. */
  moduleWith(name: string): string | undefined;
}

export interface Services {
  readonly limits: Limits;
  readonly random: Random;
  readonly load: AsyncLoader | null;
  readonly print: ((text: string) => void) | null;
  readonly trace: ((file: string, line: number) => void) | null;
  readonly locale: string | null;
  /** The IDs that were carried over rewordings, by the ID that the present words would have. */
  readonly lineIds: Readonly<Record<string, { readonly id: string }>> | null;
  readonly fastPaths: boolean;
  readonly lineByLine: boolean;
}

const compiled = new WeakMap<Source, Code>();

export function codeOfProgram({ source, body }: Program): Code {
  let code = compiled.get(source);
  if (code === undefined) compiled.set(source, code = new Code(body));
  return code;
}

/** The tree of a source whose program `codeOfProgram` has been given. */
export function codeOfSource(source: Source): Code {
  return compiled.get(source)!;
}

const turnsSpokenOf = new WeakMap<Program, boolean>();

function speaksOfTurns(program: Program): boolean {
  if (!turnsSpokenOf.has(program)) {
    turnsSpokenOf.set(program, /turns\s+since/.test(program.source.text));
  }
  return turnsSpokenOf.get(program)!;
}

/** What a state and all its branches share. */
export class Runtime {
  declare readonly services: Services;
  declare readonly limits: Limits;
  declare readonly fastPaths: boolean;
  declare readonly trace: Services["trace"];
  readonly rootEpoch: Epoch = new Epoch();
  readonly root: Scope = new Scope(null, "export", 0, this.rootEpoch);
  readonly global: Scope = new Scope(this.root, "plain", 0, this.rootEpoch);
  readonly groupingTag: Cell<string | null> = new Cell(null, this.rootEpoch);
  /** By name and parameters, for functions that come back from a save. */
  readonly hostFunctions: Map<string, HostFunction> = new Map();
  /** The text last loaded from each path, so that loading it again needs no parsing. */
  readonly parsedFiles: Map<string, { text: string; program: Program }> = new Map();
  declare library: Library;
  /** By slot, the library's value for each name that nothing here defines or assigns: no lookup is needed. */
  declare readonly uncontested: (Value | undefined)[];
  readonly inlined: (Value | undefined)[] = new Array(OPCODE_COUNT).fill(undefined);
  /** Ticks when a function is created: see `lookup`. */
  clock = 1;
  /** The names that a function binds as soon as it is created: see `stampCreation`. */
  readonly boundAtOnce: Set<string> = new Set();
  /** Whether any branch ever recorded a translation. */
  hasTranslations = false;
  /** The originals, as they print, that ever had a translation for one place alone. */
  readonly translatedByPlace: Set<string> = new Set();
  /** Whether any ever had one with a `file` tag. */
  translatesByFile = false;
  /** Whether a source speaks of `turns since`, for which choices must be counted ahead of time. */
  asksForTurns = false;
  /** From the translation of a `%` string to its original, since a line's ID names its speaker. */
  readonly untranslated: Map<string, string> = new Map();
  readonly #libraryBindings = new Map<Name, Binding>();
  readonly #contested = new Set<number>();
  readonly #admitted = new WeakSet<Program>();
  readonly #declared = new Set<Name>();
  readonly #redeclared = new Set<Name>();

  constructor(services: Services, library: Library) {
    this.services = services;
    this.limits = services.limits;
    this.fastPaths = services.fastPaths;
    this.trace = services.trace;
    this.library = library;
    this.uncontested = new Array(library.values.length).fill(undefined);
    this.useLibrary(library);
  }

  get locale(): string {
    return this.services.locale ?? this.library.locale;
  }

  useLibrary(library: Library): void {
    this.library = library;
    if (!this.fastPaths) return;
    library.values.forEach((value, slot) => this.uncontested[slot] = value);
    library.inlined.forEach((value, op) => this.inlined[op] = value);
    for (const slot of this.#contested) this.uncontested[slot] = undefined;
  }

  /** From now on, this name of the library has to be looked up like any other. */
  contest({ slot }: Name): void {
    this.uncontested[slot] = undefined;
    this.#contested.add(slot);
  }

  /** Notes one more source, or the host, that may define this name. */
  expect(name: Name): void {
    if (name.slot >= 0) this.contest(name);
    else if (this.#declared.has(name)) this.#noteRedeclared(name);
    else this.#declared.add(name);
  }

  #noteRedeclared(name: Name): void {
    name.redeclared = true;
    this.#redeclared.add(name);
  }

  /** Whether a later definition could hide the variable that this name means now. */
  canBeHidden(name: Name): boolean {
    if (name.slot >= 0 || !this.fastPaths) return true;
    return name.redeclared && this.#redeclared.has(name);
  }

  /** Prepares to run `program`, or any part of it. */
  admit(program: Program): Code {
    if (!this.#admitted.has(program)) {
      this.#admitted.add(program);
      this.asksForTurns ||= speaksOfTurns(program);
      for (const text of program.declared) this.expect(intern(text));
      for (const text of program.redeclared) this.#noteRedeclared(intern(text));
      for (const text of program.dotted) {
        if (this.canBeHidden(intern(text))) this.boundAtOnce.add(text);
      }
    }
    return codeOfProgram(program);
  }

  /** The root scope gets the library's variables one by one, as they are looked up. */
  libraryBinding(name: Name): Binding | null {
    const value = name.slot < 0 ? undefined : this.library.values[name.slot];
    if (value === undefined) return null;
    let binding = this.#libraryBindings.get(name);
    if (binding === undefined) {
      binding = new Binding(name, new Variable(value, this.rootEpoch), true, 0);
      this.#libraryBindings.set(name, binding);
      // An export of the story's may have the name by now.
      if (this.root.get(name) === null) this.root.set(binding);
    }
    return binding;
  }
}

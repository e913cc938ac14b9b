/** What every run of one story starts from: its entry, its options, and its files, parsed once. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { isProgram } from "../files/loader.ts";
import { type Limits, withDefaults } from "../limits.ts";
import type { StorySources } from "../snapshot/snapshot.ts";
import type { Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { isPromise } from "../vm/promised.ts";
import type { AsyncSessionOptions, SessionTranslation } from "./types.ts";

/** Thrown where a file is needed at once, and the loader has only promised it. */
export class PendingFile extends Error {
  readonly promise: PromiseLike<unknown>;

  constructor(promise: PromiseLike<unknown>) {
    super("The loader gave a promise: use `restoreAsync()`, which waits for it.");
    this.promise = promise;
  }
}

export class Story implements StorySources {
  /** It stays text if it has a syntax error. */
  readonly entry: Program | string;
  readonly name: string;
  readonly options: AsyncSessionOptions;
  readonly limits: Limits;
  translation: SessionTranslation | null;
  /** Whether the restore that is under way may wait for promises. */
  awaits = false;
  readonly #paths = new WeakMap<Source, string>();
  /** What was last loaded from each path, so that it need not be parsed, or waited for, again. */
  readonly #files = new Map<string, { text: unknown; program: Program }>();
  readonly #awaited = new Map<string, unknown>();

  constructor(code: string | Program, options: AsyncSessionOptions) {
    this.options = options;
    this.limits = withDefaults(options.limits);
    this.translation = options.translation ?? null;
    this.entry = code;
    try {
      if (typeof code === "string") {
        this.entry = parse(code, options.source, { limits: this.limits });
      }
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
    }
    this.name = typeof this.entry === "string" ? options.source || "?" : this.entry.source.name;
  }

  /** The loader's answer, with a text parsed. Whatever else it gives is for `load` to refuse. */
  load(path: string, from: string): unknown {
    const found = this.#awaited.has(path)
      ? this.#awaited.get(path)
      : this.options.load?.(path, from);
    if (isPromise(found)) {
      return found.then((text) => {
        this.#awaited.set(path, text);
        return this.load(path, from);
      });
    }
    if (typeof found !== "string" && !isProgram(found)) return found;
    let file = this.#files.get(path);
    if (file?.text !== found) {
      file = {
        text: found,
        program: isProgram(found) ? found : parse(found, path, { limits: this.limits }),
      };
      this.#files.set(path, file);
      this.#paths.set(file.program.source, path);
    }
    return file.program;
  }

  pathOf(source: Source): string | null | undefined {
    return typeof this.entry !== "string" && source === this.entry.source
      ? null
      : this.#paths.get(source);
  }

  /** Whether a source is still the story's, and not one that an edit has replaced. */
  isCurrent(source: Source): boolean {
    const path = this.pathOf(source);
    return typeof path !== "string" || this.#files.get(path)?.program.source === source;
  }

  fetch(path: string | null): Program | null {
    if (path === null) {
      return typeof this.entry === "string"
        ? parse(this.entry, this.name, { limits: this.limits })
        : this.entry;
    }
    let found;
    try {
      found = this.load(path, this.name);
    } catch (error) {
      if (error instanceof AnselmeError) throw error;
      // If the story still loads it, that `load` says why it cannot.
      return null;
    }
    if (isPromise(found)) {
      throw new PendingFile(found.then(null, () => this.#awaited.set(path, null)));
    }
    return isProgram(found) ? found : null;
  }
}

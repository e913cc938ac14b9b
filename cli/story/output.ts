/** The guard of every command that writes, so that a slip in a file's name destroys nobody's work. */
import { accessSync, chmodSync, constants, type Stats, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { ensureFolder } from "../io/folders.ts";
import { readHead } from "../io/read.ts";
import { printNote } from "../io/report.ts";
import { shellPath } from "../io/shell.ts";
import { fileError } from "../io/system_error.ts";
import { isReadOnly } from "../io/rename.ts";
import { unusedPath, writeFileAtomic, type WriteOptions } from "../io/write.ts";
import { statOf } from "./find_project.ts";
import { identityOf } from "./identity.ts";
import { type OutputKind, SAVE } from "./output_kinds.ts";

export interface Guarding {
  readonly force?: boolean;
  /** The paths of what the command reads. It is asked only if there is a file to replace. */
  readonly inputs?: () => Iterable<string | undefined>;
  /** Whether folders that are missing will be made. */
  readonly makesFolders?: boolean;
}

/** Even a new file of such a name would be taken for a writer's. */
const SOURCE_NAME = /\.(ans|po|csv|xlsx)$/i;

/** Spelt out, so that playing does not load the importer. */
const LUA_SAVE_START = '"\xd5\xd3';

/** A file that a command is going to write. */
export class Output {
  readonly path: string;
  readonly #kind: OutputKind;
  readonly #guarding: Guarding;

  /** Throws a `UsageError` now if `write` would, so that no work is done in vain. */
  constructor(path: string, kind: OutputKind, guarding: Guarding = {}) {
    this.path = path;
    this.#kind = kind;
    this.#guarding = guarding;
    this.check();
  }

  /** The file or the inputs may have changed since the last time. */
  check(): void {
    const stats = this.#stat();
    // A device or a pipe, such as /dev/stdout, holds nothing to lose.
    if (this.#guarding.force || stats?.isFile() === false) return;
    const objection = this.#objection(stats);
    if (objection === undefined) return;
    throw new UsageError(
      `${this.path} ${objection}, so ${stats ? "it is left as it is" : "it is not written"}.`,
      `name another file${
        this.#kind.example ? `, such as ${this.#kind.example}` : ""
      }, or add --force to ${stats ? "replace" : "write"} it`,
    );
  }

  write(data: string | Uint8Array, options: WriteOptions = {}): void {
    this.check();
    const { path } = this;
    // Not even --force should be the end of a story's only copy.
    const backup = options.backup ?? (this.#isInput() ? unusedPath(path, ".bak") : undefined);
    try {
      if (this.#guarding.makesFolders) ensureFolder(dirname(path));
    } catch (error) {
      throw fileError("write", path, error);
    }
    this.unlock();
    writeFileAtomic(path, data, { ...options, backup });
    if (backup) printNote(`The file as it was is kept as ${backup}.`);
  }

  /** Makes a read-only file writable, as --force asks. */
  unlock(): void {
    try {
      if (isReadOnly(this.path)) chmodSync(this.path, statSync(this.path).mode | 0o200);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  #stat(): Stats | undefined {
    try {
      if (this.path === "") throw new Error("it has no name");
      const stats = statSync(this.path, { throwIfNoEntry: false });
      if (stats?.isDirectory() || /[\\/]$/.test(this.path)) throw { code: "EISDIR" };
      if (stats === undefined && !this.#guarding.makesFolders) {
        accessSync(dirname(this.path), constants.W_OK);
      }
      return stats;
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  #objection(stats: Stats | undefined): string | undefined {
    const { path } = this;
    const { name, extensions, isOwn } = this.#kind;
    if (this.#isInput()) return "is one of the story's own files";
    if (isReadOnly(path)) return "is read-only";
    if (stats?.size) return isOwn?.(readHead(path)) === false ? `is not ${name}` : undefined;
    const isSource = SOURCE_NAME.test(path) || basename(path).toLowerCase() === PROJECT_FILE;
    if (isSource && !extensions?.test(path)) return "has the name of a story's source";
  }

  #isInput(): boolean {
    const identity = identityOf(this.path);
    if (identity === undefined || !statSync(this.path).isFile()) return false;
    return Array.from(this.#guarding.inputs?.() ?? [])
      .some((input) => input !== undefined && identityOf(input) === identity);
  }
}

/**
 * For `--save`. Resuming refuses a file that is no save, and a folder that cannot be written to
 * must not keep anyone from playing.
 */
export function guardSave({ save, force }: { save?: string; force?: boolean }): void {
  if (save === undefined || !statOf(save)?.isFile()) return;
  if (readHead(save).startsWith(LUA_SAVE_START)) {
    throw new UsageError(
      `Cannot resume from ${save}. It is a save of the Lua implementation.`,
      `convert it with \`anselme import ${shellPath(save)} -o new.save\`, and use --save new.save`,
    );
  }
  new Output(save, SAVE, { force }).unlock();
}

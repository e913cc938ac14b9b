/** A story's files on disk. Stories are not trusted, so `load` reads only below the root. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { hidesExactFile } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { readText, type TextReading } from "../io/read.ts";
import { printDiagnostic } from "../io/report.ts";
import { errorCode, fileError } from "../io/system_error.ts";
import { Spellings } from "./spelling.ts";
import type { StoryFiles } from "./story.ts";

export interface FolderOptions extends Omit<TextReading, "shownAs"> {
  /** Told the absolute path of each file that is asked for, whether it exists or not. */
  readonly onRead?: (path: string) => void;
}

export class StoryFolder implements StoryFiles {
  /** As it was typed. */
  readonly root: string;
  readonly #realRoot: string;
  readonly #options: FolderOptions;

  constructor(root: string, options: FolderOptions) {
    const realRoot = realPath(root);
    if (realRoot === undefined || !statSync(realRoot).isDirectory()) {
      throw new UsageError(`The story's root, ${root}, is not a folder.`);
    }
    this.root = root;
    this.#realRoot = realRoot;
    this.#options = options;
  }

  /** The name in the story of a file given by its path from the current folder. */
  nameOf(path: string): string {
    // The two paths may reach the same folder through different links.
    const way = isBelow(this.root, path)
      ? relative(this.root, path)
      : relative(this.#realRoot, join(realPath(dirname(path)) ?? dirname(path), basename(path)));
    return way.replaceAll(sep, "/");
  }

  displayPath(name: string): string {
    return /^\(.*\)$|^\?$/.test(name) || isAbsolute(name) ? name : join(this.root, name);
  }

  /** The real path of the file `name`, or nothing if there is none. Throws to refuse it. */
  find(name: string): string | undefined {
    if (name.includes("\0")) return undefined;
    const path = resolve(this.root, name);
    // Judged before the disk is asked, so that a story cannot learn which files exist outside.
    if (!isBelow(resolve(this.root), path)) throw new OutsideRoot(name, "is");
    this.#options.onRead?.(path);
    const real = realPath(path) ?? this.#respelled(this.nameOf(path));
    if (real === undefined) return undefined;
    if (!isBelow(this.#realRoot, real)) throw new OutsideRoot(name, "is a link that leads");
    const stats = statSync(real);
    // Opening a named pipe would wait for ever.
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new UsageError(`Cannot read ${name}: it is not an ordinary file.`);
    }
    return real;
  }

  read(name: string): string | undefined {
    const real = this.find(name);
    if (real === undefined) return undefined;
    const { limits, unsaved, warn = printDiagnostic } = this.#options;
    return readText(real, {
      limits,
      unsaved,
      shownAs: name || ".",
      warn: (warning) => warn({ ...warning, file: this.displayPath(name) }),
    });
  }

  /** The real path of the file that Windows or macOS would find under this name. */
  #respelled(name: string): string | undefined {
    if (hidesExactFile(name, (other) => existsSync(join(this.root, other)))) return undefined;
    const spelling = new Spellings(this.root).of(name);
    if (spelling === undefined) return undefined;
    this.#options.onRead?.(resolve(this.root, spelling));
    return realPath(join(this.root, spelling));
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw fileError("read", path, error);
  }
}

export function isBelow(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export class OutsideRoot extends UsageError {
  readonly verb: string;

  constructor(name: string, verb: string) {
    super(
      `${name} ${verb} outside the story's folder, and \`load\` reads only below it. ` +
        "To allow more, name a wider folder with `--root`.",
    );
    this.verb = verb;
  }
}

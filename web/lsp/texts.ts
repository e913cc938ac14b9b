/** The files as the writer sees them: what is open in the editor, and else what is stored. */
import type { Diagnostic } from "../../mod.ts";
import { foldedPath, type MediaSurvey } from "../../core/tools/mod.ts";
import { addressIn, addressOf, isStory, uriFor } from "./addresses.ts";

/**
 * Where the files that are not open come from. `folder` is a URI that ends in `/`. It is asked
 * again at each check, so it should answer quickly.
 */
export interface Files {
  /** The text of the file at `path` below `folder`, or nothing if there is none. Throws to refuse it. */
  read(folder: string, path: string): string | undefined;
  /** The names of what `folder` holds, each folder with a final `/`. */
  list(folder: string): readonly string[];
  /** Warnings about the pictures and sounds that a story in `folder` names. */
  checkMedia?(folder: string, survey: MediaSurvey): readonly Diagnostic[];
}

export interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly languageId: string;
  readonly text: string;
}

/** A story may lie in a home folder, of which no more than this is looked through. */
const MOST_FOLDERS = 2000;

export class Texts {
  /** By address. */
  readonly open: Map<string, OpenFile> = new Map();
  readonly #files: Files;

  constructor(files: Files) {
    this.#files = files;
  }

  /** Throws if the file is refused. */
  read(folder: string, path: string): string | undefined {
    if (/^(\/|\.\.(\/|$))/.test(path)) {
      throw new Error(`${path} is outside the story's folder, and \`load\` reads only below it.`);
    }
    return this.open.get(this.canonical(folder + path))?.text ??
      this.#files.read(uriFor(folder), path);
  }

  /** Nothing for a file that is refused. */
  readable(folder: string, path: string): string | undefined {
    try {
      return this.read(folder, path);
    } catch {
      return undefined;
    }
  }

  /** `include("Inn.ans")` finds the `inn.ans` that is open. */
  canonical(address: string): string {
    if (this.open.has(address)) return address;
    const twin = [...this.open.keys()].find((open) => foldedPath(open) === foldedPath(address));
    if (twin === undefined) return address;
    const [one, other] = [address, twin].map((file) => this.#stored(file));
    return one !== undefined && one === other ? twin : address;
  }

  /** The address of a story's file, as it is spelt where it is stored. */
  locate(root: string, path: string): string {
    const address = this.canonical(addressIn(root, path));
    if (this.open.has(address) || !address.startsWith(root)) return address;
    return address.slice(root.length).split(/(?<=\/)/).reduce((folder, step) => {
      const names = this.#files.list(uriFor(folder));
      const isTwin = (name: string): boolean => foldedPath(name) === foldedPath(step);
      return folder + (names.includes(step) ? step : names.find(isTwin) ?? step);
    }, root);
  }

  checkMedia(root: string, survey: () => MediaSurvey): readonly Diagnostic[] {
    return this.#files.checkMedia?.(uriFor(root), survey()) ?? [];
  }

  #stored(address: string): string | undefined {
    const cut = address.lastIndexOf("/") + 1;
    try {
      return this.#files.read(uriFor(address.slice(0, cut)), address.slice(cut));
    } catch {
      return undefined;
    }
  }

  uriOf(address: string): string {
    return this.open.get(address)?.uri ?? uriFor(address);
  }

  at(uri: string): OpenFile | undefined {
    return this.open.get(addressOf(uri));
  }

  storiesIn(root: string, depth = Infinity): string[] {
    return this.filesIn(root, depth).filter(isStory);
  }

  /** The paths of the files at most `depth` folders below `root`, unsaved ones included. */
  filesIn(root: string, depth = Infinity): string[] {
    const paths = [...this.open.keys()].filter((address) => address.startsWith(root))
      .map((address) => address.slice(root.length));
    const isWithin = (path: string): boolean => path.split("/").length - 1 <= depth;
    const folders = [""];
    for (const folder of folders) {
      for (const name of this.#files.list(uriFor(root + folder))) {
        if (name.startsWith(".") || name === "node_modules/") continue;
        if (!name.endsWith("/")) paths.push(folder + name);
        else if (isWithin(folder + name) && folders.length < MOST_FOLDERS) {
          folders.push(folder + name);
        }
      }
    }
    return [...new Set(paths)].filter(isWithin).sort();
  }
}

/** The disk as the language server reads it: by the rules of `load`, and a file only when it has changed. */
import { readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Diagnostic, Limits } from "../../mod.ts";
import type { MediaSurvey } from "../../core/tools/mod.ts";
import type { Files } from "../../web/lsp/server.ts";
import { readText } from "../io/read.ts";
import { isFolder } from "../story/find_project.ts";
import { StoryFolder } from "../story/folder.ts";
import { findMediaIn } from "../story/media.ts";

/** Nothing for a folder that is not on this disk, such as that of an untitled file. */
function pathOf(uri: string): string | undefined {
  try {
    const path = fileURLToPath(uri);
    return isFolder(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

export class Disk implements Files {
  readonly #limits: Limits;
  /** By real path. */
  readonly #known = new Map<string, { stamp: string; text: string }>();

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  read(folder: string, name: string): string | undefined {
    const reading = { limits: this.#limits, shownAs: name, warn: (): void => {} };
    const root = pathOf(folder);
    const path = root && new StoryFolder(root, reading).find(name);
    if (path === undefined) return undefined;
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    const stamp = [ino, size, mtimeMs, ctimeMs].join();
    if (this.#known.get(path)?.stamp !== stamp) {
      this.#known.set(path, { stamp, text: readText(path, reading) });
    }
    return this.#known.get(path)!.text;
  }

  checkMedia(folder: string, survey: MediaSurvey): Diagnostic[] {
    const root = pathOf(folder);
    return root
      ? findMediaIn(new StoryFolder(root, { limits: this.#limits }), survey).warnings
      : [];
  }

  list(folder: string): string[] {
    const path = pathOf(folder);
    try {
      return (path ? readdirSync(path, { withFileTypes: true }) : [])
        .map((entry) => entry.isDirectory() ? `${entry.name}/` : entry.name);
    } catch {
      // A folder that may not be listed holds nothing to offer.
      return [];
    }
  }
}

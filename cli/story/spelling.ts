/** How the disk spells a path, which may differ from the way that a story writes it. */
import { join } from "node:path";
import { foldedPath } from "../../core/tools/mod.ts";
import { namesIn } from "../io/folders.ts";

/** It reads each folder once, so it is for one task and no longer. */
export class Spellings {
  readonly #root: string;
  readonly #folders = new Map<string, Map<string, string[]>>();

  constructor(root: string) {
    this.#root = root;
  }

  /** `name` leads from the root, with `/` between folders. Nothing if there is no such file. */
  of(name: string): string | undefined {
    const way: string[] = [];
    for (const step of name.split("/")) {
      const found = step === ".." ? [step] : this.#namesakes(way, step);
      if (found.length === 0) return undefined;
      way.push(found.includes(step) ? step : found[0]);
    }
    return way.join("/");
  }

  /** A file or folder that Windows and macOS would take for `name`, or for a folder on its way. */
  twinOf(name: string): [own: string, other: string] | undefined {
    const steps = name.split("/");
    for (const [index, step] of steps.entries()) {
      const way = steps.slice(0, index);
      const other = this.#namesakes(way, step).find((each) => each !== step);
      if (other) return [[...way, step].join("/"), [...way, other].join("/")];
    }
  }

  #namesakes(way: readonly string[], step: string): string[] {
    const folder = join(this.#root, ...way);
    if (!this.#folders.has(folder)) this.#folders.set(folder, byFoldedName(folder));
    return this.#folders.get(folder)!.get(foldedPath(step)) ?? [];
  }
}

function byFoldedName(folder: string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  try {
    for (const name of namesIn(folder).sort()) {
      const folded = foldedPath(name);
      groups.set(folded, [...groups.get(folded) ?? [], name]);
    }
  } catch {
    // In a folder that cannot be listed, only the exact spelling finds a file.
  }
  return groups;
}

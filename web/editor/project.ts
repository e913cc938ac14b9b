/** The folder as a story: which file it starts in, and who is told when it changes. */
import { PROJECT_FILE, readProjectFile } from "../../core/tools/mod.ts";
import type { Folder } from "./files/folder.ts";
import { kindOf } from "./files/kinds.ts";
import type { Preferences } from "./preferences.ts";

type Listener = (names: readonly string[]) => void;

/** In the order of a file list: those in no folder first, and `2` before `10`. */
export function byPath(one: string, other: string): number {
  const [a, b] = [one, other].map((name) => name.replace(/[^/]*$/, ""));
  return a.localeCompare(b, "en", { numeric: true }) ||
    one.localeCompare(other, "en", { numeric: true });
}

export class Project {
  readonly folder: Folder;
  /** The folder's own name. */
  readonly name: string;
  readonly preferences: Preferences;
  readonly #listeners = new Set<Listener>();

  constructor(folder: Folder, name: string, preferences: Preferences) {
    this.folder = folder;
    this.name = name;
    this.preferences = preferences;
    folder.listen((names) => names.length > 0 && this.#tell(names));
  }

  get stories(): string[] {
    return this.folder.names.filter((name) => kindOf(name) === "story").sort(byPath);
  }

  /** The project's file, or else the file that the story starts in. */
  get story(): string {
    const wanted = [PROJECT_FILE, this.preferences.read<string>("start") ?? "", "main.ans"];
    return wanted.find((name) => this.folder.files.has(name)) ?? this.stories[0] ?? "main.ans";
  }

  /** The file that the story starts in, if that is known. */
  get entry(): string | undefined {
    if (this.story !== PROJECT_FILE) return this.story;
    const text = this.folder.files.get(PROJECT_FILE)!.text ?? "";
    return readProjectFile(text, PROJECT_FILE).settings?.entry.value;
  }

  /** For a folder without a project's file. */
  startIn(name: string): void {
    this.preferences.write("start", name);
    this.#tell([]);
  }

  /** `listener` hears of each change of the story. Gives the function that ends that. */
  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #tell(names: readonly string[]): void {
    for (const listener of this.#listeners) listener(names);
  }
}

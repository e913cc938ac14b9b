/**
 * The story's files, kept in step with the store. Changes are saved by themselves, and those of
 * other programs are taken over. Where both have changed a file, neither wins until the writer says.
 */
import { isText } from "./kinds.ts";
import { messageOf, Outdated, type Store } from "./store.ts";
import { type Reading, readingOf, StoryFile } from "./story_file.ts";

/** The pause in typing after which a file is saved. */
const SAVE_MS = 300;
const POLL_MS = 500;
/** A large folder is looked at less often, so that looking takes this share of the time at most. */
const POLL_SHARE = 0.1;
/** Pictures and sounds are read for this long at a time, so that they hold up no save. */
const READING_MS = 500;

/** Text that was not saved when the page was left, with the version that it was typed over. */
export type Draft = readonly [name: string, text: string, version: string | undefined];

/** No file has this version, so a draft that was in conflict comes back in conflict. */
const DISPUTED = "";

/** `names` are the files whose content has changed, come or gone; with none, only their state has. */
type Listener = (names: readonly string[]) => void;

export class Folder {
  readonly files = new Map<string, StoryFile>();
  /** Why the store cannot be read. */
  failure: string | undefined;
  readonly #store: Store;
  readonly #listeners: Listener[] = [];
  /** The store does one thing at a time, so that no listing is older than a save. */
  #queue: Promise<unknown> = Promise.resolve();
  #saveTimer: ReturnType<typeof setTimeout> | undefined;
  /** Some editors remove a file to save it, so one that is missing only once is not yet gone. */
  #missing = new Set<string>();
  #waiting: Draft[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  get names(): string[] {
    return [...this.files.keys()];
  }

  get drafts(): Draft[] {
    const unsaved = [...this.files.values()].filter(({ isUnsaved }) => isUnsaved);
    return unsaved.map((
      { name, text, saved, conflict },
    ): Draft => [name, text!, conflict ? DISPUTED : saved.stored?.version]).concat(this.#waiting);
  }

  listen(listener: Listener): void {
    this.#listeners.push(listener);
  }

  /**
   * Puts back what was not saved when pages were left. Of several drafts of one file, each waits
   * until the one before it is saved or given up.
   */
  recover(drafts: readonly Draft[]): void {
    this.#waiting = [];
    for (const draft of drafts) {
      const [name, text, version] = draft;
      const file = this.files.get(name) ?? new StoryFile(name, {});
      if (file.text === text) continue;
      if (file.isUnsaved || file.conflict) {
        this.#waiting.push(draft);
        continue;
      }
      this.files.set(name, file);
      if (file.saved.stored?.version !== version) file.conflict = file.saved;
      this.edit(name, text);
    }
  }

  /** Looks at the store again and again, and tries again what could not be saved. */
  async follow(): Promise<never> {
    for (let pause = POLL_MS;;) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      const started = performance.now();
      const isWhole = await this.refresh();
      pause = isWhole ? Math.max(POLL_MS, (performance.now() - started) / POLL_SHARE) : 0;
      pause = Math.min(pause, 20 * POLL_MS);
      if ([...this.files.values()].some(({ failure }) => failure)) await this.save();
    }
  }

  /** Tells whether it got through all files. With `isSettled`, a missing file is gone at once. */
  refresh({ isSettled = false } = {}): Promise<boolean> {
    return this.#inTurn(async () => {
      const changed: string[] = [];
      const before = this.failure;
      try {
        const isWhole = await this.#compare(await this.#store.list(), isSettled, changed);
        this.failure = undefined;
        return isWhole;
      } catch (error) {
        this.failure = messageOf(error);
        return true;
      } finally {
        if (changed.length > 0 || this.failure !== before) this.#tell(changed);
      }
    });
  }

  edit(name: string, text: string): void {
    const file = this.files.get(name);
    if (file === undefined || file.text === text) return;
    file.text = text;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = setTimeout(() => this.save(), SAVE_MS);
    this.#tell([name]);
  }

  /** A file that cannot be saved keeps its text, and says why. */
  save(): Promise<void> {
    return this.#inTurn(async () => {
      for (const file of [...this.files.values()]) {
        file.failure = undefined;
        if (!file.isUnsaved || file.conflict) continue;
        await this.#write(file).catch((error) => file.failure = messageOf(error));
      }
      this.recover(this.#waiting);
      this.#tell([]);
    });
  }

  /** Throws if the name is taken. */
  add(name: string, content: Blob): Promise<void> {
    return this.#inTurn(() => this.#add(name, content));
  }

  remove(name: string): Promise<void> {
    return this.#inTurn(() => this.#remove(name));
  }

  /** The old file goes only once the new one is there. */
  rename(name: string, newName: string): Promise<void> {
    return this.#inTurn(async () => {
      await this.#add(newName, this.files.get(name)!.content);
      await this.#remove(name);
    });
  }

  /** For a change of the whole store, which takes the place of what is not saved too. */
  async replace(change: () => Promise<void>): Promise<void> {
    await this.#inTurn(async () => {
      await change();
      this.#waiting = [];
      for (const file of this.files.values()) file.text = file.saved.text;
    });
    await this.refresh({ isSettled: true });
  }

  /** Ends a conflict, by keeping the text in the editor or that of the other program. */
  async settle(name: string, keep: "mine" | "theirs"): Promise<void> {
    await this.#inTurn(() => {
      const file = this.files.get(name);
      if (file?.conflict === undefined) return;
      [file.saved, file.conflict] = [file.conflict, undefined];
      if (keep === "theirs") file.text = file.saved.text;
      if (keep === "theirs" && file.saved.stored === undefined) this.files.delete(name);
      this.#tell([name]);
    });
    await this.save();
  }

  async #add(name: string, content: Blob): Promise<void> {
    const version = await this.#store.write(name, content, undefined).catch((error) => {
      throw error instanceof Outdated ? new Error(`There is a file ${name} already.`) : error;
    });
    this.#take(name, await readingOf(name, { content, version }));
    this.#tell([name]);
  }

  async #remove(name: string): Promise<void> {
    const stored = this.files.get(name)?.saved.stored;
    if (stored) await this.#store.remove(name, stored.version);
    this.files.delete(name);
    this.#tell([name]);
  }

  async #write(file: StoryFile): Promise<void> {
    const { name, text, content, saved } = file;
    try {
      const version = await this.#store.write(name, content, saved.stored?.version);
      file.saved = { ...saved, text, stored: { content, version }, remark: undefined };
    } catch (error) {
      if (!(error instanceof Outdated)) throw error;
      this.#take(name, await this.#read(name));
      this.#tell([name]);
      // The text may be the same under a new version. The next try will then succeed.
      if (file.isUnsaved && !file.conflict) throw error;
    }
  }

  async #compare(
    versions: ReadonlyMap<string, string>,
    isSettled: boolean,
    changed: string[],
  ): Promise<boolean> {
    const isNew = (name: string): boolean => {
      const file = this.files.get(name);
      return (file?.conflict ?? file?.saved)?.stored?.version !== versions.get(name);
    };
    const missed = this.#missing;
    this.#missing = new Set(this.names.filter((name) => !versions.has(name) && isNew(name)));
    for (const name of this.#missing) {
      if (!isSettled && !missed.has(name)) continue;
      this.#take(name, {});
      changed.push(name);
    }
    const take = async (name: string): Promise<void> => {
      const reading = await this.#read(name);
      if (reading.stored === undefined) return;
      this.#take(name, reading);
      changed.push(name);
    };
    const fresh = [...versions.keys()].filter(isNew);
    for (const name of fresh.filter(isText)) await take(name);
    const deadline = performance.now() + READING_MS;
    for (const name of fresh.filter((name) => !isText(name))) {
      if (performance.now() > deadline) return false;
      await take(name);
    }
    return true;
  }

  async #read(name: string): Promise<Reading> {
    const stored = await this.#store.read(name);
    return stored ? await readingOf(name, stored) : {};
  }

  /** Takes in what the store has now. */
  #take(name: string, reading: Reading): void {
    const file = this.files.get(name);
    const isKnown = reading.text !== undefined &&
      (reading.text === file?.text || reading.text === file?.saved.text);
    if (file && isKnown) [file.saved, file.conflict] = [reading, undefined];
    else if (file?.isUnsaved) file.conflict = reading;
    else if (reading.stored) this.files.set(name, new StoryFile(name, reading));
    else this.files.delete(name);
  }

  #inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #tell(names: readonly string[]): void {
    for (const listener of this.#listeners) listener(names);
  }
}

/** One story in the editor: its latest check, the texts that this read, and its index. */
import { defaultLimits, type Diagnostic, type Loader } from "../../mod.ts";
import {
  Change,
  CheckedStory,
  Page,
  type StoryIndex,
  type StoryInput,
  updatedFaults,
  type Work,
} from "../../core/tools/editor/mod.ts";
import { parseAll, surveyMedia, WAIT_PARAMETERS } from "../../core/tools/mod.ts";
import { pathFrom } from "./addresses.ts";
import type { Plan, Settings } from "./plans.ts";
import type { Texts } from "./texts.ts";

/** What each file held, by its name in the story; an `Error` if it was refused. */
type Readings = Map<string, string | Error | undefined>;

/** A story of up to so many characters is checked anew while the editor waits. */
const SMALL = 30_000;

export interface Preview {
  readonly page: Page;
  readonly diagnostics: readonly Diagnostic[];
}

/** A story at one moment. */
export class Version {
  readonly story: Story;
  readonly readings: Readings;
  readonly checked: CheckedStory;
  readonly diagnostics: readonly Diagnostic[];
  /** The name in the story of each of its files, by address. */
  readonly names: ReadonlyMap<string, string>;
  index: StoryIndex | undefined;
  readonly #addresses: ReadonlyMap<string, string>;
  readonly #pages = new Map<string, Page>();

  constructor(story: Story, readings: Readings, checked: CheckedStory) {
    const { entry, isSyntaxOnly } = story.plan;
    this.story = story;
    this.readings = readings;
    this.checked = checked;
    const files = isSyntaxOnly ? [entry] : checked.files;
    this.#addresses = new Map(files.map((name) => [name, story.locate(name)]));
    this.names = new Map([...this.#addresses].map(([name, address]) => [address, name]));
    this.diagnostics = isSyntaxOnly
      ? parseAll(this.pageOf(entry).text, entry, story.settings).diagnostics
      : checked.diagnostics;
  }

  /** The length of all its files. */
  get size(): number {
    let size = 0;
    for (const text of this.readings.values()) size += typeof text === "string" ? text.length : 0;
    return size;
  }

  get isSmall(): boolean {
    return this.size <= SMALL;
  }

  addressOf(name: string): string {
    return this.#addresses.get(name) ?? this.story.locate(name);
  }

  readonly pageOf = (name: string): Page => {
    const text = this.readings.get(name);
    if (!this.#pages.has(name)) {
      this.#pages.set(name, new Page(typeof text === "string" ? text : ""));
    }
    return this.#pages.get(name)!;
  };

  /** The names of the files that hold something else by now. */
  changedFiles(): string[] {
    return [...this.readings].filter(([name, old]) => {
      const now = this.story.read(name);
      return now instanceof Error ? now.message !== (old as Error)?.message : now !== old;
    }).map(([name]) => name);
  }
}

export class Story {
  readonly plan: Plan;
  readonly settings: Settings;
  latest: Version | undefined;
  /** The latest version that has its index. */
  indexed: Version | undefined;
  readonly #texts: Texts;
  readonly #hostName: string | undefined;
  /** Those of the check that is running. */
  #readings: Readings = new Map();
  /** Always the same function, under which the parses of unchanged files are kept. */
  readonly #load: Loader = (name) => this.#textIn(this.#readings, name);

  constructor(plan: Plan, texts: Texts, settings: Settings) {
    this.plan = plan;
    this.settings = settings;
    this.#texts = texts;
    this.#hostName = plan.host && pathFrom(plan.root, plan.host.folder + plan.host.path);
  }

  locate(name: string): string {
    const { root, entry } = this.plan;
    const isOpen = name === entry && this.#texts.open.has(root + entry);
    return isOpen ? root + entry : this.#texts.locate(root, name);
  }

  /** Pictures and sounds come and go without a change in any text, so these are never kept. */
  mediaFaults(name: string, { text }: Page): Diagnostic[] {
    const { root, entry, isSyntaxOnly } = this.plan;
    if (isSyntaxOnly || name === this.#hostName) return [];
    // The first file tells what `image` stands for.
    const first = name === entry
      ? []
      : [{ name: entry, text: this.#texts.readable(root, entry) ?? "" }];
    const options = { ...this.settings, limits: { ...defaultLimits, ...this.settings.limits } };
    return this.#texts.checkMedia(root, () => surveyMedia([...first, { name, text }], options))
      .filter(({ file }) => file === name);
  }

  read(name: string): string | Error | undefined {
    const { root, host } = this.plan;
    try {
      return name === this.#hostName
        ? this.#texts.read(host!.folder, host!.path)
        : this.#texts.read(root, name);
    } catch (error) {
      return error instanceof Error ? error : new Error(String(error));
    }
  }

  #textIn(readings: Readings, name: string): string | undefined {
    if (!readings.has(name)) readings.set(name, this.read(name));
    const text = readings.get(name);
    if (text instanceof Error) throw text;
    return text;
  }

  /** The story as the checker takes it. What `readings` lack is read, and added to them. */
  input(readings: Readings, load: Loader = (name) => this.#textIn(readings, name)): StoryInput {
    const { entry, included = [] } = this.plan;
    const readable = (name: string): string | undefined => {
      try {
        return this.#textIn(readings, name);
      } catch {
        return undefined;
      }
    };
    return {
      ...this.settings,
      entry: readable(entry) ?? "",
      source: entry,
      host: this.#hostName && readable(this.#hostName),
      hostSource: this.#hostName,
      included: included.filter((name) => name !== this.#hostName && readable(name) !== undefined),
      globals: { wait: WAIT_PARAMETERS },
      load,
    };
  }

  /**
   * The faults of the files that have been edited since the latest check, by address, well before
   * a whole check could tell. None if they are most of the story.
   */
  *preview(): Work<Map<string, Preview>> {
    const { latest } = this;
    const previews = new Map<string, Preview>();
    if (latest === undefined || latest.isSmall || this.plan.isSyntaxOnly) return previews;
    const files = latest.changedFiles().filter((name) => latest.checked.files.includes(name));
    const size = files.reduce((sum, name) => sum + latest.pageOf(name).text.length, 0);
    if (files.length === 0 || size > latest.size / 2) return previews;
    const readings = this.#readings = new Map(latest.readings);
    for (const name of files) readings.delete(name);
    const fresh = yield* latest.checked.recheck(this.input(readings, this.#load), files);
    for (const name of files) {
      const text = readings.get(name);
      if (typeof text !== "string") continue;
      const page = new Page(text);
      const change = new Change(latest.pageOf(name), page);
      const diagnostics = updatedFaults(latest.checked, fresh, name, change);
      diagnostics.push(...this.mediaFaults(name, page));
      previews.set(latest.addressOf(name), { page, diagnostics });
    }
    return previews;
  }

  /** Checks the story, unless none of its files has changed. */
  *check(): Work<Version> {
    if (this.latest?.changedFiles().length === 0) return this.latest;
    const readings = this.#readings = new Map();
    const checked = yield* CheckedStory.of(this.input(readings, this.#load));
    return this.latest = new Version(this, readings, checked);
  }

  *index(): Work {
    const { latest } = this;
    if (latest === undefined) return;
    this.#readings = latest.readings;
    latest.index ??= yield* latest.checked.index();
    this.indexed = latest;
  }
}

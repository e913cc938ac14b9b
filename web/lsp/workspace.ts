/** Keeps the stories of the open files and folders checked, and says when their faults change. */
import type { Diagnostic } from "../../mod.ts";
import { Page, type Work } from "../../core/tools/editor/mod.ts";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import { folderOf, isStory, nameOf } from "./addresses.ts";
import { Background } from "./background.ts";
import {
  loadersOf,
  type Plan,
  type Project,
  projectAbove,
  readProject,
  type Settings,
} from "./plans.ts";
import { Story, type Version } from "./story.ts";
import type { Texts } from "./texts.ts";

/** The faults of one file, and the text in which they were found. */
export interface Report {
  readonly page: Page;
  readonly diagnostics: readonly Diagnostic[];
  /** None for an `anselme.json`. */
  readonly version?: Version;
}

/** A file, as a part of a story that has its index. */
export interface Place {
  readonly version: Version;
  readonly name: string;
}

export interface Listener {
  /** The reports of all files, by address. */
  reported(reports: ReadonlyMap<string, Report>): void;
  /** That of one file, which has just been edited. The next `reported` may add to it. */
  previewed(address: string, report: Report): void;
  failed(error: unknown): void;
}

export class Workspace {
  readonly texts: Texts;
  readonly settings: Settings;
  /** Their projects are checked even if no file is open. */
  readonly folders: Set<string> = new Set();
  reports: ReadonlyMap<string, Report> = new Map();
  readonly #listener: Listener;
  readonly #background: Background;
  /** By their plans, projects first. A file that is in several belongs to the first. */
  #stories = new Map<string, Story>();
  /** The first file of the story of each file that is in no project's. */
  readonly #entries = new Map<string, string>();

  constructor(texts: Texts, settings: Settings, listener: Listener) {
    this.texts = texts;
    this.settings = settings;
    this.#listener = listener;
    this.#background = new Background(listener.failed);
  }

  /** The text of an open file has changed. */
  typed(): void {
    this.#background.start(this.#refresh());
  }

  /** Files have been opened, closed, saved, made or deleted. */
  rearranged(): void {
    this.#entries.clear();
    this.#background.start(this.#refresh());
  }

  stop(): void {
    this.#background.stop();
  }

  /** The file in an index that may be some keystrokes old, for answers that cannot wait. */
  recent(address: string): Place | undefined {
    const place = this.#placeOf(address);
    if (place && !place.version.isSmall) return place;
    this.#background.finishNow();
    return this.#placeOf(address);
  }

  /** The file in an index of the story as it is now. */
  async current(address: string): Promise<Place | undefined> {
    const version = this.#placeOf(address)?.version;
    // Not every editor tells of changes on the disk.
    if (!this.#background.isBusy && version?.changedFiles().length) this.rearranged();
    if (version?.isSmall) this.#background.finishNow();
    while (this.#background.isBusy) await this.#background.finished();
    return this.#placeOf(address);
  }

  /** Every story that has its index. */
  async versions(): Promise<Version[]> {
    while (this.#background.isBusy) await this.#background.finished();
    return [...this.#stories.values()].flatMap(({ indexed }) => indexed ?? []);
  }

  #placeOf(address: string): Place | undefined {
    for (const { indexed: version } of this.#stories.values()) {
      const name = version?.names.get(address);
      if (name !== undefined) return { version: version!, name };
    }
    return undefined;
  }

  *#preview(): Work {
    for (const story of [...this.#stories.values()]) {
      for (const [address, preview] of (yield* this.#guarded(story.preview())) ?? []) {
        const isOwn = this.reports.get(address)?.version?.story === story;
        if (isOwn) this.#listener.previewed(address, preview);
      }
    }
  }

  *#refresh(): Work {
    yield* this.#preview();
    const stories = new Map<string, Story>();
    const reports = new Map<string, Report>();
    const open = [...this.texts.open.keys()];
    const projects = new Map<string | undefined, Project>();
    for (const start of new Set([...this.folders, ...open.map(folderOf)])) {
      const folder = projectAbove(this.texts, start);
      if (folder === undefined || projects.has(folder)) continue;
      const project = readProject(this.texts, folder);
      const { text, diagnostics, plan } = project;
      projects.set(folder, project);
      reports.set(folder + PROJECT_FILE, { page: new Page(text), diagnostics });
      if (plan) yield* this.#check(plan, stories, reports);
    }
    for (const address of open) {
      if (reports.has(address) || !this.#isStory(address)) continue;
      const project = projects.get(projectAbove(this.texts, folderOf(address)));
      const isSyntaxOnly = project && (!project.plan || project.translations.includes(address));
      const planOf = (entry: string): Plan => (
        { root: folderOf(entry), entry: nameOf(entry), host: project?.plan?.host, isSyntaxOnly }
      );
      if (!isSyntaxOnly) {
        yield* this.#check(planOf(yield* this.#entryOf(address)), stories, reports);
      }
      if (!reports.has(address)) yield* this.#check(planOf(address), stories, reports);
    }
    this.#stories = stories;
    this.#listener.reported(this.reports = reports);
    for (const story of stories.values()) yield* this.#guarded(story.index());
  }

  #isStory(address: string): boolean {
    return isStory(address) || this.texts.open.get(address)?.languageId === "anselme";
  }

  *#entryOf(address: string): Work<string> {
    if (!this.#entries.has(address)) {
      const loaders = yield* this.#guarded(loadersOf(this.texts, address, this.settings));
      this.#entries.set(address, loaders?.[0] ?? address);
    }
    return this.#entries.get(address)!;
  }

  *#check(plan: Plan, stories: Map<string, Story>, reports: Map<string, Report>): Work {
    const key = JSON.stringify(plan);
    // It is kept at once, with its parses, in case this work is given up.
    if (!this.#stories.has(key)) this.#stories.set(key, new Story(plan, this.texts, this.settings));
    const story = this.#stories.get(key)!;
    stories.set(key, story);
    yield* this.#guarded(this.#report(story, reports));
  }

  *#report(story: Story, reports: Map<string, Report>): Work {
    const version = yield* story.check();
    for (const [address, name] of version.names) {
      if (reports.has(address)) continue;
      const diagnostics = version.diagnostics.filter(({ file }) => file === name);
      const page = version.pageOf(name);
      if (this.texts.open.has(address)) diagnostics.push(...story.mediaFaults(name, page));
      reports.set(address, { page, diagnostics, version });
      yield;
    }
  }

  /** A failure in one story must not stop the others. */
  *#guarded<Result>(work: Work<Result>): Work<Result | undefined> {
    try {
      return yield* work;
    } catch (error) {
      this.#listener.failed(error);
      return undefined;
    }
  }
}

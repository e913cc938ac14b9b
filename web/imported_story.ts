/**
 * What a game gets from `import story from "./main.ans"`, through the Vite plugin. It imports only
 * types, so a game that uses just `State` bundles no `Session`.
 */
import type {
  Restored,
  Session,
  SessionOptions,
  SessionTranslation,
  StateOptions,
} from "../mod.ts";

export interface StoryLanguage {
  /** A BCP 47 tag. */
  readonly locale: string;
  /** The language's name for itself. */
  readonly name: string;
  readonly direction: "ltr" | "rtl";
}

type Settings =
  & Pick<StateOptions, "language" | "limits" | "lineIds" | "locale">
  & Pick<SessionOptions, "id">;

/** What the plugin writes into the story's module. */
export interface Content {
  readonly source: string;
  /** By name, the entry among them. */
  readonly files: ReadonlyMap<string, string>;
  readonly settings: Settings;
  readonly languages: readonly StoryLanguage[];
  /** By language tag. */
  readonly translations: ReadonlyMap<string, () => Promise<{ default: SessionTranslation }>>;
}

async function translationIn(content: Content, locale: string): Promise<SessionTranslation | null> {
  const read = content.translations.get(locale);
  if (read) return (await read()).default;
  const known = content.languages.map((language) => language.locale);
  if (locale === known[0]) return null;
  throw new RangeError(`This story is not in "${locale}": it is in ${known.join(", ")}.`);
}

/** It stays the same object through hot reloads, and always gives the latest story. */
export class ImportedStory {
  #content: Content;
  #follower: { session: Session; onReload?: (restored: Restored) => void } | undefined;

  constructor(content: Content) {
    this.#content = content;
  }

  /** The text of the entry file. */
  get code(): string {
    return this.#content.files.get(this.#content.source)!;
  }

  /** For a `Session`, or for a `State` and its `run`. */
  get options(): Settings & Pick<StateOptions, "load"> & { source: string } {
    const { source, files, settings } = this.#content;
    return { ...settings, source, load: (path) => files.get(path) };
  }

  /** The one that it is written in comes first. */
  get languages(): readonly StoryLanguage[] {
    return this.#content.languages;
  }

  /** For `session.translate`. It is `null` for the language that the story is written in. */
  translation(locale: string): Promise<SessionTranslation | null> {
    return translationIn(this.#content, locale);
  }

  /**
   * Under the dev server, carries `session` over each edit and then calls `onReload`. It takes the
   * place of any session that was followed before. In a build, nothing happens.
   */
  follow(session: Session, onReload?: (restored: Restored) => void): void {
    this.#follower = { session, onReload };
  }

  /** For the plugin. False if no session is followed, so that Vite must reload the game. */
  static async update(story: ImportedStory, content: Content): Promise<boolean> {
    const old = story.#content;
    story.#content = content;
    if (story.#follower === undefined) return false;
    const { session, onReload } = story.#follower;
    const locale = session.translation?.locale ?? "";
    // A translation fits one wording of the story. One that the game read itself is left to it.
    const language = old.translations.has(locale)
      ? { translation: (await content.translations.get(locale)?.())?.default }
      : {};
    // Only these: the game may have put its own in the place of the other options.
    const { load, lineIds } = story.options;
    const restored = session.reload(story.code, { load, lineIds, ...language });
    onReload?.(restored);
    return true;
  }
}

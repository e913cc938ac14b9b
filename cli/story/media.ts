/** Finding the pictures, sounds and fonts that a story names, below its root. */
import { statSync } from "node:fs";
import { posix } from "node:path";
import type { Diagnostic } from "../../mod.ts";
import {
  closest,
  extensionsOf,
  type MediaKind,
  mediaKindOf,
  type MediaSurvey,
  type Problem,
  type SourceFile,
  surveyMedia,
} from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { OutsideRoot, type StoryFolder } from "./folder.ts";
import { namesBelow } from "./include.ts";
import { badName, misspelling } from "./portability.ts";
import { Spellings } from "./spelling.ts";
import type { Story } from "./story.ts";

const NOUNS: Readonly<Record<MediaKind, string>> = {
  image: "picture",
  audio: "sound",
  font: "font",
};

const nameOf = (file: string): string => posix.normalize(file.replaceAll("\\", "/"));

/** The files that a page can hold, in a story's folder. */
export class MediaFolder {
  readonly #folder: StoryFolder;
  #names: string[] | undefined;

  /** For a story that was opened from the disk. */
  constructor(story: Pick<Story, "files">) {
    this.#folder = story.files as StoryFolder;
  }

  namesOf(...kinds: MediaKind[]): string[] {
    this.#names ??= namesBelow(this.#folder.root);
    return this.#names.filter((name) => kinds.includes(mediaKindOf(name)!));
  }

  /** The real path of the file, or else why a page cannot have it. */
  find(file: string, ...kinds: MediaKind[]): string | Problem {
    const name = nameOf(file);
    const problem = (message: string, hint?: string): Problem => (
      { code: "missing-media", message, hint }
    );
    if (/^(\w{2,}:|\/\/)/.test(file)) {
      return problem(
        `"${file}" is an address, and the page asks no other host for anything.`,
        "put a copy of the file in the story's folder, and name that",
      );
    }
    let path: string | undefined;
    try {
      path = this.#folder.find(name);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      if (!(error instanceof OutsideRoot)) return problem(error.message);
      const hint = "move it there, or name a wider folder with `--root`";
      return problem(`"${file}" ${error.verb} outside the story's folder.`, hint);
    }
    if (path === undefined || !statSync(path).isFile()) {
      const near = this.nearest(name, ...kinds);
      return problem(
        `There is no ${kinds.map((kind) => NOUNS[kind]).join(" or ")} "${file}".`,
        near ? `did you mean "${near}"?` : "its path starts from the story's root",
      );
    }
    // A link must not pass off another kind of file as a picture.
    if ([name, path].every((each) => kinds.includes(mediaKindOf(each)!))) return path;
    return problem(`A page cannot use "${file}" here.`, `it takes ${extensionsOf(...kinds)}`);
  }

  /** The same name in another folder or format, or else one that is spelt much like it. */
  nearest(name: string, ...kinds: MediaKind[]): string | undefined {
    return this.namesake(name, ...kinds) ?? closest(name, this.namesOf(...kinds));
  }

  namesake(name: string, ...kinds: MediaKind[]): string | undefined {
    const stem = (path: string): string => posix.parse(path).name.toLowerCase();
    return this.namesOf(...kinds).find((other) => stem(other) === stem(name));
  }
}

/** Of the files that have been read so far, and `others`. */
export function surveyOf(story: Story, others: readonly SourceFile[] = []): MediaSurvey {
  const { entry, host, loaded, settings: { stdlib: language, limits } } = story;
  return surveyMedia([entry, ...loaded.values(), ...others], { language, limits, host });
}

export interface FoundMedia {
  /** The real path for each name as the story writes it. */
  readonly paths: Map<string, string>;
  readonly warnings: Diagnostic[];
}

export function findMedia(story: Story, survey: MediaSurvey = surveyOf(story)): FoundMedia {
  const { paths, warnings } = findMediaIn(story.files as StoryFolder, survey);
  return { paths, warnings: warnings.map((warning) => story.locate(warning)) };
}

export function findMediaIn(files: StoryFolder, { uses, badLinks }: MediaSurvey): FoundMedia {
  const folder = new MediaFolder({ files });
  const spellings = new Spellings(files.root);
  const paths = new Map<string, string>();
  const warnings = [...badLinks];
  for (const { kind, file, isCalled, warning } of uses) {
    if (file === undefined) continue;
    const found = folder.find(file, kind);
    if (typeof found === "string") {
      paths.set(file, found);
      const problem = misspelling(nameOf(file), spellings) ?? badName(nameOf(file), spellings);
      if (problem) warnings.push(warning(problem));
    } else if (isCalled || /\.\w+$/.test(file) || folder.namesake(file, kind)) {
      // Any other tag, such as `sound: "door"`, names something of a game's own.
      warnings.push(warning(found));
    }
  }
  return { paths, warnings };
}

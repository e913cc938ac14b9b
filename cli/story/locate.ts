/** From what a command was given, if anything, to the story that is meant and its options. */
import { join } from "node:path";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { printNote } from "../io/report.ts";
import { findProject, isFolder, statOf } from "./find_project.ts";
import { formatOf } from "./formats.ts";
import { mayBeOldGame } from "./old_marks.ts";
import { openStory } from "./open.ts";
import type { Project, ProjectFlags, Role } from "./project.ts";
import type { Story } from "./story.ts";

export interface Located<Flags> {
  /** The file that the story starts in. */
  readonly file: string;
  /** The flags, and the project's settings where there is no flag. */
  readonly options: Flags & ProjectFlags;
  /** Absent unless the story is a project's own. */
  readonly project?: Project;
  /** The file that was named, if it is a translation. */
  readonly translation?: string;
}

/** The usage and the help of a command's argument. */
export const STORY_ARGUMENT = {
  "[file]": "the story, or a project's folder or any file in it (default: the project here)",
};

const RELATIONS: Readonly<Record<Exclude<Role, "whole" | "apart">, string>> = {
  part: "is part of",
  host: "is the host script of",
  translation: "is a translation of",
  other: "is no story, but lies in the project of",
};

/** The project that `path` is in, if any. Its code is loaded only then. */
export async function projectOf(path: string, flags: ProjectFlags): Promise<Project | undefined> {
  const file = findProject(path);
  return file === undefined ? undefined : new (await import("./project.ts")).Project(file, flags);
}

/**
 * Whether `path` is a story in another language, or the folder of a game of Anselme 1, and so is no
 * part of a project. A folder in a project stands for the project.
 */
export async function isForeign(path: string, { limits }: ProjectFlags): Promise<boolean> {
  if (mayBeOldGame(path)) return (await import("./anselme1.ts")).isOldGame(path, limits);
  return !(isFolder(path) && findProject(path)) && formatOf(path) !== undefined;
}

/** For a command that was given a folder, or nothing, and found no project. */
export function noProject(folder: string | undefined): UsageError {
  const misnamed = join(folder ?? ".", `${PROJECT_FILE}.txt`);
  return new UsageError(
    folder === undefined
      ? `No file is named, and there is no ${PROJECT_FILE} in this folder or above it.`
      : `Cannot read ${folder}: it is a folder, not a file.`,
    statOf(misnamed)
      ? `rename ${misnamed} to ${PROJECT_FILE}`
      : "name a story's file, or start a project with `anselme new my-game`",
  );
}

/** What to tell someone who named `path`, unless the command takes just what they named. */
export function describeRole(path: string, role: Role, { entry }: Project): string | undefined {
  if (role === "whole") return undefined;
  return role === "apart"
    ? `${path} is taken by itself: ${entry}, where its project starts, does not load or include it.`
    : `${path} ${RELATIONS[role]} ${entry}, so that whole story is taken.`;
}

/** With `plays`, a translation that is named in the story's place is the one to play in. */
export async function locateStory<Flags extends ProjectFlags>(
  path: string | undefined,
  flags: Flags,
  { plays = false } = {},
): Promise<Located<Flags>> {
  const named = path ?? ".";
  // The current folder may be a home folder, and is not searched unless it is named.
  const mayBeForeign = path !== undefined || mayBeOldGame(named);
  if (mayBeForeign && await isForeign(named, flags)) return { file: named, options: flags };
  const project = await projectOf(named, flags);
  if (project === undefined) {
    if (isFolder(named)) throw noProject(path);
    return { file: named, options: flags };
  }
  const role = project.roleOf(named);
  const note = describeRole(named, role, project);
  if (note) printNote(note);
  if (role === "apart") return { file: named, options: { ...flags, ...project.sharedOptions() } };
  const translation = role === "translation" ? named : undefined;
  const played = flags.translation ?? (plays ? translation : undefined);
  const options = { ...flags, ...project.storyOptions(played), translation: played };
  return { file: project.entry, options, project, translation };
}

/** Opens the story that is meant, to play it. */
export async function openLocated(path: string | undefined, flags: ProjectFlags): Promise<Story> {
  const { file, options } = await locateStory(path, flags, { plays: true });
  return openStory(file, options);
}

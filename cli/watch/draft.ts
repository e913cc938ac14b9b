/** The story as its files stand at one moment, and what is wrong with it. */
import { resolve } from "node:path";
import { AnselmeError, type Diagnostic, type Restored, type Session } from "../../mod.ts";
import { checkStory } from "../story/check.ts";
import { findMedia } from "../story/media.ts";
import { UsageError } from "../io/exit.ts";
import { RefusedSave, SaveFile } from "../player/save_file.ts";
import { startSession } from "../player/session.ts";
import { openLocated } from "../story/locate.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import type { Story } from "../story/story.ts";

export interface Draft {
  /** Absent if a file that the command names could not be read. */
  story?: Story;
  /** Absent if there is a failure. */
  session?: Session;
  restored?: Restored;
  /** What keeps the story from starting, with paths from the current folder. */
  failure?: AnselmeError | UsageError;
  /** It grows as more files are loaded. */
  readonly warnings: Diagnostic[];
}

export interface WatchedOptions extends OpenOptions {
  /** The file of the project that the story is, whose settings may change too. */
  readonly project?: string;
}

export function openWatched(file: string, options: WatchedOptions): Promise<Story> {
  const { project, onRead } = options;
  if (project === undefined) return openStory(file, options);
  // While an editor replaces it, it may be missing, and is then waited for.
  onRead?.(resolve(project));
  return openLocated(project, options);
}

/** Reads the files anew, and replays the choices of `previous`, or else keeps its place. */
export async function readDraft(
  file: string,
  options: WatchedOptions,
  previous?: Session | SaveFile,
): Promise<Draft> {
  const draft: Draft = { warnings: [] };
  try {
    const warn = (warning: Diagnostic): void => void draft.warnings.push(warning);
    draft.story = await openWatched(file, { ...options, warn });
    const session = startSession(draft.story);
    // Each of these sets the story up, which a faulty host script makes fail.
    draft.restored = previous instanceof SaveFile
      ? previous.resume(draft.story, session, { replay: true })?.restored
      : previous && session.restore(previous, { replay: true });
    if (!draft.restored) session.restart();
    draft.session = session;
  } catch (error) {
    // No edit is likely to mend a save, and the writer is not to play on without it.
    if (error instanceof RefusedSave) throw error;
    if (!(error instanceof AnselmeError || error instanceof UsageError)) throw error;
    draft.failure = draft.story?.locateError(error) as Draft["failure"] ?? error;
  }
  return draft;
}

/** What `check` finds. */
export function checkDraft({ story }: Pick<Draft, "story">): Diagnostic[] {
  try {
    return story ? [...checkStory(story), ...findMedia(story).warnings] : [];
  } catch (error) {
    // A host script that does not parse is already on the screen as the draft's failure.
    if (error instanceof AnselmeError) return [];
    throw error;
  }
}

/** Errors first, each fault once, and none that is `shown` in full already. */
export function otherFaults(
  faults: readonly Diagnostic[],
  shown: readonly Diagnostic[],
): Diagnostic[] {
  const keyOf = ({ code, file, line, column }: Diagnostic): string =>
    `${code} ${file}:${line}:${column}`;
  const byKey = new Map(faults.map((fault) => [keyOf(fault), fault]));
  for (const fault of shown) byKey.delete(keyOf(fault));
  const rank = ({ severity }: Diagnostic): number => severity === "error" ? 0 : 1;
  return [...byKey.values()].sort((a, b) => rank(a) - rank(b));
}

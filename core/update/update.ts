/**
 * Opening a snapshot in a story that has been edited since. Nothing of the past is played again:
 * the saved frames are put where their lines now are, and the saved scopes get the new definitions.
 */
import { endScript } from "../api/runs.ts";
import { findScene } from "../library/modules/scene/scenes.ts";
import { storylets } from "../library/modules/story/storylets.ts";
import type { Finder } from "../place/finder.ts";
import { KINDS } from "../place/kinds.ts";
import { codeOf } from "../snapshot/aside.ts";
import type { Thread } from "../snapshot/capture.ts";
import { installData, installFiles, threadFrom } from "../snapshot/install.ts";
import { begin, defineLate, waitAgain } from "../snapshot/late.ts";
import type { LoadedFiles } from "../snapshot/loaded_files.ts";
import type { Contents, SavedThread } from "../snapshot/read.ts";
import type { SavedBinding } from "../snapshot/record_reader.ts";
import type { SavedCode } from "../snapshot/saved_code.ts";
import type { HistoryItem } from "../snapshot/snapshot.ts";
import type { Program } from "../syntax/ast.ts";
import type { Branch } from "../vm/branch.ts";
import { isGone } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import type { Late } from "./defining.ts";
import { Definitions, type Progress } from "./definitions.ts";
import type { Placed } from "./frames.ts";
import { Homes } from "./homes.ts";
import type { Renames } from "./renames.ts";
import { fileAgain } from "./retune.ts";
import { StackFitter } from "./stack.ts";
import { type Renamed, SavedVariables } from "./variables.ts";
import { Rewriter } from "./waiting.ts";

export interface Updated {
  readonly threads: readonly Thread[];
  readonly history: readonly HistoryItem[];
  readonly dropped: readonly SavedBinding[];
  readonly renamed: readonly Renamed[];
}

/**
 * What must be left of a place. A line that the player has read may be gone from under them. A place
 * to go back to must still have its event, and that of what may be another story, some of its words.
 */
export type Demand = "place" | "event" | "words";

export interface Target {
  readonly branch: Branch;
  readonly files: LoadedFiles;
  readonly code: SavedCode;
  readonly renames: Renames;
  readonly demand: Demand;
  /** Whether a story that has ended stays so, even if its last lines are gone. */
  readonly keepsEnd: boolean;
}

/** Null if the place is gone. Throws an `AnselmeError` if a definition of the story fails. */
export function installUpdated(contents: Contents, target: Target): Updated | null {
  const { branch, files, code: { finder }, renames } = target;
  const { reader, threads } = contents;
  installData(contents, branch, renames.entries);
  installFiles(contents, files);
  const homes = new Homes(reader.scopes, branch, files);
  const progress: Progress = { reach: new Map(), calls: new Map() };
  const rewriter = new Rewriter(branch, reader, finder, homes);
  const fitted = [];
  for (const thread of threads) {
    const fitter = new StackFitter(thread, {
      reader,
      finder,
      homes,
      renames,
      progress,
      files,
    });
    const frames = fitter.fit();
    const isOwn = thread.name === "";
    const isKept = isOwn && target.keepsEnd && target.demand !== "words" &&
      thread.stop?.type === "return";
    if (
      frames !== null &&
      (isKept || hasItsEvent(thread, fitter, target.demand, finder, rewriter))
    ) {
      fitted.push({ thread, frames, moved: fitter.moved });
    } else if (isOwn) return null;
  }
  const variables = new SavedVariables(homes, files, progress.reach, branch.parent!);
  const definitions = new Definitions(branch, homes, files, variables, progress);
  definitions.run();
  for (const entries of reader.keyedByValues) fileAgain(entries, branch);
  for (const closure of reader.closures) definitions.renewChecks(closure);
  shelve(contents, target);
  const installed = [];
  for (const { thread, frames, moved } of fitted) {
    const { stop, currentScope } = thread;
    if (stop?.type === "choice" && !rewriter.menu(stop, thread)) {
      if (thread.name === "") return null;
      continue;
    }
    const late = thread === threads[0] ? definitions.definer.late : [];
    if (late.length > 0 && stop?.type === "custom") return null;
    const end = late.length > 0 && frames.length === 0
      ? [{ continuation: endScript, args: [] }]
      : [];
    const all = [...end, ...rewriter.frames(frames, thread), ...lateFrames(late, thread)];
    const goesOn = late.length > 0 || (stop?.type === "return" && all.length > 0);
    const scope = currentScope && (moved.get(currentScope) ?? currentScope);
    installed.push(
      threadFrom(
        { ...thread, currentScope: scope, ...goesOn && { stop: null, pending: null } },
        all,
        branch,
        files,
      ),
    );
  }
  // A reworded option may really be another, which the player did not choose.
  const history = contents.history.map((
    [type, text, name],
  ): HistoryItem => [
    type,
    type === "chosen" && rewriter.isReworded(text) ? text : rewriter.text(text),
    name,
  ]);
  return { threads: installed, history, dropped: variables.dropped, renamed: variables.renamed };
}

/**
 * Runs the definitions of a story and nothing else, so that it can be started at a scene.
 * Gives those that have to wait for an event.
 */
export function defineAll(entry: Program, branch: Branch, files: LoadedFiles): readonly Late[] {
  const homes = new Homes(new Map(), branch, files);
  const progress: Progress = { reach: new Map(), calls: new Map() };
  branch.runtime.admit(entry);
  homes.addFile(entry.body, null);
  const definitions = new Definitions(
    branch,
    homes,
    files,
    new SavedVariables(homes, files, progress.reach, branch.parent!),
    progress,
  );
  definitions.run();
  return definitions.definer.late;
}

function hasItsEvent(
  { stop, buffer: { lastText, lastScope }, frames }: SavedThread,
  fitter: StackFitter,
  demand: Demand,
  finder: Finder,
  rewriter: Rewriter,
): boolean {
  const options = stop?.type === "choice" ? stop.choices.map(({ text }) => text) : null;
  const texts = stop?.type === "text" ? stop.texts : options ?? (lastText ? [lastText] : []);
  const lines = frames.flatMap((frame) => "code" in frame && frame.line || []);
  const hasWords = texts.some((text) => text.site !== null && !rewriter.isReworded(text)) ||
    lines.some((line) =>
      line.mark.isUnique && line.mark.kind !== KINDS.flush && finder.isUnchanged(line)
    );
  if (demand === "words" && !hasWords) return false;
  if ((stop?.type !== "text" && stop?.type !== "return") || lastScope === null) return true;
  if (demand !== "event" && !fitter.isDisturbed && lines.length > 0) return true;
  if (lastText !== null && fitter.exists({ text: lastText, scope: lastScope })) return true;
  return demand !== "event" && texts.some((text) => text !== lastText && text.site !== null);
}

/** The scenes and storylets that no line above the player's place defines. */
function shelve({ shelved }: Contents, { branch, renames }: Target): void {
  for (const { name, pool, code, define } of shelved) {
    if (code.some((value) => isGone(value instanceof Script ? value.value : value))) continue;
    const [group, now] = pool === null ? ["", renames.name(name)] : renames.storylet(pool, name);
    if ((pool === null ? findScene(now, branch) : storylets.get(branch, now, group)) === null) {
      define(now, group, branch);
    }
  }
}

function lateFrames(late: readonly Late[], { stop, currentScope }: SavedThread): Placed[] {
  if (late.length === 0) return [];
  if (stop?.type === "choice") stop.picked = null;
  const frames = late.toReversed().flatMap(({ variable, value, scope }): Placed[] => [
    { continuation: defineLate, args: [variable, scope] },
    {
      code: codeOf(value),
      scope,
      closure: null,
      args: null,
      isCall: false,
      operands: [],
      at: 0,
      next: 0,
    },
    { continuation: begin, args: [] },
  ]);
  return stop?.type === "choice"
    ? [{ continuation: waitAgain, args: [stop, currentScope] }, ...frames]
    : frames;
}

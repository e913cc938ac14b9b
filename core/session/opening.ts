/** Making a playthrough that stands at one moment of a save, in the story as it is now. */
import { inside } from "../api/state.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import { damaged } from "../save/envelope.ts";
import type { Thread } from "../snapshot/capture.ts";
import { installExactly } from "../snapshot/install.ts";
import { type Contents, readSnapshot } from "../snapshot/read.ts";
import { SavedCode } from "../snapshot/saved_code.ts";
import { type HistoryItem, Numbering, type Snapshot } from "../snapshot/snapshot.ts";
import { Renames } from "../update/renames.ts";
import { type Demand, installUpdated, type Updated } from "../update/update.ts";
import type { HostPause } from "../vm/buffer.ts";
import { Bulk } from "./bulk.ts";
import { inputsOfTurn } from "./journal.ts";
import { migrate } from "./migration.ts";
import { Playthrough } from "./playthrough.ts";
import type { Saved } from "./save_format.ts";
import type { Story } from "./story.ts";
import { type Moment, type Position, Timeline } from "./timeline.ts";
import { Track } from "./track.ts";
import type { Restored } from "./types.ts";

export interface Opened extends Pick<Restored, "dropped" | "renamed" | "closed"> {
  readonly play: Playthrough;
  /** Whether a file of the story is not what it was. */
  readonly isEdited: boolean;
}

/** A save with a sound checksum may still have been made by hand, and is trusted in nothing. */
export function reading<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    const isOwn = error instanceof Fault && /^(save|limit)-/.test(error.problem.code);
    const isMalformed = error instanceof Fault || error instanceof TypeError ||
      error instanceof RangeError;
    throw isOwn || !isMalformed
      ? error
      : damaged(`one of its places cannot be made again (${(error as Error).message})`);
  }
}

/** Throws an `AnselmeError` if one of the story's files no longer parses. */
export function codeAt(story: Story, moment: Moment): [Snapshot, SavedCode] | null {
  return reading(() => {
    const snapshot = moment.snapshot();
    return snapshot && [snapshot, new SavedCode(snapshot, story, story.limits)];
  });
}

/**
 * Null if its place is gone. Throws an `AnselmeError` if the story has an error that stands in the
 * way, and a `Fault` if the save has.
 */
export function open(
  story: Story,
  saved: Saved,
  moment: Moment,
  demand: Demand = "place",
  known: ReturnType<typeof codeAt> = codeAt(story, moment),
): Opened | null {
  if (known === null) return null;
  const [snapshot, code] = known;
  const { position } = moment;
  const { journal } = saved;
  const play = new Playthrough(story, { ...journal, files: new Map() });
  const { branch, marker, recorder } = play;
  const isNewVersion = position.version !== (story.options.version ?? null);
  const isSame = !code.isEdited && !code.isRenamed && position.language.id === marker.language.id;
  const tracks = new Map(
    position.deliveries.map(({ name }) => [name, name === "" ? play.main : new Track(name)]),
  );
  marker.numbering = new Numbering(saved.counter);
  const { contents, updated } = reading(() => {
    const renames = new Renames(snapshot, code);
    const pauseOf = (name: string): HostPause =>
      recorder.reopen(
        tracks.get(name)!,
        position.deliveries.find((one) => one.name === name)!.call!,
      );
    const { provided, files } = marker;
    const contents = readSnapshot(snapshot, {
      branch,
      code,
      provided,
      pauseOf,
      newKey: renames.key,
      newName: renames.name,
    });
    const updated: Updated | null = isSame
      ? installAsItWas(contents, code, play)
      : installUpdated(contents, {
        branch,
        files,
        code,
        renames,
        demand,
        keepsEnd: journal.hasConversed,
      });
    return { contents, updated };
  });
  if (updated === null) return null;
  standAt(play, saved, position, updated.history);
  for (const thread of updated.threads) {
    resume(play, tracks.get(thread.name) ?? new Track(thread.name), thread, position);
  }
  const dropped = code.isEdited || isNewVersion
    ? migrate(play, contents, updated, position.version)
    : updated.dropped;
  const inputs = inputsOfTurn(journal, position.turn);
  const kept = position.inputs - inputs.skipped;
  recorder.restart(
    kept < 0 ? [] : inputs.inputs.slice(0, kept),
    kept < 0 ? position.inputs : inputs.skipped,
  );
  if (code.isEdited || isNewVersion) play.since = position.turn + 1;
  // From here on, a journal is replayed in this story.
  marker.mark(position.isMenu, true);
  const closed = contents.threads.map(({ name }) => name).filter((name) =>
    !updated.threads.some((one) => one.name === name)
  );
  const names = [...new Set(dropped.map(({ name }) => name.text))];
  const renamed = [
    ...new Map(updated.renamed.map((pair) => [`${pair.from}/${pair.to}`, pair])).values(),
  ];
  return { play, isEdited: code.isEdited, dropped: names, renamed, closed };
}

function installAsItWas(
  contents: Contents,
  code: SavedCode,
  { branch, marker }: Playthrough,
): Updated {
  try {
    const threads = installExactly(contents, code, branch, marker.files);
    marker.numbering.adopt(code.originals());
    marker.numbering.adopt(contents.reader.numbered());
    return { threads, history: contents.history, dropped: [], renamed: [] };
  } catch (error) {
    throw error instanceof AnselmeError
      ? damaged(`one of its definitions fails (${error.message})`)
      : error;
  }
}

function standAt(
  play: Playthrough,
  { journal, moments }: Saved,
  position: Position,
  history: readonly HistoryItem[],
): void {
  const { serial, turn, shown, events, drawn, draws, lines } = position;
  const { story, marker, scrollback } = play;
  Object.assign(play, {
    turns: journal.turns.take(turn),
    shown,
    events,
    busiest: journal.busiest,
    hasConversed: journal.hasConversed,
  });
  play.since = Math.min(journal.since, turn + 1);
  play.bulk = new Bulk(journal.bulk);
  play.dice.moveTo(drawn, draws);
  scrollback.reset(history, Math.max(lines, history.length));
  play.lead = scrollback.lastLine();
  marker.serial = serial;
  marker.timeline = new Timeline(moments?.filter((earlier) => earlier.position.serial < serial));
  for (const { block } of marker.files.latest) {
    const path = story.pathOf(block.source);
    const program = path === undefined ? null : story.fetch(path);
    if (program !== null) play.files.add(program);
  }
}

function resume(
  play: Playthrough,
  track: Track,
  { machine, buffer, stop }: Thread,
  { deliveries, events }: Position,
): void {
  const wasDelivered = deliveries.find(({ name }) => name === track.name)?.isDelivered ?? false;
  const isDelivered = stop?.type === "choice"
    ? stop.picked !== null
    : stop !== null && wasDelivered;
  Object.assign(track, { machine, buffer, stop, isDelivered });
  let isWaiting = false;
  for (let frame = machine?.frame ?? null; frame !== null; frame = frame.parent) {
    isWaiting ||= frame.args?.[0] === track.open?.request.pause;
  }
  if (!isWaiting) track.open = null;
  if (stop?.type === "custom" && track.open?.answer) {
    play.pass(track);
    track.isAnswered = true;
  }
  if (track !== play.main) return void play.conversations.set(track.name, track);
  inside.setScript(play.state, machine);
  play.branch.buffer = buffer;
  play.recorder.at = stop?.type === "choice" ? "menu" : events;
}

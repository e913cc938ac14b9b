/** Taking the moments of a playthrough: a cheap mark at each event, and a snapshot of it on demand. */
import { waitsForPromise } from "../api/promises.ts";
import { Fault } from "../diagnostics/fault.ts";
import { checksum } from "../save/envelope.ts";
import type { ThreadCopy } from "../snapshot/capture.ts";
import { ChangeLog, type Changes } from "../snapshot/changes.ts";
import type { LoadedFile, LoadedFiles } from "../snapshot/loaded_files.ts";
import { Provided } from "../snapshot/provided.ts";
import { checksumOf, type HistoryItem, Numbering, type Snapshot } from "../snapshot/snapshot.ts";
import { writeSnapshot } from "../snapshot/write.ts";
import type { Source } from "../syntax/source.ts";
import type { Branch } from "../vm/branch.ts";
import { Text } from "../vm/values/value.ts";
import { MOST_INPUTS } from "./bulk.ts";
import { leadOf, LONG, wordingOf } from "./fingerprint.ts";
import type { Dice } from "./dice.ts";
import type { InputRecorder } from "./input_recorder.ts";
import type { Scrollback } from "./scrollback.ts";
import type { Story } from "./story.ts";
import type { Track } from "./track.ts";
import type { Turns } from "./turns.ts";
import {
  type Delivery,
  type Language,
  Moment,
  type Position,
  selected,
  Timeline,
} from "./timeline.ts";

/** An earlier place is saved with this many entries of its history. */
const EARLIER_LINES = 6;

/** In records: what marks may cost at each event, how much may be saved up, and what a frame costs. */
const BUDGET = { event: 8, most: 20_000, frame: 1 / 8 };

function languageOf(root: Branch): Language {
  const sources = new Set<Source>();
  root.translations.own.forEach(({ source }) => sources.add(source));
  const { locale } = root.runtime;
  if (sources.size === 0) return { id: locale };
  return {
    get id(): string {
      return `${locale} ${checksum(Array.from(sources, checksumOf).join()).slice(0, 8)}`;
    },
  };
}

/** The part of a playthrough that a marker looks at. */
export interface Played {
  readonly story: Story;
  readonly branch: Branch;
  readonly recorder: InputRecorder;
  readonly dice: Dice;
  readonly scrollback: Scrollback;
  readonly tracks: readonly Track[];
  readonly turns: Turns;
  readonly shown: number;
  readonly events: number;
  readonly lead: Text | null;
}

/** All that a snapshot can be written from. */
interface Instant {
  readonly position: Position;
  readonly threads: readonly ThreadCopy[];
  readonly files: readonly LoadedFile[];
  /** Null for the present. */
  readonly since: Changes | null;
}

export class Marker {
  readonly provided: Provided;
  readonly language: Language;
  readonly log: ChangeLog;
  numbering: Numbering = new Numbering();
  timeline: Timeline = new Timeline();
  /** Counts the events. */
  serial = 0;
  readonly #play: Played;
  #credit = BUDGET.most;
  /** That of the latest mark, for when it has to stand in for the present. */
  #latest: Instant | null = null;

  /** Call it right after `setup`. */
  constructor(play: Played) {
    const root = play.branch.parent!;
    this.#play = play;
    this.provided = new Provided(root);
    this.language = languageOf(root);
    this.log = new ChangeLog(play.branch);
    this.log.onForeignChange = () => play.recorder.noteGap();
  }

  get files(): LoadedFiles {
    return this.log.files;
  }

  /** Notes the event that the story is about to leave. False if that could not be done. */
  mark(isMenu: boolean, isNeeded = false): boolean {
    this.#credit = Math.min(this.#credit + BUDGET.event - this.log.effort, BUDGET.most);
    this.log.effort = 0;
    const isFlooded = this.#play.recorder.inputs.length > MOST_INPUTS;
    if (this.#credit < 0 && !isNeeded && !isFlooded) return false;
    const instant = this.#instant(isMenu, false);
    if (instant === null) return false;
    this.timeline.add(this.#moment(this.#latest = instant, EARLIER_LINES));
    if (isFlooded) this.#play.recorder.forget();
    return true;
  }

  /** Between two steps, the game has done so much that the journal had better start from here. */
  cutInputs(): void {
    this.serial++;
    this.mark(false);
  }

  /** The present with its snapshot written, and the moments before it. */
  moments(): { present: Moment | null; moments: Moment[] } {
    const { length } = this.#play.scrollback;
    const instant = this.#instant(false, true);
    const now = instant && this.#moment(instant, length);
    const present = now?.snapshot() ? now : null;
    const moments = selected(this.timeline.moments);
    if (present === null && this.#latest !== null) {
      moments.splice(-1, 1, this.#moment(this.#latest, length));
    }
    return {
      present,
      moments: moments.filter(({ position }) => position.serial !== present?.position.serial),
    };
  }

  #instant(isMenu: boolean, isPresent: boolean): Instant | null {
    const { tracks, recorder } = this.#play;
    const threads = new Array<ThreadCopy>(tracks.length);
    const deliveries = new Array<Delivery>(tracks.length);
    for (let at = 0; at < tracks.length; at++) {
      const track = tracks[at];
      const { name, open, stop } = track;
      const call = open && recorder.callOf(track);
      // A mark is for replaying from, and the journal has the answer to this call further on.
      const isUnanswered = !isPresent && call?.waits?.open !== undefined && stop?.type !== "custom";
      if (isUnanswered || call === undefined || waitsForPromise(stop ?? undefined)) return null;
      const thread = track.camera.capture(track);
      if (thread === null) return null;
      threads[at] = thread;
      // An event that waits for the game is sent again.
      const isDelivered = track.isDelivered && stop?.type !== "choice" && stop?.type !== "custom";
      deliveries[at] = { name, isDelivered, call };
      this.#credit -= thread.depth * BUDGET.frame;
    }
    const position = this.#position(isMenu, deliveries);
    return {
      position,
      threads,
      files: this.files.latest,
      since: isPresent ? null : this.log.mark(),
    };
  }

  /** With this many entries of its history. */
  #moment(instant: Instant, lines: number): Moment {
    return new Moment(instant.position, () => this.#write(instant, lines));
  }

  #history(end: number, most: number): HistoryItem[] {
    const { scrollback, story } = this.#play;
    // After an undo, a line may be from a file that has been replaced since.
    const current = (text: Text): Text =>
      text.site === null || story.isCurrent(text.site.node.source)
        ? text
        : new Text(text.parts, null);
    return scrollback.before(end, most).map(([type, text, name]) => [type, current(text), name]);
  }

  #write({ position, threads, files, since }: Instant, lines: number): Snapshot | null {
    const { log, provided, numbering } = this;
    try {
      const written = writeSnapshot({
        threads,
        files,
        since,
        keepsPick: since === null,
        history: this.#history(position.lines, lines),
        log,
        provided,
        numbering,
        sources: this.#play.story,
      });
      if (written !== null) this.timeline.spend(written.effort);
      return written && written.snapshot;
    } catch (error) {
      // An earlier place that is too large for a save is only one place less.
      if (error instanceof Fault && since !== null) return null;
      throw error;
    }
  }

  #position(isMenu: boolean, deliveries: readonly Delivery[]): Position {
    const { turns, recorder, shown, events, dice, scrollback, story, lead } = this.#play;
    const { stop } = recorder.track;
    let words = stop?.type === "choice" ? 0 : leadOf(lead);
    if (stop?.type === "choice") {
      for (let at = 0; at < stop.choices.length; at++) {
        words = (words + wordingOf(stop.choices[at].text)) & LONG;
      }
    }
    return {
      serial: this.serial,
      turn: turns.length,
      inputs: recorder.count,
      shown,
      events,
      draws: dice.draws,
      drawn: dice.drawnBefore,
      lines: scrollback.count,
      words,
      isMenu,
      version: story.options.version ?? null,
      language: this.language,
      deliveries,
    };
  }
}

/** The ways back into a save, from the best to the last resort. */
import { AnselmeError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import { agreement } from "../snapshot/compare.ts";
import { checksumOf } from "../snapshot/snapshot.ts";
import type { Demand } from "../update/update.ts";
import { before, isWhole, type Journal } from "./journal.ts";
import { codeAt, open, type Opened, reading } from "./opening.ts";
import { Playthrough } from "./playthrough.ts";
import { replay, type Replayed, replayFromStart } from "./replay.ts";
import type { Saved } from "./save_format.ts";
import { LONGEST_REPLAY } from "./spelling.ts";
import type { Story } from "./story.ts";
import type { Moment } from "./timeline.ts";
import type { Obstacle, Restored, RestoreOptions } from "./types.ts";
import { replayVersion1 } from "./version1.ts";

export interface Restoration {
  readonly play: Playthrough;
  readonly restored: Restored;
}

type Report = Partial<Restored> & Pick<Restored, "outcome">;

function result(play: Playthrough, report: Report, opened?: Opened): Restoration {
  const { dropped = [], renamed = [], closed = [] } = opened ?? {};
  return {
    play,
    restored: { reworded: [], lost: 0, startedOver: false, dropped, renamed, closed, ...report },
  };
}

function hasCheckpoint(play: Playthrough): boolean {
  return [...play.branch.persistentEntries().values()].some(({ name, value }) =>
    value !== false && typeof name === "string" && /\.checkpoint$|^std:scene\/stack$/.test(name)
  );
}

/** An imported save is persistent data alone, from which a new game starts. */
export function restoreImported(story: Story, start: string, seed: number): Restoration {
  const origin = { story: story.name, files: new Map(), seed, start, scene: null };
  const play = new Playthrough(story, origin, false).begin();
  const message = "The save was imported: it has the story's persistent data, and no exact place.";
  return result(play, {
    outcome: "checkpoints",
    obstacle: { cause: "imported", choice: 1, message },
    startedOver: !hasCheckpoint(play),
  });
}

export class Restorer {
  readonly #story: Story;
  readonly #saved: Saved;
  readonly #journal: Journal;
  readonly #fallsBack: boolean;
  /** It has no `id` to go by, another name, and another text. */
  readonly #isStranger: boolean;

  constructor(story: Story, saved: Saved, fallsBack: boolean) {
    const { entry, name, options: { id } } = this.#story = story;
    const { story: savedName, files } = this.#journal = saved.journal;
    this.#saved = saved;
    this.#fallsBack = fallsBack;
    const hasIds = id !== undefined && saved.id !== null;
    if (hasIds && id !== saved.id) throw otherStory(saved.id!, id);
    this.#isStranger = !hasIds && savedName !== name &&
      (typeof entry === "string" || files.get(savedName) !== checksumOf(entry.source));
  }

  get #demand(): Demand {
    return this.#isStranger ? "words" : "place";
  }

  #refuse(): never {
    throw otherStory(this.#journal.story, this.#story.name);
  }

  /** Throws a `Fault` for a save that cannot be used. */
  restore({ replay: replays }: RestoreOptions): Restoration {
    if (!this.#saved.hasPlaces) return this.#fromStart();
    return (replays && this.#forWriter()) || this.#forPlayer();
  }

  /** For a save that has nothing but its journal. */
  #fromStart(): Restoration {
    const { journal, data, moments } = this.#saved;
    if (this.#isStranger && journal.turns.length === 0) this.#refuse();
    const replayed = moments === null
      ? replayVersion1(this.#story, journal, data)
      : replayFromStart(this.#story, journal);
    const { obstacle } = replayed;
    if (obstacle === null) return this.#replayed(replayed);
    if (this.#isStranger) this.#refuse();
    if (!this.#fallsBack || obstacle.cause === "error") return this.#stoppedAt(replayed);
    const play = new Playthrough(this.#story, { ...journal, files: new Map(), start: data })
      .begin();
    return result(play, {
      outcome: "checkpoints",
      obstacle,
      lost: journal.turns.length,
      startedOver: !hasCheckpoint(play),
    });
  }

  #replayed({ play, differs, reworded }: Replayed): Restoration {
    return result(play, { outcome: differs ? "replayed" : "exact", reworded });
  }

  /** A call without an answer ends its replay, so the story is led there again to ask the game. */
  #stoppedAt({ play, obstacle, reworded }: Replayed): Restoration {
    const again = obstacle!.cause === "new-call"
      ? replayFromStart(this.#story, before(this.#journal, obstacle!.choice - 1)).play
      : play;
    return result(again, {
      outcome: "stopped",
      reworded,
      obstacle: obstacle!,
      lost: this.#lostAt(again),
    });
  }

  #lostAt(play: Playthrough): number {
    return this.#journal.turns.length - play.journal().turns.length;
  }

  /** A writer wants an edit further up to take effect, and the place kept only where that fails. */
  #forWriter(): Restoration | null {
    if (!isWhole(this.#journal, null)) return this.#withoutReplay();
    const replayed = replayFromStart(this.#story, this.#journal);
    const { obstacle } = replayed;
    if (obstacle === null) return this.#replayed(replayed);
    if (this.#isStranger) return null;
    if (obstacle.cause === "error" || !this.#fallsBack) return this.#stoppedAt(replayed);
    const kept = this.#stoppingAtErrors(() => this.#atPresent(false));
    if (kept?.restored.outcome === "replayed" || kept?.restored.outcome === "exact") {
      return { play: kept.play, restored: { ...kept.restored, obstacle } };
    }
    // Once more, so that the game's `setup` has last run for the playthrough that is kept.
    return this.#stoppedAt(replayFromStart(this.#story, this.#journal));
  }

  #withoutReplay(): Restoration {
    const { play, restored } = this.#forPlayer();
    if (restored.outcome !== "replayed") return { play, restored };
    const message = "The game has done things that cannot be done again, so nothing was replayed.";
    return {
      play,
      restored: { ...restored, obstacle: { cause: "no-journal", choice: 1, message } },
    };
  }

  #forPlayer(): Restoration {
    return this.#stoppingAtErrors(() => this.#atPresent() ?? this.#goBack());
  }

  #stoppingAtErrors<T>(work: () => T): T | Restoration {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
      if (this.#isStranger) this.#refuse();
      return this.#failed(error.diagnostic);
    }
  }

  #failed(error: Diagnostic): Restoration {
    const play = new Playthrough(this.#story, this.#journal).begin();
    play.fail(error);
    const message = "The story has an error on the way to where play had got.";
    return result(play, {
      outcome: "stopped",
      obstacle: { cause: "error", choice: 1, message, error },
      lost: this.#lostAt(play),
    });
  }

  /** Null if the place is gone. */
  #atPresent(rehearses = true): Restoration | null {
    const { present } = this.#saved;
    if (present === null) return this.#fromLastMoment();
    const known = codeAt(this.#story, present)!;
    const rehearsal = rehearses && known[1].isEdited ? this.#rehearse(present, false) : null;
    const opened = open(this.#story, this.#saved, present, this.#demand, known);
    if (opened === null) {
      return rehearsal?.isAsSaved
        ? this.#replayed(replayFromStart(this.#story, this.#journal, true))
        : null;
    }
    const { play, isEdited } = opened;
    const { language, version } = present.position;
    const isSameVersion = version === (this.#story.options.version ?? null);
    // Only a replay translates the words that variables and the history hold.
    if (!isEdited && isSameVersion && language.id !== play.marker.language.id && rehearses) {
      const translated = this.#rehearse(present, true);
      if (translated?.isAsSaved) return result(translated.play, { outcome: "exact" });
      if (translated !== null) return this.#atPresent(false);
    }
    if (rehearsal?.agrees && isSameVersion) {
      play.turns = rehearsal.play.turns.take(present.position.turn);
      play.since = 0;
    }
    const lost = this.#lostAt(play);
    if (lost > 0) return this.#wentBack(opened);
    return result(play, {
      outcome: isEdited ? "replayed" : "exact",
      reworded: rehearsal?.reworded ?? [],
    }, opened);
  }

  /**
   * Replays the journal aside. If that comes to the values that were saved, the edit has left the
   * past as it was, and undo can go on using the journal.
   */
  #rehearse(
    present: Moment,
    isTranslation: boolean,
  ): Replayed & { agrees: boolean; isAsSaved: boolean } | null {
    const journal = this.#journal;
    if (journal.turns.length > LONGEST_REPLAY || !isWhole(journal, null)) return null;
    const replayed = replayFromStart(this.#story, journal, !isTranslation);
    const now = replayed.obstacle === null ? replayed.play.marker.moments().present : null;
    if (now === null) return { ...replayed, reworded: [], agrees: false, isAsSaved: false };
    const { isSame, isWhole: hasAll } = reading(() =>
      agreement(present.snapshot()!, now.snapshot()!, !isTranslation)
    );
    const isThere = isTranslation ||
      (now.position.words === present.position.words && now.position.words !== 0 &&
        replayed.play.journal().tail.lead === journal.tail.lead);
    return { ...replayed, agrees: isSame, isAsSaved: hasAll && isThere };
  }

  /** The story stood at an error, or under native code: the journal leads there from the last event. */
  #fromLastMoment(): Restoration | null {
    const moment = this.#saved.moments!.at(-1)!;
    if (!isWhole(this.#journal, moment.position)) return null;
    const opened = open(this.#story, this.#saved, moment, this.#demand);
    if (opened === null) return null;
    const { play, obstacle, reworded } = replay(opened.play, this.#journal, {
      isEdited: opened.isEdited,
    });
    if (obstacle === null) {
      return result(play, { outcome: opened.isEdited ? "replayed" : "exact", reworded }, opened);
    }
    return obstacle.cause === "error"
      ? result(play, { outcome: "stopped", obstacle, lost: this.#lostAt(play) }, opened)
      : null;
  }

  #goBack(): Restoration {
    if (this.#isStranger) this.#refuse();
    for (const moment of this.#saved.moments!.toReversed()) {
      const opened = open(this.#story, this.#saved, moment, "event");
      if (opened !== null) return this.#wentBack(opened);
    }
    const play = new Playthrough(this.#story, { ...this.#journal, files: new Map() }).begin();
    const obstacle = this.#placeGone(
      play,
      "No place that play had been at is left in the story, so it starts over.",
    );
    return result(play, {
      outcome: this.#outcomeOfLoss,
      obstacle,
      lost: this.#lostAt(play),
      startedOver: true,
    });
  }

  get #outcomeOfLoss(): Restored["outcome"] {
    return this.#fallsBack ? "checkpoints" : "stopped";
  }

  #wentBack(opened: Opened): Restoration {
    const { play, isEdited } = opened;
    const message = isEdited
      ? "The place where play had got is no longer in the story."
      : "The save was made at a place that it cannot hold.";
    return result(play, {
      outcome: this.#outcomeOfLoss,
      obstacle: this.#placeGone(play, message),
      lost: this.#lostAt(play),
    }, opened);
  }

  #placeGone(play: Playthrough, message: string): Obstacle {
    return { cause: "place-gone", choice: play.turns.length + 1, message };
  }
}

function otherStory(saved: string, story: string): Fault {
  return new Fault(
    "save-other-story",
    `This save belongs to the story "${saved}", not to "${story}".`,
  );
}

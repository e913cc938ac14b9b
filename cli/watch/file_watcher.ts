/**
 * Tells when a file that the story read has changed. Events only say when to look: what counts is
 * whether a file differs from when it was read. So it does not matter how an editor saves, which
 * events get merged or dropped, or whether a change came before the watching began.
 */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { watch } from "chokidar";

/** Lets the several writes of one save pass. */
const SETTLE_MS = 10;
/** A file that is missing or empty is most likely in the middle of being saved. */
const GRACE_MS = 200;
/** For what no event reports: a folder that does not exist yet, a link's target, a network drive. */
const POLL_MS = 400;

const BLANK = "blank";

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return size === 0 ? `${BLANK} ${ino}` : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return BLANK;
  }
}

export class FileWatcher {
  readonly #stamps = new Map<string, string>();
  readonly #folders = new Set<string>();
  readonly #watcher = watch([], {
    depth: 0,
    ignoreInitial: true,
    ignored: (path, stats) => stats?.isFile() === true && !this.#stamps.has(path),
  });
  readonly #poll = setInterval(() => this.#look(), POLL_MS);
  #timer: ReturnType<typeof setTimeout> | undefined;
  #round = new AbortController();
  /** The changes that the timer runs for; the same ones seen again do not put it off. */
  #seen = "";

  constructor() {
    // After an error, such as too many watched files, polling still sees the changes.
    for (const event of ["raw", "all", "error"] as const) {
      this.#watcher.on(event, () => this.#look());
    }
  }

  /** Forgets the files so far. The signal is aborted when one that is tracked from now on changes. */
  startRound(): AbortSignal {
    this.#stamps.clear();
    this.#seen = "";
    this.#round = new AbortController();
    return this.#round.signal;
  }

  /** To be called just before the file is read. */
  readonly track = (path: string): void => {
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path));
    const folder = dirname(path);
    if (!this.#folders.has(folder)) this.#watcher.add(folder);
    this.#folders.add(folder);
  };

  async close(): Promise<void> {
    clearInterval(this.#poll);
    clearTimeout(this.#timer);
    await this.#watcher.close();
  }

  #look(): void {
    const round = this.#round;
    if (round.signal.aborted) return;
    const changed = [...this.#stamps].map(([path, old]) => [stampOf(path), old])
      .filter(([stamp, old]) => stamp !== old).map(([stamp]) => stamp);
    const seen = changed.join();
    if (seen === this.#seen) return;
    this.#seen = seen;
    clearTimeout(this.#timer);
    if (changed.length === 0) return;
    const delay = changed.some((stamp) => stamp.startsWith(BLANK)) ? GRACE_MS : SETTLE_MS;
    this.#timer = setTimeout(() => round.abort(), delay);
  }
}

/**
 * A whole search, in rounds. In each, every process plays one batch and is then told what the
 * others found. The first rounds run in this process, so a small story starts no other.
 */
import { availableParallelism } from "node:os";
import { setImmediate as nextTask } from "node:timers/promises";
import type { Story } from "../story/story.ts";
import {
  type Batch,
  type BatchResult,
  type Coverage,
  type Finding,
  type News,
  Searcher,
  shrink,
} from "../../core/tools/mod.ts";
import { SearchWorker } from "./workers.ts";

export interface Budget {
  readonly seconds?: number;
  readonly runs?: number;
  readonly jobs?: number;
  /** To try at every question, beside those that the search thinks of. */
  readonly answer?: readonly string[];
}

export type EndReason = "finished" | "nothing-new" | "time" | "runs" | "interrupted";

export interface Progress {
  readonly coverage: Coverage;
  readonly runs: number;
  readonly seconds: number;
  readonly faults: number;
  /** How much of the budget is used, from 0 to 1. */
  readonly fraction: number;
}

export interface Exploration extends Omit<Progress, "fraction" | "faults"> {
  /** The errors and endless loops. */
  readonly findings: readonly Finding[];
  readonly deadEnds: readonly Finding[];
  /** Whether every possible playthrough was played. */
  readonly exhaustive: boolean;
  readonly usesRandomness: boolean;
  /** Whether the story asked a question. */
  readonly hasTyped: boolean;
  readonly stop: EndReason;
  /** How many processes played. */
  readonly jobs: number;
}

export interface SearchObserver {
  progress(progress: Progress): void;
  isInterrupted(): boolean;
}

/** Without a budget: how long a writer is kept waiting, against how much is found. */
export const DEFAULT_SECONDS = 10;
/** Without a budget, a search that is still finding things goes on for up to this long. */
const OVERTIME_SECONDS = 60;
/** In that overtime, it ends when this many batches in a row have found nothing. */
const OVERTIME_IDLE_BATCHES = 6;

/** Lines run in a batch. Larger ones exchange fewer messages, but share finds and hear Ctrl-C later. */
const BATCH_WORK = 100_000;
/** Rounds before workers start. More spare small stories that cost, and leave cores idle longer. */
const ROUNDS_ALONE = 2;
/**
 * Without a budget, the search ends when more batches in a row than this, and than it took to make
 * the last find, have found nothing. More find rarer lines, and make every search longer.
 */
const IDLE_BATCHES = 24;
/** Lines run to shorten the ways to all faults. More give shorter commands, and a later report. */
const SHRINK_WORK = 2_000_000;
/** Estimated numbers of paths above which enumeration gets little time, and none. */
const MANY_PATHS = 1e6;
const TOO_MANY_PATHS = 1e11;
/** Enumeration's share of a batch. Only it can prove a search exhaustive; steering finds more early. */
const ENUMERATION_SHARE = { fewPaths: 0.8, manyPaths: 0.2 };

const isDeadEnd = ({ kind }: Finding): boolean => kind === "dead-end";

export function explore(
  story: Story,
  budget: Budget,
  observer: SearchObserver,
): Promise<Exploration> {
  return new Search(story, budget, observer).run();
}

class Search {
  readonly #story: Story;
  readonly #observer: SearchObserver;
  readonly #local: Searcher;
  readonly #answers: readonly string[];
  readonly #started = Date.now();
  readonly #seconds: number;
  readonly #deadline: number;
  readonly #mostRuns: number;
  readonly #jobs: number;
  readonly #endsWhenIdle: boolean;
  /** Each worker, with the news that it has not had yet. */
  readonly #workers = new Map<SearchWorker, News[]>();
  #mostWorkers = 1;
  /** The paths not yet enumerated, or nothing once that is given up. */
  #subtrees: (readonly number[])[] | undefined = [[]];
  #runs = 0;
  #samples = 0;
  #sampledPaths = 0;
  #batches = 0;
  #lastFind = 0;

  constructor(
    story: Story,
    { seconds, runs, jobs, answer = [] }: Budget,
    observer: SearchObserver,
  ) {
    this.#story = story;
    this.#observer = observer;
    this.#local = new Searcher(story, 0, Date.now, answer);
    this.#answers = answer;
    this.#endsWhenIdle = seconds === undefined && runs === undefined;
    this.#seconds = seconds ?? (runs === undefined ? DEFAULT_SECONDS : Infinity);
    this.#mostRuns = runs ?? Number.MAX_SAFE_INTEGER;
    this.#jobs = jobs ?? availableParallelism();
    const most = this.#endsWhenIdle ? OVERTIME_SECONDS : this.#seconds;
    this.#deadline = Math.min(this.#started + most * 1000, Number.MAX_SAFE_INTEGER);
  }

  async run(): Promise<Exploration> {
    const early: News[] = [];
    let stop: EndReason | undefined;
    try {
      for (let round = 0; !stop; round++) {
        if (round === ROUNDS_ALONE) this.#startWorkers(early);
        const found = this.#found();
        const news = await this.#round();
        if (round < ROUNDS_ALONE) early.push(...news);
        if (this.#found() > found) this.#lastFind = this.#batches;
        this.#observer.progress(this.#progress());
        await nextTask();
        stop = this.#stop();
      }
    } finally {
      for (const worker of this.#workers.keys()) worker.stop();
    }
    return this.#conclude(stop);
  }

  #startWorkers(news: readonly News[]): void {
    const count = Math.min(this.#jobs, this.#mostRuns - this.#runs);
    for (let number = 1; count > 1 && number <= count; number++) {
      this.#workers.set(new SearchWorker(this.#story, number, this.#answers), [...news]);
    }
  }

  async #round(): Promise<News[]> {
    const workers = [...this.#workers.keys()];
    const batches = this.#batchesFor(Math.max(1, workers.length));
    const results = workers.length === 0 ? [this.#local.search(batches[0])] : await Promise.all(
      workers.map((worker, n) =>
        worker.search({ ...batches[n], news: this.#workers.get(worker)!.splice(0) })
      ),
    );
    if (this.#subtrees) this.#subtrees = [];
    results.forEach((result, n) => {
      if (result) return this.#merge(result, workers[n]);
      // Its paths go back to the others, and to this process if there is none left.
      this.#subtrees?.push(...batches[n].subtrees);
      workers[n].stop();
      this.#workers.delete(workers[n]);
    });
    this.#mostWorkers = Math.max(this.#mostWorkers, this.#workers.size);
    if (this.#estimatedPaths > TOO_MANY_PATHS && this.#subtrees?.length) this.#subtrees = undefined;
    return results.flatMap((result) => result?.news ?? []);
  }

  #batchesFor(count: number): Batch[] {
    const left = this.#mostRuns - this.#runs;
    // The largest subtrees are dealt first, and are played last.
    const subtrees = (this.#subtrees ?? []).toSorted((a, b) => a.length - b.length);
    return Array.from({ length: count }, (_, n) => ({
      work: BATCH_WORK,
      runs: Math.ceil((left - n) / count),
      deadline: this.#deadline,
      subtrees: subtrees.filter((_, index) => index % count === n),
      share: ENUMERATION_SHARE[this.#estimatedPaths > MANY_PATHS ? "manyPaths" : "fewPaths"],
      news: [],
    }));
  }

  #merge(result: BatchResult, from: SearchWorker | undefined): void {
    this.#batches++;
    this.#runs += result.runs;
    this.#samples += result.samples;
    this.#sampledPaths += result.sampledPaths;
    this.#subtrees = result.subtrees && this.#subtrees?.concat(result.subtrees);
    if (from) this.#local.absorb(result.news);
    for (const [worker, unheard] of this.#workers) if (worker !== from) unheard.push(result.news);
  }

  /** Knuth's estimate of the size of a tree from random walks down it. */
  get #estimatedPaths(): number {
    return this.#sampledPaths / Math.max(1, this.#samples);
  }

  #found(): number {
    const { coverage, findings } = this.#local;
    return coverage.linesReached + coverage.optionsChosen + findings.size;
  }

  #stop(): EndReason | undefined {
    if (this.#subtrees?.length === 0 && !this.#local.player.usesRandomness) return "finished";
    if (this.#observer.isInterrupted()) return "interrupted";
    if (this.#runs >= this.#mostRuns) return "runs";
    if (Date.now() > this.#deadline) return "time";
    if (!this.#endsWhenIdle) return undefined;
    const idle = this.#batches - this.#lastFind;
    if (this.#progress().fraction === 1 && idle >= OVERTIME_IDLE_BATCHES) return "time";
    const mayFinish = !!this.#subtrees?.length && this.#estimatedPaths <= MANY_PATHS &&
      !this.#local.player.usesRandomness;
    return idle > Math.max(IDLE_BATCHES, this.#lastFind) && !mayFinish ? "nothing-new" : undefined;
  }

  #progress(): Progress {
    const { coverage, findings } = this.#local;
    const seconds = (Date.now() - this.#started) / 1000;
    const fraction = Math.min(1, Math.max(seconds / this.#seconds, this.#runs / this.#mostRuns));
    const faults = [...findings.values()].filter((finding) => !isDeadEnd(finding)).length;
    return { coverage, runs: this.#runs, seconds, faults, fraction };
  }

  #conclude(stop: EndReason): Exploration {
    const { player, findings: found } = this.#local;
    player.deadline = Infinity;
    const findings = [...found.values()]
      .map((finding) => shrink(finding, player, this.#story.seed, SHRINK_WORK / found.size))
      .sort(({ diagnostic: a }, { diagnostic: b }) =>
        a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1
      );
    const { coverage, runs, seconds } = this.#progress();
    const { usesRandomness, hasTyped } = player;
    const exhaustive = stop === "finished" && !hasTyped &&
      (coverage.linesReached > 0 || findings.length === 0);
    return {
      coverage,
      runs,
      seconds,
      findings: findings.filter((finding) => !isDeadEnd(finding)),
      deadEnds: findings.filter(isDeadEnd),
      exhaustive,
      usesRandomness,
      hasTyped,
      stop,
      jobs: this.#mostWorkers,
    };
  }
}

/**
 * One process's part of a search, done a batch at a time. A batch plays some of the paths that are
 * still to be enumerated, and some steered ones. Its size is counted in work and not in time, so
 * that a search with the same settings goes the same way.
 */
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { ExploredStory } from "./story.ts";
import { Coverage, type CoverageNews, type CoveredLine, keyOf } from "./coverage.ts";
import { SearchRandom } from "./search_random.ts";
import { type Finding, lengthOf, type Path } from "./faults.ts";
import { type ExploredRun, type Offer, type RunPlan, TracingPlayer } from "./tracing_player.ts";
import { type Course, type Lead, Steering } from "./steering.ts";
import { isEffect, KnownOption } from "./strategy.ts";

/** What one searcher tells the others. */
export interface News {
  readonly coverage: CoverageNews;
  readonly paths: readonly Path[];
  readonly findings: readonly Finding[];
  readonly usesRandomness: boolean;
  readonly hasTyped: boolean;
}

export interface Batch {
  readonly work: number;
  readonly runs: number;
  readonly deadline: number;
  /** Each stands for all the paths that start with these choices. */
  readonly subtrees: readonly (readonly number[])[];
  /** The part of the work that goes to the subtrees. */
  readonly share: number;
  readonly news: readonly News[];
}

export interface BatchResult {
  readonly runs: number;
  /** What is left of the subtrees, or nothing if they cannot be finished. */
  readonly subtrees: (readonly number[])[] | undefined;
  /** Blind playthroughs, and the sum over them of the number of paths that each suggests. */
  readonly samples: number;
  readonly sampledPaths: number;
  readonly news: News;
}

/** A path that has shown nothing new for this many choices may never end, so enumeration gives up. */
const ENUMERATION_PATIENCE = 400;
/** With more waiting, enumeration gives up. More allows deeper stories, and makes batches larger. */
const MOST_SUBTREES = 1500;
/** While no path suggests more paths than this, enumerating them all is the best search. */
const FEW_PATHS = 5000;
/** Following a loop to the limit takes long, so enumeration does it only this often for each. */
const LOOP_CONFIRMATIONS = 3;
/** So that a known loop does not eat the search, only one steered run in this many checks late. */
const LATE_CHECK_EVERY = 32;
/** How often an option's effects are noted. More sees those that depend on state, and is slower. */
const OBSERVED_TAKES = 3;
/** Effects kept of an option. Each is weighed at every pick, so more are better aimed but slower. */
const MOST_EFFECTS = 24;
/** Sets the searchers' seeds apart, so that they do not play the same paths. Any large gap does. */
const SEED_GAP = 7919;
/** Caps an estimate of paths, since JSON has no infinity. */
const MOST_ESTIMATED_PATHS = 1e100;

export class Searcher {
  readonly coverage: Coverage;
  readonly player: TracingPlayer;
  /** The shortest way found to each fault. */
  readonly findings: Map<string, Finding> = new Map();
  readonly #steering: Steering;
  readonly #seed: number;
  readonly #options = new Map<string, KnownOption[]>();
  readonly #optionsAt = new WeakMap<Position, KnownOption[]>();
  #newPaths: Path[] = [];
  readonly #newFindings = new Set<string>();
  #loopsFollowed = 0;
  #steered = 0;
  #widest = 0;

  /**
   * `number` tells the searchers of one search apart, and `now` is the clock of deadlines.
   * `answers` are tried at every question.
   */
  constructor(
    story: ExploredStory,
    number: number,
    now: () => number,
    answers: readonly string[] = [],
  ) {
    this.coverage = new Coverage(story);
    this.player = new TracingPlayer(story, this.coverage, now, answers);
    this.#seed = story.seed;
    this.#steering = new Steering(
      this.coverage,
      new SearchRandom(story.seed + number * SEED_GAP),
      story.seed,
    );
  }

  absorb({ coverage, paths, findings, usesRandomness, hasTyped }: News): void {
    this.coverage.absorb(coverage);
    this.player.usesRandomness ||= usesRandomness;
    this.player.hasTyped ||= hasTyped;
    for (const path of paths) this.#steering.addPath(path);
    for (const finding of findings) {
      this.#keep(finding);
      if (finding.key.startsWith("loop ")) this.player.endless.set(finding.key, finding);
    }
  }

  search(batch: Batch): BatchResult {
    const { player } = this;
    for (const news of batch.news) this.absorb(news);
    player.deadline = batch.deadline;
    const start = player.work;
    let subtrees: BatchResult["subtrees"] = [...batch.subtrees];
    let [runs, enumerated, samples, sampledPaths] = [0, 0, 0, 0];
    while (runs < batch.runs && player.work - start < batch.work && !player.isLate) {
      const before = player.work;
      const isSmall = this.#widest <= Math.min(FEW_PATHS, batch.runs);
      if (subtrees?.length && (isSmall || enumerated <= batch.share * (before - start))) {
        if (!this.#enumerate(subtrees)) subtrees = undefined;
        enumerated += player.work - before;
        runs++;
        if (subtrees?.length === 0) break;
        continue;
      }
      const course = this.#steering.next(player.usesRandomness);
      const { widths } = this.#play(course, {
        trustsKnownLoops: true,
        checksEarly: ++this.#steered % LATE_CHECK_EVERY > 0,
      });
      runs++;
      if (!course.isBlind) continue;
      samples++;
      sampledPaths += product(widths);
    }
    return { runs, subtrees, samples, sampledPaths, news: this.#takeNews() };
  }

  /** Plays the first path of the last subtree, and puts back the rest of it. False to give up. */
  #enumerate(subtrees: (readonly number[])[]): boolean {
    const prefix = subtrees.pop()!;
    const { played: { choices, complete }, widths } = this.#play({
      seed: this.#seed,
      patience: ENUMERATION_PATIENCE,
      pick: (_, turn) => prefix[turn] ?? 0,
    }, {
      trustsKnownLoops:
        this.#loopsFollowed >= LOOP_CONFIRMATIONS * Math.max(1, this.player.endless.size),
    });
    if (!complete && this.player.isLate) return subtrees.push(prefix) > 0;
    if (!complete) return false;
    this.#widest = Math.max(this.#widest, product(widths));
    for (let turn = prefix.length; turn < choices.length; turn++) {
      for (let index = widths[turn] - 1; index > 0; index--) {
        if (subtrees.push([...choices.slice(0, turn), index]) > MOST_SUBTREES) return false;
      }
    }
    return true;
  }

  #play(
    course: Course,
    loopHandling: Pick<RunPlan, "trustsKnownLoops" | "checksEarly">,
  ): { played: ExploredRun; widths: number[] } {
    const { player, coverage } = this;
    const widths: number[] = [];
    const leads: Omit<Lead, "path">[] = [];
    let last: KnownOption | undefined;
    let linesAfter: Set<CoveredLine> | null = null;
    let isNew = false;
    const learn = (): void => {
      if (!last || !linesAfter) return;
      last.effects = [...new Set([...last.effects, ...linesAfter])].filter(isEffect).slice(
        0,
        MOST_EFFECTS,
      );
    };
    const choose = (offered: readonly Offer[], turn: number): number => {
      learn();
      const menu = this.#menuOf(offered);
      const picked = course.pick(menu, turn);
      menu.forEach((option, index) => {
        if (index !== picked && !option.isLead) leads.push({ option, turn, index });
        option.isLead = true;
      });
      widths.push(menu.length);
      last = menu[picked];
      isNew = coverage.choose(last.site) || isNew;
      player.lineCollector = linesAfter = last.taken++ < OBSERVED_TAKES ? new Set() : null;
      return picked;
    };
    const played = player.play({
      seed: course.seed,
      patience: course.patience,
      choose,
      ...loopHandling,
    });
    if (played === undefined) {
      for (const { option } of leads) option.isLead = false;
      return this.#play(course, loopHandling);
    }
    learn();
    if (last && (played.complete || played.fault)) last.endings++;
    const path = { seed: played.seed, choices: played.choices };
    for (const lead of leads) this.#steering.addLead({ ...lead, path });
    if (isNew || played.isNew) {
      this.#steering.addPath(path);
      this.#newPaths.push(path);
    }
    if (played.fault && played.complete) {
      if (player.endless.has(played.fault.key)) this.#loopsFollowed++;
      const finding = { ...played.fault, ...path, answers: played.answers, typed: played.typed };
      if (this.#keep(finding)) this.#newFindings.add(played.fault.key);
    }
    return { played, widths };
  }

  #menuOf(offered: readonly Offer[]): KnownOption[] {
    const repeats = new Map<KnownOption[], number>();
    return offered.map((option) => {
      const variants = this.#optionsAt.get(option.position) ?? this.#variantsOf(option.position);
      const repeat = repeats.get(variants) ?? 0;
      repeats.set(variants, repeat + 1);
      return variants[repeat] ??= new KnownOption(this.coverage.siteOf(option));
    });
  }

  #variantsOf(position: Position): KnownOption[] {
    const variants = this.#options.get(keyOf(position)) ?? [];
    this.#options.set(keyOf(position), variants);
    this.#optionsAt.set(position, variants);
    return variants;
  }

  #keep(finding: Finding): boolean {
    const known = this.findings.get(finding.key);
    if (known && lengthOf(known) <= lengthOf(finding)) return false;
    this.findings.set(finding.key, finding);
    return true;
  }

  #takeNews(): News {
    const findings = [...this.#newFindings].map((key) => this.findings.get(key)!);
    const paths = this.#newPaths;
    this.#newFindings.clear();
    this.#newPaths = [];
    const { usesRandomness, hasTyped } = this.player;
    return { coverage: this.coverage.takeNews(), paths, findings, usesRandomness, hasTyped };
  }
}

function product(widths: readonly number[]): number {
  return Math.min(MOST_ESTIMATED_PATHS, widths.reduce((all, width) => all * width, 1));
}

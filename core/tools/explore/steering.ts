/**
 * Where the next playthrough goes, when not every path can be played. It follows a lead, which is
 * the way to an option that was offered and never taken; or varies a path that found something
 * new; or starts afresh. Past the known part, a strategy picks the options.
 */
import type { Coverage, CoveredLine } from "./coverage.ts";
import type { SearchRandom } from "./search_random.ts";
import type { Path } from "./faults.ts";
import { drawStrategy, type KnownOption, type Picker } from "./strategy.ts";

export interface Course {
  readonly seed: number;
  readonly patience: number;
  pick(menu: readonly KnownOption[], turn: number): number;
  /** Whether every option is as likely as the others, so that the path tells how many there are. */
  readonly isBlind?: boolean;
}

export interface Lead {
  readonly option: KnownOption;
  /** The path on which it was offered, at which turn, and in which place. */
  readonly path: Path;
  readonly turn: number;
  readonly index: number;
}

/** Paths kept to vary; past this, one of the older half goes. More give each fewer variations. */
const MOST_PATHS = 1000;
/** The range of a random story's seeds: wide for rare luck, narrow for a seed that is easily typed. */
const SEEDS = 100_000;

/**
 * Patience is drawn between these, and is mostly low: most repeating menus have shown all they have
 * after a few rounds, and a few count to 1,000.
 */
const LEAST_PATIENCE = 40;
const MOST_PATIENCE = 10_000;

/** The odds of each kind of playthrough, drawn in this order. Each takes from those after it. */
const CHANCE = {
  /** Follows a lead, if there is one: sure to choose a new option, but near known ground. */
  lead: 0.6,
  /** Varies a path that found something: goes deeper, where a fresh start goes wider. */
  variation: 0.55,
  /** Starts afresh with a strategy. The rest are blind, to estimate the number of paths. */
  strategy: 0.8,
};
/** Without a lead, the odds of taking untried options first, which can spoil a consistent strategy. */
const CHANCE_OF_SEEKING_UNTRIED = 0.5;
/** The odds that a variation has another seed: new luck, but the path may no longer fit. */
const CHANCE_OF_NEW_SEED = 0.25;
/** The odds that it drops the rest of the path, where it would otherwise change one choice. */
const CHANCE_OF_NEW_TAIL = 0.25;
/** The higher, the more variations go to the latest paths, and the fewer to older ones. */
const RECENCY_POWER = 8;

export class Steering {
  readonly #coverage: Coverage;
  readonly #random: SearchRandom;
  readonly #firstSeed: number;
  #leads: Lead[] = [];
  #nextLead = 0;
  readonly #paths: Path[] = [];
  #goals: CoveredLine[] = [];
  #goalsAt = -1;

  constructor(coverage: Coverage, random: SearchRandom, firstSeed: number) {
    this.#coverage = coverage;
    this.#random = random;
    this.#firstSeed = firstSeed;
  }

  addLead(lead: Lead): void {
    this.#leads.push(lead);
  }

  /** Keeps a path that found something new. */
  addPath(path: Path): void {
    if (path.choices.length === 0) return;
    if (this.#paths.push(path) > MOST_PATHS) {
      this.#paths.splice(this.#random.below(MOST_PATHS / 2), 1);
    }
  }

  next(usesRandomness: boolean): Course {
    const random = this.#random;
    const patience = LEAST_PATIENCE / (random.fraction() + LEAST_PATIENCE / MOST_PATIENCE);
    const lead = random.chance(CHANCE.lead) ? this.#takeLead() : undefined;
    const picker = drawStrategy(
      random,
      this.#currentGoals(),
      lead !== undefined || random.chance(CHANCE_OF_SEEKING_UNTRIED),
    );
    if (lead) {
      const choices = [...lead.path.choices.slice(0, lead.turn), lead.index];
      return along({ seed: lead.path.seed, choices }, picker, patience);
    }
    const seed = this.#firstSeed + (usesRandomness ? random.below(SEEDS) : 0);
    if (this.#paths.length > 0 && random.chance(CHANCE.variation)) {
      return this.#variation(seed, picker, patience);
    }
    if (random.chance(CHANCE.strategy)) return { seed, patience, pick: picker };
    return { seed, patience, pick: (menu) => random.below(menu.length), isBlind: true };
  }

  #takeLead(): Lead | undefined {
    while (this.#nextLead < this.#leads.length) {
      const lead = this.#leads[this.#nextLead++];
      if (lead.option.taken === 0) return lead;
    }
    this.#leads = [];
    this.#nextLead = 0;
    return undefined;
  }

  /** The lines that have not run, though what holds them has. */
  #currentGoals(): readonly CoveredLine[] {
    const { lines, linesReached } = this.#coverage;
    if (this.#goalsAt !== linesReached) {
      this.#goalsAt = linesReached;
      this.#goals = lines.filter(({ tallies, parent, previous }) =>
        tallies === 0 && (previous ?? parent)?.tallies !== 0
      );
    }
    return this.#goals;
  }

  #variation(freshSeed: number, picker: Picker, patience: number): Course {
    const random = this.#random;
    // The latest finds are the most likely to be one step from the next.
    const age = Math.floor(this.#paths.length * random.fraction() ** RECENCY_POWER);
    const path = this.#paths[this.#paths.length - 1 - age];
    const seed = random.chance(CHANCE_OF_NEW_SEED) ? freshSeed : path.seed;
    const at = random.below(path.choices.length + 1);
    if (random.chance(CHANCE_OF_NEW_TAIL)) {
      return along({ seed, choices: path.choices.slice(0, at) }, picker, patience);
    }
    const course = along({ seed, choices: path.choices }, picker, patience);
    const another = (count: number): number =>
      ((path.choices[at] ?? 0) + 1 + random.below(count - 1)) % count;
    return {
      ...course,
      pick: (menu, turn) => turn === at ? another(menu.length) : course.pick(menu, turn),
    };
  }
}

/** Takes the path's options for as long as it lasts and they exist. */
function along({ seed, choices }: Path, picker: Picker, patience: number): Course {
  return {
    seed,
    patience: patience + choices.length,
    pick: (menu, turn) => choices[turn] < menu.length ? choices[turn] : picker(menu),
  };
}

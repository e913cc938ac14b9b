/**
 * Where the next playthrough goes, when not every path can be played. It follows a lead, which is
 * the way to an option that was offered and never taken; or varies a path that found something
 * new; or starts afresh. Past the known part, a strategy picks the options.
 */
import type { Coverage, CoveredLine } from "./coverage.ts";
import type { Dice } from "./dice.ts";
import type { Path } from "./faults.ts";
import { drawStrategy, type Option, type Picker } from "./strategy.ts";

export interface Course {
  readonly seed: number;
  readonly patience: number;
  pick(menu: readonly Option[], turn: number): number;
  /** Whether every option is as likely as the others, so that the path tells how many there are. */
  readonly isBlind?: boolean;
}

export interface Lead {
  readonly option: Option;
  /** The path on which it was offered, at which turn, and in which place. */
  readonly path: Path;
  readonly turn: number;
  readonly index: number;
}

const MOST_PATHS = 1000;
const SEEDS = 100_000;

export class Steering {
  readonly #coverage: Coverage;
  readonly #dice: Dice;
  readonly #firstSeed: number;
  #leads: Lead[] = [];
  #nextLead = 0;
  readonly #paths: Path[] = [];
  #goals: CoveredLine[] = [];
  #goalsAt = -1;

  constructor(coverage: Coverage, dice: Dice, firstSeed: number) {
    this.#coverage = coverage;
    this.#dice = dice;
    this.#firstSeed = firstSeed;
  }

  addLead(lead: Lead): void {
    this.#leads.push(lead);
  }

  /** Keeps a path that found something new. */
  addPath(path: Path): void {
    if (path.choices.length === 0) return;
    if (this.#paths.push(path) > MOST_PATHS) {
      this.#paths.splice(this.#dice.below(MOST_PATHS / 2), 1);
    }
  }

  next(usesRandomness: boolean): Course {
    const dice = this.#dice;
    // Most repeating menus have shown all they have after a few rounds, and a few count to 1,000.
    const patience = 40 / (dice.fraction() + 0.004);
    const lead = dice.chance(0.6) ? this.#takeLead() : undefined;
    const picker = drawStrategy(
      dice,
      this.#currentGoals(),
      lead !== undefined || dice.chance(0.5),
    );
    if (lead) {
      const choices = [...lead.path.choices.slice(0, lead.turn), lead.index];
      return along({ seed: lead.path.seed, choices }, picker, patience);
    }
    const seed = this.#firstSeed + (usesRandomness ? dice.below(SEEDS) : 0);
    if (this.#paths.length > 0 && dice.chance(0.55)) return this.#variation(seed, picker, patience);
    if (dice.chance(0.8)) return { seed, patience, pick: picker };
    return { seed, patience, pick: (menu) => dice.below(menu.length), isBlind: true };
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
    const dice = this.#dice;
    // The latest finds are the most likely to be one step from the next.
    const age = Math.floor(this.#paths.length * dice.fraction() ** 8);
    const path = this.#paths[this.#paths.length - 1 - age];
    const seed = dice.chance(0.25) ? freshSeed : path.seed;
    const at = dice.below(path.choices.length + 1);
    if (dice.chance(0.25)) {
      return along({ seed, choices: path.choices.slice(0, at) }, picker, patience);
    }
    const course = along({ seed, choices: path.choices }, picker, patience);
    const another = (count: number): number =>
      ((path.choices[at] ?? 0) + 1 + dice.below(count - 1)) % count;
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

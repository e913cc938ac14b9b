/** A session's source of chance, which a replay can put back in step. */
import { type Random, seededRandom } from "../vm/random.ts";

/**
 * The story's random numbers. A replay puts them back in step at each choice, so an edit or a
 * translation that draws more or fewer of them does not change the player's later luck.
 */
export class Dice {
  readonly #seed: number;
  #random: Random;
  /** The numbers drawn before the last choice. */
  drawnBefore = 0;
  /** The numbers drawn since the last choice. */
  draws = 0;

  constructor(seed: number) {
    this.#seed = seed;
    this.#random = seededRandom(seed);
  }

  roll(min?: number, max?: number): number {
    this.draws++;
    return this.#random(min, max);
  }

  moveTo(drawnBefore: number, draws: number): void {
    this.drawnBefore = drawnBefore;
    this.draws = draws;
    this.#random = seededRandom(this.#seed, drawnBefore + draws);
  }

  /** Starts a turn, as if the last one had drawn `draws` numbers. */
  endTurn(draws: number): void {
    this.drawnBefore += draws;
    if (draws !== this.draws) this.#random = seededRandom(this.#seed, this.drawnBefore);
    this.draws = 0;
  }
}

/**
 * How one playthrough picks its options. Picking at random never adds up to anything: a story's
 * rare lines are for the player who is always kind, or who finds every key. So each playthrough
 * draws a strategy and keeps to it.
 */
import type { CoveredLine, OptionSite } from "./coverage.ts";
import type { Dice } from "./dice.ts";

/** What is known of an option. A loop that offers one text several times makes several. */
export class Option {
  readonly site: OptionSite;
  taken = 0;
  /** How often the story was over before the next choice. */
  endings = 0;
  /** The lines that do something, among those that ran between it and the next choice. */
  effects: readonly CoveredLine[] = [];
  isLead = false;

  constructor(site: OptionSite) {
    this.site = site;
  }
}

export type Picker = (menu: readonly Option[]) => number;

type Liking = (option: Option, index: number, count: number) => number;

const CURIOSITY = 1e6;
const BOREDOM = 1e4;
const CAUTION = 1e3;

export function isEffect({ outline, last }: CoveredLine): boolean {
  return outline.kind === "code" && last === undefined && outline.names.length > 0;
}

/** The variables that may decide whether a line runs: those of the conditions around and before it. */
function guardOf(line: CoveredLine): Set<string> {
  const guards = [line.parent, line.previous];
  for (
    let above = line.parent?.previous;
    above?.last && guards.length < 8;
    above = above.previous
  ) {
    guards.push(above);
  }
  return new Set(guards.flatMap((guard) => guard?.outline.names ?? []));
}

/** Likes or dislikes each effect, such as `trust += 1`, wherever it is written. */
function likingOfEffects(dice: Dice, goal: CoveredLine | undefined): Liking {
  const names = goal && guardOf(goal);
  const sign = dice.pick([1, 1, -1, 0, 0, 0]);
  const weights = new Map<string, number>();
  const weigh = ({ outline }: CoveredLine): number => {
    let weight = weights.get(outline.code);
    if (weight === undefined) {
      const matters = !names || outline.names.some((name) => names.has(name));
      weight = matters ? (sign || dice.pick([1, -1])) * (1 + dice.fraction()) : 0;
      weights.set(outline.code, weight);
    }
    return weight;
  };
  return ({ effects }) => effects.reduce((sum, effect) => sum + weigh(effect), 0);
}

function drawLiking(dice: Dice, goals: readonly CoveredLine[]): Liking {
  const kind = dice.fraction();
  if (kind < 0.45) return likingOfEffects(dice, dice.pick(goals));
  if (kind < 0.6) return likingOfEffects(dice, undefined);
  if (kind < 0.7) return ({ taken }) => 100 / (1 + taken);
  if (kind < 0.85) return () => 0;
  const place = dice.fraction();
  return (_, index, count) => index === Math.floor(place * count) ? 1 : 0;
}

/** `goals` are lines that have not run yet. A `curious` player takes any option that nobody has. */
export function drawStrategy(dice: Dice, goals: readonly CoveredLine[], curious: boolean): Picker {
  const liking = drawLiking(dice, goals);
  const whim = dice.pick([0, 0, 0, 0.05, 0.25]);
  const repeats = dice.pick([1, 2, 4, 12, 40, 150, Infinity]);
  const isCautious = dice.chance(0.7);
  const uses = new Map<Option, number>();
  return (menu) => {
    const isWhim = dice.chance(whim);
    let [best, bestScore] = [0, -Infinity];
    menu.forEach((option, index) => {
      let score = dice.fraction() / 100 + (isWhim ? 0 : liking(option, index, menu.length));
      if (curious && option.taken === 0) score += option.site.chosen ? CURIOSITY : 2 * CURIOSITY;
      if (isCautious && option.endings > option.taken * 0.9) score -= CAUTION;
      score -= BOREDOM * Math.floor((uses.get(option) ?? 0) / repeats);
      if (score > bestScore) [best, bestScore] = [index, score];
    });
    uses.set(menu[best], (uses.get(menu[best]) ?? 0) + 1);
    return best;
  };
}

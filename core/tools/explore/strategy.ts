/**
 * How one playthrough picks its options. Picking at random never adds up to anything: a story's
 * rare lines are for the player who is always kind, or who finds every key. So each playthrough
 * draws a strategy and keeps to it.
 */
import type { CoveredLine, OptionSite } from "./coverage.ts";
import type { SearchRandom } from "./search_random.ts";

/** What is known of an option. A loop that offers one text several times makes several. */
export class KnownOption {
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

export type Picker = (menu: readonly KnownOption[]) => number;

type Preference = (option: KnownOption, index: number, count: number) => number;

/**
 * An option's score. Only the order of these sizes matters, as each is meant to outweigh the next:
 * being untried, having been repeated, ending the story, the strategy's preference, and chance.
 */
const UNTRIED_BONUS = 1e6;
const REPEAT_PENALTY = 1e4;
const ENDING_PENALTY = 1e3;
const RARITY_BONUS = 100;
const TIE_BREAK = 0.01;

/**
 * Where each kind of preference ends on a draw from 0 to 1; the rest keep to one place in the menu.
 * Aiming at a goal gets most. The others reach lines whose conditions do not name what moves them.
 */
const PREFERENCE_UP_TO = { goal: 0.45, anyEffect: 0.6, rarelyTaken: 0.7, none: 0.85 };

// A playthrough draws one value from each list, so a value that is listed twice is twice as likely.
/** Whether it seeks every effect (1), avoids them all (-1), or decides for each one (0). */
const EFFECT_SIGNS = [1, 1, -1, 0, 0, 0];
/** The share of picks that ignore the preference: none for a perfect record, some to get unstuck. */
const RANDOM_SHARES = [0, 0, 0, 0.05, 0.25];
/** How often it takes an option before it prefers others: few to leave a hub, many to fill a purse. */
const REPEAT_COUNTS = [1, 2, 4, 12, 40, 150, Infinity];

/** The odds of avoiding options that end the story, which reaches later lines but fewer endings. */
const CHANCE_OF_AVOIDING_ENDINGS = 0.7;
/** An option counts as ending the story if it did so more often than this. */
const ENDING_SHARE = 0.9;
/** Lines around a goal whose variables count: more cover a long `else if`, and blur the aim. */
const MOST_GUARDS = 8;

export function isEffect({ outline, last }: CoveredLine): boolean {
  return outline.kind === "code" && last === undefined && outline.names.length > 0;
}

/** The variables that may decide whether a line runs: those of the conditions around and before it. */
function guardOf(line: CoveredLine): Set<string> {
  const guards = [line.parent, line.previous];
  for (
    let above = line.parent?.previous;
    above?.last && guards.length < MOST_GUARDS;
    above = above.previous
  ) {
    guards.push(above);
  }
  return new Set(guards.flatMap((guard) => guard?.outline.names ?? []));
}

/** Likes or dislikes each effect, such as `trust += 1`, wherever it is written. */
function preferenceByEffects(random: SearchRandom, goal: CoveredLine | undefined): Preference {
  const names = goal && guardOf(goal);
  const sign = random.pick(EFFECT_SIGNS);
  const weights = new Map<string, number>();
  const weigh = ({ outline }: CoveredLine): number => {
    let weight = weights.get(outline.code);
    if (weight === undefined) {
      const matters = !names || outline.names.some((name) => names.has(name));
      weight = matters ? (sign || random.pick([1, -1])) * (1 + random.fraction()) : 0;
      weights.set(outline.code, weight);
    }
    return weight;
  };
  return ({ effects }) => effects.reduce((sum, effect) => sum + weigh(effect), 0);
}

function drawPreference(random: SearchRandom, goals: readonly CoveredLine[]): Preference {
  const kind = random.fraction();
  if (kind < PREFERENCE_UP_TO.goal) return preferenceByEffects(random, random.pick(goals));
  if (kind < PREFERENCE_UP_TO.anyEffect) return preferenceByEffects(random, undefined);
  if (kind < PREFERENCE_UP_TO.rarelyTaken) return ({ taken }) => RARITY_BONUS / (1 + taken);
  if (kind < PREFERENCE_UP_TO.none) return () => 0;
  const place = random.fraction();
  return (_, index, count) => index === Math.floor(place * count) ? 1 : 0;
}

/** `goals` are lines that have not run yet. With `seeksUntried`, a new option is always taken. */
export function drawStrategy(
  random: SearchRandom,
  goals: readonly CoveredLine[],
  seeksUntried: boolean,
): Picker {
  const preference = drawPreference(random, goals);
  const randomShare = random.pick(RANDOM_SHARES);
  const repeats = random.pick(REPEAT_COUNTS);
  const avoidsEndings = random.chance(CHANCE_OF_AVOIDING_ENDINGS);
  const uses = new Map<KnownOption, number>();
  return (menu) => {
    const isRandom = random.chance(randomShare);
    let [best, bestScore] = [0, -Infinity];
    menu.forEach((option, index) => {
      let score = random.fraction() * TIE_BREAK +
        (isRandom ? 0 : preference(option, index, menu.length));
      if (seeksUntried && option.taken === 0) {
        score += option.site.chosen ? UNTRIED_BONUS : 2 * UNTRIED_BONUS;
      }
      if (avoidsEndings && option.endings > option.taken * ENDING_SHARE) score -= ENDING_PENALTY;
      score -= REPEAT_PENALTY * Math.floor((uses.get(option) ?? 0) / repeats);
      if (score > bestScore) [best, bestScore] = [index, score];
    });
    uses.set(menu[best], (uses.get(menu[best]) ?? 0) + 1);
    return best;
  };
}

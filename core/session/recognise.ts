/**
 * Finding a journalled option in the menu that the story offers now. Taking the wrong one would
 * rewrite the player's past unnoticed, so wherever the evidence is split the answer is "none".
 */
import type { Text } from "../vm/values/value.ts";
import type { Choice } from "../vm/buffer.ts";
import {
  ALIKE,
  bodyOf,
  type Fingerprint,
  hasMark,
  isRelay,
  leadOf,
  LONG,
  NONE,
  wordingOf,
} from "./fingerprint.ts";
import type { StoryFiles } from "./story_files.ts";

export interface Surroundings {
  readonly files: StoryFiles;
  /** The lines shown since the choice before. */
  readonly lines: readonly Text[];
  /** The lead that the journal has for the turn after. */
  readonly nextLead: number;
}

export interface Recognised {
  readonly index: number;
  readonly reworded: boolean;
}

/** Looking for an added option as well takes time that grows with the square of this. */
const LARGEST_SEARCHED_MENU = 64;

/** The usual case, for a story that was not edited: the same menu, and no twin to tell it from. */
export function isUndisturbed(
  { wording, others, index, mark }: Fingerprint,
  menu: readonly Choice[],
): boolean {
  if (mark !== NONE || index >= menu.length || wordingOf(menu[index].text) !== wording) {
    return false;
  }
  let total = -wording;
  for (let at = 0; at < menu.length; at++) total += wordingOf(menu[at].text);
  return (total & LONG) === others;
}

export function recognise(
  pick: Fingerprint,
  menu: readonly Choice[],
  surroundings: Surroundings,
): Recognised | null {
  const search = new Search(pick, menu, surroundings);
  if (!surroundings.files.edited && search.isInPlace()) {
    return { index: search.only(search.marked()) ?? pick.index, reworded: false };
  }
  const same = search.byWording();
  if (same !== null) return search.isOtherMenu(same) ? null : { index: same, reworded: false };
  const reworded = search.byNeighbours() ?? search.byRewordedTwins() ?? search.byBody();
  return reworded === null ? null : { index: reworded, reworded: true };
}

class Search {
  readonly #pick: Fingerprint;
  readonly #menu: readonly Choice[];
  readonly #surroundings: Surroundings;
  readonly #wordings: number[];
  readonly #total: number;

  constructor(pick: Fingerprint, menu: readonly Choice[], surroundings: Surroundings) {
    this.#pick = pick;
    this.#menu = menu;
    this.#surroundings = surroundings;
    this.#wordings = menu.map(({ text }) => wordingOf(text));
    this.#total = this.#wordings.reduce((sum, wording) => (sum + wording) & LONG, 0);
  }

  only(indexes: readonly number[]): number | null {
    return indexes.length === 1 ? indexes[0] : null;
  }

  #where(holds: (index: number) => boolean): number[] {
    const found = [];
    for (let index = 0; index < this.#menu.length; index++) if (holds(index)) found.push(index);
    return found;
  }

  #hasWording(index: number): boolean {
    return this.#wordings[index] === this.#pick.wording;
  }

  #hasBody(index: number): boolean {
    return this.#pick.body !== NONE && bodyOf(this.#menu[index]) === this.#pick.body;
  }

  /** Whether the menu is the journalled one, but for the option at `index` and one that was added. */
  #hasNeighbours(index: number, added?: number): boolean {
    const left = this.#wordings[index] + (added === undefined ? 0 : this.#wordings[added]);
    return ((this.#total - left) & LONG) === this.#pick.others;
  }

  #hasLead(lead = this.#pick.lead): boolean {
    const { lines } = this.#surroundings;
    return lead === NONE
      ? lines.length === 0
      : lines.findLast((line) => leadOf(line) === lead) !== undefined;
  }

  isInPlace(): boolean {
    const { index } = this.#pick;
    return this.#hasWording(index) && this.#hasNeighbours(index);
  }

  marked(): number[] {
    const { mark } = this.#pick;
    if (mark === NONE || mark === ALIKE) return [];
    return this.#where((index) => this.#hasWording(index) && hasMark(this.#menu[index], mark));
  }

  byWording(): number | null {
    const pick = this.#pick;
    const same = this.#where((index) => this.#hasWording(index));
    if (pick.mark === NONE && same.length < 2) return this.only(same);
    const byBody = this.only(same.filter((index) => this.#hasBody(index)));
    if (byBody !== null) return byBody;
    const marked = this.marked();
    if (marked.length === 1) return marked[0];
    return pick.mark === ALIKE && this.isInPlace() ? pick.index : null;
  }

  /** The same words, such as "Yes", may answer another question, which now comes in its place. */
  isOtherMenu(index: number): boolean {
    if (this.#hasLead()) return false;
    if (this.#isOtherCall()) return true;
    const { wording, lead, body } = this.#pick;
    const { files, nextLead } = this.#surroundings;
    if (nextLead !== NONE && this.#hasLead(nextLead) && !this.#hasBody(index)) return true;
    if (files.timesWritten(wording) < 2) return false;
    const bodies = body === NONE ? 0 : files.timesAttached(body);
    if (bodies > 0 && !this.#hasBody(index)) return true;
    // A lead that is written nowhere any more was reworded.
    return bodies !== 1 && (lead === NONE || files.hasLead(lead));
  }

  /** A helper asks all its questions with one menu, so only the words it was given differ. */
  #isOtherCall(): boolean {
    const { files, lines, nextLead } = this.#surroundings;
    const line = lines.at(-1);
    if (line === undefined || !isRelay(line)) return false;
    const asked = leadOf(line);
    // Words that the story does not hold may be a translation of the journalled ones.
    return asked === nextLead || (files.hasPhrase(asked) && files.hasPhrase(this.#pick.lead));
  }

  /** An option whose words are still written somewhere may be hidden, and not reworded. */
  #mayBeReworded(index: number): boolean {
    if (this.#hasWording(index)) return false;
    if (this.#hasBody(index) && this.#hasLead()) return true;
    return this.#surroundings.files.timesWritten(this.#pick.wording) === 0;
  }

  /** Rewording a literal in a loop rewords all of its options at once. */
  byRewordedTwins(): number | null {
    const { wording, others, mark, index: place } = this.#pick;
    if (mark === NONE || place >= this.#menu.length) return null;
    const twins = this.#where((index) => this.#wordings[index] === this.#wordings[place]);
    const total = this.#total + twins.length * (wording - this.#wordings[place]);
    if (((total - wording) & LONG) !== others || !this.#mayBeReworded(place)) return null;
    return mark === ALIKE ? place : this.only(twins.filter((at) => hasMark(this.#menu[at], mark)));
  }

  byNeighbours(): number | null {
    const alone = this.#where((index) => this.#hasNeighbours(index));
    const index = this.only(alone.length > 0 ? alone : this.#besideAdded());
    if (index === null || !this.#mayBeReworded(index)) return null;
    if (this.#hasBody(index)) return index;
    return this.#mayBeRewritten(index) ? index : null;
  }

  /** With neither its words nor its body to go by, nothing else may speak against an option. */
  #mayBeRewritten(index: number): boolean {
    const { body, others, lead, index: place } = this.#pick;
    const { files, nextLead } = this.#surroundings;
    // The body is now another option's, offered or hidden.
    if (body !== NONE && files.timesAttached(body) === 1) return false;
    if (others !== 0) return index === place || !this.#hasNeighbours(index);
    // A menu of one has no neighbours, and if it was removed the next has taken its place.
    const isNextMenu = nextLead !== NONE && nextLead !== lead && this.#hasLead(nextLead);
    const hasSameShape = (body === NONE) === (bodyOf(this.#menu[index]) === NONE);
    return this.#hasLead() && hasSameShape && !isNextMenu;
  }

  /** Of two new options, the reworded one is the one that stands where the chosen one stood. */
  #besideAdded(): number[] {
    const { length } = this.#menu;
    if (length > LARGEST_SEARCHED_MENU) return [];
    const place = this.#pick.index;
    return this.#where((index) =>
      this.#menu.some((_, added) =>
        added !== index && index - Number(added < index) === place &&
        this.#hasNeighbours(index, added)
      )
    );
  }

  /** With its neighbours changed too, it must do the same as before, after the same line. */
  byBody(): number | null {
    const index = this.only(this.#where((index) => this.#hasBody(index)));
    return index !== null && !this.#hasWording(index) && this.#hasLead() ? index : null;
  }
}

/** Playing a story of ink and its conversion side by side, up to the first difference. */
import type { Diagnostic } from "../../../mod.ts";
import type { FolderOptions } from "../../story/folder.ts";
import { partsOf } from "../../story/imported.ts";
import { openInk } from "../../story/ink/convert.ts";
import { Story } from "../../story/story.ts";
import {
  convertedPlayer,
  inkPlayers,
  type Player,
  type Said,
  thrown,
  type Turn,
  unshuffled,
} from "./players.ts";

/** A playthrough stops here, as some stories never end. */
export const MOST_CHOICES = 200;

export interface Difference {
  readonly of: "line" | "option";
  /** Either is missing where that side has no more. */
  readonly ink?: Said;
  readonly converted?: Said;
  /** Why the converted story has no more. */
  readonly error?: Diagnostic;
  /** The last line that both said. */
  readonly after?: Said;
}

export interface Playthrough {
  /** Each with its number in its menu, from 1. */
  readonly choices: { readonly number: number; readonly text: string }[];
  lines: number;
  difference?: Difference;
  /** An error of the original, which ends the comparison. */
  inkError?: string;
}

/** Gives the option to take, from 0, or nothing to stop. */
export type Chooser = (count: number, turn: number) => number | undefined;

const atRandom = (seed: number): Chooser => (count, turn) =>
  turn < MOST_CHOICES ? thrown(-seed - 2, turn, 0, count - 1) : undefined;

const isSame = (a?: Said, b?: Said): boolean =>
  a?.text === b?.text && a?.tags.join("\n") === b?.tags.join("\n");

function differenceIn(ink: Turn, converted: Turn): Difference | undefined {
  const error = converted.error as Diagnostic | undefined;
  // An error leaves the lines before it unshown, and ink's own leave nothing to agree with.
  if (ink.error !== undefined && error !== undefined && converted.lines.length === 0) return;
  for (const of of ink.error === undefined ? ["line", "option"] as const : ["line"] as const) {
    const [expected, got] = [ink, converted].map((turn) => turn[`${of}s`]);
    const length = Math.max(expected.length, ink.error === undefined ? got.length : 0);
    for (let at = 0; at < length; at++) {
      // An error may have cut ink's last line short.
      const isCut = ink.error !== undefined && at === length - 1 &&
        (!got[at] || got[at].text.startsWith(expected[at].text));
      if (isCut || isSame(expected[at], got[at])) continue;
      const after = converted.lines[(of === "line" ? at : converted.lines.length) - 1];
      return { of, ink: expected[at], converted: got[at], error, after };
    }
  }
  return error && ink.error === undefined ? { of: "line", error } : undefined;
}

export class Comparison {
  readonly story: Story;
  readonly #startInk: (seed: number) => Player;

  constructor(path: string, options: FolderOptions) {
    const quietly = { ...options, warn: (): void => {} };
    const opened = openInk(path, quietly, unshuffled);
    this.story = new Story(partsOf(opened, path, undefined, quietly), quietly);
    this.#startInk = inkPlayers(opened.compiled, options.limits.steps / 100);
  }

  play(seed: number, choose: Chooser = atRandom(seed)): Playthrough {
    const players = [this.#startInk(seed), convertedPlayer(this.story, seed)];
    const played: Playthrough = { choices: [], lines: 0 };
    let option: number | undefined;
    for (;;) {
      const [ink, converted] = players.map((player) => player.next(option));
      played.lines += ink.lines.length;
      played.difference = differenceIn(ink, converted);
      played.inkError = ink.error as string | undefined;
      if (played.difference || played.inkError || ink.options.length === 0) return played;
      option = choose(ink.options.length, played.choices.length);
      if (option === undefined) return played;
      played.choices.push({ number: option + 1, text: ink.options[option].text });
    }
  }
}

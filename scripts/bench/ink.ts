/**
 * A game of ink in inkjs against its conversion, each from its own parsed form: `ink.ts FILE RACE`.
 * Prints its times as JSON, for `main.ts`.
 */
import assert from "node:assert/strict";
import process from "node:process";
import { thrown } from "../../cli/import/ink/players.ts";
import { openInk } from "../../cli/story/ink/convert.ts";
import { defaultLimits, parse, Session, State } from "../../mod.ts";
import { drive, type Picker, playInk, type Reader } from "./players.ts";
import { milliseconds, race, type Result, resultOf, type Times } from "./timing.ts";
import { PLAYTHROUGHS } from "./workloads.ts";

const [path, name] = process.argv.slice(2);
const { conversion, compiled: { runtime: ink } } = openInk(path, { limits: defaultLimits });
const { files, host } = conversion;
const programs = new Map(
  files.concat(host ?? []).map(({ name, text }) => [name, parse(text, name)]),
);
const entry = programs.get(files[0].name)!;
const options = {
  load: (name: string) => programs.get(name),
  setup: (state: State) => void (host && state.eval(programs.get(host.name)!)),
};
ink.allowExternalFunctionFallbacks = true;

/** A game that goes on for ever is left after so many choices. */
const MOST_CHOICES = 500;

const picker = (seed: number): Picker => (turn, count) => thrown(seed, turn, 0, count - 1);
const ignore: Reader = () => {};

function inState(): State {
  const game = new State(options);
  options.setup(game);
  const branch = game.branch();
  branch.run(entry);
  return branch;
}

function inInk(read: Reader, choices: number, pick: Picker): number {
  ink.ResetState();
  return playInk(ink, read, choices, pick);
}

function playing(start: () => State | Session): Result {
  const [ours, theirs]: string[][] = [[], []];
  const playAll = (lines: string[], play: (read: Reader, pick: Picker) => void) => (): void => {
    lines.length = 0;
    for (let seed = 0; seed < PLAYTHROUGHS; seed++) play((line) => lines.push(line), picker(seed));
  };
  const result = race(
    playAll(ours, (read, pick) => drive(start(), read, MOST_CHOICES, pick)),
    playAll(theirs, (read, pick) => inInk(read, MOST_CHOICES, pick)),
  );
  const words = (lines: string[]): string => lines.join(" ").split(/\s+/).join(" ");
  assert.ok(words(ours) === words(theirs), "The two said different lines: is there chance in it?");
  return result;
}

interface Saving extends Record<"first" | "next" | "restore", Result> {
  /** The median length of a save, ours then the other side's. */
  readonly sizes: Times;
}

/**
 * In the middle of each playthrough: its first save, one more after the next choice, and a restore
 * of that. A restored session is stepped to its menu.
 */
function saving(): Saving {
  const other = new Session(entry, options);
  const [first, next, restores, sizes]: Times[][] = [[], [], [], []];
  for (let seed = 0; seed < PLAYTHROUGHS; seed++) {
    const pick = picker(seed);
    const half = inInk(ignore, MOST_CHOICES, pick) >> 1;
    const session = new Session(entry, options);
    let [ours, theirs] = ["", ""];
    const save = (): Times => [
      milliseconds(() => ours = session.save()),
      milliseconds(() => theirs = ink.state.ToJson()),
    ];
    const menu = drive(session, ignore, half, pick);
    inInk(ignore, half, pick);
    first.push(save());
    if (menu !== undefined) {
      const index = pick(half, menu.options.length);
      menu.options[index].choose();
      drive(session, ignore, 0);
      ink.ChooseChoiceIndex(index);
      playInk(ink, ignore, 0);
    }
    next.push(save());
    sizes.push([ours.length, theirs.length]);
    restores.push([
      milliseconds(() => {
        assert.equal(other.restore(ours).outcome, "exact");
        if (other.active) drive(other, ignore, 0);
      }),
      milliseconds(() => ink.state.LoadJson(theirs)),
    ]);
  }
  return {
    first: resultOf(first),
    next: resultOf(next),
    restore: resultOf(restores),
    sizes: resultOf(sizes).median,
  };
}

const RACES = {
  "state": () => playing(inState),
  "session": () => playing(() => new Session(entry, options)),
  "saves": saving,
};

export type InkRaces = typeof RACES;

console.log(JSON.stringify(RACES[name as keyof InkRaces]()));

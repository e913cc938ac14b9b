/** Work whose cost is measured at two sizes. */
import { check, parse, Session, State } from "../../mod.ts";
import { drive, playAnselme } from "./players.ts";
import { hub, novel, repeat } from "./workloads.ts";

export interface GrowthCase {
  readonly sizes: readonly [number, number];
  /** Prepares, untimed, the work that is timed. What that work gives is kept alive to be weighed. */
  prepare(size: number): () => unknown;
  /** Whether the memory that matters is what stays in use, rather than the peak. */
  readonly weighsWhatStays?: boolean;
}

const ignore = (): void => {};

function playing(sizes: GrowthCase["sizes"], write: (size: number) => string): GrowthCase {
  return {
    sizes,
    prepare(size) {
      const story = write(size);
      return () => playAnselme(story, ignore);
    },
  };
}

function inSession(sizes: GrowthCase["sizes"], write: (size: number) => string): GrowthCase {
  return {
    sizes,
    prepare(size) {
      const story = write(size);
      return () => drive(new Session(story), ignore);
    },
  };
}

const table = (key: string) => (size: number): string =>
  `:t = *{}\nfor(:i, range(${size}))\n\tt(${key}) = i\n:sum = 0\nfor(:key, t)\n\tsum += t(key)`;

const checkpoints = (size: number): string =>
  `:s = "s"!script\n${repeat(size, (n) => `\t#mile ${n}!checkpoint\n\t| Mile ${n}.\n`)}s!`;

const labels = (size: number): string =>
  `load("std:all")\nscene("road")\n${
    repeat(size, (n) => `\t*| Walk on\n\t\tjump to("mile ${n}")\n\t---\n\t#mile ${n}\n`)
  }start("road")`;

export const GROWTH: Readonly<Record<string, GrowthCase>> = {
  "playing `novel`, by scenes": playing([1000, 10_000], (size) => novel(size).anselme),
  "checking `novel`, by scenes": {
    sizes: [1000, 10_000],
    prepare(size) {
      const story = novel(size).anselme;
      return () => check(story);
    },
  },
  "one line, by interpolations": playing(
    [20_000, 200_000],
    (size) => `:n = 1\n| ${"a word or two {n + 1} ".repeat(size)}`,
  ),
  "filling and reading a list, by elements": playing(
    [100_000, 1_000_000],
    (size) => `:l = *[]\nfor(:i, range(${size}))\n\tl!insert(i)\n:sum = 0\nfor(:n, l)\n\tsum += n`,
  ),
  "filling and reading a table, by string keys": playing([100_000, 1_000_000], table('"key {i}"')),
  "filling and reading a table, by number keys": playing([100_000, 1_000_000], table("i")),
  "one script, by checkpoints": playing([4000, 16_000], checkpoints),
  "the same in a `Session`": inSession([4000, 16_000], checkpoints),
  "one scene in a `Session`, by labels": inSession([4000, 16_000], labels),
  "20,000 checkpoints, by persistent keys": {
    sizes: [10, 100_000],
    prepare(size) {
      const game = new State();
      game.eval(`for(:i, range(${size}))\n\tpersist("key {i}") = i`);
      const story = parse(
        ':s = "s"!script\n\tpersist("key 1") += 1\n\t#here!checkpoint\nfor(:i, range(20000))\n\ts!from',
      );
      return () => playAnselme(story, ignore, game);
    },
  },
  "`hub`, by turns": {
    sizes: [100_000, 1_000_000],
    weighsWhatStays: true,
    prepare: (size) => () => {
      // Stopped just before its end, so that whatever the running script holds is weighed too.
      const branch = new State().branch().branch();
      branch.run(hub(size + 1).anselme);
      drive(branch, ignore, size);
      return branch;
    },
  },
  "making, playing and dropping branches, by branches": {
    sizes: [10_000, 100_000],
    weighsWhatStays: true,
    prepare: (size) => () => {
      const game = new State();
      game.eval(":@visits = 0\n:@diary = *[]");
      const story = parse(
        "visits += 1\ndiary!insert(visits)\npersist(rand!) = 1\n:@note = 1\n| {visits}",
      );
      for (let made = 0; made < size; made++) playAnselme(story, ignore, game);
      return game;
    },
  },
};

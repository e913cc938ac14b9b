/** Making inputs from the project's own stories, examples and saves. */
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { seal } from "../../core/save/envelope.ts";
import { parseAll } from "../../core/syntax/tolerant.ts";
import { DIALECTS } from "../../core/tools/import/anselme1/syntax.ts";
import { seededRandom } from "../../core/vm/random.ts";
import { defaultLimits, type Loader } from "../../mod.ts";
import { codeIn, PAGES } from "../manual.ts";
import { damagedLuaSave } from "./lua_saves.ts";
import { Mutator } from "./mutate.ts";
import { programs } from "./programs.ts";
import {
  type Ending,
  sessionOf,
  tryAnselme1,
  tryData,
  tryLuaSave,
  trySession,
  trySource,
} from "./targets.ts";
import { someEvents } from "./transcript.ts";

export const KINDS = ["source", "data", "session", "lua", "anselme1"] as const;
export type Kind = typeof KINDS[number];

/** How often each kind is drawn. */
const SHARES: readonly Kind[] = [
  "source",
  "source",
  "source",
  "data",
  "session",
  "session",
  "lua",
  "anselme1",
];

export interface Input {
  readonly kind: Kind;
  readonly text: string | Uint8Array;
  run(): Ending;
}

function filesIn(folder: string, ending: string): Map<string, string> {
  const root = fileURLToPath(new URL(`../../${folder}/`, import.meta.url));
  const names = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(ending)
  ).sort();
  return new Map(names.map((name) => [name, readFileSync(root + name, "utf8")]));
}

function documentedExamples(): string[] {
  return PAGES.flatMap((page) => codeIn(page, "anselme"));
}

export class Fuzzer {
  readonly #mutator: Mutator;
  readonly #showcase = filesIn("examples/showcase", ".ans");
  readonly #load: Loader = (path) => this.#showcase.get(path);
  /** One list for each origin, so that each is drawn from as often. */
  readonly #sources: string[][];
  readonly #data = [...filesIn("tests/fixtures/saves", "data-1.json").values()];
  readonly #oldStories = [...filesIn("tests/fixtures/anselme1", ".ans").values()];
  readonly #version1 = {
    story: filesIn("tests/fixtures/saves/players-v1", "main.ans").get("main.ans")!,
    save: filesIn("tests/fixtures/saves/players-v1", "file.json").get("file.json")!,
  };

  constructor(seed: number) {
    this.#mutator = new Mutator(seededRandom(seed));
    const examples = documentedExamples();
    this.#sources = [
      examples,
      examples,
      [...this.#showcase.values(), ...examples],
      fc.sample(programs, { seed, numRuns: 500 }),
    ];
  }

  next(kind: Kind = this.#mutator.pick(SHARES)): Input {
    if (kind === "source") {
      const text = this.#mutator.text(this.#source(), this.#source());
      return { kind, text, run: () => trySource(text, this.#load) };
    }
    if (kind === "anselme1") {
      const mutator = this.#mutator;
      const text = mutator.text(mutator.pick(this.#oldStories), mutator.pick(this.#oldStories));
      const dialect = mutator.pick([undefined, undefined, undefined, ...DIALECTS]);
      return { kind, text, run: () => tryAnselme1(text, dialect) };
    }
    if (kind === "data") {
      const text = this.#damage(this.#mutator.pick(this.#data));
      return { kind, text, run: () => tryData(text) };
    }
    if (kind === "lua") {
      const text = damagedLuaSave(this.#mutator);
      return { kind, text, run: () => tryLuaSave(text) };
    }
    const { story, save: sound } = this.#played();
    // The save is damaged, or the story is edited, or both.
    const draw = this.#mutator.below(4);
    const save = draw === 0 ? sound : this.#damage(sound);
    const edited = draw < 2 ? this.#mutator.text(story, story) : story;
    const trial = { save, isSound: draw === 0, replay: this.#mutator.below(8) === 0 };
    return {
      kind,
      text: `${save}\nreplay: ${trial.replay}\n${edited}`,
      run: () => trySession(trial, edited, this.#load),
    };
  }

  /** Mostly of version 2, and made while the story is under way, when a save holds the most. */
  #played(): { story: string; save: string } {
    const mutator = this.#mutator;
    const draw = mutator.below(16);
    if (draw === 0) return this.#version1;
    for (;;) {
      const story = draw < 3 ? this.#showcase.get("main.ans")! : this.#source();
      const session = sessionOf(story, this.#load);
      for (const _ of someEvents(session)) if (mutator.below(6) === 0) break;
      const code = this.#source();
      // Some of the manual's examples show a syntax error.
      if (mutator.below(4) === 0 && parseAll(code, "aside").diagnostics.length === 0) {
        const aside = session.conversation("aside");
        aside.run(code);
        aside.step();
      }
      if (session.active || mutator.below(8) === 0) return { story, save: session.save() };
    }
  }

  #source(): string {
    return this.#mutator.pick(this.#mutator.pick(this.#sources));
  }

  /** Mostly with a right checksum, or hardly any input would get past it. */
  #damage(save: string): string {
    if (this.#mutator.below(8) === 0) return this.#mutator.text(save, save);
    const { format: name, version, data } = JSON.parse(save);
    let damaged = this.#mutator.json(data);
    while (this.#mutator.below(3) === 0) damaged = this.#mutator.json(damaged);
    return seal({ name, version }, JSON.stringify(damaged), defaultLimits);
  }
}

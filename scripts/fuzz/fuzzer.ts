/** Making inputs from the project's own stories, examples and saves. */
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { seal } from "../../core/save/envelope.ts";
import { seededRandom } from "../../core/vm/random.ts";
import { defaultLimits, type Loader, Session } from "../../mod.ts";
import { Mutator } from "./mutate.ts";
import { programs } from "./programs.ts";
import { type Ending, tryData, trySession, trySource } from "./targets.ts";
import { someEvents, TIGHT_LIMITS } from "./transcript.ts";

export interface Input {
  readonly kind: "source" | "data" | "session";
  readonly text: string;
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
  return [...filesIn("docs", ".md").values()].flatMap((page) =>
    Array.from(page.matchAll(/^```anselme.*\n([^]*?)^```/gm), (match) => match[1])
  );
}

export class Fuzzer {
  readonly #mutator: Mutator;
  readonly #showcase = filesIn("examples/showcase", ".ans");
  readonly #load: Loader = (path) => this.#showcase.get(path);
  /** One list for each origin, so that each is drawn from as often. */
  readonly #sources: string[][];
  readonly #data = [...filesIn("tests/fixtures/saves", "data-1.json").values()];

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

  next(): Input {
    const draw = this.#mutator.below(10);
    if (draw < 7) {
      const text = this.#mutator.text(this.#source(), this.#source());
      return { kind: "source", text, run: () => trySource(text, this.#load) };
    }
    if (draw < 9) {
      const text = this.#damage(this.#mutator.pick(this.#data));
      return { kind: "data", text, run: () => tryData(text) };
    }
    const story = this.#source();
    const session = new Session(story, { load: this.#load, limits: TIGHT_LIMITS });
    for (const _ of someEvents(session)) if (this.#mutator.below(8) === 0) break;
    const editsStory = this.#mutator.below(2) === 0;
    const save = editsStory ? session.save() : this.#damage(session.save());
    const edited = editsStory ? this.#mutator.text(story, story) : story;
    return {
      kind: "session",
      text: `${save}\n${edited}`,
      run: () => trySession(save, edited, this.#load),
    };
  }

  #source(): string {
    return this.#mutator.pick(this.#mutator.pick(this.#sources));
  }

  /** Mostly with a right checksum, or hardly any input would get past it. */
  #damage(save: string): string {
    if (this.#mutator.below(8) === 0) return this.#mutator.text(save, save);
    const { format: name, version, data } = JSON.parse(save);
    return seal({ name, version }, JSON.stringify(this.#mutator.json(data)), defaultLimits);
  }
}

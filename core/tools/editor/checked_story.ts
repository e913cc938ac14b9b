/** A story as it was checked, in steps between which an editor can be answered. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { checkRoot, diagnosticsOf, wholeStory } from "../check/check.ts";
import { activation } from "../check/checker.ts";
import { StoryIndex } from "../check/index/story_index.ts";
import { type CheckOptions, Passes, type Prepare } from "../check/passes.ts";
import type { Work } from "../work.ts";

export interface StoryInput extends CheckOptions {
  /** The text of the first file. */
  readonly entry: string;
  /** The names of more files, whose paths the story computes. */
  readonly included: readonly string[];
}

function withIncluded(input: StoryInput): Prepare<void> {
  return (sources) => {
    const read = wholeStory(input.entry, input)(sources);
    const included = input.included.flatMap((name) => sources.read(name, "") ?? []);
    return (checker) => {
      read(checker);
      for (const program of included) {
        // By then, a scene or a function may have loaded it.
        checker.postpone("later", () => {
          checker.current = activation({ isFile: true });
          checkRoot(checker, program);
        });
      }
    };
  };
}

export class CheckedStory {
  readonly diagnostics: readonly Diagnostic[];
  readonly #passes: Passes<void>;

  private constructor(passes: Passes<void>, diagnostics: Diagnostic[]) {
    this.#passes = passes;
    this.diagnostics = diagnostics;
  }

  static *of(input: StoryInput): Work<CheckedStory> {
    const passes = new Passes(input, withIncluded(input));
    const { checker } = yield* passes.run();
    return new CheckedStory(passes, diagnosticsOf(checker));
  }

  get files(): string[] {
    return this.#passes.sources.names;
  }

  index(): Work<StoryIndex> {
    return StoryIndex.of(this.#passes);
  }
}

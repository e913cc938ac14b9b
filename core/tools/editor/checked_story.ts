/** A story as it was checked, in steps between which an editor can be answered. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { checkRoot, diagnosticsOf, wholeStory } from "../check/check.ts";
import { activation } from "../check/checker.ts";
import { inReadingOrder } from "../check/findings.ts";
import { Focus } from "../check/focus.ts";
import { StoryIndex } from "../check/index/story_index.ts";
import { type CheckOptions, Passes, type Prepare } from "../check/passes.ts";
import { complete, type Work } from "../work.ts";
import type { Change } from "./page.ts";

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
    return function* (checker): Work {
      yield* read(checker);
      for (const program of included) {
        // By then, a scene or a function may have loaded it.
        checker.postpone("later", () => {
          checker.current = activation({ isFile: true });
          complete(checkRoot(checker, program));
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
    return new CheckedStory(passes, yield* diagnosticsOf(checker));
  }

  /**
   * The faults of each of `files`, which `input` has edited since this check. It takes a fraction of
   * the time, and misses what only the other files can tell.
   */
  *recheck(input: StoryInput, files: readonly string[]): Work<Diagnostic[]> {
    const { memory, sources } = this.#passes;
    const edited = sources.parsed.map(({ program }) => program)
      .filter(({ source }) => files.includes(source.name));
    const passes = new Passes(input, withIncluded(input), new Focus(edited, memory));
    const { checker } = yield* passes.run();
    return (yield* diagnosticsOf(checker)).filter(({ file }) => files.includes(file));
  }

  /** Those of the parser. */
  get syntaxErrors(): Diagnostic[] {
    return this.#passes.sources.parsed.flatMap(({ diagnostics }) => diagnostics);
  }

  get files(): string[] {
    return this.#passes.sources.names;
  }

  index(): Work<StoryIndex> {
    return StoryIndex.of(this.#passes);
  }
}

/**
 * The faults of `file` after a `change`, until it has been checked in full. `fresh` are those of a
 * `recheck`. On other lines, the old faults stay unless a recheck is sure to find them again.
 */
export function updatedFaults(
  old: CheckedStory,
  fresh: readonly Diagnostic[],
  file: string,
  change: Change,
): Diagnostic[] {
  const found = fresh.filter((fault) =>
    fault.file === file &&
    (fault.severity === "error" || change.oldLine(fault.line - 1) === undefined)
  );
  const settled = new Set(["undefined-name", ...old.syntaxErrors.map(({ code }) => code)]);
  const known = new Set(found.map(({ line, code }) => `${line} ${code}`));
  const kept = old.diagnostics.flatMap((fault) => {
    const row = fault.file === file ? change.newLine(fault.line - 1) : undefined;
    if (row === undefined || settled.has(fault.code)) return [];
    return known.has(`${row + 1} ${fault.code}`) ? [] : { ...fault, line: row + 1 };
  });
  return inReadingOrder([...found, ...kept], [file]);
}

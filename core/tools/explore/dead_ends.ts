/** Noticing that a game has just ended after an option: in a scene that led nowhere, with no last word. */
import { inside, type State } from "../../api/state.ts";
import type { TextLine } from "../../api/types.ts";
import type { Position } from "../../diagnostics/diagnostic.ts";
import { findScene, readStack, scenes, type Visit } from "../../library/modules/scene/scenes.ts";
import { silencerOf } from "../../syntax/silencing.ts";
import type { Branch } from "../../vm/branch.ts";
import { deadEnd } from "../check/mistakes/problems.ts";
import type { Coverage, CoveredLine } from "./coverage.ts";
import { placeOf, type StoryFault } from "./faults.ts";
import type { ExploredStory } from "./story.ts";

function ancestry(line: CoveredLine): CoveredLine[] {
  return line.parent ? [...ancestry(line.parent), line] : [line];
}

/** Follows one playthrough. */
export class DeadEndWatch {
  readonly #story: ExploredStory;
  readonly #coverage: Coverage;
  readonly #branch: Branch;
  #option: Position | undefined;
  #visit: Visit | undefined;
  #shown: (readonly TextLine[])[] = [];

  constructor(story: ExploredStory, coverage: Coverage, state: State) {
    this.#story = story;
    this.#coverage = coverage;
    this.#branch = inside.branch(state);
  }

  chose(option: Position): void {
    this.#option = option;
    this.#visit = readStack(this.#branch).at(-1);
    this.#shown = [];
  }

  showed(lines: readonly TextLine[]): void {
    if (this.#visit) this.#shown.push(lines);
  }

  /** To be asked once the story has ended without an error. */
  fault(): StoryFault | undefined {
    const option = this.#option && this.#lineAt(this.#option);
    if (!option || !this.#isStranded() || this.#wentOn(option)) return undefined;
    const diagnostic = { severity: "warning", ...deadEnd("option"), ...placeOf(option) } as const;
    const program = this.#story.readableProgram(option.file);
    if (program && silencerOf(program.source)(diagnostic)) return undefined;
    return { key: `dead end ${option.file}:${diagnostic.line}`, kind: "dead-end", diagnostic };
  }

  #lineAt({ file, line }: Position): CoveredLine | undefined {
    return this.#coverage.files.get(file)?.[line];
  }

  /** The end of an only scene is no surprise, and a scene with handlers waits for the game's loop. */
  #isStranded(): boolean {
    const branch = this.#branch;
    const visit = readStack(branch).at(-1);
    if (visit === undefined || visit !== this.#visit || scenes.all(branch).length < 2) return false;
    return Object.keys(findScene(visit.items[0], branch)?.handlers ?? {}).join() === "enter";
  }

  /** Whether a line was shown that is not the option's own, or that of a function which it called. */
  #wentOn(option: CoveredLine): boolean {
    const [home] = ancestry(option);
    return this.#shown.flat().some(({ position }) => {
      const line = this.#lineAt(position);
      if (line === undefined) return false;
      const path = ancestry(line);
      return !path.includes(option) && (path[0] === home || !path[0].outline.code.startsWith(":"));
    });
  }
}

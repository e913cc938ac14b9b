/** Playing a workload in each runtime, the way a game would. */
import type { Story } from "inkjs";
import { type ChoiceEvent, type Program, State, type StoryEvent } from "../../mod.ts";
import { pick as inTurn } from "./workloads.ts";

/** Gets each line; `false` stops the play. */
export type Reader = (line: string) => unknown;

export type Picker = typeof inTurn;

interface Steppable {
  step(): StoryEvent;
}

/** Steps to the end, or until `choices` have been made and the next is asked, which it gives. */
export function drive(
  story: Steppable,
  read: Reader,
  choices = Infinity,
  pick = inTurn,
): ChoiceEvent | undefined {
  for (let turn = 0;;) {
    const event = story.step();
    if (event.type === "return") return;
    if (event.type === "error") throw new Error(event.error.message);
    if (event.type === "choice") {
      if (turn === choices) return event;
      event.options[pick(turn++, event.options.length)].choose();
    }
    if (event.type === "text" && event.lines.some((line) => read(line.text) === false)) return;
  }
}

/** In a branch, so that checkpoints really merge. */
export function playAnselme(story: string | Program, read: Reader, game = new State()): void {
  const branch = game.branch();
  branch.run(story, { source: "story.ans" });
  drive(branch, read);
}

/** Likewise. Gives the number of choices made. */
export function playInk(
  story: InstanceType<typeof Story>,
  read: Reader,
  choices = Infinity,
  pick = inTurn,
): number {
  for (let turn = 0;; turn++) {
    while (story.canContinue) {
      const line = story.Continue()!.trimEnd();
      if (line !== "") read(line);
    }
    const { length } = story.currentChoices;
    if (length === 0 || turn === choices) return turn;
    story.ChooseChoiceIndex(pick(turn, length));
  }
}

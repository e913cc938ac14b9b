/** A story of ink in inkjs and its conversion, played in the same way and with the same dice. */
import type { ink } from "../../../core/tools/import/ink/mod.ts";
import type { Diagnostic, Position, State, TextLine } from "../../../mod.ts";
import type { Compiled } from "../../story/ink/compiler.ts";
import type { Story } from "../../story/story.ts";

export interface Said {
  readonly text: string;
  readonly tags: readonly string[];
  readonly position?: Position;
}

/** All that comes before the next choice. */
export interface Turn {
  readonly lines: Said[];
  readonly options: Said[];
  readonly error?: string | Diagnostic;
}

export interface Player {
  /** `option` counts from 0, and is left out at the start. */
  next(option?: number): Turn;
}

/** The `count`th throw of a playthrough. It has no memory, as inkjs looks ahead and goes back. */
export function thrown(seed: number, count: number, low: number, high: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(count + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return low + ((bits ^ (bits >>> 15)) >>> 0) % (high - low + 1);
}

/** The two shuffle in different ways, so both take the items in their written order. */
export const unshuffled = (order: ink.Order): ink.Order =>
  ({ "shuffle": "cycle", "shuffle once": "once", "shuffle stopping": "sequence" } as const)[
    order as "shuffle"
  ] ?? order;

const spaced = (text: string): string => text.replace(/[ \t\n]+/g, " ").replace(/^ | $/g, "");

const said = (text: string, tags: Iterable<string>, position?: Position): Said => (
  {
    text: spaced(text),
    tags: [...new Set([...tags].map((tag) => spaced(tag.replace(/^([^\s:]+):(?!\/\/)/, "$1: "))))]
      .filter(Boolean).sort(),
    position,
  }
);

type Runtime = Compiled["runtime"];
type Step = Parameters<Runtime["PerformLogicAndFlowControl"]>[0];

/** inkjs's numbers for `RANDOM`, `SEED_RANDOM` and `LIST_RANDOM`. */
const [RANDOM, SEED, LIST_RANDOM] = [14, 15, 23];

/** Makes inkjs throw our dice. Their count is kept in its state, in the place of its last number. */
function loadDice(story: Runtime): void {
  const perform = Object.getPrototypeOf(story).PerformLogicAndFlowControl.bind(story);
  const number = (): number =>
    (story.state.PopEvaluationStack() as unknown as { value: number }).value;
  story.NextSequenceShuffleIndex = (): number => {
    const [count, visits] = [number(), number()];
    return visits % count;
  };
  story.PerformLogicAndFlowControl = (step: Step): boolean => {
    const { commandType } = (step ?? {}) as { commandType?: number };
    const { state, state: { storySeed, previousRandom, evaluationStack: stack } } = story;
    if (![RANDOM, SEED, LIST_RANDOM].includes(commandType!)) return perform(step);
    const [first, second] = stack.slice(-2).reverse() as unknown as { value: unknown }[];
    perform(step);
    const result = stack.at(-1) as unknown as { value: unknown };
    Object.assign(state, { storySeed, previousRandom });
    if (commandType === RANDOM) {
      result.value = thrown(
        storySeed,
        state.previousRandom++,
        Number(second.value),
        Number(first.value),
      );
    } else if (commandType === LIST_RANDOM && (first.value as Map<string, number>).size > 0) {
      const items = [...first.value as Map<string, number>];
      (result.value as Map<string, number>).clear();
      const item = items[thrown(storySeed, state.previousRandom++, 1, items.length) - 1];
      (result.value as Map<string, number>).set(...item);
    }
    return true;
  };
}

/**
 * Gives a way to start it anew. A function of the game's gives 0, as its stand-in does. After
 * `mostSteps` without a choice, it is taken to be stuck.
 */
export function inkPlayers(
  { runtime: story, parsed }: Compiled,
  mostSteps: number,
): (seed: number) => Player {
  let [steps, error]: [number, string | undefined] = [0, undefined];
  story.allowExternalFunctionFallbacks = true;
  for (const name of parsed.externals.keys()) {
    if (!parsed.subFlowsByName.has(name)) story.BindExternalFunctionGeneral(name, () => 0, true);
  }
  story.onError = (message: string): void => {
    if (!message.includes("WARNING")) error ??= message.replace(/^RUNTIME ERROR: /, "");
  };
  const step = story.Step.bind(story);
  story.Step = (): void => ++steps > mostSteps ? story.Error("It seems to be stuck.") : step();
  loadDice(story);
  const next = (option?: number): Turn => {
    const lines: Said[] = [];
    [steps, error] = [0, undefined];
    try {
      if (option !== undefined) story.ChooseChoiceIndex(option);
      while (story.canContinue && error === undefined) {
        const texts = story.Continue()!.replace(/\n$/, "").split("\n");
        lines.push(...texts.map((text, at) => said(text, at === 0 ? story.currentTags ?? [] : [])));
      }
    } catch (thrown) {
      error ??= (thrown as Error).message;
    }
    const options = story.currentChoices.map(({ text, tags }) => said(text, tags ?? []));
    return { lines: lines.filter(({ text, tags }) => text || tags.length > 0), options, error };
  };
  return (seed) => {
    steps = 0;
    story.ResetState();
    Object.assign(story.state, { storySeed: seed, previousRandom: 0 });
    return { next };
  };
}

/** As ink would have it: a speaker of the cast is part of the words. */
function asInk({ text, parts, position }: TextLine, hasCast: boolean): Said {
  const speaker = hasCast ? parts[0]?.tags.speaker : undefined;
  const tags = parts.flatMap(({ tags }) => Object.entries(tags))
    .filter(([key]) => !hasCast || key !== "speaker")
    .map(([key, value]) => /^\d+$/.test(key) ? String(value) : `${key}: ${value}`);
  return said(speaker === undefined ? text : `${speaker}: ${text}`, tags, position);
}

export function convertedPlayer(story: Story, seed: number): Player {
  let throws = 0;
  const random = (low = 0, high = 0): number => thrown(seed, throws++, low, high);
  const hasCast = /^cast\(/m.test(story.entry.text);
  const state: State = story.createState({ random });
  state.run(story.program());
  let choices: readonly { choose(): void }[] = [];
  return {
    next(option?: number): Turn {
      if (option !== undefined) choices[option].choose();
      for (const lines: Said[] = [];;) {
        const event = state.step();
        if (event.type === "text") lines.push(...event.lines.map((line) => asInk(line, hasCast)));
        else if (event.type === "error") return { lines, options: [], error: event.error };
        else if (event.type === "return") return { lines, options: [] };
        else if (event.type === "choice") {
          choices = event.options;
          return { lines, options: event.options.map((each) => asInk(each, hasCast)) };
        }
      }
    },
  };
}

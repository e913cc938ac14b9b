/** Plays a story once, from the start, noting the lines that run and stopping any endless loop. */
import { isQuestion } from "../../api/events.ts";
import type { State } from "../../api/state.ts";
import type { ChoiceOption, QuestionEvent } from "../../api/types.ts";
import { AnselmeError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { statusBarOf } from "../../session/status_bar.ts";
import { seededRandom } from "../../vm/random.ts";
import type { ExploredStory } from "./story.ts";
import type { Coverage, CoveredLine } from "./coverage.ts";
import { DeadEndWatch } from "./dead_ends.ts";
import { LoopGuard } from "../playing/endless.ts";
import {
  errorFault,
  type Finding,
  isRunaway,
  loopFault,
  type Path,
  questionFault,
  runningLoop,
  type StoryFault,
} from "./faults.ts";
import { Guesser, offersOf } from "./guesses.ts";

/** An option, or an answer that a question might be given. */
export type Offer = Pick<ChoiceOption, "position" | "text">;

export interface RunPlan {
  readonly seed: number;
  /** Gives the index of the option to take, or nothing to stop there. It sees no disabled ones. */
  choose(options: readonly Offer[], turn: number): number | undefined;
  /** Gives up after this many choices in a row that lead to no line new to this playthrough. */
  readonly patience: number;
  /** Whether a loop known to be endless is taken to be so again, without waiting for the limit. */
  readonly trustsKnownLoops?: boolean;
  /** Whether it is taken to be so after `EARLY_SLICE` steps already. */
  readonly checksEarly?: boolean;
}

export interface ExploredRun extends Path, Pick<Finding, "answers" | "typed"> {
  /** Whether it was followed to its end, or to a fault that is certain. */
  readonly complete: boolean;
  readonly fault?: StoryFault;
  /** Whether it ran a line, or ran it a number of times, as none had before. */
  readonly isNew: boolean;
}

type Taken = Record<"choices" | "answers", number[]> & { typed: string[] };
type RunEnding = Pick<ExploredRun, "complete" | "fault">;

/** Steps between two looks at the clock and for a known loop. Fewer react sooner, and cost more. */
const SLICE = 50_000;
/** The slice with `checksEarly`: a known loop costs less, but a long one that ends may be cut. */
const EARLY_SLICE = 1000;
/** What an event counts for toward a slice, so that a loop that mostly talks is looked at too. */
const STEPS_OF_AN_EVENT = 100;
/** Choices between two looks at the clock, for a story whose turns are all shorter than a slice. */
const CHOICES_PER_CLOCK_CHECK = 64;

/**
 * Rough costs, in lines run, of what runs no line: setting up, an event, and a loop on one line.
 * Too low, and a batch of such work lasts long; too high, and it ends having done little.
 */
const WORK_OF_A_START = 30;
const WORK_OF_AN_EVENT = 3;
const WORK_OF_A_STEP = 0.25;

/** The patience that a menu of one option uses. It adds no paths, but may still repeat for ever. */
const PATIENCE_OF_ONE_OPTION = 0.1;

export class TracingPlayer {
  /** Whether the story has been seen to draw a random number. */
  usesRandomness = false;
  /** Whether it has been seen to ask a question, at which not every answer can be tried. */
  hasTyped = false;
  /** Work done so far, counted in lines run: unlike time, it is the same at every try. */
  work = 0;
  /** From this time on, playthroughs are left unfinished. */
  deadline = Infinity;
  /** The faults of the loops that have been followed to the limit. */
  readonly endless: Map<string, StoryFault> = new Map();
  /** While it is set, this receives the lines that run. */
  lineCollector: Set<CoveredLine> | null = null;
  readonly #story: ExploredStory;
  readonly #coverage: Coverage;
  readonly #now: () => number;
  readonly #guesser: Guesser;
  #run: CoveredLine[] = [];
  #latest: CoveredLine | undefined;
  /** Whether random numbers are drawn for the status bar, which uses up none of the story's. */
  #isAside = false;
  #file = "";
  #fileLines: readonly (CoveredLine | undefined)[] | undefined;

  constructor(
    story: ExploredStory,
    coverage: Coverage,
    now: () => number,
    answers: readonly string[],
  ) {
    this.#guesser = new Guesser(
      () => [...coverage.files.keys()].flatMap((name) => story.readableProgram(name) ?? []),
      answers,
    );
    this.#now = now;
    this.#story = story;
    this.#coverage = coverage;
  }

  get isLate(): boolean {
    return this.#now() > this.deadline;
  }

  readonly #trace = (file: string, number: number): void => {
    this.work++;
    if (file !== this.#file || this.#fileLines === undefined) {
      this.#file = file;
      this.#fileLines = this.#coverage.files.get(file);
    }
    const line = this.#fileLines?.[number];
    if (line === undefined) return;
    if (line.count++ === 0) this.#run.push(line);
    line.tick = this.work;
    this.#latest = line;
    this.lineCollector?.add(line);
  };

  /**
   * Until the story draws a number, it is played without a generator, which is how that is noticed.
   * The playthrough that finds out is void, and gives nothing.
   */
  play(plan: RunPlan): ExploredRun | undefined {
    const known = this.usesRandomness;
    const taken: Taken = { choices: [], answers: [], typed: [] };
    let ending: RunEnding = { complete: false };
    try {
      ending = this.#follow(this.#start(plan.seed), plan, taken);
    } catch (error) {
      if (error instanceof AnselmeError) {
        ending = { complete: true, fault: errorFault(error.diagnostic) };
      } else if (this.usesRandomness === known) throw error;
    }
    const isVoid = this.usesRandomness !== known;
    let isNew = false;
    for (const line of this.#run) {
      if (!isVoid && this.#coverage.tally(line)) isNew = true;
      line.count = 0;
    }
    this.#run = [];
    this.#latest = undefined;
    this.lineCollector = null;
    return isVoid ? undefined : { seed: plan.seed, ...taken, isNew, ...ending };
  }

  #start(seed: number): State {
    this.work += WORK_OF_A_START;
    const noticeRandomness = (): never => {
      this.usesRandomness = true;
      throw new Error("The story is random.");
    };
    const [own, aside] = [seededRandom(seed), seededRandom(seed)];
    const state = this.#story.createState({
      seed,
      random: this.usesRandomness
        ? (min, max) => (this.#isAside ? aside : own)(min, max)
        : noticeRandomness,
      load: this.#coverage.load,
      print: () => {},
      trace: this.#trace,
    });
    state.run(this.#story.program());
    return state;
  }

  /** As a player's screen does, so that its lines count as reached and its errors are found. */
  #drawStatusBar(state: State): void {
    const latest = this.#latest;
    this.#isAside = true;
    try {
      statusBarOf(state);
    } finally {
      this.#isAside = false;
      this.#latest = latest;
    }
  }

  #follow(state: State, plan: RunPlan, { choices, answers, typed }: Taken): RunEnding {
    // For each question that is open, since a check may ask one too: the answers that are left.
    const tries = new Map<string, { readonly left: string[]; readonly start: number }>();
    const watch = new DeadEndWatch(this.#story, this.#coverage, state);
    for (let [stale, known] = [0, 0];;) {
      const shown = this.#untilChoice(state, plan, watch);
      if (!("complete" in shown) || (shown.complete && !shown.fault)) this.#drawStatusBar(state);
      if ("complete" in shown) return shown;
      const question = Array.isArray(shown) ? undefined : shown;
      const type = (answer: string): void => question!.resolve(typed[typed.length] = answer);
      if (question?.data.repeated) {
        const { left, start } = tries.get(question.data.prompt.id)!;
        if (left.length > 0) {
          type(left.shift()!);
          continue;
        }
        const fault = questionFault(question.data, typed.splice(start).length, this.#latest);
        return { complete: true, fault };
      }
      const guesses = question && this.#guesser.guessesFor(question.data);
      const options = Array.isArray(shown) ? shown : [];
      const open = options.filter(({ disabled }) => !disabled);
      const stop = guesses ? offersOf(question.data, guesses) : open;
      stale = this.#run.length > known ? 0 : stale + (stop.length > 1 ? 1 : PATIENCE_OF_ONE_OPTION);
      known = this.#run.length;
      const isLate = (choices.length + 1) % CHOICES_PER_CLOCK_CHECK === 0 && this.isLate;
      const index = stale > plan.patience || isLate ? undefined : plan.choose(stop, choices.length);
      if (index === undefined) return { complete: false };
      choices.push(index);
      if (guesses) {
        const left = [...guesses.likely.toSpliced(index, 1), ...guesses.spare];
        tries.set(question.data.prompt.id, { left, start: typed.length });
        this.hasTyped = true;
        type(guesses.likely[index]);
      } else {
        watch.chose(open[index].position);
        open[index].choose();
        answers.push(options.indexOf(open[index]) + 1);
      }
    }
  }

  #untilChoice(
    state: State,
    { trustsKnownLoops, checksEarly }: RunPlan,
    watch: DeadEndWatch,
  ): ChoiceOption[] | QuestionEvent | RunEnding {
    const guard = new LoopGuard(this.#story.settings.limits);
    const start = this.work;
    const slice = checksEarly && this.endless.size > 0 ? EARLY_SLICE : SLICE;
    let [events, slices, nextLook] = [0, 0, slice];
    for (;;) {
      const before = this.work;
      const next = state.step(slice);
      const event = next && guard.pass(next);
      if (event?.type === "choice") return event.options as ChoiceOption[];
      if (isQuestion(event)) return event;
      if (event?.type === "error") return this.#failure(event.error, start);
      if (event?.type === "text") watch.showed(event.lines);
      if (!state.active) return { complete: true, fault: watch.fault() };
      if (event === undefined) {
        slices++;
        this.work = Math.max(this.work, before + slice * WORK_OF_A_STEP);
      } else {
        events++;
        this.work += WORK_OF_AN_EVENT;
      }
      if (guard.overlong) {
        const loop = this.#loopSince(start);
        return this.#confirmed(loop ? loopFault(loop) : errorFault(guard.overlong));
      }
      const steps = this.work - start + events * STEPS_OF_AN_EVENT + slices * slice;
      if (steps < nextLook) continue;
      nextLook = steps + slice;
      if (this.isLate) return { complete: false };
      const loop = trustsKnownLoops && this.endless.size > 0 ? this.#loopSince(start) : undefined;
      const fault = loop && this.endless.get(loopFault(loop).key);
      if (fault) return { complete: false, fault };
    }
  }

  #failure(error: Diagnostic, start: number): RunEnding {
    const loop = isRunaway(error) ? this.#loopSince(start) : undefined;
    if (loop) return this.#confirmed(loopFault(loop, error));
    return { complete: true, fault: errorFault(error) };
  }

  #confirmed(fault: StoryFault): RunEnding {
    this.endless.set(fault.key, fault);
    return { complete: true, fault };
  }

  /** A loop on one line runs no further lines, and so is the last line that ran. */
  #loopSince(start: number): CoveredLine | undefined {
    return runningLoop(this.#run, (start + this.work) / 2) ?? this.#latest;
  }
}

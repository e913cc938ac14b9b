/** Plays a story once, from the start, noting the lines that run and stopping any endless loop. */
import type { State } from "../../api/state.ts";
import type { ChoiceOption } from "../../api/types.ts";
import { AnselmeError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { ExploredStory } from "./story.ts";
import type { Coverage, CoveredLine } from "./coverage.ts";
import { LoopGuard } from "../playing/endless.ts";
import { errorFault, type Fault, isRunaway, loopFault, type Path, runningLoop } from "./faults.ts";

export interface Plan {
  readonly seed: number;
  /** Gives the index of the option to take, or nothing to stop there. */
  choose(options: readonly ChoiceOption[], turn: number): number | undefined;
  /** Gives up after this many choices in a row that lead to no line new to this playthrough. */
  readonly patience: number;
  /** Whether a loop known to be endless is taken to be so again, without waiting for the limit. */
  readonly hasty?: boolean;
  /** Whether it is taken to be so after a mere glance, which may cut a long loop that does end. */
  readonly glancing?: boolean;
}

export interface Playthrough extends Path {
  /** Whether it was followed to its end, or to a fault that is certain. */
  readonly complete: boolean;
  readonly fault?: Fault;
  /** Whether it ran a line, or ran it a number of times, as none had before. */
  readonly isNew: boolean;
}

type Ending = Pick<Playthrough, "complete" | "fault">;

/** How many steps pass between two looks at the clock. */
const SLICE = 50_000;
const GLANCE = 1000;
const STEPS_OF_AN_EVENT = 100;
const WORK_OF_A_START = 30;
const WORK_OF_AN_EVENT = 3;

export class Player {
  /** Whether the story has been seen to draw a random number. */
  usesRandomness = false;
  /** Work done so far, counted in lines run: unlike time, it is the same at every try. */
  work = 0;
  /** From this time on, playthroughs are left unfinished. */
  deadline = Infinity;
  /** The faults of the loops that have been followed to the limit. */
  readonly endless: Map<string, Fault> = new Map();
  /** While it is set, this receives the lines that run. */
  witness: Set<CoveredLine> | null = null;
  readonly #story: ExploredStory;
  readonly #coverage: Coverage;
  readonly #now: () => number;
  #run: CoveredLine[] = [];
  #latest: CoveredLine | undefined;
  #file = "";
  #fileLines: readonly (CoveredLine | undefined)[] | undefined;

  constructor(story: ExploredStory, coverage: Coverage, now: () => number) {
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
    this.witness?.add(line);
  };

  /**
   * Until the story draws a number, it is played without a generator, which is how that is noticed.
   * The playthrough that finds out is void, and gives nothing.
   */
  play(plan: Plan): Playthrough | undefined {
    const known = this.usesRandomness;
    const choices: number[] = [];
    let ending: Ending = { complete: false };
    try {
      ending = this.#follow(this.#start(plan.seed), plan, choices);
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
    this.witness = null;
    return isVoid ? undefined : { seed: plan.seed, choices, isNew, ...ending };
  }

  #start(seed: number): State {
    this.work += WORK_OF_A_START;
    const noticeRandomness = (): never => {
      this.usesRandomness = true;
      throw new Error("The story is random.");
    };
    const state = this.#story.createState({
      seed,
      random: this.usesRandomness ? undefined : noticeRandomness,
      load: this.#coverage.load,
      print: () => {},
      trace: this.#trace,
    });
    state.run(this.#story.program());
    return state;
  }

  #follow(state: State, plan: Plan, choices: number[]): Ending {
    for (let [stale, known] = [0, 0];;) {
      const stop = this.#untilChoice(state, plan);
      if (!Array.isArray(stop)) return stop;
      stale = this.#run.length > known ? 0 : stale + (stop.length > 1 ? 1 : 0.1);
      known = this.#run.length;
      const isLate = choices.length % 64 === 63 && this.isLate;
      const index = stale > plan.patience || isLate ? undefined : plan.choose(stop, choices.length);
      if (index === undefined) return { complete: false };
      stop[index].choose();
      choices.push(index);
    }
  }

  #untilChoice(state: State, { hasty, glancing }: Plan): ChoiceOption[] | Ending {
    const guard = new LoopGuard(this.#story.settings.limits);
    const start = this.work;
    const slice = glancing && this.endless.size > 0 ? GLANCE : SLICE;
    let [events, slices, nextLook] = [0, 0, slice];
    for (;;) {
      const before = this.work;
      const next = state.step(slice);
      const event = next && guard.pass(next);
      if (event?.type === "choice") return event.options as ChoiceOption[];
      if (event?.type === "error") return this.#failure(event.error, start);
      if (!state.active) return { complete: true };
      if (event === undefined) {
        slices++;
        this.work = Math.max(this.work, before + slice / 4);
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
      const loop = hasty && this.endless.size > 0 ? this.#loopSince(start) : undefined;
      const fault = loop && this.endless.get(loopFault(loop).key);
      if (fault) return { complete: false, fault };
    }
  }

  #failure(error: Diagnostic, start: number): Ending {
    const loop = isRunaway(error) ? this.#loopSince(start) : undefined;
    if (loop) return this.#confirmed(loopFault(loop, error));
    return { complete: true, fault: errorFault(error) };
  }

  #confirmed(fault: Fault): Ending {
    this.endless.set(fault.key, fault);
    return { complete: true, fault };
  }

  /** A loop on one line runs no further lines, and so is the last line that ran. */
  #loopSince(start: number): CoveredLine | undefined {
    return runningLoop(this.#run, (start + this.work) / 2) ?? this.#latest;
  }
}

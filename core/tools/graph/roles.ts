/** What each unit is to the reader of a graph: a place in the story, or only a helper. */
import { flatSteps, type Step, type Unit } from "../outline/steps.ts";

export class Roles {
  /** The units that the story passes through. */
  readonly #places = new Set<Unit>();
  readonly #speaking = new Set<Unit>();
  /** The unit of each call of a unit. */
  readonly #callers = new Map<Unit, Unit[]>();

  constructor(units: readonly Unit[]) {
    const branching = new Set<Unit>();
    const speaking = this.#speaking;
    for (const unit of units) this.#callers.set(unit, []);
    for (const unit of units) {
      if (unit.kind !== "function" && unit.kind !== "file") branching.add(unit);
      for (const step of flatSteps(unit.steps)) {
        if (["option", "checkpoint", "transition"].includes(step.kind)) branching.add(unit);
        if (step.kind === "text") speaking.add(unit);
        const target = step.kind === "call" && step.how !== "mentioned" && step.target();
        if (target) this.#callers.get(target)?.push(unit);
      }
    }
    // Both sets grow while they are read.
    for (const set of [branching, speaking]) {
      for (const unit of set) for (const caller of this.#callers.get(unit)!) set.add(caller);
    }
    for (const unit of units) {
      // `say(who, what)` speaks, but is no place in the story.
      const isPlace = branching.has(unit) || (speaking.has(unit) && !unit.takesArguments);
      if (isPlace) this.#places.add(unit);
    }
  }

  isPlace(unit: Unit): boolean {
    return this.#places.has(unit);
  }

  /** Whether the step writes a text, itself or through a helper. */
  speaks(step: Step): boolean {
    if (step.kind !== "call") return step.kind === "text";
    const target = step.target();
    return step.how !== "mentioned" && target !== undefined && this.#speaking.has(target);
  }

  /** Whether what follows the unit is always the same, so that its own exits can lead there. */
  isCalledOnce(unit: Unit): boolean {
    return this.#callers.get(unit)!.filter((caller) => caller !== unit).length === 1;
  }

  /** Whether the steps add options to a menu and leave it open, with nothing else to draw. */
  onlyOffers(steps: readonly Step[]): boolean {
    const own = flatSteps(steps, ({ kind }) => kind !== "option");
    return own.some(({ kind }) => kind === "option") &&
      !own.some((step) => this.speaks(step) || this.#moves(step));
  }

  /** Whether the steps have any node to lead to. */
  leadAnywhere(steps: readonly Step[]): boolean {
    return flatSteps(steps).some((step) => step.kind === "option" || this.#moves(step));
  }

  #moves(step: Step): boolean {
    if (step.kind !== "call") return step.kind === "checkpoint" || step.kind === "transition";
    const target = step.target();
    return step.how !== "mentioned" && target !== undefined && this.isPlace(target);
  }
}

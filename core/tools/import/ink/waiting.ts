/** What may be unfinished at each statement: a line, a menu or a thread. Helpers go only there. */
import type { Effects } from "./effects.ts";
import { endsInGap, hasWords, isBlank, writersIn } from "./lines.ts";
import { allIn, type Flow, isFunction, type Node, type NodeOf, operandsOf } from "./model.ts";
import type { Paths, Way } from "./paths.ts";

/** Options are in the buffer, or held aside. A line is left open by `part`, or by glue. */
export const [WAITING, HELD, THREAD, OPEN, GLUED] = [1, 2, 4, 8, 16];

export const JOINING: number = OPEN | GLUED;

const isEmpty = (step: Node): boolean =>
  step.kind === "line" && step.tags.length === 0 && step.pieces.every(isBlank);

const isLineEnd = (step: Node): boolean =>
  step.kind === "newline" || (step.kind === "line" && isEmpty(step) && !step.isOpen);

const isSure = (step: Node): boolean => step.kind === "line" && hasWords(step.pieces);

export class Waiting {
  readonly #effects: Effects;
  readonly #paths: Paths;
  readonly #before = new Map<Node, number>();
  readonly #beforeLineEnd: ReadonlySet<Node>;
  readonly #beforeGlue: ReadonlySet<Node>;
  readonly #beforeText: ReadonlySet<Node>;
  readonly #isAnyFunctionOpen: boolean;

  constructor(flows: readonly Flow[], paths: Paths, effects: Effects) {
    this.#effects = effects;
    this.#paths = paths;
    const leadingTo = (isGoal: (step: Node) => boolean, stopsAtEnd = false): Set<Node> => {
      const exits = [...paths.exits];
      const passes = (step: Node, way?: Way): boolean =>
        !isSure(step) && step.kind !== "glue" && !(stopsAtEnd && isLineEnd(step)) &&
        !(way === "pick" && step.kind === "option" && step.text);
      const goals = [...paths.steps.filter(isGoal), ...exits.filter((step) => passes(step))];
      return new Set([...paths.leadingTo(goals, passes), ...exits]);
    };
    this.#beforeLineEnd = leadingTo((step) =>
      step.kind === "newline" || (step.kind === "line" && !step.isOpen && !isSure(step))
    );
    this.#beforeGlue = leadingTo((step) =>
      step.kind === "glue" || allIn(operandsOf(step)).some((part) => effects.glues(part))
    );
    this.#beforeText = leadingTo(
      (step) => step.kind === "line" ? !isLineEnd(step) : this.#writes(step),
      true,
    );
    this.#isAnyFunctionOpen = false;
    this.#spread(flows);
    // A line end follows nearly all that a function writes, so this is seldom needed.
    this.#isAnyFunctionOpen = [...paths.exits].some((step) => this.#after(step) & OPEN);
    if (this.#isAnyFunctionOpen) this.#spread(flows);
  }

  /** The flags that may hold when it starts. */
  at(step: Node): number {
    return this.#before.get(step) ?? 0;
  }

  /** Whether the waiting options must be held first, as it would have them shown. */
  needsHolding(step: Node): boolean {
    if (!(this.at(step) & WAITING)) return false;
    if (step.kind === "assignment" && step.variable.is !== "global") return true;
    if (step.kind === "line") return !this.isIdle(step);
    return ["move", "back", "end"].includes(step.kind) || this.#writes(step);
  }

  /** How an open line is written: as a plain one if nothing can follow, else with glue or `part`. */
  formOf(line: NodeOf<"line">): "plain" | "glued" | "part" {
    if (!line.isOpen) return "plain";
    if (!hasWords(line.pieces)) return "part";
    if (!this.#beforeText.has(line)) return "plain";
    return this.#beforeLineEnd.has(line) ? "part" : "glued";
  }

  /** A hidden option of ink's still moves its sequences on, and no option ends a line. */
  needsOfferIf(step: NodeOf<"option">): boolean {
    if (!step.text) return false;
    if (step.test && this.#effects.change(step.text)) return true;
    const isReached = (goal: (step: Node) => boolean): boolean =>
      [...this.#paths.reach([step], (from, way) => way !== "pick" && !isSure(from))].some(goal);
    if (this.at(step) & JOINING) return isReached(isSure);
    return this.#beforeGlue.has(step) && isReached(({ kind }) => kind === "glue");
  }

  mayBeGlued(line: Node): boolean {
    return this.#beforeGlue.has(line);
  }

  /** Blanks that cannot show. They may still end a line. */
  isIdle(line: NodeOf<"line">): boolean {
    return isEmpty(line) &&
      !(this.at(line) & (line.isOpen || this.mayBeGlued(line) ? JOINING : GLUED));
  }

  #writes(step: Node): boolean {
    return allIn(operandsOf(step)).some((part) => this.#effects.writes(part)) &&
      (step.kind !== "option" || (!!step.test && writersIn(step.test, this.#effects).length > 0));
  }

  /** A function that is a whole line's value ends its last line, unless it has left one open. */
  #leftBy(step: Node): number {
    const call = "value" in step ? step.value : undefined;
    const isWhole = writersIn(step, this.#effects).every((writer) => writer === call);
    const callees = call?.kind === "call" ? this.#effects.calleesOf(call) : [];
    if (!isWhole || this.#isAnyFunctionOpen || callees.some(({ body }) => endsInGap(body))) {
      return JOINING;
    }
    return call && this.#effects.glues(call) ? GLUED : 0;
  }

  #after(step: Node): number {
    let flags = this.at(step);
    if (this.needsHolding(step)) flags = flags & ~WAITING | HELD;
    switch (step.kind) {
      case "option":
        return flags | WAITING | (this.needsOfferIf(step) ? HELD : 0) |
          (this.#writes(step) ? OPEN : 0);
      case "glue":
        return flags & ~OPEN | GLUED;
      case "newline":
        return flags & ~OPEN;
      case "line": {
        if (this.isIdle(step)) return flags & ~OPEN;
        const form = this.formOf(step);
        const ending = step.pieces.slice(
          step.pieces.findLastIndex((piece) => hasWords([piece]) && piece.kind === "text") + 1,
        );
        const glues = allIn(ending).some((part) => this.#effects.glues(part));
        const kept = flags & ~(isSure(step) ? JOINING : OPEN) | (glues ? GLUED : 0);
        return kept | (form === "part" ? OPEN | (flags & GLUED) : form === "glued" ? GLUED : 0);
      }
      default:
        return this.#writes(step) ? flags | this.#leftBy(step) : flags;
    }
  }

  #along(step: Node, way: Way): number {
    const flags = this.#after(step);
    switch (way) {
      case "pick":
        return step.kind === "option" && !step.text ? flags & JOINING : 0;
      case "spawn":
        return flags | THREAD;
      case "return":
        return flags & (step.kind === "back" ? JOINING | HELD : JOINING);
      case "call":
        return flags & (THREAD | HELD) | (step.kind === "move" && step.how === "thread" ? HELD : 0);
      default:
        return flags;
    }
  }

  #spread(flows: readonly Flow[]): void {
    for (const { body } of flows.filter(isFunction)) this.#before.set(body[0], GLUED);
    const pending = new Set(this.#paths.steps);
    for (const step of pending) {
      pending.delete(step);
      for (const [next, way] of this.#paths.from(step)) {
        const flags = this.at(next) | this.#along(step, way);
        if (flags !== this.at(next)) pending.add(next);
        this.#before.set(next, flags);
      }
    }
  }
}

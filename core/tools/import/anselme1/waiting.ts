/** What may be waiting in the buffer at each line, so that a flush is written only where it matters. */
import { ANY_TARGET, type Effects, type Node } from "./effects.ts";
import { holdsCheckpoint, type Routine, type Statement, type Term, termOf } from "./model.ts";

/** A set of these, as bits. */
export type Waiting = number;

export const [NOTHING, TEXT, OPTIONS] = [1, 2, 4];
/** Whatever was waiting when the function was called. */
const AS_CALLED = 8;
/** Besides those: after a resume inside an option, options are skipped until an event is sent. */
export const SKIPPING = 16;
const ANYTHING = NOTHING | TEXT | OPTIONS | SKIPPING;

/** After so many passes, every function is taken to meet and to leave anything. */
const PASSES = 40;

/** Whether a condition may keep the line from being written. */
export function mayBeHidden({ op, args }: Term): boolean {
  return op === "tagged" ? mayBeHidden(args[0]) : op !== "words" || args.length === 0;
}

export class WaitingAnalysis {
  readonly #effects: Effects;
  readonly #before = new Map<Statement, Waiting>();
  readonly #loops = new Map<Statement, Waiting>();
  readonly #entries = new Map<Node, Waiting>();
  readonly #exits = new Map<Node, Waiting>();
  #routine!: Routine;
  #returned: Waiting = 0;
  /** What the checkpoints that run alone may leave. */
  #alone: Waiting = 0;
  #hasChanged = false;

  constructor(all: readonly Routine[], effects: Effects) {
    this.#effects = effects;
    const routines = all.filter(({ kind }) => kind !== "checkpoint");
    for (let pass = 0; pass === 0 || this.#hasChanged; pass++) {
      this.#hasChanged = false;
      for (const target of effects.targets) {
        this.#grow(this.#entries, target, this.#entries.get(ANY_TARGET) ?? 0);
        this.#grow(this.#exits, ANY_TARGET, AS_CALLED | (this.#exits.get(target) ?? 0));
      }
      for (const routine of pass % 2 ? routines.toReversed() : routines) {
        if (pass === PASSES) this.#grow(this.#entries, routine, ANYTHING);
        this.#routine = routine;
        this.#alone = 0;
        this.#returned = pass === PASSES ? ANYTHING : 0;
        const end = this.#block(routine.body, AS_CALLED);
        // A first value is worked out once at most.
        const skipped = routine.kind === "start" ? AS_CALLED : 0;
        this.#grow(this.#exits, routine, end | this.#returned | this.#alone | skipped);
      }
    }
  }

  /** For a line that never runs, anything but options. */
  before(statement: Statement): Waiting {
    return this.#before.get(statement) || NOTHING | TEXT;
  }

  #grow(map: Map<Node, Waiting>, node: Node, more: Waiting): void {
    const known = map.get(node) ?? 0;
    this.#hasChanged ||= (known | more) !== known;
    map.set(node, known | more);
  }

  /** The game may call any function, with nothing waiting. */
  #known(state: Waiting): Waiting {
    const entry = NOTHING | (this.#entries.get(this.#routine) ?? 0);
    return state & AS_CALLED ? state & ANYTHING | entry : state;
  }

  /** The state after a part of a term that is not captured by a line. */
  #term(term: Term | undefined, before: Waiting): Waiting {
    if (term === undefined || term.op === "words") return before;
    const { op, args } = term;
    const isLazy = ["and", "or", "when", "repeat", "first of", "any of"].includes(op);
    let state = before;
    // The right side of a decorator goes first.
    const isReversed = op === "when" || op === "repeat" || op === "tagged";
    for (const arg of isReversed ? args.toReversed() : args) {
      state = this.#term(arg, state) | (isLazy ? state : 0);
    }
    // The next turn of a loop meets what the last one left.
    if (op === "repeat" && state !== before) return this.#term(term, state);
    const callees = this.#effects.calleesOf(term);
    if (callees.length === 0 || state === 0) return state;
    let after = 0;
    for (const callee of callees) {
      this.#grow(this.#entries, callee, this.#known(state));
      const exit = this.#exits.get(callee) ?? 0;
      after |= exit & ANYTHING | (exit & AS_CALLED ? state : 0);
    }
    return after;
  }

  #block(block: readonly Statement[], before: Waiting): Waiting {
    let state = before;
    // The states in which the latest condition was taken, and was not.
    let chain: { taken: Waiting; untaken: Waiting } | undefined;
    for (const statement of block) {
      const { kind, children } = statement;
      if (kind === "if" || kind === "else") {
        const { taken = 0, untaken = state } = kind === "else" ? chain ?? {} : {};
        const term = termOf(statement);
        const tested = this.#term(term, untaken);
        const skipped = kind === "else" && !chain ? state : taken;
        chain = { taken: skipped | this.#block(children, tested), untaken: term ? tested : 0 };
        state = chain.taken | chain.untaken;
      } else if (kind !== "comment") {
        chain = undefined;
        this.#before.set(statement, this.#before.get(statement)! | this.#known(state));
        state = this.#statement(statement, state);
      }
    }
    return state;
  }

  #statement(statement: Statement, before: Waiting): Waiting {
    const { kind, children } = statement;
    const term = termOf(statement);
    switch (statement.kind) {
      case "flush":
        return before &&
          NOTHING | (this.#known(before) & NOTHING ? this.#known(before) & SKIPPING : 0);
      case "text":
      case "option": {
        const [own, other] = kind === "text" ? [TEXT, OPTIONS] : [OPTIONS, TEXT];
        const known = this.#known(before);
        const tested = this.#term(term, known & ~other | (known & other && NOTHING));
        const returned = this.#returned;
        const body = this.#block(children, before && NOTHING) | this.#returned;
        this.#returned = returned;
        const hidden = mayBeHidden(term!) ? tested : 0;
        const offered = this.#effects.cuts(term!) ? OPTIONS : 0;
        const skipped = known & SKIPPING && (kind === "option" ? known : SKIPPING);
        const resumed = holdsCheckpoint(statement) ? body | AS_CALLED | SKIPPING : 0;
        return (before && own | offered) | hidden | skipped | resumed;
      }
      case "while": {
        // Starting from what is known keeps loops within loops from multiplying.
        let state = this.#term(term, before) | (this.#loops.get(statement) ?? 0);
        for (let known = -1; known !== state;) {
          known = state;
          state |= this.#term(term, this.#block(children, state));
        }
        this.#loops.set(statement, state);
        return state;
      }
      case "tags":
        return this.#block(children, this.#term(term, before));
      case "return": {
        const state = this.#block(children, this.#term(term, before));
        this.#returned |= state;
        return 0;
      }
      case "checkpoint": {
        const state = this.#block(children, AS_CALLED);
        if (statement.routine.runsAlone) this.#alone |= state;
        return before | state;
      }
      default:
        return before;
    }
  }
}

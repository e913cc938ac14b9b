/** Who calls whom, and what follows from that: which functions write, are captured, or need tags. */
import { type KindAnalysis, REFERENCE } from "./kinds.ts";
import {
  eachStatement,
  type Routine,
  someTerm,
  type Statement,
  type Term,
  termOf,
  type Variable,
} from "./model.ts";
import type { Targets } from "./targets.ts";

/** Stands in the graph for all that a reference may lead to. */
export const ANY_TARGET = "any target";

export type Node = Routine | typeof ANY_TARGET;
type Graph = Map<Node, Set<Node>>;

function link(graph: Graph, from: Node, to: Node): void {
  graph.set(from, (graph.get(from) ?? new Set<Node>()).add(to));
}

/** `start`, and all that it leads to. */
function spread(start: Iterable<Node>, graph: Graph): Set<Node> {
  const reached = new Set(start);
  for (const node of reached) for (const next of graph.get(node) ?? []) reached.add(next);
  return reached;
}

/** Whether it matters when the variable is first read. */
function fixesValue({ start, isLocal }: Variable): boolean {
  const mayVary = (term: Term): boolean =>
    term.op === "call" || term.op === "game" || term.op === "apply" ||
    (term.op === "read" && (term.variable.isAssigned || term.variable.role === "counter"));
  return start !== undefined && !isLocal && someTerm(termOf(start.body[0]), mayVary);
}

function isChange(term: Term): boolean {
  const [slot] = term.args;
  if (term.op === "assign") return slot.op !== "read" || !slot.variable.isLocal;
  if (term.op === "built-in") return term.name === "insert" || term.name === "remove";
  if (term.op === "read") return fixesValue(term.variable);
  return term.op === "game" || (term.op === "apply" && term.assigns);
}

export class Effects {
  readonly targets: readonly Routine[];
  /** Whether a reference or an object is ever followed. */
  followsReferences = false;
  readonly #kinds: KindAnalysis;
  readonly #callees: Graph = new Map();
  readonly #writers: ReadonlySet<Node>;
  readonly #cutters: ReadonlySet<Node>;
  readonly #changers: ReadonlySet<Node>;
  readonly #captured: ReadonlySet<Node>;
  readonly #tagged: ReadonlySet<Node>;

  constructor(routines: readonly Routine[], targets: Targets, kinds: KindAnalysis) {
    this.#kinds = kinds;
    const starts = [...targets.variables].flatMap(({ start }) => start ?? []);
    this.targets = [...new Set([...targets.routines.map(({ host }) => host), ...starts])];
    const callers: Graph = new Map();
    const [writers, cutters, changers, captured, tagged]: Node[][] = [[], [], [], [], []];
    const addCall = (from: Node, to: Node): void => {
      link(this.#callees, from, to);
      link(callers, to, from);
    };
    for (const target of this.targets) addCall(ANY_TARGET, target);
    for (const routine of routines.filter(({ kind }) => kind !== "checkpoint")) {
      const visit = (term: Term, isTagged: boolean, isCaptured: boolean): void => {
        if (isChange(term)) changers.push(routine);
        for (const callee of this.calleesOf(term)) {
          addCall(routine, callee);
          if (callee === ANY_TARGET) this.followsReferences = true;
          if (isTagged) tagged.push(callee);
          if (isCaptured) captured.push(callee);
        }
        for (const [index, arg] of term.args.entries()) {
          const isUnder = isTagged || (term.op === "tagged" && index === 0);
          visit(arg, isUnder, isCaptured || term.op === "words");
        }
      };
      const visitBlock = (block: readonly Statement[], isTagged: boolean): void => {
        for (const statement of block) {
          const term = termOf(statement);
          if (term) visit(term, isTagged, false);
          visitBlock(statement.children, isTagged || statement.kind === "tags");
        }
      };
      visitBlock(routine.body, false);
      if (routine.counters.size + routine.checkpoints.length > 0) changers.push(routine);
      for (const { constraint, start, role } of routine.variables.values()) {
        if (constraint) visit(constraint, false, false);
        if (start && role === "parameter") addCall(routine, start);
      }
      eachStatement(routine.body, ({ kind }) => {
        if (kind === "text" || kind === "option") writers.push(routine);
        if (kind === "flush" || kind === "option") cutters.push(routine);
      });
    }
    this.#writers = spread(writers, callers);
    this.#cutters = spread(cutters, callers);
    this.#changers = spread(changers, callers);
    this.#captured = spread(captured, this.#callees);
    this.#tagged = spread(tagged, this.#callees);
  }

  /** What the term itself may run, apart from its arguments. A checkpoint counts as its function. */
  calleesOf(term: Term): readonly Node[] {
    if (term.op === "call") return term.callee.routines.map(({ host }) => host);
    if (term.op === "read") return term.variable.start ? [term.variable.start] : [];
    const follows = term.op === "member" ||
      (term.op === "built-in" && ["next", "cycle", "random"].includes(term.name)) ||
      ((term.op === "deref" || term.op === "apply") && this.#kinds.mayBe(term.args[0], REFERENCE));
    return follows ? [ANY_TARGET] : [];
  }

  #runs(term: Term, among: ReadonlySet<Node>): boolean {
    return someTerm(term, (each) => this.calleesOf(each).some((callee) => among.has(callee)));
  }

  writes(term: Term): boolean {
    return this.#runs(term, this.#writers);
  }

  /** Whether it may write, or change anything that lasts. */
  changes(term: Term): boolean {
    return someTerm(term, isChange) || this.#runs(term, this.#changers) || this.writes(term);
  }

  /** Whether it may flush, or offer an option. */
  cuts(term: Term): boolean {
    return this.#runs(term, this.#cutters);
  }

  /** Whether it may run inside the `{…}` of a line. */
  isCaptured({ host }: Routine): boolean {
    return this.#captured.has(host);
  }

  /** Whether it may write under its caller's tags. */
  inheritsTags({ host }: Routine): boolean {
    return this.#tagged.has(host) && this.#writers.has(host);
  }

  isRecursive(routine: Routine): boolean {
    return spread(this.#callees.get(routine) ?? [], this.#callees).has(routine);
  }
}

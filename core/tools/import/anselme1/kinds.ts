/**
 * Inferring which kinds of value each term may have, so that a helper is written only where one is
 * needed. A variable has all that is ever assigned to it, and all containers share their contents.
 */
import {
  BOOKMARK,
  type Routine,
  type Statement,
  type Term,
  type TermOf,
  termOf,
  Variable,
} from "./model.ts";
import type { Targets } from "./targets.ts";

/** A set of kinds, as bits. An annotated value also has the kind of what it holds. */
export type Kinds = number;

// deno-fmt-ignore
export const [NIL, WHOLE, FRACTION, WORD, GAP, PAIR, LIST, MAP, REFERENCE, OBJECT, ANNOTATED, BUFFER] =
  [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048];
export const NUMBER = WHOLE | FRACTION;
/** A `GAP` is a string that may be empty, or have a space at an end. */
export const STRING = WORD | GAP;
export const CONTAINER = PAIR | LIST | MAP | OBJECT;
const FROM_GAME = NIL | NUMBER | STRING | LIST | MAP;
const ANY = 4095;

/** After so many passes, whatever still changes may be anything. */
const PASSES = 24;

export const TESTS = ["_==_", "_!=_", "_<_", "_<=_", "_>_", "_>=_", "!_"];

/** Besides variables and results: the contents of containers, and what passes through references. */
type Slot = Variable | Routine | "contents" | "passed" | "referred" | "members";

export class KindAnalysis {
  /** Whether any value in the story is annotated. */
  hasAnnotations = false;
  readonly #targets: Targets;
  readonly #dialect: number;
  readonly #terms = new Map<Term, Kinds>();
  readonly #slots = new Map<Slot, Kinds>();
  readonly #called = new Set<Routine>();
  #hasChanged = false;

  constructor(routines: readonly Routine[], targets: Targets, dialect: number) {
    this.#targets = targets;
    this.#dialect = dialect;
    this.#settle(routines);
    // A function that the story never calls is the game's to call.
    const referred = new Set(targets.routines);
    for (const routine of routines) {
      if (this.#called.has(routine) || referred.has(routine) || routine.isBuiltIn) continue;
      for (const parameter of routine.parameters ?? []) this.#fromGame(parameter);
    }
    this.#settle(routines);
  }

  of(subject: Term | Variable | Routine): Kinds {
    return ("op" in subject ? this.#terms.get(subject) : this.#slots.get(subject)) ?? 0;
  }

  /** Whether it can have no kind but these. */
  is(subject: Term | Variable, kinds: Kinds): boolean {
    return (this.of(subject) & ~kinds) === 0;
  }

  mayBe(subject: Term | Variable, kinds: Kinds): boolean {
    return (this.of(subject) & kinds) !== 0;
  }

  #settle(routines: readonly Routine[]): void {
    for (let pass = 0; pass === 0 || this.#hasChanged; pass++) {
      this.#hasChanged = false;
      if (pass === PASSES) this.#widen(routines);
      this.#throughReferences();
      // Results travel against the order of calls, and arguments with it.
      for (const routine of pass % 2 ? routines.toReversed() : routines) this.#routine(routine);
    }
  }

  #widen(routines: readonly Routine[]): void {
    for (const routine of routines) {
      for (const slot of [routine, ...routine.variables.values()]) this.#add(slot, ANY);
    }
    this.#add("contents", ANY);
  }

  #get(slot: Slot): Kinds {
    return this.#slots.get(slot) ?? 0;
  }

  #add(slot: Slot, kinds: Kinds): Kinds {
    const known = this.#get(slot);
    if ((known | kinds) !== known) {
      this.#slots.set(slot, known | kinds);
      this.#hasChanged = true;
    }
    return kinds;
  }

  #fromGame(slot: Variable | "contents"): Kinds {
    this.#add("contents", FROM_GAME);
    return this.#add(slot, FROM_GAME);
  }

  #throughReferences(): void {
    const { routines, variables, members } = this.#targets;
    for (const variable of variables) this.#add("referred", this.#read(variable));
    for (const routine of routines) {
      this.#add("referred", this.#result(routine));
      for (const variable of routine.variables.values()) {
        if (variable.role === "parameter") this.#add(variable, this.#get("passed"));
      }
    }
    for (const member of members) {
      this.#add("members", member instanceof Variable ? this.#read(member) : REFERENCE);
    }
  }

  #result(routine: Routine): Kinds {
    const kinds = this.#get(routine.host) | (routine.runsAlone ? NIL : 0);
    return routine.kind === "class" && kinds & NIL ? kinds & ~NIL | OBJECT | ANNOTATED : kinds;
  }

  #read(variable: Variable): Kinds {
    if (variable.role !== "counter") return this.#get(variable);
    if (variable.name !== BOOKMARK) return WHOLE | this.#get(variable);
    return this.#dialect < 22 ? STRING : NIL | REFERENCE;
  }

  #routine(routine: Routine): void {
    for (const variable of routine.variables.values()) {
      if (variable.start) this.#add(variable, this.#get(variable.start));
      if (variable.constraint) this.#term(variable.constraint);
    }
    if (routine.collects) this.#add(routine.parameters!.at(-1)!, LIST);
    if (routine.kind === "checkpoint") return;
    const returns = routine.body.some(({ kind }) => kind === "return");
    // A resume may start below that line.
    const isSure = returns &&
      (routine.checkpoints.length === 0 || routine.body.at(-1)!.kind === "return");
    this.#add(routine, this.#block(routine.body) | (isSure ? 0 : NIL));
  }

  /** Gives the kinds that it returns. */
  #block(block: readonly Statement[]): Kinds {
    let returned = 0;
    for (const statement of block) {
      const term = termOf(statement);
      if (statement.kind === "tags") { for (const tag of term!.args) this.#tag(tag); }
      const kinds = term && statement.kind !== "tags" ? this.#term(term) : NIL;
      const inner = this.#block(statement.children);
      if (statement.kind !== "option") {
        returned |= inner | (statement.kind === "return" ? kinds : 0);
      }
    }
    return returned;
  }

  /** No code can read a tag, so it adds nothing to the contents of containers. */
  #tag(tag: Term): void {
    if (tag.op !== "pair") return void this.#term(tag);
    for (const side of tag.args) this.#term(side);
    this.#terms.set(tag, PAIR);
  }

  #term(term: Term): Kinds {
    if (term.op === "tagged") { for (const tag of term.args[1].args) this.#tag(tag); }
    const args = term.op === "tagged" ? term.args.slice(0, 1) : term.args;
    const kinds = this.#evaluate(term, args.map((arg) => this.#term(arg)));
    this.#terms.set(term, kinds);
    if (kinds & ANNOTATED) this.hasAnnotations = true;
    return kinds;
  }

  #evaluate(term: Term, args: readonly Kinds[]): Kinds {
    const [first, second] = args;
    const all = args.reduce((a, b) => a | b, 0);
    const referred = first & REFERENCE ? this.#get("referred") : 0;
    switch (term.op) {
      case "nil":
      case "first of":
      case "any of":
        return NIL;
      case "failure":
        return 0;
      case "number":
        return Number.isSafeInteger(Number(term.text)) ? WHOLE : FRACTION;
      case "literal":
        return /^ | $|^$/.test(term.text) ? GAP : WORD;
      case "string":
        return (args[0] | args.at(-1)!) & ~(WORD | NUMBER) ? STRING : WORD;
      case "inserted":
      case "tagged":
        return first;
      case "words":
      case "subtext":
      case "buffer":
        return BUFFER;
      case "list":
      case "pair":
        this.#add("contents", all);
        return term.op === "list" ? LIST : PAIR;
      case "map":
        this.#add("contents", all & ~PAIR);
        return MAP;
      case "read":
        return this.#read(term.variable);
      case "reference":
      case "variable reference":
      case "lambda":
        return REFERENCE;
      case "deref":
        // An annotated reference is not used by being read.
        return (first & ANNOTATED ? first : first & ~REFERENCE) | referred;
      case "member":
        return this.#get("members");
      case "assign":
        return this.#assign(term.args[0], second);
      case "apply":
        if (first & REFERENCE) this.#add("passed", args.slice(1).reduce((a, b) => a | b, 0));
        if (term.assigns) {
          if (this.#dialect < 23 && second & STRING) this.#add("contents", PAIR | second);
          return this.#add("contents", args.at(-1)!);
        }
        return (first & (LIST | MAP) ? this.#get("contents") : 0) | referred |
          (first & MAP || (first & LIST && this.#dialect < 23) ? NIL : 0);
      case "call":
        return this.#call(term, args);
      case "game":
        return this.#fromGame("contents");
      case "built-in":
        return this.#builtIn(term.name, args, all);
      case "sequence":
        return second;
      case "and":
      case "or":
        return WHOLE;
      case "when":
        return first | NIL;
      case "repeat":
        this.#add("contents", first);
        return LIST;
    }
  }

  #assign(slot: Term, kinds: Kinds): Kinds {
    if (slot.op === "read") return this.#add(slot.variable, kinds);
    for (const member of this.#targets.members) {
      if (member instanceof Variable && member.isAssigned) this.#add(member, kinds);
    }
    return kinds;
  }

  #call({ callee, names, assigns }: TermOf<"call">, args: readonly Kinds[]): Kinds {
    let result = 0;
    for (const routine of callee.routines) {
      this.#called.add(routine);
      const { parameters = [], collects, assigned, aliases, variables } = routine;
      for (const [index, name] of names.entries()) {
        const slot = name !== undefined
          ? variables.get(aliases.get(name) ?? name)
          : collects && index >= parameters.length - 1
          ? "contents"
          : parameters[index];
        if (slot) this.#add(slot, args[index]);
      }
      if (assigns) this.#add(assigned!, args.at(-1)!);
      result |= this.#result(routine);
    }
    return result;
  }

  #builtIn(name: string, args: readonly Kinds[], all: Kinds): Kinds {
    if (TESTS.includes(name)) return WHOLE;
    const [first] = args;
    const number = all & FRACTION ? NUMBER : WHOLE;
    switch (name) {
      case "_+_":
        return (all & NUMBER ? number : 0) | (all & STRING);
      case "_-_":
      case "_*_":
      case "_%_":
      case "-_":
        return number;
      case "_/_":
      case "_^_":
        return NUMBER;
      case "_::_":
        this.#add("contents", args[1]);
        return first | ANNOTATED;
      case "insert":
        this.#add("contents", args.at(-1)!);
        return first;
      case "remove":
      case "name":
      case "value":
      case "annotation":
        return this.#get("contents") | (name === "annotation" ? REFERENCE : 0);
      case "type":
        return this.#dialect < 22 && first & ANNOTATED ? this.#get("contents") | WORD : WORD;
      case "concat":
        return STRING;
      case "rand":
        return args.length === 0 ? NUMBER : WHOLE;
      case "round":
        return args[1] & FRACTION ? NUMBER : WHOLE;
      case "unannotated":
        return first & ~ANNOTATED;
      case "constant":
        return first;
      case "error":
        return 0;
      case "next":
      case "cycle":
      case "random":
        return NIL;
      default:
        return WHOLE;
    }
  }
}

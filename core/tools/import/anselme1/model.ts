/** A story of Anselme 1 with its names resolved: what the analyses read and the writers convert. */
import { nameLike } from "../code.ts";
import type { Place } from "../report.ts";
import type { BlockKind, Declared, NamespaceKind } from "./syntax.ts";

export const [SEEN, BOOKMARK, REACHED] = ["👁️", "🔖", "🏁"];

export class Variable {
  readonly name: string;
  readonly owner: Routine;
  readonly place: Place;
  readonly role: "variable" | "parameter" | "counter";
  readonly alias?: string;
  readonly hasDefault: boolean;
  /** Gives its first value, or a parameter's default. */
  start?: Routine;
  constraint?: Term;
  isConstant = false;
  isSaved = false;
  isAssigned = false;
  /** Whether a line above its definition names it, and whether another file does. */
  isUsedEarly = false;
  isShared = false;

  constructor({ name, place, alias, value }: Declared, owner: Routine, role: Variable["role"]) {
    this.name = name;
    this.owner = owner;
    this.place = place;
    this.alias = alias;
    this.hasDefault = value !== undefined;
    this.role = role;
  }

  /** Its full path, by which it is saved and referred to. */
  get key(): string {
    return this.role === "counter" || this.owner.key !== ""
      ? `${this.owner.key}.${this.name}`
      : this.name;
  }

  get isLocal(): boolean {
    return this.owner.isLocal || this.role === "parameter";
  }
}

/** The functions that get one name: a scoped function with its overloads, or any other alone. */
export class Family {
  readonly routines: Routine[];
  isShared = false;

  constructor(first: Routine) {
    this.routines = [first];
  }
}

/** A namespace, or any other code that is run by being called. */
export class Routine {
  readonly kind: NamespaceKind | "file" | "folder" | "lambda" | "start";
  readonly name: string;
  readonly parent: Routine | undefined;
  readonly place: Place;
  /** Its full path. The part of a checkpoint is also the name of an anchor. */
  readonly key: string;
  family: Family = new Family(this);
  body: Statement[] = [];
  parameters?: Variable[];
  /** From dialect 22 on, a parameter list makes all that is in the function fresh at each call. */
  isScoped = false;
  assigned?: Variable;
  collects = false;
  /** The parameter list as it was written. */
  signature = "";
  /** Stands for a built-in among the story's overloads of it. */
  isBuiltIn = false;
  readonly variables = new Map<string, Variable>();
  readonly routines = new Map<string, Routine[]>();
  readonly aliases = new Map<string, string>();
  /** Those that something names. */
  readonly counters = new Map<string, Variable>();
  /** Nested ones included. */
  readonly checkpoints: Routine[] = [];
  /** For a checkpoint: whether `f.c` goes on from it, and whether `f.c()` runs its block alone. */
  isEntered = false;
  runsAlone = false;

  constructor(kind: Routine["kind"], name: string, parent: Routine | undefined, place: Place) {
    this.kind = kind;
    this.name = name;
    this.parent = parent;
    this.place = place;
    const own = kind === "checkpoint" ? nameLike(name).replaceAll("·", " ") : name;
    this.key = parent?.key || kind === "checkpoint" ? `${parent!.key}.${own}` : own;
  }

  /** For a checkpoint, the function that it stands in. */
  get host(): Routine {
    return this.kind === "checkpoint" ? this.parent!.host : this;
  }

  /** The nearest scoped function, this one included, or else the root. */
  get home(): Routine {
    return this.isScoped || this.parent === undefined ? this : this.parent.home;
  }

  /** Whether its variables are fresh at each call of some function. */
  get isLocal(): boolean {
    return this.home.parent !== undefined;
  }

  /** Whether a call without brackets may start at a checkpoint. */
  get resumes(): boolean {
    return this.parameters === undefined && this.checkpoints.length > 0;
  }
}

export type Definition = Variable | Routine;

export interface Arguments {
  /** For each argument, its name if it has one. */
  readonly names: readonly (string | undefined)[];
  /** Whether the last one is an assigned value. */
  readonly assigns: boolean;
}

/** Overloads from several namespaces, which a call sees together. */
export interface Union {
  readonly families: readonly Family[];
  readonly home: Routine;
}

export interface Callee {
  readonly routines: readonly Routine[];
  readonly named: Family | Union;
}

export type Term =
  & { readonly place: Place; readonly args: readonly Term[] }
  & (
    /** A `failure` is an error with this message. */
    | { readonly op: "number" | "literal" | "failure"; readonly text: string }
    | { readonly op: "read" | "variable reference"; readonly variable: Variable }
    | { readonly op: "reference" | "lambda"; readonly callee: Callee }
    | ({ readonly op: "call"; readonly callee: Callee; readonly restarts: boolean } & Arguments)
    /** A `game` function is one that the story does not define. */
    | ({ readonly op: "built-in" | "game"; readonly name: string } & Arguments)
    /** Indexes or calls its first argument. */
    | ({ readonly op: "apply" } & Arguments)
    /** Tests and calls in turn, and last the call for when no test holds. */
    | { readonly op: "first of" }
    | {
      readonly op:
        | ("nil" | "string" | "words" | "inserted" | "subtext" | "buffer")
        | ("list" | "map" | "pair" | "member" | "deref" | "assign" | "sequence")
        | ("and" | "or" | "when" | "repeat" | "tagged" | "any of");
    }
  );

/** The shapes of term that these operations have. */
export type TermOf<Op extends Term["op"], Each = Term> = Each extends { readonly op: infer Own }
  ? Op extends Own ? Each : never
  : never;

export type Statement =
  & { readonly place: Place; readonly children: readonly Statement[] }
  & (
    /** An idle one is only a blank line. */
    | { readonly kind: "flush"; readonly isIdle?: boolean }
    | { readonly kind: "comment"; readonly lines: readonly string[] }
    /** The term of `tags` is a map. */
    | { readonly kind: BlockKind; readonly term?: Term }
    | { readonly kind: "variable"; readonly variable: Variable }
    /** A checkpoint's block is its children; a function's is not. */
    | { readonly kind: "function" | "checkpoint"; readonly routine: Routine }
  );

export function termOf(statement: Statement): Term | undefined {
  return "term" in statement ? statement.term : undefined;
}

export function someTerm(term: Term | undefined, test: (term: Term) => boolean): boolean {
  return term !== undefined && (test(term) || term.args.some((arg) => someTerm(arg, test)));
}

export function eachTerm(term: Term | undefined, visit: (term: Term) => void): void {
  someTerm(term, (each) => (visit(each), false));
}

export function someStatement(
  block: readonly Statement[],
  test: (statement: Statement) => boolean,
): boolean {
  return block.some((statement) => test(statement) || someStatement(statement.children, test));
}

export function eachStatement(
  block: readonly Statement[],
  visit: (statement: Statement) => void,
): void {
  someStatement(block, (each) => (visit(each), false));
}

export function holdsCheckpoint({ children }: Statement): boolean {
  return someStatement(children, ({ kind }) => kind === "checkpoint");
}

/** Whether the line does nothing where it stands. */
export function isInert({ kind }: Statement): boolean {
  return kind === "comment" || kind === "variable" || kind === "function";
}

export const literal = (text: string, place: Place): Term => ({
  op: "literal",
  text,
  place,
  args: [],
});

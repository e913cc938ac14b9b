/** From the lines of Anselme 1 to its model: all is declared first, and then every name is looked up. */
import { Source } from "../../../syntax/source.ts";
import { errorAt, type Place } from "../report.ts";
import { builtInSource } from "./built_ins.ts";
import { parseLines } from "./line_parser.ts";
import { type Definition, Routine, type Statement, type Union, Variable } from "./model.ts";
import { declareRoutine, declareVariable } from "./namespaces.ts";
import { fixedOperator } from "./problems.ts";
import type { ResolveOptions } from "./resolve_options.ts";
import type { Declared, Expression, Line, Parameters } from "./syntax.ts";
import { type Surroundings, TermResolver } from "./terms.ts";

/** Lines that are injected into one another could grow without end. */
const MAX_INJECTED = 2_000_000;

export class Resolver implements Surroundings {
  readonly options: ResolveOptions;
  readonly root: Routine;
  /** All code that can be called, first values included. */
  readonly routines: Routine[] = [];
  readonly unions: Union[] = [];
  readonly gameNames = new Set<string>();
  /** The variables whose definition has been passed. */
  readonly defined = new Set<Variable>();
  /** The definitions that stand for overloaded built-ins. */
  readonly builtIns: Statement[] = [];
  /** Whether a line does what only an older dialect than this one means. */
  seemsOlder = false;
  readonly terms: TermResolver = new TermResolver(this);
  readonly #declared = new Map<Line, Definition>();
  readonly #standIns = new Map<string, Routine[]>();
  readonly #pasted = new Set<Line>();
  #injected = 0;

  constructor(root: Routine, options: ResolveOptions) {
    this.options = options;
    this.root = root;
  }

  /** Enters the definitions of these lines, after adding what is injected into them. */
  declare(lines: Line[], owner: Routine, injects = true): void {
    if (injects) this.#inject(lines, owner);
    this.#declareAll(lines, owner, injects);
  }

  #lines(name: string, place: Place): Line[] {
    const lines = this.options.injection?.(name) ?? [];
    for (const line of lines) this.#pasted.add(line);
    this.#injected += lines.length;
    if (this.#injected <= MAX_INJECTED) return lines;
    throw errorAt(place, { code: "limit-source-size", message: "Too many lines are injected." });
  }

  #injectionKind({ kind, parameters }: Routine): string | undefined {
    if (kind === "file" || kind === "function") return parameters ? "scoped function" : "function";
    return kind === "checkpoint" || (kind === "class" && this.options.dialect === 25)
      ? kind
      : undefined;
  }

  #inject(lines: Line[], owner: Routine): void {
    const kind = this.#injectionKind(owner);
    if (kind === undefined) return;
    lines.unshift(...this.#lines(`${kind} start`, owner.place));
    lines.push(...this.#lines(`${kind} end`, owner.place));
  }

  #declareAll(lines: readonly Line[], owner: Routine, mayInject: boolean): void {
    for (const line of lines) {
      const injects = mayInject && !this.#pasted.has(line);
      if (line.kind === "variable") {
        const variable = declareVariable(line.declared, owner, "variable");
        variable.isConstant = line.isConstant;
        variable.isSaved = line.isSaved && !owner.isLocal;
        if (line.isSaved && owner.isLocal && this.options.dialect === 25) {
          const message = "A variable inside a function with parameters cannot be saved.";
          throw errorAt(line.place, { code: "anselme1-syntax", message });
        }
        this.#declared.set(line, variable);
      } else if ("declared" in line) {
        const routine = declareRoutine(line.kind, line.declared, owner, line.parameters);
        routine.isScoped &&= this.options.dialect >= 22 || owner.isBuiltIn;
        if (/^(_[.;=:&!]_?|&_)$/.test(routine.name)) {
          this.options.report.warn(routine.place, fixedOperator(routine.name));
        }
        this.#declared.set(line, routine);
        this.declare(line.children, routine, injects);
      } else {
        const kind = line.kind === "return" && injects && this.#injectionKind(owner.host);
        if (kind) line.children.push(...this.#lines(`${kind} return`, line.place));
        this.#declareAll(line.children, owner, injects);
      }
    }
  }

  /** `lines` have been declared in `routine`. */
  resolveBody(routine: Routine, lines: readonly Line[]): void {
    this.routines.push(routine);
    routine.body = this.block(lines, routine);
  }

  block(lines: readonly Line[], owner: Routine): Statement[] {
    return lines.flatMap((line) => this.#statements(line, owner));
  }

  #statements(line: Line, owner: Routine): Statement[] {
    const { place } = line;
    place.source.work(place.at);
    if (line.kind === "flush" || line.kind === "comment") return [{ ...line, children: [] }];
    const defined = this.#declared.get(line);
    if (defined instanceof Variable && "declared" in line) {
      this.#resolveVariable(defined, line.declared);
      return [{ kind: "variable", variable: defined, place, children: [] }];
    }
    if (defined instanceof Routine) {
      if ("parameters" in line && line.parameters) this.resolveParameters(defined, line.parameters);
      this.resolveBody(defined, line.children);
      return defined.kind === "checkpoint"
        ? [{ kind: "checkpoint", routine: defined, place, children: defined.body }]
        : [{ kind: "function", routine: defined, place, children: [] }];
    }
    if ("declared" in line) return [];
    const { kind, expression } = line;
    const term = kind === "tags"
      ? this.terms.tags(expression, place, owner)
      : kind === "text" || kind === "option"
      ? this.terms.text(expression!, owner)
      : expression && this.terms.value(expression, owner);
    const statement = { kind, term, place, children: this.block(line.children, owner) };
    const picks = term?.op === "first of" || term?.op === "any of";
    // Before dialect 22, `next`, `cycle` and `random` flush after the call.
    const flushes = picks && this.options.dialect < 22;
    return flushes ? [statement, { kind: "flush", place, children: [] }] : [statement];
  }

  #resolveVariable(variable: Variable, { value, constraint }: Declared): void {
    if (constraint) variable.constraint = this.terms.value(constraint, variable.owner);
    if (value) {
      variable.start = new Routine("start", variable.name, variable.owner, value.place);
      this.resolveExpression(variable.start, value);
    }
    this.defined.add(variable);
  }

  resolveParameters(routine: Routine, { list, assigned }: Parameters): void {
    for (const declared of assigned ? [...list, assigned] : list) {
      this.#resolveVariable(routine.variables.get(declared.name)!, declared);
    }
  }

  /** Makes `routine` return the value of `expression`. */
  resolveExpression(routine: Routine, expression: Expression): void {
    const { place } = expression;
    this.resolveBody(routine, [{ kind: "return", expression, place, children: [] }]);
  }

  standInsFor(builtIn: string, written: string): Routine[] {
    let routines = this.#standIns.get(written);
    if (routines !== undefined) return routines;
    const lines = parseLines(new Source(builtInSource(builtIn, written)), 25);
    // A namespace of their own keeps them from being found by name.
    const library = new Routine("folder", "", this.root, this.root.place);
    library.isBuiltIn = true;
    this.declare(lines, library, false);
    this.#standIns.set(written, routines = library.routines.get(written)!);
    for (const routine of routines) routine.isBuiltIn = true;
    this.builtIns.push(...this.block(lines, library));
    return routines;
  }
}

/** All that is known about a story before it is written out. */
import type { Report } from "../report.ts";
import { Effects } from "./effects.ts";
import { ANNOTATED, BUFFER, CONTAINER, KindAnalysis, NUMBER, REFERENCE, STRING } from "./kinds.ts";
import {
  eachStatement,
  eachTerm,
  type Routine,
  someTerm,
  type Statement,
  type Term,
  termOf,
  type Union,
  type Variable,
} from "./model.ts";
import type { Resolver } from "./resolver.ts";
import type { Dialect } from "./syntax.ts";
import { eachTermOf, Targets } from "./targets.ts";
import { WaitingAnalysis } from "./waiting.ts";

const NEVER_FAIL = ["_==_", "_!=_", "!_", "_::_", "type", "is a", "unannotated", "constant"];
const ARITHMETIC = /^(_(\+|-|\*|\/|\/\/|%|\^|[<>]=?)_|-_|floor|ceil|round)$/;
const PLAIN = "nil number literal string inserted list map pair and or when reference".split(" ");

export class Analysis {
  readonly dialect: Dialect;
  readonly report: Report;
  readonly routines: readonly Routine[];
  readonly unions: readonly Union[];
  readonly gameNames: ReadonlySet<string>;
  readonly targets: Targets;
  readonly kinds: KindAnalysis;
  readonly effects: Effects;
  readonly waiting: WaitingAnalysis;
  /** Before dialect 22, the parameters of which it shows that all calls share them. */
  readonly sharedParameters = new Set<Variable>();
  /** In dialects 19 and 22, whether an unnamed tag may lie under another, and take the next number. */
  readonly numbersTags: boolean;
  readonly #isEager = new Map<Variable, boolean>();

  constructor(story: Resolver) {
    const { routines, options: { dialect, report, gameNames } } = story;
    this.dialect = dialect;
    this.report = report;
    this.routines = routines;
    this.unions = story.unions;
    this.gameNames = new Set([...gameNames, ...story.gameNames]);
    this.targets = new Targets(story);
    this.kinds = new KindAnalysis(routines, this.targets, dialect);
    this.effects = new Effects(routines, this.targets, this.kinds);
    this.waiting = new WaitingAnalysis(routines, this.effects);
    this.numbersTags = (dialect === 19 || dialect === 22) && this.#nestsUnnamedTags();
    if (dialect < 22) routines.forEach((routine) => this.#findSharedParameters(routine));
    // In this order, each asks only about those that are known already.
    for (const variable of story.defined) {
      this.#isEager.set(variable, this.#startsEagerly(variable));
    }
  }

  /** Whether it can get its first value where it is defined, rather than at its first read. */
  isEager(variable: Variable): boolean {
    return variable.role !== "variable" || this.#isEager.get(variable) === true;
  }

  /** Before dialect 24 all variables are saved, which makes no difference to one that never changes. */
  needsSaving(variable: Variable): boolean {
    const mayChange = variable.isAssigned || !this.isEager(variable) ||
      this.kinds.mayBe(variable, CONTAINER);
    return variable.isSaved && (this.dialect === 25 || mayChange);
  }

  callsGame(term: Term): boolean {
    return someTerm(term, ({ op }) => op === "game");
  }

  /** Whether it matters, among the overloads of a function, which parameter has a constraint. */
  weighsChecks({ family }: Routine): boolean {
    const unions = this.unions.filter(({ families }) => families.includes(family));
    const rivals = [family, ...unions.flatMap(({ families }) => families)].flatMap((f) =>
      f.routines
    );
    const positions = rivals.flatMap(({ parameters = [], assigned }) =>
      [...parameters, assigned].flatMap((parameter, index) => parameter?.constraint ? [index] : [])
    );
    return rivals.length > 1 && new Set(positions).size > 1;
  }

  /** Whether working it out can neither change anything nor fail. */
  isHarmless(term: Term): boolean {
    return !someTerm(term, (each) => !this.#isHarmlessItself(each));
  }

  /** Whether it is harmless, and has the same value whenever it is worked out. */
  isFixed(term: Term, user?: Variable): boolean {
    return !someTerm(term, (each) => {
      if (each.op === "reference") return each.callee.routines[0].parent!.isLocal;
      if (each.op !== "read") return !this.#isHarmlessItself(each);
      const { variable } = each;
      if (user === undefined || variable.isAssigned || variable.role === "counter") return true;
      if (variable.role === "parameter") return !variable.owner.isScoped;
      const mayChange = !variable.isConstant && this.kinds.mayBe(variable, CONTAINER);
      return mayChange || !this.isEager(variable) || variable.place.source !== user.place.source;
    });
  }

  /** The check of Anselme 2 that is the same as a constraint, if there is one. */
  standardCheck(constraint: Term): string | undefined {
    if (constraint.op !== "literal" || this.kinds.hasAnnotations) return undefined;
    if (["number", "string", "nil", "pair", "map"].includes(constraint.text)) {
      return `is ${constraint.text}`;
    }
    return constraint.text === "list" ? "is sequence" : undefined;
  }

  #isHarmlessItself(term: Term): boolean {
    const { kinds } = this;
    const allAre = (allowed: number): boolean =>
      term.args.every((arg) => kinds.is(arg, allowed | ANNOTATED));
    if (term.op === "read") return this.isEager(term.variable);
    if (term.op === "deref") return !kinds.mayBe(term.args[0], REFERENCE);
    if (term.op === "inserted") return !kinds.mayBe(term.args[0], BUFFER);
    if (term.op !== "built-in") return term.op === "lambda" || PLAIN.includes(term.op);
    return NEVER_FAIL.includes(term.name) || (ARITHMETIC.test(term.name) && allAre(NUMBER)) ||
      (term.name === "_+_" && allAre(STRING));
  }

  #startsEagerly(variable: Variable): boolean {
    const { start, constraint } = variable;
    if (start === undefined) return true;
    const value = termOf(start.body[0])!;
    const type = constraint?.op === "literal" ? constraint.text : undefined;
    const fits = constraint === undefined ||
      (type === "number" && this.kinds.is(value, NUMBER)) ||
      (type === "string" && this.kinds.is(value, STRING));
    return fits && this.isFixed(value, variable);
  }

  #nestsUnnamedTags(): boolean {
    const isUnnamed = ({ args }: Term): boolean => args.some(({ op }) => op !== "pair");
    const count = (term: Term | undefined): number =>
      term === undefined ? 0 : Math.max(0, ...term.args.map(count)) +
        Number(term.op === "tagged" && isUnnamed(term.args[1]));
    const depth = (block: readonly Statement[]): number =>
      block.reduce((most, statement) => {
        const term = termOf(statement);
        const own = statement.kind === "tags" ? Number(isUnnamed(term!)) : 0;
        return Math.max(most, count(term), own + depth(statement.children));
      }, 0);
    return this.routines.some((routine) =>
      depth(routine.body) + Number(this.effects.inheritsTags(routine)) > 1
    );
  }

  #findSharedParameters(routine: Routine): void {
    const share = (term: Term, isOutside: boolean): void => {
      if (term.op !== "read" || term.variable.role !== "parameter") return;
      const { owner } = term.variable;
      const isDefault = routine.kind === "start" &&
        owner.variables.get(routine.name)?.role === "parameter";
      if (owner.isScoped || isDefault) return;
      if (isOutside || owner !== routine.host) this.sharedParameters.add(term.variable);
    };
    eachTermOf(routine, (term) => share(term, false));
    // The body of an option runs late, perhaps after another call.
    eachStatement(routine.body, ({ kind, children }) => {
      if (kind !== "option") return;
      eachStatement(children, (each) => eachTerm(termOf(each), (term) => share(term, true)));
    });
    if (routine.parameters?.length && !routine.isScoped && this.effects.isRecursive(routine)) {
      for (const parameter of routine.parameters) this.sharedParameters.add(parameter);
    }
  }
}

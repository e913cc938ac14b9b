/** Writing a term as a value, as a condition, or for its effect alone. */
import * as code from "../code.ts";
import { atom, type Code, type Infix, type Piece } from "../code.ts";
import {
  argumentsOf,
  builtInCall,
  callable,
  comparison,
  insertion,
  operand,
  plainCall,
  relay,
  type Values,
} from "./calls.ts";
import { type Context, keyOf } from "./context.ts";
import * as kind from "./kinds.ts";
import {
  BOOKMARK,
  type Routine,
  someTerm,
  type Term,
  type TermOf,
  termOf,
  type Variable,
} from "./model.ts";
import * as problems from "./problems.ts";
import { TextWriter } from "./texts.ts";

const ZERO = atom("0");
const COMPOUND = ["_+_", "_-_", "_*_", "_/_", "_%_", "_^_"];
const OPPOSITES: Readonly<Record<string, string>> = { "_==_": "_!=_", "_!=_": "_==_" };

function isTest(term: Term): boolean {
  return term.op === "and" || term.op === "or" ||
    (term.op === "built-in" && kind.TESTS.includes(term.name));
}

/** Whether it names something of the parameter's function, other than those before `position`. */
function usesInside(term: Term | undefined, { owner }: Variable, position: number): boolean {
  const earlier = owner.parameters!.slice(0, position - 1);
  return someTerm(term, (each) => {
    if ("callee" in each) {
      return each.op !== "lambda" && owner.isScoped &&
        each.callee.routines[0].parent?.home === owner;
    }
    if (!("variable" in each) || earlier.includes(each.variable)) return false;
    return each.variable.isLocal &&
      (each.variable.owner === owner || each.variable.owner.home === owner);
  });
}

export class ExpressionWriter implements Values {
  readonly context: Context;
  readonly dialectArgument: readonly Code[];
  readonly texts: TextWriter = new TextWriter(this);
  readonly #kinds: kind.KindAnalysis;

  constructor(context: Context) {
    const { dialect, kinds } = context.story;
    this.context = context;
    this.dialectArgument = dialect < 23 ? [atom(String(dialect))] : [];
    this.#kinds = kinds;
  }

  /** Code that is falsy exactly when the term is 0 or nil. */
  truth(term: Term): Code {
    const { op, args } = term;
    if (op === "and" || op === "or") {
      return code.logic(op === "and" ? "&" : "|", args.map((arg) => this.truth(arg)));
    }
    if (term.op === "built-in" && isTest(term)) {
      return term.name === "!_" ? this.#falsity(args[0]) : comparison(this, term);
    }
    if (op === "sequence") return code.sequence(this.effect(args[0]), this.truth(args[1]));
    if (term.op === "number") return atom(this.context.use(Number(term.text) ? "true" : "false"));
    const value = this.value(term);
    if (!this.#kinds.mayBe(term, kind.NUMBER)) return value;
    return this.#kinds.mayBe(term, kind.NIL)
      ? this.context.helper("truthy", value)
      : code.infix(value, "!=", ZERO);
  }

  #falsity(term: Term): Code {
    if (term.op === "built-in" && term.name in OPPOSITES) {
      return comparison(this, { ...term, name: OPPOSITES[term.name] });
    }
    const isNumber = !isTest(term) && this.#kinds.is(term, kind.NUMBER | kind.ANNOTATED);
    return isNumber
      ? code.infix(operand(this, term), "==", ZERO)
      : code.prefix("!", this.truth(term));
  }

  effect(term: Term): Code {
    const { args } = term;
    if (term.op === "assign") return this.#assignment(this.#slot(term), args[1]);
    if (term.op === "apply" && term.assigns) {
      return this.#assignment(this.#apply(term), args.at(-1)!);
    }
    if (term.op === "built-in" && term.name === "insert") return insertion(this, args);
    if (term.op === "sequence") return code.sequence(...args.map((arg) => this.effect(arg)));
    if (term.op === "when") return code.infix(this.truth(args[1]), "&", this.effect(args[0]));
    if (term.op === "and" || term.op === "or") {
      return code.infix(this.truth(args[0]), term.op === "and" ? "&" : "|", this.effect(args[1]));
    }
    if (term.op === "any of") {
      const calls = args.map((arg) => callable(this.value(arg)));
      return atom(this.context.use("random") + code.tuple(calls).text);
    }
    if (term.op !== "first of") return isTest(term) ? this.truth(term) : this.value(term);
    let chain = this.value(args.at(-1)!);
    for (let index = args.length - 3; index >= 0; index -= 2) {
      const branches = [this.value(args[index + 1]), chain].map(callable);
      chain = this.context.library("if", this.truth(args[index]), ...branches);
    }
    return code.sequence(chain, code.NIL);
  }

  /** Whether its `effect` may have another value than nil. */
  leavesValue(term: Term): boolean {
    const { op, args } = term;
    if (op === "assign" || (term.op === "apply" && term.assigns)) return false;
    if (term.op === "built-in" && term.name === "insert") return false;
    if (op === "sequence") return this.leavesValue(args[1]);
    if (op === "first of" || op === "any of") {
      return args.some((arg) => arg.op === "call" && this.leavesValue(arg));
    }
    return op === "when" || !this.#kinds.is(term, kind.NIL);
  }

  value(term: Term): Code {
    const { context } = this;
    const { args } = term;
    const values = (): Code[] => args.map((arg) => this.value(arg));
    if (isTest(term)) return context.helper("flag", this.truth(term));
    switch (term.op) {
      case "nil":
        return code.NIL;
      case "number":
        return atom(term.text);
      case "literal":
        return code.string(term.text);
      case "failure":
        return context.library("error", code.string(term.text));
      case "string":
        return code.string(...args.map((arg) => this.#stringPiece(arg)));
      case "list":
        return code.prefix("*", code.tuple(values()));
      case "map":
        return code.prefix("*", code.struct(values()));
      case "pair":
        return code.pair(this.value(args[0]), this.value(args[1]));
      case "read":
        return this.#read(term.variable);
      case "deref":
        return this.#kinds.mayBe(args[0], kind.REFERENCE)
          ? context.helper("deref", ...values())
          : values()[0];
      case "member":
        return context.helper("member", ...values());
      case "reference":
      case "variable reference":
        return this.#reference(term);
      case "lambda": {
        const [routine] = term.callee.routines;
        if (routine.collects) context.story.report.warn(term.place, problems.COLLECTING);
        const parameters = routine.parameters!.length > 0 ? this.parameters(routine) : undefined;
        return code.lambda(this.result(routine), parameters);
      }
      case "call":
      case "game":
        return this.#call(term);
      case "built-in":
        return builtInCall(this, term);
      case "apply":
        return term.assigns
          ? this.#assignedValue(this.#apply(term), args.at(-1)!)
          : this.#apply(term);
      case "assign":
        return args[0].op === "read"
          ? code.sequence(this.effect(term), this.value(args[0]))
          : this.#assignedValue(this.#slot(term), args[1]);
      case "sequence":
        return code.sequence(this.effect(args[0]), this.value(args[1]));
      case "when":
        return code.infix(code.infix(this.truth(args[1]), "&", this.value(args[0])), "|", code.NIL);
      case "repeat":
        return this.#repeated(term);
      case "tagged":
        return code.infix(this.tags(args[1]), "#", this.value(args[0]));
      case "first of":
        return this.effect(term);
      case "any of":
        return code.sequence(this.effect(term), code.NIL);
      default:
        return this.texts.buffer(term);
    }
  }

  /** What stands left of `#`, for a term that is a map. */
  tags({ args }: Term): Code {
    const { context } = this;
    let unnamed = 0;
    const items = args.map((arg) => {
      const value = this.value(arg);
      if (!context.story.numbersTags || this.#kinds.mayBe(arg, kind.PAIR)) return value;
      const next = context.helper("next tag");
      return code.pair(unnamed++ ? code.infix(next, "+", atom(String(unnamed - 1))) : next, value);
    });
    const needsBraces = args.length === 0 || args.some((arg) => this.#kinds.mayBe(arg, kind.MAP));
    return needsBraces ? code.struct(items) : code.tags(items);
  }

  /** The value of a lambda, or of a variable's start. */
  result(routine: Routine): Code {
    const value = this.value(termOf(routine.body[0])!);
    const { context } = this;
    if (!context.story.effects.inheritsTags(routine)) return value;
    return code.infix(context.helper("caller tags"), "#", value);
  }

  /** A constraint as a check. With a `position`, it weighs as it does among overloads. */
  check(constraint: Term, position?: number): Code {
    const { context, context: { story } } = this;
    const standard = position === undefined ? story.standardCheck(constraint) : undefined;
    if (standard) return atom(context.use(standard));
    const weight = position !== undefined && position > 1 ? [atom(String(position))] : [];
    const check = context.helper("of type", this.value(constraint), ...weight);
    const name = context.names.spare("v");
    return story.isFixed(constraint) ? check : code.lambda(code.call(check, atom(name)), name);
  }

  /** One parameter, or the assigned value. */
  parameter(parameter: Variable, position: number): string {
    const { story, names } = this.context;
    const { constraint, start, owner } = parameter;
    const name = atom(names.ofParameter(parameter));
    const check = constraint &&
      this.check(constraint, story.weighsChecks(owner) ? position : undefined);
    if (usesInside(constraint, parameter, 1)) {
      story.report.warn(parameter.place, problems.INNER_NAME);
    }
    const { text } = check ? code.checked(name, check) : name;
    if (owner.collects && parameter === owner.parameters!.at(-1) && !start) return `${text}=*[]`;
    if (start === undefined) return text;
    const fallback = termOf(start.body[0])!;
    if (usesInside(fallback, parameter, position)) {
      story.report.warn(start.place, problems.INNER_NAME);
    } else if (!story.isFixed(fallback, parameter)) {
      story.report.warn(start.place, problems.EAGER_DEFAULT);
    }
    return `${text}=${code.item(this.value(fallback))}`;
  }

  parameters({ parameters = [] }: Routine): string {
    return parameters.map((parameter, index) => this.parameter(parameter, index + 1)).join(", ");
  }

  /** A value as a string shows it. */
  shown(term: Term): Code {
    const value = this.value(term);
    return this.#kinds.is(term, kind.NUMBER | kind.STRING)
      ? value
      : this.context.helper("shown", value, ...this.dialectArgument);
  }

  #stringPiece(term: Term): Piece {
    if (term.op === "literal") return term.text;
    if (this.#kinds.mayBe(term, kind.BUFFER)) {
      this.context.story.report.warn(term.place, problems.BUFFER_IN_STRING);
    }
    return this.shown(term.args[0]);
  }

  #read(variable: Variable): Code {
    const { context } = this;
    const name = atom(context.names.of(variable));
    const isPath = context.story.dialect < 22 && variable.role === "counter" &&
      variable.name === BOOKMARK;
    return isPath ? context.helper("path of", name) : name;
  }

  /** The left side of an assignment. */
  #slot({ args: [slot, value], place }: Term): Code {
    if (slot.op === "read") return atom(this.context.names.of(slot.variable));
    if (this.#kinds.mayBe(slot.args[0], kind.OBJECT) && this.#kinds.mayBe(value, kind.NIL)) {
      this.context.story.report.warn(place, problems.NIL_MEMBER);
    }
    return this.value(slot);
  }

  #assignment(slot: Code, value: Term): Code {
    if (value.op === "built-in" && COMPOUND.includes(value.name)) {
      const [left, right] = value.args;
      const hasAssignment = someTerm(left, ({ op }) => op === "assign");
      if (!hasAssignment && operand(this, left).text === slot.text) {
        return code.infix(slot, `${value.name[1]}=` as Infix, operand(this, right));
      }
    }
    return code.infix(slot, "=", this.value(value));
  }

  #assignedValue(slot: Code, value: Term): Code {
    const kept = atom(this.context.names.spare("assigned"));
    const assignment = code.infix(slot, "=", kept);
    return code.sequence(code.definition(kept.text, this.value(value)), assignment, kept);
  }

  #repeated({ args: [value, condition] }: Term): Code {
    const { context } = this;
    const items = atom(context.names.spare("items"));
    const step = code.method(items, context.use("insert"), this.value(value));
    const loop = context.library("while", code.lambda(this.truth(condition)), code.lambda(step));
    return code.sequence(
      code.definition(items.text, code.prefix("*", code.tuple([]))),
      loop,
      items,
    );
  }

  #reference(term: TermOf<"reference" | "variable reference">): Code {
    const { context } = this;
    const local = (value: Code): Code => {
      context.story.report.warn(term.place, problems.LOCAL_REFERENCE);
      return value;
    };
    if ("callee" in term) {
      const { routines: [routine], named } = term.callee;
      if (routine.collects) context.story.report.warn(term.place, problems.COLLECTING);
      if (!routine.parent!.isLocal) return context.helper("ref", keyOf(routine));
      return local(
        routine.parameters ? atom(context.names.of(named)) : relay(context, term.callee, false),
      );
    }
    const { variable, args: [read] } = term;
    // Nil stands in for a checkpoint that has not been reached.
    if (this.#kinds.is(read, kind.REFERENCE) || variable.name === BOOKMARK) return this.value(read);
    const held = this.#kinds.mayBe(read, kind.REFERENCE) ? [this.value(read)] : [];
    if (!variable.isLocal) return context.helper("variable ref", keyOf(variable), ...held);
    return local(held[0] ?? code.lambda(this.value(read)));
  }

  #call(term: TermOf<"call" | "game">): Code {
    const { context } = this;
    if ("callee" in term && term.args.length === 0) {
      return plainCall(context, term.callee, term.restarts);
    }
    const name = "callee" in term ? context.names.of(term.callee.named) : code.nameLike(term.name);
    const args = argumentsOf(this, term, "callee" in term ? term.callee.routines : []);
    const call = code.call(name, ...args);
    return term.assigns ? code.infix(call, "=", this.value(term.args.at(-1)!)) : call;
  }

  /** Without its assigned value. */
  #apply(term: TermOf<"apply">): Code {
    const { context } = this;
    const [target, key] = term.args;
    const [callee, ...args] = argumentsOf(this, term);
    const isIndex = args.length === 1 && term.names[1] === undefined;
    if (isIndex && context.story.dialect < 23 && this.#kinds.mayBe(target, kind.LIST)) {
      return context.helper("old item", callee, ...args);
    }
    if (isIndex && this.#kinds.is(target, kind.LIST)) return code.call(callee, operand(this, key));
    if (isIndex && this.#kinds.is(target, kind.MAP)) {
      return code.call(callee, ...args, ...term.assigns ? [] : [code.NIL]);
    }
    if (isIndex && !term.assigns && !this.#kinds.is(target, kind.REFERENCE)) {
      return context.helper("item", callee, ...args);
    }
    const isPlain = this.#kinds.is(target, kind.LIST | kind.MAP);
    return code.call(isPlain ? callee : context.helper("referent", callee), ...args);
  }
}

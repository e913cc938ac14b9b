/** Resolving the expressions of Anselme 1: which variable, functions or built-in each name means. */
import { closest } from "../../../hints/suggest.ts";
import { errorAt, type Place } from "../report.ts";
import { builtInName, builtInParameters, isBuiltInVariable } from "./built_ins.ts";
import {
  argumentsFit,
  BARE,
  calleeOf,
  type Calling,
  inOrder,
  isAmbiguous,
  pickAmong,
  positional,
  withValue,
} from "./callees.ts";
import { BOOKMARK, literal, Routine, SEEN, type Term, type Union, Variable } from "./model.ts";
import { declareParameters, findRoutines, findVariable, visibleNames } from "./namespaces.ts";
import * as problems from "./problems.ts";
import type { ResolveOptions } from "./resolve_options.ts";
import type { Expression, Parameters } from "./syntax.ts";

/** What the resolver of a whole story keeps for that of its expressions. */
export interface Surroundings {
  readonly options: ResolveOptions;
  readonly unions: Union[];
  readonly gameNames: Set<string>;
  readonly defined: ReadonlySet<Variable>;
  seemsOlder: boolean;
  resolveParameters(routine: Routine, parameters: Parameters): void;
  resolveExpression(routine: Routine, expression: Expression): void;
  /** Functions that do what a built-in does, for calls that the story's own overloads may take. */
  standInsFor(builtIn: string, written: string): Routine[];
}

type Of<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

/** What the longest start of a path names, and the parts that are left. */
interface Found {
  readonly path: readonly string[];
  readonly rest: readonly string[];
  readonly variable?: Variable;
  readonly routines: readonly Routine[];
  readonly builtIn?: string;
}

const LAZY = { "&": "and", "|": "or", "~": "when", "~?": "repeat", ";": "sequence" } as const;

export class TermResolver {
  readonly #story: Surroundings;

  constructor(story: Surroundings) {
    this.#story = story;
  }

  get #dialect(): number {
    return this.#story.options.dialect;
  }

  /** A line's words under its conditions and tags. Any other operator took them as a value. */
  text(node: Expression, from: Routine): Term {
    const { report } = this.#story.options;
    const { place } = node;
    if (node.kind === "words") return this.value(node, from);
    if (node.kind === "infix" && ["~", "~?", "#"].includes(node.sign)) {
      return this.#decorated(this.text(node.left, from), node, from);
    }
    if (node.kind === "commas") {
      report.warn(node.items[1].place, problems.MORE_TAGS);
      return this.text(node.items[0], from);
    }
    const sign = node.kind === "infix" ? node.sign : "operator";
    const isShown = this.#dialect === 18 && node.kind === "infix";
    report.warn(place, isShown ? problems.earlyLine(sign) : problems.swallowedLine(sign));
    return isShown ? this.text(node.left, from) : { op: "words", args: [], place };
  }

  tags(node: Expression | undefined, place: Place, from: Routine): Term {
    const items = node?.kind === "commas" ? node.items : node ? [node] : [];
    return { op: "map", place, args: items.map((item) => this.value(item, from)) };
  }

  #decorated(left: Term, { sign, right, place }: Of<"infix">, from: Routine): Term {
    return sign === "#"
      ? { op: "tagged", place, args: [left, this.tags(right, place, from)] }
      : { op: LAZY[sign as keyof typeof LAZY], place, args: [left, this.value(right, from)] };
  }

  /** From dialect 23 on, a reference is used as soon as it is read. */
  value(node: Expression, from: Routine): Term {
    const term = this.#raw(node, from);
    const isUsed = this.#dialect >= 23 && (node.kind === "name" || node.kind === "infix") &&
      (term.op === "read" || term.op === "member");
    return isUsed ? { op: "deref", place: term.place, args: [term] } : term;
  }

  #raw(node: Expression, from: Routine): Term {
    const { place } = node;
    const values = (items: readonly Expression[]): Term[] =>
      items.map((item) => this.value(item, from));
    switch (node.kind) {
      case "nil":
        return { op: "nil", place, args: [] };
      case "number":
      case "literal":
        return { op: node.kind, text: node.text, place, args: [] };
      case "name":
        return this.#named(node, undefined, from);
      case "string": {
        const [only = { kind: "literal", text: "" }] = node.items;
        if (node.items.length <= 1 && only.kind === "literal") return literal(only.text, place);
        return { op: "string", place, args: values(node.items) };
      }
      case "words":
      case "list":
      case "map":
      case "commas":
        return { op: node.kind === "commas" ? "list" : node.kind, place, args: values(node.items) };
      case "group":
        return this.value(node.inner, from);
      case "inserted": {
        const value = this.value(node.inner, from);
        const shown = this.#overloaded("{}", positional(value), place, from) ?? value;
        return { op: "inserted", place, args: [shown] };
      }
      case "subtext":
      case "buffer":
        return { op: node.kind, place, args: [this.text(node.inner, from)] };
      case "prefix":
        return node.sign === "&"
          ? this.#reference(node.operand, from)
          : this.#operator(`${node.sign}_`, values([node.operand]), place, from);
      case "infix":
        return this.#infix(node, from);
      case "call":
        return this.#call(node, undefined, from);
      case "lambda": {
        const routine = new Routine("lambda", "function", from, place);
        const parameters = node.parameters ?? { list: [], collects: false };
        declareParameters(routine, parameters);
        this.#story.resolveParameters(routine, parameters);
        this.#story.resolveExpression(routine, node.body);
        return {
          op: "lambda",
          callee: { routines: [routine], named: routine.family },
          place,
          args: [],
        };
      }
    }
  }

  #infix(node: Of<"infix">, from: Routine): Term {
    const { sign, left, right, place } = node;
    if (sign === "#" || sign in LAZY) return this.#decorated(this.value(left, from), node, from);
    if (sign === ".") {
      const keys = right.kind === "name"
        ? right.path.map((part) => literal(part, right.place))
        : [this.value(right, from)];
      return keys.reduce(
        (owner, key) => ({ op: "member", place, args: [owner, key] }),
        this.#raw(left, from),
      );
    }
    if (sign === ":=") return this.#assignment(left, this.value(right, from), from);
    const isCompound = /^[^=!<>]+=$/.test(sign);
    // The left side is resolved twice, which would multiply.
    if (
      isCompound &&
      left.place.source.text.slice(left.place.at, left.place.end).split(/[-+*/%^]=/).length > 3
    ) {
      throw errorAt(place, {
        code: "anselme1-syntax",
        message: "Too many assignments stand left of this one.",
      });
    }
    const isKey = sign === "=" && left.kind === "name";
    const first = isKey ? literal(left.path.join("."), left.place) : this.value(left, from);
    const args = [first, this.value(right, from)];
    if (sign === "=" || sign === ":") return { op: "pair", place, args };
    if (!isCompound) return this.#operator(`_${sign}_`, args, place, from);
    return this.#assignment(
      left,
      this.#operator(`_${sign.slice(0, -1)}_`, args, place, from),
      from,
    );
  }

  #assignment(target: Expression, given: Term, from: Routine): Term {
    const { place } = target;
    if (target.kind === "call") return this.#call(target, given, from);
    const slot = this.#raw(target, from);
    if (slot.op !== "read" && slot.op !== "member") {
      throw errorAt(place, { code: "anselme1-syntax", message: "This cannot be assigned." });
    }
    let value = given;
    if (slot.op === "read") {
      const { variable } = slot;
      variable.isAssigned = true;
      if (variable.role === "counter" && variable.name === BOOKMARK) {
        value = this.#fromString(given, variable.owner, true);
      }
    }
    return { op: "assign", place, args: [slot, value] };
  }

  /** Before dialect 22, a string stands where a reference later does. */
  #fromString(term: Term, from: Routine, mayBeEmpty = false): Term {
    const { place } = term;
    if (this.#dialect >= 22) {
      this.#story.seemsOlder ||= term.op === "literal";
      return term;
    }
    if (term.op === "literal" && term.text === "" && mayBeEmpty) return { ...term, op: "nil" };
    if (term.op === "literal") {
      const path = term.text.split(".").map((part) => part.trim());
      return this.#reference({ kind: "name", path, place }, from);
    }
    this.#story.options.report.warn(place, problems.COMPUTED_NAME);
    return { op: "failure", text: "This name is computed.", place, args: [] };
  }

  #find({ path: whole }: Of<"name">, from: Routine): Found | undefined {
    const { dialect, language } = this.#story.options;
    const isStandIn = from.isBuiltIn;
    for (let length = whole.length; length > 0; length--) {
      const [path, rest] = [whole.slice(0, length), whole.slice(length)];
      const builtIn = length === 1
        ? builtInName(path[0], isStandIn ? 25 : dialect, language)
        : undefined;
      const routines = isStandIn ? [] : findRoutines(path, from);
      const variable = isStandIn
        ? from.variables.get(path[0])
        : findVariable(path, from, language) ??
          (language || routines.length > 0 ? undefined : findVariable(path, from, "enUS"));
      if (variable) return { path, rest, variable, routines: [] };
      if (builtIn || routines.length > 0) return { path, rest, routines, builtIn };
    }
  }

  #read(variable: Variable, place: Place, from: Routine): Term {
    variable.isUsedEarly ||= variable.role === "variable" && !this.#story.defined.has(variable);
    variable.isShared ||= variable.place.source !== from.place.source;
    const isCheckpoints = variable.role === "counter" &&
      (variable.name === BOOKMARK || variable.owner.kind === "checkpoint");
    if (isCheckpoints && variable.name !== SEEN && variable.owner.isLocal) {
      this.#story.options.report.warn(place, problems.LOCAL_CHECKPOINT);
    }
    return { op: "read", variable, place, args: [] };
  }

  /** A path, with the arguments that follow it if it is called. */
  #named(node: Of<"name">, calling: Calling | undefined, from: Routine): Term {
    const { place } = node;
    const found = this.#find(node, from);
    if (found === undefined) return this.#gameCall(node, calling, from);
    const { variable, builtIn, rest } = found;
    const isValue = variable !== undefined || (builtIn !== undefined && isBuiltInVariable(builtIn));
    if (!isValue && rest.length === 0) return this.#callFound(found, calling ?? BARE, place, from);
    let term: Term = variable
      ? this.#read(variable, place, from)
      : !isValue
      ? this.#callFound(found, BARE, place, from)
      : builtIn === "pi"
      ? { op: "number", text: "3.1415926535898", place, args: [] }
      : literal(builtIn!, place);
    for (const [index, part] of rest.entries()) {
      if (this.#dialect > 18) {
        this.#story.seemsOlder ||= this.#isMethod(part, from);
        term = { op: "member", place, args: [term, literal(part, place)] };
        continue;
      }
      const more = index === rest.length - 1 && calling ? calling : BARE;
      const call = { ...more, args: [term, ...more.args], names: [undefined, ...more.names] };
      term = this.#named({ ...node, path: [part] }, { ...call, hasBrackets: true }, from);
      if (more === calling) return term;
    }
    return calling ? this.#apply(term, calling, place, from) : term;
  }

  /** Whether `x.name` makes sense only as the call `name(x)`. */
  #isMethod(name: string, from: Routine): boolean {
    const found = this.#find({ kind: "name", path: [name], place: from.place }, from);
    return found !== undefined && !found.variable && !this.#story.options.mayHaveMembers &&
      (found.builtIn !== undefined || found.routines.some(({ parameters }) => parameters?.length));
  }

  #gameCall({ path, place }: Of<"name">, calling: Calling | undefined, from: Routine): Term {
    const { gameNames, report } = this.#story.options;
    const name = path.join(".");
    if (!gameNames.has(name)) {
      if (calling === undefined || path.length > 1) {
        const guess = closest(path[0], visibleNames(from));
        throw errorAt(place, {
          code: "undefined-name",
          message: `\`${name}\` is not defined.`,
          hint: guess
            ? `did you mean \`${guess}\`?`
            : "if the game defines it, name a script that stands in for it with `--host`",
        });
      }
      if (!this.#story.gameNames.has(name)) report.warn(place, problems.gameFunction(name));
    }
    this.#story.gameNames.add(name);
    return { op: "game", name, place, ...calling ?? BARE };
  }

  #call(node: Of<"call">, assigned: Term | undefined, from: Routine): Term {
    const { callee, hasBrackets, place } = node;
    const values = node.args.map((arg) => this.value(arg, from));
    const keyOf = ({ op, args: [key] }: Term): string | undefined =>
      op === "pair" && key.op === "literal" ? key.text : undefined;
    const names = values.map(keyOf);
    const args = values.map((value, index) => names[index] === undefined ? value : value.args[1]);
    const calling = withValue({ args, names, assigns: false, hasBrackets }, assigned);
    return callee.kind === "name"
      ? this.#named(callee, calling, from)
      : this.#apply(this.#raw(callee, from), calling, place, from);
  }

  #apply(callee: Term, calling: Calling, place: Place, from: Routine): Term {
    if (!calling.hasBrackets) return { op: "deref", place, args: [callee] };
    const all = {
      ...calling,
      args: [callee, ...calling.args],
      names: [undefined, ...calling.names],
    };
    const [, index] = all.args;
    this.#story.seemsOlder ||= this.#dialect >= 23 && index?.op === "literal" &&
      !this.#story.options.mayHaveMaps && !this.#story.options.mayHaveMembers;
    return this.#overloaded("()", all, place, from) ?? { op: "apply", place, ...all };
  }

  #operator(name: string, args: Term[], place: Place, from: Routine): Term {
    const calling = positional(...args);
    return this.#overloaded(name, calling, place, from) ??
      { op: "built-in", name, place, ...calling };
  }

  /** The call of an operator, if the story has its own functions for it. */
  #overloaded(name: string, calling: Calling, place: Place, from: Routine): Term | undefined {
    const routines = from.isBuiltIn ? [] : findRoutines([name], from);
    if (!routines.some((routine) => argumentsFit(routine, calling))) return undefined;
    return this.#callFound(
      { path: [name], rest: [], routines, builtIn: name },
      calling,
      place,
      from,
    );
  }

  #callFound(found: Found, calling: Calling, place: Place, from: Routine): Term {
    const { builtIn, path } = found;
    const own = found.routines.filter((routine) => argumentsFit(routine, calling));
    const parameters = builtIn !== undefined && (!calling.assigns || builtIn === "()")
      ? builtInParameters(builtIn, calling.names.length)
      : undefined;
    if (own.length === 0 && parameters) {
      return this.#builtIn(builtIn!, parameters, calling, place, from);
    }
    if (own.length === 0) {
      const count = calling.names.length;
      throw errorAt(place, {
        code: "no-matching-function",
        message: `No function \`${path.join(".")}\` takes ${count} argument${
          count === 1 ? "" : "s"
        }${calling.assigns ? " and an assigned value" : ""}.`,
      });
    }
    const standIns = parameters ? this.#story.standInsFor(builtIn!, path[0]) : [];
    const routines = [...own, ...standIns.filter((routine) => argumentsFit(routine, calling))];
    return this.#callOf(routines, calling, place, from);
  }

  #callOf(routines: readonly Routine[], calling: Calling, place: Place, from: Routine): Term {
    const { report } = this.#story.options;
    if (isAmbiguous(routines)) {
      report.warn(place, problems.AMBIGUOUS);
      return {
        op: "failure",
        text: `The call of ${routines[0].name} is ambiguous.`,
        place,
        args: [],
      };
    }
    if (routines.length > 1 && routines.some(({ collects }) => collects)) {
      report.warn(place, problems.COLLECTING);
    }
    const callee = calleeOf(routines, from, this.#story.unions);
    const [first] = routines;
    if (first.kind === "checkpoint") first[calling.hasBrackets ? "runsAlone" : "isEntered"] = true;
    return { op: "call", callee, restarts: calling.hasBrackets, place, ...calling };
  }

  #builtIn(
    name: string,
    parameters: string[],
    calling: Calling,
    place: Place,
    from: Routine,
  ): Term {
    if (name === "alias") {
      this.#story.options.report.warn(place, problems.ALIAS_CALL);
      return { op: "nil", place, args: [] };
    }
    const args = inOrder(name, parameters, calling, place);
    if (parameters[0] !== "l...") return { op: "built-in", name, place, ...positional(...args) };
    const references = args.map((arg) => this.#fromString(arg, from));
    const routines = references.map((each) => each.op === "reference" && each.callee.routines);
    if (!routines.every((each) => each && each.length === 1 && !each[0].parameters?.length)) {
      return { op: "built-in", name, place, ...positional(...references) };
    }
    const picked = routines.map((each) => (each as Routine[])[0]);
    return pickAmong(name, picked, place, {
      call: (routine) => this.#callOf([routine], BARE, place, from),
      read: (variable) => this.#read(variable, place, from),
    });
  }

  #reference(node: Expression, from: Routine): Term {
    const { place } = node;
    const found = node.kind === "name" ? this.#find(node, from) : undefined;
    if (found === undefined || found.rest.length > 0) return this.#raw(node, from);
    const { variable, routines } = found;
    if (variable) {
      return {
        op: "variable reference",
        variable,
        place,
        args: [this.#read(variable, place, from)],
      };
    }
    const all = routines.length > 0 || isBuiltInVariable(found.builtIn!)
      ? routines
      : this.#story.standInsFor(found.builtIn!, found.path[0]);
    if (all.length === 0) return this.#raw(node, from);
    const callee = calleeOf(isAmbiguous(all) ? [all[0]] : all, from, this.#story.unions);
    return { op: "reference", callee, place, args: [] };
  }
}

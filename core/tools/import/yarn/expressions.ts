/** Yarn's expressions and built-in functions as Anselme code. */
import { closest } from "../../../hints/suggest.ts";
import {
  atom,
  call,
  type Code,
  infix,
  lambda,
  logic,
  pair,
  prefix,
  string,
  struct,
  tuple,
} from "../code.ts";
import type { Context } from "./context.ts";
import { literalOf } from "./model.ts";
import * as problems from "./problems.ts";
import { type Arithmetic, type Expression, headerOf, type Of } from "./syntax.ts";
import { type BuiltIn, builtInOf, type Type } from "./types.ts";

const [ZERO, ONE, TRUE, FALSE] = ["0", "1", "true", "false"].map(atom);

const MARKUP = /\[\/[\p{L}\w]*\]|\[\p{L}[^[\]]*\/\]/u;

/** In Anselme, an ordering that holds gives its right side. */
function mayGiveNumber(expression: Expression): boolean {
  if (expression.kind !== "binary") return false;
  const { operator, args } = expression;
  return /^[<>]/.test(operator) || (/^(and|or)$/.test(operator) && args.some(mayGiveNumber));
}

export class Expressions {
  readonly #context: Context;
  readonly #scenes: ReadonlySet<string>;
  /** The nodes with `tracking: never`. */
  readonly #untracked: readonly string[];
  /** The node groups that `has_any_content` asks about. */
  readonly queried = new Set<string>();
  readonly #hasFractions: boolean;

  constructor(context: Context) {
    const { model } = this.#context = context;
    this.#scenes = new Set([...model.titles.keys(), ...model.sceneNames.values()]);
    this.#untracked = model.nodes.filter((node) => headerOf(node, "tracking") === "never")
      .flatMap((node) => [node.title, model.sceneNames.get(node)!]);
    const asked = model.callsOf("has_any_content").map(({ args }) => literalOf(args[0]));
    for (const { title, when } of model.nodes) {
      const isAsked = asked.includes(title) || asked.includes(undefined);
      if (when.length > 0 && isAsked) this.queried.add(title);
    }
    this.#hasFractions =
      model.statements.some((each) => "operator" in each && each.operator === "/") ||
      model.expressions.some((each) =>
        each.kind === "number"
          ? each.value.includes(".")
          : each.kind === "binary"
          ? each.operator === "/"
          : each.kind === "call" &&
            /^(random|random_range_float|number|)$/.test(builtInOf(each) ?? "")
      );
  }

  /** For a place where a boolean is kept or shown. */
  value(expression: Expression): Code {
    const code = this.test(expression);
    return mayGiveNumber(expression) ? call("is true", code) : code;
  }

  /** A value that is turned into words. */
  shown(expression: Expression): Code {
    const { helpers, model: { types } } = this.#context;
    const type = types.plain(expression);
    if (type === "boolean") helpers.add("booleans");
    if (type === "number" && this.#hasFractions) helpers.add("fractions");
    return this.value(expression);
  }

  /** For a place where it only counts whether it holds. */
  test(expression: Expression): Code {
    const context = this.#context;
    switch (expression.kind) {
      case "string":
        if (MARKUP.test(expression.value)) {
          context.report.warn(expression.place, problems.markupInValue());
        }
        return string(expression.value);
      case "variable":
        return atom(context.nameOf("variable", expression.name));
      case "case":
        return this.#caseOf(context.model.types.enumOf(expression), expression.name);
      case "not":
      case "minus":
        return prefix(expression.kind === "not" ? "!" : "-", this.test(expression.args[0]));
      case "binary":
        return this.#binary(expression);
      case "call": {
        const name = builtInOf(expression);
        if (name) return this.#builtIn(name, expression.args);
        const args = expression.args.map((arg) => this.value(arg));
        return call(context.nameOf("function", expression.name), ...args);
      }
      default:
        return atom(expression.value);
    }
  }

  /** What a variable of this type starts as. */
  blank(type: Type | undefined): Code {
    if (typeof type === "object") {
      return type.cases[0] ? this.#caseOf(type, type.cases[0].name) : ZERO;
    }
    return type === "number" ? ZERO : type === "boolean" ? FALSE : string();
  }

  assignment({ variable, operator, value }: Of<"set">): Code {
    const [left, right] = [this.value(variable), this.value(value)];
    if (operator === "%") return infix(left, "=", this.#arithmetic(left, operator, right));
    return infix(left, `${operator ?? ""}=`, right);
  }

  /** The name of a scene. One that is written out and is no node's gets a warning. */
  scene(name: Expression, otherwise: string): Code {
    const title = literalOf(name);
    if (title !== undefined && !this.#scenes.has(title)) {
      const near = closest(title, [...this.#scenes]);
      const hint = near && `did you mean \`${near}\`?`;
      this.#context.report.warn(name.place, problems.unknownNode(title, otherwise, hint));
    }
    return this.value(name);
  }

  /** The function that lists the nodes of a group that is asked about. */
  nodesOf(title: string): Code {
    return atom(this.#context.nameOf("nodes", `nodes of ${title}`));
  }

  #caseOf(type: Of<"enum">, name: string): Code {
    return call(this.#context.nameOf("enum", type.name), string(name));
  }

  #arithmetic(left: Code, operator: Arithmetic, right: Code): Code {
    if (operator === "%") return this.#context.helper("remainder", left, right);
    return infix(left, operator, right);
  }

  #binary({ operator, args }: Of<"binary">): Code {
    if (operator === "and" || operator === "or") {
      return logic(operator === "and" ? "&" : "|", args.map((arg) => this.test(arg)));
    }
    const [left, right] = args.map((arg) => this.value(arg));
    if (/^[-+*/%]$/.test(operator)) return this.#arithmetic(left, operator as Arithmetic, right);
    const compared = infix(left, operator === "xor" ? "!=" : operator, right);
    // Without brackets, `a == b == c` would be a chain.
    return left.level === compared.level
      ? { ...compared, text: `(${left.text})${compared.text.slice(left.text.length)}` }
      : compared;
  }

  #visits(helper: "visited" | "visited count", node: Expression): Code {
    const never = helper === "visited" ? FALSE : ZERO;
    const name = this.scene(node, "it never counts as visited");
    const title = literalOf(node);
    if (title !== undefined && this.#untracked.includes(title)) return never;
    const count = this.#context.helper(helper, name);
    if (title !== undefined || this.#untracked.length === 0) return count;
    const untracked = tuple([...new Set(this.#untracked)].map((each) => string(each)));
    return call("if", call("contains", untracked, name), lambda(never), lambda(count));
  }

  #hasContent(node: Expression): Code {
    const context = this.#context;
    const name = this.scene(node, "it has no content");
    const has = (title: string): Code =>
      this.queried.has(title)
        ? context.helper("has any content", this.nodesOf(title))
        : atom(String(context.model.titles.has(title)));
    const title = literalOf(node);
    if (title !== undefined) return has(title);
    const answers = [...context.model.titles.keys()]
      .map((each) => pair(string(each), this.queried.has(each) ? lambda(has(each)) : TRUE));
    return call("select", name, struct([...answers, pair(string("other"), FALSE)]));
  }

  #format(pattern: Expression, value: Expression): Code {
    const written = literalOf(pattern);
    const pieces = written?.split(/(\{\{|\}\}|\{0[^{}]*\})/) ?? [];
    if (written === undefined || /\{0[^}]/.test(written)) {
      this.#context.report.warn(pattern.place, problems.formatString());
    }
    const shown = this.shown(value);
    if (written === undefined) {
      return call("replace", this.value(pattern), string("{0}"), string(shown));
    }
    return string(
      ...pieces.map((piece, at) => at % 2 === 0 ? piece : piece[1] === "0" ? shown : piece[0]),
    );
  }

  #builtIn(name: BuiltIn, args: readonly Expression[]): Code {
    const context = this.#context;
    const [first] = args;
    if (name === "visited") return this.#visits(name, first);
    if (name === "visited_count") return this.#visits("visited count", first);
    if (name === "has_any_content") return this.#hasContent(first);
    if (name === "format") return this.#format(first, args[1]);
    const values = args.map((arg) => this.value(arg));
    const [x] = values;
    const type = first && context.model.types.plain(first);
    switch (name) {
      case "string":
      case "format_invariant":
        return type === "string" ? x : string(this.shown(first));
      case "number":
        if (type === "boolean") return call("if", x, lambda(ONE), lambda(ZERO));
        return type === "number" ? x : context.helper("as number", x);
      case "bool":
        if (type === "number") return infix(x, "!=", ZERO);
        return type === "boolean" ? x : infix(call("lower", call("trim", x)), "==", string("true"));
      case "random":
      case "random_range":
      case "dice":
        return call("rand", ...values);
      case "random_range_float":
        return context.helper("random between", ...values);
      case "round":
      case "round_places":
        return context.helper("rounded", ...values);
      case "inc":
        return infix(call("floor", x), "+", ONE);
      case "dec":
        return infix(call("ceil", x), "-", ONE);
      case "decimal":
        return context.helper(name, x);
      case "int":
        return call("div", x, ONE);
      default:
        return call(name, ...values);
    }
  }
}

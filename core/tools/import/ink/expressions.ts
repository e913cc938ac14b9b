/** Writing ink's expressions, as plainly as the kinds of their values allow. */
import { ARROW } from "../../../library/modules/ink/counts.ts";
import {
  atom,
  call,
  type Code,
  infix,
  isName,
  lambda,
  logic,
  NIL,
  prefix,
  string,
} from "../code.ts";
import { standIn } from "../stand_in.ts";
import type { Context } from "./context.ts";
import { endsInGap } from "./lines.ts";
import * as K from "./kinds.ts";
import {
  type Call,
  type Expression,
  type Flow,
  isFunction,
  isTarget,
  type Item,
  type Node,
  type Operation,
  type Target,
} from "./model.ts";
import * as problems from "./problems.ts";

// deno-fmt-ignore
const FUNCTIONS: Readonly<Record<string, string>> = {
  "MIN": "min", "MAX": "max", "CEILING": "ceil", "RANDOM": "rand", "^": "common",
  "LIST_MIN": "lowest", "LIST_MAX": "highest", "LIST_ALL": "all of", "LIST_INVERT": "inverse",
  "LIST_RANGE": "between", "LIST_RANDOM": "any of", "LIST_COUNT": "len", "LIST_VALUE": "rank",
  "READ_COUNT": "read count", "TURNS_SINCE": "ink turns since", "CHOICE_COUNT": "choice count",
};

/** What `TURNS()` counts from. */
export const START = "the start";

const ZERO = atom("0");
const ORDERINGS = ["<", "<=", ">", ">="] as const;

const isOrdering = (name: string): name is typeof ORDERINGS[number] =>
  ORDERINGS.some((sign) => sign === name);

export function numberCode(value: number): Code {
  const digits = Math.abs(value).toLocaleString("en", {
    useGrouping: false,
    maximumFractionDigits: 20,
  });
  return value < 0 ? prefix("-", atom(digits)) : atom(digits);
}

export abstract class Expressions {
  protected readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  protected abstract string(pieces: readonly Node[]): Code;

  kindsOf(expression: Expression): number {
    const kinds = this.context.analysis.kinds.of(expression);
    if (kinds & K.LIST && this.context.analysis.story.lists.length > 0) {
      this.context.modules.add("std:sets");
    }
    return kinds;
  }

  /** `isLast` says that a line end follows, so that a function may write its lines as they are. */
  value(expression: Expression, isLast = false): Code {
    const { context, context: { names } } = this;
    switch (expression.kind) {
      case "number":
        return numberCode(expression.value);
      case "boolean":
        return atom(String(expression.value));
      case "string":
        return this.string(expression.pieces);
      case "variable":
        return atom(names.of(expression.variable));
      case "address":
        return context.address(expression.target, ARROW);
      case "count":
        return this.count(expression.target);
      case "items":
        context.modules.add("std:sets");
        if (expression.items.length === 0) return context.call("empty set");
        return expression.items.map((item) => this.#item(item)).reduce((a, b) => infix(a, "+", b));
      case "ranked": {
        const args = [
          atom(names.of(expression.list)),
          ...expression.args.map((a) => this.value(a)),
        ];
        return context.call(args.length > 1 ? "ranked" : "empty set", ...args);
      }
      case "call": {
        const code = this.call(expression);
        const { effects, wordy } = context.analysis;
        const isTrimmed = effects.calleesOf(expression).some((f) =>
          !wordy.has(f) && endsInGap(f.body)
        );
        if ((isLast && !isTrimmed) || !effects.writes(expression)) return code;
        context.needs.add("spacing");
        return context.call("in line", lambda(code));
      }
      case "operation":
        return this.#operation(expression);
    }
  }

  call(expression: Call): Code {
    const { context } = this;
    const { callee, args } = expression;
    const isStandIn = isTarget(callee) && callee.is === "external" && callee.body.length === 0;
    if (isStandIn && !context.analysis.commands.has(expression)) {
      context.report.warn(callee.place, standIn(callee.name, "0", context.hostName));
    }
    if (isTarget(callee)) return call(context.names.of(callee), ...this.args(callee, args));
    context.needs.add("functions");
    const named = call(context.functionTable, this.value(callee));
    return call(named, ...args.map((arg) => this.value(arg)));
  }

  args(flow: Flow | undefined, args: readonly Expression[]): Code[] {
    return args.map((arg, at) =>
      flow?.parameters[at]?.is === "reference" ? prefix(">", this.value(arg)) : this.value(arg)
    );
  }

  itemOfList({ list, name }: Item): Code {
    this.context.modules.add("std:sets");
    return atom(`${this.context.names.of(list)}.${isName(name) ? name : string(name).text}`);
  }

  #item(item: Item): Code {
    const name = this.context.names.ofItem(item);
    this.context.usedItems.add(item);
    return name === undefined ? this.itemOfList(item) : atom(name);
  }

  count(target: Target): Code {
    const { context, context: { names } } = this;
    if (isFunction(target.is === "label" ? target.flow : target)) {
      return context.call("read count", context.address(target));
    }
    if (target.is !== "label") return context.call("visits", context.address(target));
    const scene = target.flow === context.flow ? [] : [string(names.scene(target.flow))];
    return context.call("label visits", ...scene, string(names.label(target)));
  }

  /** Code that is false or nil just when the value is false to ink, or with `holds` false, true. */
  test(expression: Expression, holds = true): Code {
    const { context } = this;
    const signed = (code: Code): Code => holds ? code : prefix("!", code);
    if (expression.kind === "count") {
      const { target } = expression;
      if (target.is !== "label" || !context.seenLabels.has(target)) {
        return infix(this.count(target), holds ? ">" : "==", ZERO);
      }
      return signed(context.call("seen", string(context.names.once(target))));
    }
    if (expression.kind === "operation") {
      const { name, args: [a, b] } = expression;
      if (name === "!") return this.test(a, !holds);
      if (isOrdering(name)) {
        return signed(infix(this.#number(a), name, this.#number(b)));
      }
      if ((name === "&&" || name === "||") && !context.analysis.effects.change([b])) {
        return signed(logic(name === "&&" ? "&" : "|", [this.test(a), this.test(b)]));
      }
    }
    const [kinds, code] = [this.kindsOf(expression), this.value(expression)];
    if (K.isOnly(kinds, K.BOOL | K.VOID)) return signed(code);
    if (K.isOnly(kinds, K.NUMBER)) return infix(code, holds ? "!=" : "==", ZERO);
    if (kinds === K.STRING) return infix(code, holds ? "!=" : "==", string(""));
    if (kinds === K.LIST) return infix(context.call("len", code), holds ? ">" : "==", ZERO);
    return signed(context.call("holds", code));
  }

  /** A comparison that holds gives its right side, so as a value it needs `is true`. */
  #boolean(operation: Operation): Code {
    const code = this.test(operation);
    const bare = code.text.replace(/"(?:\\.|[^"\\])*"/g, "");
    const isBoolean = !/ [<>]=? /.test(bare) ||
      (operation.name === "!" && !code.sign && code.text.startsWith("!"));
    return isBoolean ? code : this.context.call("is true", code);
  }

  #number(expression: Expression): Code {
    const code = this.value(expression);
    const kinds = this.kindsOf(expression);
    const isUnknown = (kinds & K.ADDRESS) !== 0;
    return kinds & K.BOOL && !isUnknown ? this.context.call("as number", code) : code;
  }

  equality(a: Expression, b: Expression, holds = true): Code {
    const [left, right] = [a, b].map((side) => this.kindsOf(side) & ~K.VOID);
    const mixes = (x: number, y: number): boolean =>
      !!(left & x && right & y) || !!(left & y && right & x);
    const isPlain = !mixes(K.STRING, K.NUMBER | K.BOOL) && !mixes(K.BOOL, K.NUMBER) &&
      !((left | right) & K.COMPUTED);
    if (isPlain) return infix(this.value(a), holds ? "==" : "!=", this.value(b));
    const alike = this.context.call("alike", this.value(a), this.value(b));
    return holds ? alike : prefix("!", alike);
  }

  #operation(operation: Operation): Code {
    const { context } = this;
    const { name, args, args: [a, b], place } = operation;
    const [left, right] = args.map((arg) => this.kindsOf(arg) & ~K.VOID);
    if (isOrdering(name)) return this.#boolean(operation);
    switch (name) {
      case "!":
        return this.#boolean(operation);
      case "&&":
      case "||":
        if (!context.analysis.effects.change([b])) return this.#boolean(operation);
        return context.call(name === "&&" ? "both" : "either", this.test(a), this.test(b));
      case "==":
      case "!=":
        return this.equality(a, b, name === "==");
      case "?":
      case "!?": {
        const isText = left === K.STRING || right === K.STRING;
        const sides = args.map((arg) =>
          isText && this.kindsOf(arg) !== K.STRING
            ? context.call("printed", this.value(arg))
            : this.value(arg)
        );
        const has = context.call(isText ? "contains" : "has", ...sides);
        return name === "?" ? has : prefix("!", has);
      }
      case "+":
        return this.#sum(operation, left, right);
      case "-":
      case "*":
      case "POW":
        return infix(this.#number(a), name === "POW" ? "^" : name, this.#number(b));
      case "/":
        return this.#division(operation, left, right);
      case "%": {
        const isNatural = (side: Expression): boolean =>
          side.kind === "count" || (side.kind === "number" && !side.isFloat && side.value > 0);
        if (isNatural(a) && isNatural(b)) return infix(this.value(a), "%", this.value(b));
        return context.call("mod", this.value(a), this.value(b));
      }
      case "negate":
        return prefix("-", this.#number(a));
      case "FLOAT":
        return this.#number(a);
      case "INT":
      case "FLOOR":
        return K.isOnly(left, K.INT) ? this.value(a) : context.call("floor", this.#number(a));
      case "TURNS":
        context.needs.add("turns");
        return context.call("ink turns since", string(START));
      case "SEED_RANDOM":
        context.report.warn(place, problems.SEED);
        return NIL;
      default:
        return context.call(FUNCTIONS[name], ...args.map((arg) => this.#number(arg)));
    }
  }

  #sum({ args: [a, b], place }: Operation, left: number, right: number): Code {
    if (left === K.STRING && right === K.STRING) return infix(this.value(a), "+", this.value(b));
    if (left === K.STRING || right === K.STRING) {
      const piecesOf = (value: Expression): readonly Node[] =>
        value.kind === "string" ? value.pieces : [{ kind: "print", value, place }];
      if (![a, b].some((side) => this.context.analysis.effects.change([side]))) {
        return this.string([...piecesOf(a), ...piecesOf(b)]);
      }
    }
    if ((left | right) & K.STRING) return this.context.call("plus", this.value(a), this.value(b));
    return infix(this.#number(a), "+", this.#number(b));
  }

  #division({ args: [a, b], place }: Operation, left: number, right: number): Code {
    const { context } = this;
    const isFloat = [left, right].some((kinds) => K.isOnly(kinds, K.FLOAT | K.SIGNED));
    const isInt = K.isOnly(left | right, K.INT | K.BOOL | K.SIGNED);
    if (!isFloat && !isInt && !((left | right) & K.WHOLE_FLOAT)) {
      return context.call("divide", this.value(a), this.value(b));
    }
    if (!isFloat && !isInt) context.report.warn(place, problems.DIVISION);
    const quotient = infix(this.#number(a), "/", this.#number(b));
    return isInt ? context.call("floor", quotient) : quotient;
  }
}

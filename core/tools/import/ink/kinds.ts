/** The kinds of value that each variable may hold, which decide what an operator needs. */
import type { Effects } from "./effects.ts";
import {
  allIn,
  type Expression,
  type Flow,
  type InkStory,
  isFunction,
  isTarget,
  leaves,
  type Operation,
  type Part,
  type Variable,
} from "./model.ts";

/**
 * inkjs makes the result of a sum an integer whenever it is whole, so a `COMPUTED` number is a
 * float just if it has a fraction. Only a literal such as `2.0`, or `FLOAT`, is a `WHOLE_FLOAT`.
 */
export const [INT, COMPUTED, FRACTION, WHOLE_FLOAT, BOOL, STRING, LIST, ADDRESS, VOID] = Array
  .from({ length: 9 }, (_, bit) => 1 << bit);

/** Not a kind: the number may be -0, which ink prints as 0. */
export const SIGNED: number = VOID << 1;

export const FLOAT: number = FRACTION | WHOLE_FLOAT;
export const NUMBER: number = INT | COMPUTED | FLOAT | SIGNED;
const FROM_GAME = INT | COMPUTED | BOOL | STRING;
const ANY = FROM_GAME | LIST | ADDRESS;

export const isOnly = (kinds: number, allowed: number): boolean => (kinds & ~allowed) === 0;

const GIVES: Readonly<Record<string, number>> = Object.fromEntries(([
  [BOOL, "== != < <= > >= && || ! ? !?"],
  [LIST, "^ LIST_MIN LIST_MAX LIST_ALL LIST_INVERT LIST_RANGE LIST_RANDOM"],
  [INT, "INT RANDOM TURNS TURNS_SINCE READ_COUNT CHOICE_COUNT LIST_COUNT LIST_VALUE"],
  [VOID, "SEED_RANDOM"],
] as const).flatMap(([kinds, names]) => names.split(" ").map((name) => [name, kinds])));

export class Kinds {
  /** The variables of which it matters what an empty list could hold. */
  readonly keepOrigins = new Set<Variable>();
  readonly #effects: Effects;
  readonly #known = new Map<Variable | Flow, number>();
  #isChanged = true;

  constructor({ flows, globals }: InkStory, effects: Effects) {
    this.#effects = effects;
    const parts = flows.map((flow): [Flow, Part[]] => [flow, allIn(flow.body)]);
    for (const flow of flows.filter(isFunction)) {
      if (flow.is === "external") this.#add(flow, FROM_GAME);
      if (flow.is === "function" && !leaves(flow.body)) this.#add(flow, VOID);
    }
    while (this.#isChanged) {
      this.#isChanged = false;
      for (const variable of globals) this.#add(variable, this.#of(variable.initial!));
      for (const [flow, all] of parts) for (const part of all) this.#learn(part, flow);
    }
  }

  /** What nothing in the story gives a value, the game may give any. */
  of(expression: Expression): number {
    return this.#of(expression) || ANY;
  }

  #add(holder: Variable | Flow, kinds: number): void {
    const known = this.#known.get(holder) ?? 0;
    this.#isChanged ||= (known | kinds) !== known;
    this.#known.set(holder, known | kinds);
  }

  #askOrigins(expression: Expression): void {
    for (const part of allIn([expression])) {
      if (part.kind !== "variable" || this.keepOrigins.has(part.variable)) continue;
      this.keepOrigins.add(part.variable);
      this.#isChanged = true;
    }
  }

  #give(variable: Variable, value: Expression): void {
    this.#add(variable, this.#of(value));
    if (this.keepOrigins.has(variable)) this.#askOrigins(value);
    if (variable.is !== "reference" || value.kind !== "variable") return;
    if (this.keepOrigins.has(value.variable)) this.#askOrigins({ kind: "variable", variable });
  }

  #pass(flows: readonly Flow[], args: readonly Expression[]): void {
    for (const { parameters } of flows) {
      parameters.slice(0, args.length).forEach((parameter, at) => {
        const arg = args[at];
        this.#give(parameter, arg);
        if (parameter.is !== "reference" || arg.kind !== "variable") return;
        this.#add(arg.variable, this.#known.get(parameter) ?? 0);
      });
    }
  }

  #learn(part: Part, flow: Flow): void {
    if (part.kind === "assignment") this.#give(part.variable, part.value);
    else if (part.kind === "return") this.#add(flow, part.value ? this.#of(part.value) : VOID);
    else if (part.kind === "call") this.#pass(this.#effects.calleesOf(part), part.args);
    else if (part.kind === "move" && part.args.length > 0) {
      const targets = isTarget(part.to) ? [part.to] : [...this.#effects.addresses];
      this.#pass(targets.filter((target) => target.is === "knot") as Flow[], part.args);
    } else if (part.kind === "operation" && ["LIST_ALL", "LIST_INVERT"].includes(part.name)) {
      this.#askOrigins(part.args[0]);
    }
  }

  #of(expression: Expression): number {
    switch (expression.kind) {
      case "number":
        return !expression.isFloat ? INT : expression.value % 1 ? FRACTION : WHOLE_FLOAT;
      case "boolean":
        return BOOL;
      case "string":
        return STRING;
      case "count":
        return INT;
      case "address":
        return ADDRESS;
      case "items":
      case "ranked":
        return LIST;
      case "variable":
        return this.#known.get(expression.variable) ?? 0;
      case "call":
        return this.#effects.calleesOf(expression)
          .reduce((kinds, flow) => kinds | (this.#known.get(flow) ?? 0), 0);
      case "operation":
        return GIVES[expression.name] ?? this.#ofArithmetic(expression);
    }
  }

  #ofArithmetic({ name, args }: Operation): number {
    const [a, b] = args.map((arg) => this.#of(arg) & ~VOID);
    const asInt = (kinds: number): number => kinds & (INT | BOOL) && INT;
    if (name === "FLOAT") return (a & FRACTION) | (a & ~FRACTION ? FLOAT : 0);
    if (name === "negate") return asInt(a) | (a & NUMBER) | SIGNED;
    if (name === "FLOOR" || name === "CEILING") {
      return asInt(a) | (a & COMPUTED && INT) | (a & (FLOAT | COMPUTED) && WHOLE_FLOAT);
    }
    const areNumbers = a & (NUMBER | BOOL) && b & (NUMBER | BOOL);
    const mayBeFraction = (a | b) & (FLOAT | COMPUTED) ||
      (name === "POW" && !(args[1].kind === "number" && args[1].value >= 0));
    const number = areNumbers && (mayBeFraction ? COMPUTED : INT) |
        (name === "*" || (name === "/" && mayBeFraction) ? SIGNED : (a | b) & SIGNED);
    if (name === "+") return number | (a & LIST) | ((a | b) & STRING);
    return name === "-" ? number | (a & LIST) : number;
  }
}

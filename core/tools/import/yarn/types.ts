/** The types of a story's variables and functions, which Yarn Spinner infers from their uses. */
import { quoted } from "../../../diagnostics/wording.ts";
import { errorAt } from "../report.ts";
import * as problems from "./problems.ts";
import type { Expression, Of } from "./syntax.ts";

export type Plain = "number" | "string" | "boolean";
export type Type = Plain | Of<"enum">;

/** What is known of a type. Slots that must be of one type are joined. */
interface Slot {
  type?: Type;
  joined?: Slot;
}

type Signature = readonly [result: Plain, ...parameters: (Plain | undefined)[]];

const OF_NUMBER: Signature = ["number", "number"];
const OF_TWO: Signature = ["number", "number", "number"];

// deno-fmt-ignore
const SIGNATURES = {
  visited: ["boolean", "string"], visited_count: ["number", "string"],
  has_any_content: ["boolean", "string"],
  string: ["string", undefined], number: ["number", undefined], bool: ["boolean", undefined],
  format: ["string", "string", undefined], format_invariant: ["string", "number"],
  random: ["number"], random_range: OF_TWO, random_range_float: OF_TWO, dice: OF_NUMBER,
  round: OF_NUMBER, round_places: OF_TWO, floor: OF_NUMBER, ceil: OF_NUMBER, inc: OF_NUMBER,
  dec: OF_NUMBER, decimal: OF_NUMBER, int: OF_NUMBER, min: OF_TWO, max: OF_TWO,
} as const satisfies Record<string, Signature>;

export type BuiltIn = keyof typeof SIGNATURES;

/** With another number of arguments, the function is the game's. */
export function builtInOf({ name, args }: Of<"call">): BuiltIn | undefined {
  const isKnown = Object.hasOwn(SIGNATURES, name) &&
    SIGNATURES[name as BuiltIn].length === args.length + 1;
  return isKnown ? name as BuiltIn : undefined;
}

function rootOf(slot: Slot): Slot {
  let root = slot;
  while (root.joined) root = root.joined;
  if (root !== slot) slot.joined = root;
  return root;
}

/** Of two types that disagree, each side keeps its own. `check` then finds what cannot work. */
function join(a: Slot, b: Slot): Slot {
  const [first, second] = [rootOf(a), rootOf(b)];
  if (first !== second && !(first.type && second.type)) {
    first.type ??= second.type;
    second.joined = first;
  }
  return first;
}

/** An enum's values are its raw ones. */
export function plainOf(type: Type): Plain {
  if (typeof type === "string") return type;
  return type.cases[0]?.value?.kind === "string" ? "string" : "number";
}

export class Types {
  readonly #enums: ReadonlyMap<string, Of<"enum">>;
  /** `$name` for a variable, `name/0` for a function's result, and `name/1` for a parameter. */
  readonly #named = new Map<string, Slot>();
  readonly #slots = new Map<Expression, Slot>();

  constructor(enums: ReadonlyMap<string, Of<"enum">>) {
    this.#enums = enums;
  }

  /** Learns from an expression, which has the type or is like the variable, if that is given. */
  meet(expression: Expression, type?: Plain): void {
    join(this.#slotOf(expression), { type });
  }

  assign(variable: string, value: Expression, declared?: string): void {
    const slot = this.#slotNamed(`$${variable}`);
    join(slot, { type: declared === undefined ? undefined : this.#enums.get(declared) });
    join(slot, this.#slotOf(value));
  }

  /** Once all has been met: a `.Case` that nothing else explains is of the enum that has it. */
  settle(): void {
    for (const [expression, slot] of this.#slots) {
      if (expression.kind === "case") join(slot, { type: this.enumOf(expression) });
    }
  }

  of(expression: Expression): Type | undefined {
    return rootOf(this.#slotOf(expression)).type;
  }

  plain(expression: Expression): Plain | undefined {
    const type = this.of(expression);
    return type && plainOf(type);
  }

  enumOf(member: Of<"case">): Of<"enum"> {
    const { owner, name, place } = member;
    const known = owner === undefined ? this.of(member) : this.#enums.get(owner);
    const among = typeof known === "object" ? [known] : owner ? [] : [...this.#enums.values()];
    const fitting = among.filter(({ cases }) => cases.some((each) => each.name === name));
    if (fitting.length === 1) return fitting[0];
    const message = fitting.length > 1
      ? `Several enums have a case ${quoted(name)}, so its enum must be named.`
      : `There is no ${
        owner ? `case ${quoted(`${owner}.${name}`)}` : `enum with a case ${quoted(name)}`
      }.`;
    throw errorAt(place, problems.refused(message));
  }

  #slotNamed(name: string): Slot {
    return this.#named.get(name) ?? this.#named.set(name, {}).get(name)!;
  }

  #slotOf(expression: Expression): Slot {
    return this.#slots.get(expression) ??
      this.#slots.set(expression, this.#infer(expression)).get(expression)!;
  }

  #all(args: readonly Expression[], type?: Plain): Slot {
    return args.reduce((slot: Slot, arg) => join(slot, this.#slotOf(arg)), { type });
  }

  #infer(expression: Expression): Slot {
    switch (expression.kind) {
      case "variable":
        return this.#slotNamed(`$${expression.name}`);
      case "case":
        return { type: expression.owner ? this.enumOf(expression) : undefined };
      case "not":
        return this.#all(expression.args, "boolean");
      case "minus":
        return this.#all(expression.args, "number");
      case "call":
        return this.#called(expression);
      case "binary": {
        const { operator, args } = expression;
        if (/^[a-z]/.test(operator)) return this.#all(args, "boolean");
        const slot = this.#all(args, /^(\+|[=!]=)$/.test(operator) ? undefined : "number");
        return /^[-+*/%]$/.test(operator) ? slot : { type: "boolean" };
      }
      default:
        return { type: expression.kind };
    }
  }

  #called(call: Of<"call">): Slot {
    const builtIn = builtInOf(call);
    const [result, ...parameters]: Partial<Signature> = builtIn ? SIGNATURES[builtIn] : [];
    call.args.forEach((arg, at) => {
      const wanted = builtIn ? { type: parameters[at] } : this.#slotNamed(`${call.name}/${at + 1}`);
      join(wanted, this.#slotOf(arg));
    });
    return builtIn ? { type: result } : this.#slotNamed(`${call.name}/0`);
  }
}

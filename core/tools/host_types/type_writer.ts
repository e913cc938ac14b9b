/** The TypeScript type of what passes a check, once it has been converted as `convert.ts` does. */
import { Fault } from "../../diagnostics/fault.ts";
import { type Closure, isFunctionLike, Native } from "../../vm/values/functions.ts";
import { type Pair, Struct, Tuple, type Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import type { Scope } from "../../vm/scope.ts";
import {
  CONSTRUCTOR,
  isDeferred,
  LIST_OF,
  ONE_OF,
  OPTIONAL,
  RECORD,
  TUPLE,
} from "../../library/modules/data/checks.ts";
import { isEmptyCase, UNION } from "../../library/modules/data/variants.ts";
import { isBuiltInType } from "../check/library/natives.ts";
import { TYPE_KEY } from "./opaque.ts";

/** The members of a union type. */
export type Type = readonly string[];

export type Direction = "argument" | "result";

export const ANY: Type = ["HostValue"];

const MAP: Type = ["{ [key: string]: HostValue }", "Map<HostValue, HostValue>"];

/** What the game gets for each kind that it can get. */
const KINDS: ReadonlyMap<Value, Type> = new Map([
  ["nil", ["null"]],
  ["boolean", ["boolean"]],
  ["number", ["number"]],
  ["string", ["string"]],
  ["symbol", ["string"]],
  ["text", ["TextPart[]"]],
  ["tuple", ["HostValue[]"]],
  ["list", ["HostValue[]"]],
  ["sequence", ["HostValue[]"]],
  ["struct", MAP],
  ["table", MAP],
  ["map", MAP],
  ["true", ANY],
  ["false", ["false", "null"]],
]);

/** What the game gives back in place of a kind that only goes the other way. */
const ONE_WAY: ReadonlyMap<Value, string> = new Map([
  ["symbol", "is string"],
  ["text", "is string"],
  ["list", "is tuple"],
  ["table", "is struct"],
]);

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

export const propertyName = (name: string): string =>
  IDENTIFIER.test(name) ? name : JSON.stringify(name);

/** `play sound` as `playSound`, with a number if `taken` has that, which then gets it. */
export function identifierFor(name: string, taken: Set<string>): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  const joined = words.map((word, i) => i === 0 ? word : capitalized(word)).join("");
  const base = IDENTIFIER.test(joined) ? joined : `_${joined}`;
  let identifier = base;
  for (let count = 2; taken.has(identifier); count++) identifier = `${base}${count}`;
  taken.add(identifier);
  return identifier;
}

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

export const written = (type: Type): string =>
  type.includes(ANY[0]) ? ANY[0] : [...new Set(type)].join(" | ") || "never";

/** A struct never holds `()`: the field is missing instead. */
function field(name: string, type: Type): string {
  const isOptional = type.includes("null") || type.includes(ANY[0]);
  const present = written(type.filter((member) => member !== "null"));
  return `${propertyName(name)}${isOptional ? "?" : ""}: ${present}`;
}

function ofKind(kind: Value, check: Native, direction: Direction): Type {
  const type = KINDS.get(kind);
  const instead = direction === "result" ? ONE_WAY.get(kind) : undefined;
  if (type !== undefined && instead === undefined) return type;
  const message = direction === "result"
    ? `The game cannot give a value that passes \`${check.name}\`.`
    : `The game cannot be given a value that passes \`${check.name}\`.`;
  throw new Fault(direction === "result" ? "no-script-form" : "no-host-form", message, {
    hint: instead ? `use \`${instead}\`` : "use numbers, strings, booleans or containers of those",
  });
}

function ofValue(value: Value): Type {
  const isLiteral = typeof value === "number" ? Number.isFinite(value) : typeof value !== "object";
  return value === null || isLiteral ? [JSON.stringify(value)] : ANY;
}

export class TypeWriter {
  /** The definition of each named type in use. */
  readonly aliases: Map<string, Type> = new Map();
  /** The TypeScript name of each type of the story's own that is in use. */
  readonly opaque: Map<string, string> = new Map();
  readonly #branch: Branch;
  readonly #call: (deferred: Closure) => Value;
  readonly #taken: Set<string>;
  readonly #names = new Map<Native, string>();
  readonly #searched = new Set<Scope>();
  readonly #visited = { argument: new Set<Native>(), result: new Set<Native>() };

  constructor(branch: Branch, call: (deferred: Closure) => Value, reserved: Iterable<string>) {
    this.#branch = branch;
    this.#call = call;
    this.#taken = new Set(reserved);
  }

  /** Records, tuples and unions that a variable around `start` holds get that variable's name. */
  learnNames(start: Scope): void {
    for (let scope: Scope | null = start; scope !== null; scope = scope.parent) {
      if (this.#searched.has(scope)) return;
      this.#searched.add(scope);
      for (const { name, variable } of this.#branch.bindings(scope)) {
        const value = this.#branch.read(variable);
        if (!(value instanceof Native) || this.#names.has(value)) continue;
        if (![RECORD, UNION, TUPLE, ONE_OF].includes(value.recipe?.id ?? "")) continue;
        this.#names.set(value, identifierFor(capitalized(name.text), this.#taken));
      }
    }
  }

  /** A check that a script wrote could let anything through. */
  typeOf(check: Value | undefined, direction: Direction, depth = 0): Type {
    this.#branch.meter.descend(depth);
    if (check !== undefined && isDeferred(check)) {
      this.learnNames(check.scope);
      return this.typeOf(this.#call(check), direction, depth + 1);
    }
    if (!(check instanceof Native)) return ANY;
    const name = this.#names.get(check);
    if (name === undefined) return this.#spelledOut(check, direction, depth);
    if (!this.#visited[direction].has(check)) {
      this.#visited[direction].add(check);
      this.aliases.set(name, this.#spelledOut(check, direction, depth));
    }
    return [name];
  }

  #ofOwnType(type: string): Type {
    let name = this.opaque.get(type);
    if (name === undefined) {
      this.opaque.set(type, name = identifierFor(capitalized(type), this.#taken));
      this.aliases.set(name, [`{ ${TYPE_KEY}: ${JSON.stringify(type)}; value?: HostValue }`]);
    }
    return [name];
  }

  #ofPattern(pattern: Value, direction: Direction, depth: number): Type {
    this.#branch.meter.descend(depth);
    this.#branch.meter.spend(1);
    const inner = (part: Value): Type => this.#ofPattern(part, direction, depth + 1);
    if (pattern instanceof Tuple) {
      return [`[${pattern.items.map((item) => written(inner(item))).join(", ")}]`];
    }
    if (pattern instanceof Native && pattern.recipe?.id === CONSTRUCTOR) {
      const [name, check] = pattern.recipe.args;
      return [`{ case: ${JSON.stringify(name)}; ${field("value", inner(check))} }`];
    }
    if (isFunctionLike(pattern)) return this.typeOf(pattern, direction, depth);
    if (!(pattern instanceof Struct)) return ofValue(pattern);
    const entries = [...pattern.entries.values()];
    if (entries.length === 0 || entries.some(({ name }) => typeof name !== "string")) return MAP;
    return [
      `{ ${entries.map(({ name, value }) => field(name as string, inner(value))).join("; ")} }`,
    ];
  }

  #spelledOut(check: Native, direction: Direction, depth: number): Type {
    const inner = (part: Value): Type => this.typeOf(part, direction, depth + 1);
    const argument = check.recipe?.args[0] ?? null;
    const entries = (): Pair[] => [...(argument as Struct).entries.values()];
    switch (check.recipe?.id) {
      case "is":
        return typeof argument === "string" && !isBuiltInType(argument)
          ? this.#ofOwnType(argument)
          : ofKind(argument, check, direction);
      case "is equal":
        return ofValue(argument);
      case OPTIONAL:
        return [...inner(argument), "null"];
      case LIST_OF: {
        const item = written(inner(argument));
        return [IDENTIFIER.test(item) ? `${item}[]` : `Array<${item}>`];
      }
      case RECORD:
      case TUPLE:
        return this.#ofPattern(argument, direction, depth + 1);
      case ONE_OF:
        return (argument as Tuple).items.flatMap((one) =>
          this.#ofPattern(one, direction, depth + 1)
        );
      case UNION:
        return entries().map(({ name, value }) => {
          const payload = isEmptyCase(value) ? "" : `; ${field("value", inner(value))}`;
          return `{ case: ${JSON.stringify(name)}${payload} }`;
        });
      default:
        return check.test !== null && check.name.startsWith("is ")
          ? ofKind(check.name.slice("is ".length), check, direction)
          : ANY;
    }
  }
}

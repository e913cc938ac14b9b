/** The kinds of parameter, and parameters that go by position. All are checked before they are used. */
import type { Limits, RunOptions } from "../../mod.ts";
import { ErrorCode, type Fields, isFields, RpcError } from "./rpc.ts";
import { fromProtocol } from "./values.ts";

export interface Kind<T> {
  /** What follows "must be". */
  readonly wanted: string;
  fits(value: unknown): value is T;
}

export function kind<T>(wanted: string, fits: (value: unknown) => boolean): Kind<T> {
  return { wanted, fits: fits as Kind<T>["fits"] };
}

export const TEXT = kind<string>("a string", (value) => typeof value === "string");
export const NUMBER = kind<number>("a number", (value) => typeof value === "number");
export const TEXT_OR_NUMBER = kind<string | number>(
  "a string or a number",
  (value) => TEXT.fits(value) || NUMBER.fits(value),
);
/** Lua's encoders write an empty table as an array. */
export const OBJECT = kind<Fields>(
  "an object",
  (value) => isFields(value) || (Array.isArray(value) && value.length === 0),
);
const CONTAINER = kind<object>("an object or an array", (value) => typeof value === "object");

const LONGEST_QUOTED = 100;

export const quoted = (name: unknown): string =>
  JSON.stringify(String(name).slice(0, LONGEST_QUOTED));

export const invalid = (why: string): RpcError => new RpcError(ErrorCode.invalidParams, why);

function described(value: unknown): string {
  if (typeof value === "string") return `the string ${quoted(value)}`;
  return Array.isArray(value) ? "an array" : isFields(value) ? "an object" : String(value);
}

/** `null` is the same as leaving a parameter off. */
export function checked<T>(value: unknown, name: string, { wanted, fits }: Kind<T>): T {
  if (value === undefined || value === null) {
    throw invalid(`\`${name}\` is missing: it must be ${wanted}.`);
  }
  if (!fits(value)) throw invalid(`\`${name}\` must be ${wanted}, not ${described(value)}.`);
  return value;
}

/** Those that follow the branch's id. */
export class Params {
  readonly #values: readonly unknown[];
  readonly #limits: Limits;

  constructor(values: readonly unknown[], limits: Limits) {
    this.#values = values;
    this.#limits = limits;
  }

  /** As it came; `null` is the same as leaving it off. */
  json(index: number): unknown {
    return this.#values[index] ?? undefined;
  }

  value(index: number): unknown {
    return fromProtocol(this.json(index), this.#limits);
  }

  text(index: number, name: string): string {
    return checked(this.json(index), name, TEXT);
  }

  optional<T>(index: number, name: string, wanted: Kind<T>): T | undefined {
    return this.json(index) === undefined ? undefined : checked(this.json(index), name, wanted);
  }

  tags(index: number): RunOptions["tags"] {
    const tags = this.optional(index, "tags", CONTAINER);
    return fromProtocol(tags, this.#limits) as RunOptions["tags"];
  }

  /** The `source` and `tags` that follow `code`. */
  get runOptions(): RunOptions {
    return { source: this.optional(1, "source", TEXT), tags: this.tags(2) };
  }
}

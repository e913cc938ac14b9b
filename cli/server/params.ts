/** The parameters of a request that follow the branch's id, checked as they are read. */
import type { Limits, RunOptions } from "../../mod.ts";
import { fromProtocol } from "./values.ts";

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
    const value = this.json(index);
    if (typeof value !== "string") throw new Error(`\`${name}\` must be a string.`);
    return value;
  }

  optionalText(index: number, name: string): string | undefined {
    return this.json(index) === undefined ? undefined : this.text(index, name);
  }

  tags(index: number): RunOptions["tags"] {
    const tags = this.value(index);
    if (tags === undefined || tags instanceof Map) return tags;
    throw new Error("`tags` must be an object or an array.");
  }

  /** The `source` and `tags` that follow `code`. */
  get runOptions(): RunOptions {
    return { source: this.optionalText(1, "source"), tags: this.tags(2) };
  }
}

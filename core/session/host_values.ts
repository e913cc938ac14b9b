/**
 * The game's values as JSON. A raw value that the story handed out is written as a reference to
 * that argument, so that in a replay the story gets back the very same list, and not a copy.
 */
import { fromHost } from "../api/convert.ts";
import { Handle, toRaw } from "../api/script_value.ts";
import { Fault } from "../diagnostics/fault.ts";
import { decode } from "../save/decode.ts";
import { encode } from "../save/encode.ts";
import { damaged } from "../save/envelope.ts";
import type { Composite } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import type { Json } from "./inputs.ts";

/** The function, the number of its call, and the place among the arguments. */
type Origin = [name: string, call: number, place: number];

export class HostValues {
  readonly #branch: Branch;
  readonly #calls = new Map<string, number>();
  readonly #origins = new WeakMap<Composite, Origin>();
  /** The arguments of each call of each raw function, kept during a replay only. */
  #handedOut: Map<string, unknown[][]> | null = null;

  constructor(branch: Branch) {
    this.#branch = branch;
  }

  keepArguments(keeps: boolean): void {
    this.#handedOut = keeps ? new Map() : null;
  }

  noteRawCall(name: string, args: unknown[]): void {
    const call = (this.#calls.get(name) ?? 0) + 1;
    this.#calls.set(name, call);
    args.forEach((argument, place) => {
      if (argument instanceof Handle) this.#origins.set(argument.value, [name, call, place]);
    });
    if (this.#handedOut === null) return;
    if (!this.#handedOut.has(name)) this.#handedOut.set(name, []);
    this.#handedOut.get(name)!.push(args);
  }

  /** Throws a `Fault` for a value that a story cannot hold. */
  write(value: unknown): Json {
    this.#branch.meter.apart(() => fromHost(value, this.#branch));
    return this.#write(value);
  }

  #write(value: unknown): Json {
    if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0))) {
      return { number: value === 0 ? "-0" : String(value) };
    }
    if (typeof value !== "object" || value === null) return value ?? null;
    if (Array.isArray(value)) return Array.from(value, (item) => this.#write(item));
    if (value instanceof Map) return { map: this.#write([...value]) };
    if (!(value instanceof Handle)) return { object: this.#write(Object.entries(value)) };
    const origin = this.#origins.get(value.value);
    if (origin === undefined) return { copy: encode(value.value, this.#branch) };
    // Counted back from the latest call, which edits further up do not disturb.
    const [name, call, place] = origin;
    return { argument: [name, this.#calls.get(name)! - call, place] };
  }

  /** Throws a `Fault` for what `write` cannot have written, or an argument that is not there. */
  read(json: Json, depth = 0): unknown {
    if (typeof json !== "object" || json === null) return json;
    if (depth > 3 * this.#branch.runtime.limits.nestingDepth) throw damaged("a value is too deep");
    if (Array.isArray(json)) return json.map((item) => this.read(item, depth + 1));
    const { number, map, object, copy, argument } = json as Record<string, unknown>;
    if (typeof number === "string") return Number(number);
    if (copy !== undefined) return toRaw(decode(copy, this.#branch), this.#branch);
    if (Array.isArray(argument)) return this.#argument(argument as Origin);
    const entries = map ?? object;
    if (!Array.isArray(entries) || !entries.every(Array.isArray)) {
      throw damaged("a value of the game's is malformed");
    }
    const pairs = this.read(entries, depth + 1) as [unknown, unknown][];
    if (map !== undefined) return new Map(pairs);
    return Object.fromEntries(pairs.filter(([key]) => typeof key === "string"));
  }

  #argument([name, back, place]: Origin): Handle {
    const isNumbered = Number.isInteger(back) && Number.isInteger(place);
    const found = isNumbered ? this.#handedOut?.get(name)?.at(-1 - back)?.[place] : undefined;
    if (found instanceof Handle) return found;
    throw new Fault(
      "host-error",
      "The game had given back a value that the story no longer hands it.",
    );
  }
}

/** Values between scripts and the host. Containers are copied. */
import { Fault } from "../diagnostics/fault.ts";
import { kindOfGiven } from "../files/loader.ts";
import { kindOf } from "../vm/values/describe.ts";
import { entriesOf, itemsOf, setEntry } from "../vm/values/entries.ts";
import { format } from "../vm/values/format.ts";
import {
  type Composite,
  type Entries,
  isComposite,
  Pair,
  Struct,
  type Text,
  Tuple,
  type Value,
} from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { asFault } from "../vm/failure.ts";
import { Handle, toRaw } from "./script_value.ts";
import type { HostValue, Tags, TextPart } from "./types.ts";

const cyclic = (): Fault =>
  new Fault(
    "no-host-form",
    "A value that contains itself cannot be passed between story and game.",
  );

class ToHost {
  readonly #branch: Branch;
  /** Whether a value without a host form becomes a `ScriptValue` instead of an error. */
  readonly #keepsOpaque: boolean;
  readonly #path: Composite[] = [];

  constructor(branch: Branch, keepsOpaque: boolean) {
    this.#branch = branch;
    this.#keepsOpaque = keepsOpaque;
  }

  convert(value: Value): HostValue {
    if (!isComposite(value)) return value;
    if (this.#path.includes(value)) throw cyclic();
    this.#branch.meter.descend(this.#path.length);
    this.#path.push(value);
    const converted = this.#composite(value);
    this.#path.pop();
    return converted;
  }

  #composite(value: Composite): HostValue {
    const branch = this.#branch;
    switch (value.kind) {
      case "symbol":
        return value.name.text;
      case "return":
        return this.convert(value.value);
      case "tuple":
      case "list":
        branch.meter.spend(itemsOf(value, branch).length >> 1);
        return itemsOf(value, branch).map((item) => this.convert(item));
      case "struct":
      case "table":
        return this.#map(entriesOf(value, branch));
      case "text":
        branch.meter.spend(value.parts.length);
        return value.parts.map(({ text, tags }) => ({ text, tags: this.#tags(tags) }));
      default:
        if (this.#keepsOpaque) return new Handle(value, branch);
        throw new Fault("no-host-form", `The game cannot be given ${kindOf(value)}.`, {
          hint: "pass numbers, strings, booleans, texts or containers of those",
        });
    }
  }

  #map(entries: Entries): HostValue {
    this.#branch.meter.spend(entries.size);
    const pairs = Array.from(
      entries.values(),
      ({ name, value }) => [this.convert(name), this.convert(value)] as const,
    );
    // `fromEntries` makes even `__proto__` an ordinary key.
    return pairs.every(([key]) => typeof key === "string")
      ? Object.fromEntries(pairs)
      : new Map(pairs);
  }

  /** A text inside a value: its tags go on the same path, since they may lead back to that value. */
  #tags({ entries }: Struct): Record<string, HostValue> {
    const lenient = new ToHost(this.#branch, true);
    lenient.#path.push(...this.#path);
    return Object.fromEntries(
      Array.from(
        entries.values(),
        ({ name, value }) => [tagKey(name, this.#branch), lenient.convert(value)],
      ),
    );
  }
}

function tagKey(key: Value, branch: Branch): string {
  if (typeof key === "string") return key;
  return isComposite(key) ? new Handle(key, branch).toString() : format(key, branch);
}

export function toHost(value: Value, branch: Branch): HostValue {
  return isComposite(value) ? new ToHost(branch, false).convert(value) : value;
}

/** For results and tags, which must reach the host whatever they are. */
export function toHostOrOpaque(value: Value, branch: Branch): HostValue {
  return isComposite(value) ? compositeOrOpaque(value, branch) : value;
}

function compositeOrOpaque(value: Composite, branch: Branch): HostValue {
  try {
    return branch.meter.apart(() => new ToHost(branch, true).convert(value));
  } catch (error) {
    asFault(error, branch.meter);
    return toRaw(value, branch);
  }
}

function hostTags(tags: Struct, branch: Branch): Tags {
  const converted: Record<string, HostValue> = {};
  let canChange = false;
  for (const { name, value } of tags.entries.values()) {
    canChange ||= isComposite(name) || isComposite(value);
    const key = tagKey(name, branch);
    const item = toHostOrOpaque(value, branch);
    // An assignment would take `__proto__` for more than a key.
    if (key in converted) {
      Object.defineProperty(converted, key, {
        value: item,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    } else converted[key] = item;
  }
  // Frozen, since many parts share it.
  Object.freeze(converted);
  if (!canChange) tags.asTags = converted;
  return converted;
}

export function hostParts({ parts }: Text, branch: Branch): TextPart[] {
  if (parts.length === 0) return [];
  let { tags } = parts[0];
  let shown = tags.asTags as Tags | null ?? hostTags(tags, branch);
  const converted = [{ text: parts[0].text, tags: shown }];
  for (let index = 1; index < parts.length; index++) {
    const part = parts[index];
    if (part.tags !== tags) {
      shown = (tags = part.tags).asTags as Tags | null ?? hostTags(tags, branch);
    }
    converted.push({ text: part.text, tags: shown });
  }
  return converted;
}

function entriesFrom(value: object): Iterable<[unknown, unknown]> | null {
  if (value instanceof Map) return value;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null
    ? Object.entries(value)
    : null;
}

function unfit(value: unknown): Fault {
  return new Fault(
    "no-script-form",
    `The game gave ${kindOfGiven(value)}, which a story cannot hold.`,
    {
      hint: value instanceof Promise
        ? "use `stepAsync()`, or return `state.pause(name, data)` and resolve the event that follows"
        : "give null, booleans, numbers, strings, arrays, plain objects or maps",
    },
  );
}

export function fromHost(value: unknown, branch: Branch, path: unknown[] = []): Value {
  const { meter } = branch;
  if (value === null || value === undefined) return null;
  if (typeof value === "string") meter.fit(value.length);
  if (typeof value === "boolean" || typeof value === "number" || typeof value === "string") {
    return value;
  }
  if (value instanceof Handle) return value.value;
  if (typeof value !== "object") throw unfit(value);
  if (path.includes(value)) throw cyclic();
  meter.descend(path.length);
  const inside = [...path, value];
  if (Array.isArray(value)) {
    meter.fit(value.length);
    return new Tuple(Array.from(value, (item) => fromHost(item, branch, inside)));
  }
  const pairs = entriesFrom(value);
  if (pairs === null) throw unfit(value);
  const entries: Entries = new Map();
  for (const [key, item] of pairs) {
    setEntry(
      entries,
      new Pair(fromHost(key, branch, inside), fromHost(item, branch, inside)),
      meter,
    );
  }
  return new Struct(entries);
}

/** Values as the server's protocol has them, where a map with the keys 1 to n is an array. */
import { kindOf } from "../vm/values/describe.ts";
import { entriesOf, itemsOf } from "../vm/values/entries.ts";
import { format } from "../vm/values/format.ts";
import { type Composite, type Entries, isComposite, type Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { asFault } from "../vm/failure.ts";

class ToProtocol {
  readonly #branch: Branch;
  readonly #path = new Set<Composite>();

  constructor(branch: Branch) {
    this.#branch = branch;
  }

  /** Inside tags, what has no other form is sent in its built-in format. */
  convert(value: Value, inTags: boolean): unknown {
    const { meter } = this.#branch;
    meter.descend(this.#path.size);
    if (typeof value === "string") meter.spendOnBulk(value.length);
    if (typeof value === "number" && !Number.isFinite(value)) return null;
    if (!isComposite(value)) return value;
    if (this.#path.has(value)) return this.#opaque(value, inTags, "a value that contains itself");
    this.#path.add(value);
    const converted = this.#composite(value, inTags);
    this.#path.delete(value);
    return converted;
  }

  #composite(value: Composite, inTags: boolean): unknown {
    switch (value.kind) {
      case "symbol":
        return value.name.text;
      case "return":
        return this.convert(value.value, inTags);
      case "tuple":
      case "list":
        return itemsOf(value, this.#branch).map((item) => this.convert(item, inTags));
      case "struct":
      case "table":
        return this.#map(entriesOf(value, this.#branch), inTags);
      case "text":
        return value.parts.map(({ text, tags }) => ({
          text: this.convert(text, true),
          tags: this.#map(tags.entries, true),
        }));
      default:
        return this.#opaque(value, inTags, kindOf(value));
    }
  }

  #opaque(value: Composite, inTags: boolean, what: string): string {
    if (inTags) return format(value, this.#branch);
    throw new TypeError(`The game cannot be given ${what}.`);
  }

  #map(entries: Entries, inTags: boolean): unknown {
    const pairs = [...entries.values()];
    const isIndex = (key: Value): boolean =>
      typeof key === "number" && Number.isInteger(key) && key >= 1 && key <= pairs.length;
    if (pairs.every(({ name }) => isIndex(name))) {
      return pairs.sort((a, b) => Number(a.name) - Number(b.name))
        .map(({ value }) => this.convert(value, inTags));
    }
    // `fromEntries` makes even `__proto__` an ordinary key.
    return Object.fromEntries(
      pairs.map(({ name, value }) => [this.#key(name), this.convert(value, inTags)]),
    );
  }

  #key(key: Value): unknown {
    const isNamed = typeof key === "string" || (isComposite(key) && key.kind === "symbol");
    return isNamed ? this.convert(key, true) : format(key, this.#branch);
  }
}

export function protocolValue(value: Value, branch: Branch): unknown {
  try {
    return branch.meter.apart(() => new ToProtocol(branch).convert(value, false));
  } catch (error) {
    throw new RangeError(asFault(error, branch.meter).problem.message);
  }
}

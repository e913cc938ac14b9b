/** Handles through which a host holds a script's values without converting them. */
import { sample } from "../vm/values/describe.ts";
import { format } from "../vm/values/format.ts";
import { type Composite, isComposite, typeOf, type Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { asFault } from "../vm/failure.ts";
import { protocolValue } from "./protocol_value.ts";
import type { RawValue } from "./types.ts";

/** A script's value, not converted. The host can show it, and hand it back as it is. */
export abstract class ScriptValue {
  /** What the script's `type` gives, in the built-in format if that is no string. */
  abstract readonly type: string;
  /** The built-in format, or `…` if the value is beyond the limits. */
  abstract toString(): string;
  /** As the server's protocol sends it, ready for JSON. Throws if it has no host form. */
  abstract toProtocol(): unknown;

  toJSON(): string {
    return this.toString();
  }
}

/** Its fields are private, so that printing or comparing one does not walk the whole state. */
export class Handle extends ScriptValue {
  readonly #value: Composite;
  readonly #branch: Branch;

  constructor(value: Composite, branch: Branch) {
    super();
    this.#value = value;
    this.#branch = branch;
  }

  get value(): Composite {
    return this.#value;
  }

  get type(): string {
    const type = typeOf(this.#value);
    return typeof type === "string"
      ? type
      : this.#branch.meter.apart(() => sample(type, this.#branch));
  }

  override toString(): string {
    return this.formatted(format);
  }

  formatted(formatter: (value: Composite, branch: Branch) => string): string {
    const { meter } = this.#branch;
    try {
      return meter.apart(() => formatter(this.#value, this.#branch));
    } catch (error) {
      asFault(error, meter);
      return "…";
    }
  }

  toProtocol(): unknown {
    return protocolValue(this.#value, this.#branch);
  }
}

export function toRaw(value: Value, branch: Branch): RawValue {
  return isComposite(value) ? new Handle(value, branch) : value;
}

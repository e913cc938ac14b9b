/** What calling each function does, apart from giving a value. */
import {
  allIn,
  type Call,
  type Flow,
  type InkStory,
  isFunction,
  isTarget,
  type Part,
  type Target,
} from "./model.ts";

const CHANCE = ["RANDOM", "LIST_RANDOM"];

export class Effects {
  /** Whatever is used as a value, and so may be diverted to, called or counted through a variable. */
  readonly addresses: ReadonlySet<Target>;
  /** Those whose visits or turns the story asks for. */
  readonly counted = new Set<Target>();
  readonly #functions: readonly Flow[];
  readonly #writers: ReadonlySet<Flow>;
  readonly #gluers: ReadonlySet<Flow>;
  readonly #changers: ReadonlySet<Flow>;

  constructor({ flows, globals }: InkStory) {
    this.#functions = flows.filter(isFunction);
    const initials = globals.flatMap(({ initial }) => initial ?? []);
    const parts = allIn([...flows.flatMap(({ body }) => body), ...initials]);
    const asked = new Set<Part>(
      parts.flatMap((part) =>
        part.kind === "operation" && ["TURNS_SINCE", "READ_COUNT"].includes(part.name)
          ? part.args
          : []
      ),
    );
    const addresses = this.addresses = new Set<Target>();
    for (const part of parts) {
      if (part.kind !== "address" && part.kind !== "count") continue;
      (part.kind === "count" || asked.has(part) ? this.counted : addresses).add(part.target);
    }
    if ([...asked].some(({ kind }) => kind !== "address")) {
      for (const target of addresses) this.counted.add(target);
    }
    this.#writers = this.#spread((flow) => this.#writesItself(flow));
    this.#gluers = this.#spread(({ body }) => allIn(body).some(({ kind }) => kind === "glue"));
    this.#changers = this.#spread((flow) =>
      flow.is === "external" || this.counted.has(flow) || this.#writers.has(flow) ||
      allIn(flow.body).some((part) =>
        isRestless(part) || (part.kind === "label" && this.counted.has(part.label)) ||
        (part.kind === "assignment" && ["global", "reference"].includes(part.variable.is))
      )
    );
  }

  calleesOf({ callee }: Call): readonly Flow[] {
    return isTarget(callee) ? [callee] : this.#functions.filter((one) => this.addresses.has(one));
  }

  /** `{f()}` writes something if `f` gives a value; `#spread` sees to those that write themselves. */
  #writesItself({ body }: Flow): boolean {
    const inStrings = new Set(
      allIn(body).flatMap((part) => part.kind === "string" ? allIn(part.pieces) : []),
    );
    return allIn(body).some((part) => {
      if (inStrings.has(part)) return false;
      if (part.kind === "print") {
        return part.value.kind !== "call" || this.calleesOf(part.value).some(givesValue);
      }
      return ["glue", "tag"].includes(part.kind) || (part.kind === "text" && /\S/.test(part.text));
    });
  }

  /** The functions of which it holds, and those that call them. */
  #spread(holds: (flow: Flow) => boolean): Set<Flow> {
    const found = new Set(this.#functions.filter(holds));
    const callees = new Map(this.#functions.map((flow) => [
      flow,
      allIn(flow.body).flatMap((part) => part.kind === "call" ? this.calleesOf(part) : []),
    ]));
    for (let size = -1; size < found.size;) {
      size = found.size;
      for (const [flow, called] of callees) if (called.some((f) => found.has(f))) found.add(flow);
    }
    return found;
  }

  writes(part: Part): boolean {
    return part.kind === "call" && this.calleesOf(part).some((flow) => this.#writers.has(flow));
  }

  glues(part: Part): boolean {
    return part.kind === "call" && this.calleesOf(part).some((flow) => this.#gluers.has(flow));
  }

  /** Whether it matters how often these are worked out. */
  change(parts: readonly Part[]): boolean {
    return allIn(parts).some((part) =>
      isRestless(part) ||
      (part.kind === "call" && this.calleesOf(part).some((flow) => this.#changers.has(flow)))
    );
  }
}

const isRestless = (part: Part): boolean =>
  part.kind === "sequence" || (part.kind === "operation" && CHANCE.includes(part.name));

export function givesValue({ is, body }: Flow): boolean {
  return (is === "external" && body.length === 0) ||
    allIn(body).some((part) => part.kind === "return" && part.value !== undefined);
}

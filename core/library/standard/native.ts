/**
 * Making the library's functions. A parameter list is written as a script would write it, and read
 * only when the function is first called, so that starting up costs next to nothing.
 *
 * A save refers to a native function by its name and parameter list, or by the id of its family.
 * Those must never change.
 */
import {
  type Checks,
  type Member,
  Native,
  type NativeBody,
  type NativeHeader,
  Overload,
  type Parameter,
  Signature,
} from "../../vm/values/functions.ts";
import type { Value } from "../../vm/values/value.ts";
import type { Machine, Outcome } from "../../vm/machine.ts";
import type { Scope } from "../../vm/scope.ts";

/** The checks that a parameter list may name. */
export const namedChecks: Map<string, Native> = new Map();

/** Splits at the commas that are outside brackets. */
function splitParameters(list: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (let index = 0; index < list.length; index++) {
    const character = list[index];
    if (character === "(") depth++;
    else if (character === ")") depth--;
    else if (character === "," && depth === 0) {
      items.push(list.slice(start, index));
      start = index + 2;
    }
  }
  return list === "" ? items : [...items, list.slice(start)];
}

class Header implements NativeHeader {
  readonly text: string;
  #signature: Signature | null = null;
  #checks: Checks = null;

  constructor(text: string) {
    this.text = text;
  }

  get signature(): Signature {
    return this.#signature ?? this.#read();
  }

  get checks(): Checks {
    if (this.#signature === null) this.#read();
    return this.#checks;
  }

  #read(): Signature {
    const [, list, assigned] = /^\((.*)\)(?: = (.+))?$/.exec(this.text)!;
    const items = assigned === undefined
      ? splitParameters(list)
      : [...splitParameters(list), assigned];
    const parts = items.map((item) => /^([^:=]+)(?:::([^=]+))?(?:=(.+))?$/.exec(item)!);
    const checks = parts.map(([, , check]) => {
      if (check !== undefined && !namedChecks.has(check)) throw new Error(`No check "${check}".`);
      return namedChecks.get(check);
    });
    if (checks.some((check) => check !== undefined)) this.#checks = checks;
    const parameters = parts.map(([, name, , value]): Parameter => ({
      name,
      default: value ?? null,
    }));
    return this.#signature = new Signature(parameters, assigned !== undefined);
  }
}

const headers = new Map<string, Header>();

/** `Args` is what the checks of the parameter list guarantee. */
export type Body<Args> = (args: Args, vm: Machine, caller: Scope) => Outcome;

/** A native function that is made while a script runs, by a `family`. */
export function madeNative<Args extends (Value | undefined)[]>(
  name: string,
  parameters: string,
  body: Body<Args>,
): Native {
  let header = headers.get(parameters);
  if (header === undefined) headers.set(parameters, header = new Header(parameters));
  return new Native(name, header, body as NativeBody);
}

type Made = Native | Overload;

const makers = new Map<string, (...args: Value[]) => Made>();

function register<T extends Made>(id: string, made: T): T {
  made.recipe = { id, args: [] };
  makers.set(id, () => made);
  return made;
}

/** A native function that exists once. Outside the standard library, `module` keeps its id apart. */
export function native<Args extends (Value | undefined)[]>(
  name: string,
  parameters: string,
  body: Body<Args>,
  module = "",
): Native {
  return register(`${module}${name}${parameters}`, madeNative(name, parameters, body));
}

/** The value of a name that has these functions. */
export function overloadOf(id: string, members: readonly Member[]): Member | Overload {
  return members.length === 1 ? members[0] : register(id, new Overload(members));
}

/**
 * Native functions that differ by the values they are made from, as those of `is(t)` do.
 * When a save is read, `make` gets whatever the save holds.
 */
export function family<Args extends Value[], T extends Made>(
  id: string,
  make: (...args: Args) => T,
): (...args: Args) => T {
  const makeSavable = (...args: Args): T => {
    const made = make(...args);
    made.recipe = { id, args };
    return made;
  };
  makers.set(id, (...args) => makeSavable(...args as Args));
  return makeSavable;
}

export function remake(id: string, args: readonly Value[]): Made | undefined {
  return makers.get(id)?.(...args);
}

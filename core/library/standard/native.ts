/**
 * Making the library's functions. A parameter list is written as a script would write it, and read
 * only when the function is first called, so that starting up costs next to nothing.
 *
 * A save refers to a native function by its name and parameter list, or by the id of its family.
 * Those must never change.
 */
import { readParameterList } from "../../syntax/parameters.ts";
import { printCode } from "../../syntax/print.ts";
import {
  type Checks,
  type Member,
  Native,
  type NativeBody,
  type NativeHeader,
  Overload,
  Signature,
} from "../../vm/values/functions.ts";
import type { Value } from "../../vm/values/value.ts";
import type { Machine, Outcome } from "../../vm/machine.ts";
import type { Scope } from "../../vm/scope.ts";

/** The checks that a parameter list may name. */
export const namedChecks: Map<string, Native> = new Map();

class Header implements NativeHeader {
  declare readonly text: string;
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
    const { parameters, assigns } = readParameterList(this.text, "a built-in").node;
    const checks = parameters.map(({ check }) => {
      if (check === null) return undefined;
      const name = printCode(check);
      if (!namedChecks.has(name)) throw new Error(`No check "${name}".`);
      return namedChecks.get(name);
    });
    if (checks.some((check) => check !== undefined)) this.#checks = checks;
    return this.#signature = new Signature(parameters, assigns);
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

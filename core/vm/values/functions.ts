/** Functions as values: a story's closures, the library's natives, and overloads of both. */
import type { ParameterNode } from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import type { Template } from "../compiler/code.ts";
import type { Machine, Outcome } from "../machine.ts";
import type { Plan } from "../matching.ts";
import type { Scope } from "../scope.ts";
import type { Value } from "./value.ts";

/** How the arguments of a call are written. The assignment argument is the last one. */
export interface Shape {
  readonly names: readonly (string | null)[] | null;
  readonly assigns: boolean;
}

export const POSITIONAL: Shape = { names: null, assigns: false };
export const ASSIGNING: Shape = { names: null, assigns: true };

/** For the many calls without arguments. Nothing changes the arguments that it is given. */
export const NO_ARGUMENTS: Value[] = [];

export interface Parameter {
  readonly name: string;
  /** The code of its default, printed. */
  readonly default: string | null;
}

export class Signature {
  declare readonly parameters: readonly Parameter[];
  /** Whether the last parameter is the assignment parameter. */
  declare readonly assigns: boolean;
  declare readonly required: number;

  constructor(parameters: readonly ParameterNode[], assigns: boolean) {
    this.parameters = parameters.map(({ name, default: code }) => ({
      name,
      default: code && printCode(code),
    }));
    this.assigns = assigns;
    this.required = parameters.filter((parameter) => parameter.default === null).length;
  }
}

/** The check of each parameter that has one; null if none has. */
export type Checks = readonly (Value | undefined)[] | null;

/** A function written in a script, or defined by the host. */
export class Closure {
  declare readonly kind: "function";
  declare readonly template: Template;
  /** Its definition scope. */
  declare readonly scope: Scope;
  declare readonly checks: Checks;
  /** Among functions that fit a call equally well, the deepest wins. */
  declare readonly depth: number;
  declare readonly keepsReturn: boolean;
  /** How many positional arguments are sure to fit with no matching, or -1. */
  declare readonly plainArity: number;
  declare plan: Plan | null;

  constructor(template: Template, scope: Scope, checks: Checks, depth: number, keeps: boolean) {
    this.kind = "function";
    this.plan = null;
    this.template = template;
    this.scope = scope;
    this.checks = checks;
    this.depth = depth;
    this.keepsReturn = keeps;
    const { parameters, assigns } = template.signature;
    this.plainArity = checks === null && !assigns ? parameters.length : -1;
  }

  get signature(): Signature {
    return this.template.signature;
  }

  /** The same function, seeing its names through `scope`, which lies below its own. */
  below(scope: Scope): Closure {
    return new Closure(this.template, scope, this.checks, this.depth, this.keepsReturn);
  }
}

/** What a host function does, given one argument for each parameter and its caller's scope. */
export interface HostFunction {
  readonly name: string;
  readonly parameters: string;
  readonly run: (args: Value[], vm: Machine, caller: Scope) => Outcome;
}

/** It gets one argument for each parameter, `undefined` for one left to its default. */
export type NativeBody = (args: (Value | undefined)[], vm: Machine, caller: Scope) => Outcome;

/** A parameter list, such as `(l::is list, i::is number) = value`, read when first needed. */
export interface NativeHeader {
  readonly text: string;
  readonly signature: Signature;
  readonly checks: Checks;
}

/** How a save makes a native function again: a registered id, and what it was made from. */
export interface Recipe {
  readonly id: string;
  readonly args: readonly Value[];
}

/** A function of the library. It acts in its caller's scope. */
export class Native {
  declare readonly kind: "native";
  declare readonly name: string;
  declare readonly header: NativeHeader;
  declare readonly body: NativeBody;
  declare recipe: Recipe | null;
  declare plan: Plan | null;
  /** For a check that has no effect and needs no VM: dispatch asks it directly. */
  declare test: ((value: Value, vm: Machine) => boolean) | null;
  /** If that test is just that the value has a type of this name: quicker to compare than to call. */
  declare typeName: string | null;
  /** What passing that test adds to a function's priority. */
  declare priority: number;
  /** Whether this check stands for one of the built-in kinds, which a typed value can only claim. */
  declare testsKind: boolean;
  /** Whether it can do with an argument that only claims the kind that its check asks for. */
  declare takesClaims: boolean;
  /** Whether it gives its result at once and does nothing else, so that a formula may call it. */
  declare onlyCalculates: boolean;
  /** What `f.name` reads, for a function that has members. It throws if there is none of that name. */
  declare field?: (name: string) => Value;

  constructor(name: string, header: NativeHeader, body: NativeBody) {
    this.kind = "native";
    this.name = name;
    this.header = header;
    this.body = body;
    this.recipe = null;
    this.plan = null;
    this.test = null;
    this.typeName = null;
    this.priority = 1;
    this.testsKind = false;
    this.takesClaims = false;
    this.onlyCalculates = false;
  }

  get depth(): number {
    return 0;
  }

  get signature(): Signature {
    return this.header.signature;
  }

  get checks(): Checks {
    return this.header.checks;
  }
}

export type Member = Closure | Native;

export class Overload {
  readonly kind = "overload";
  declare readonly members: readonly Member[];
  recipe: Recipe | null = null;
  plan: Plan | null = null;

  constructor(members: readonly Member[]) {
    this.members = members;
  }
}

export function isMember(value: Value): value is Member {
  return value instanceof Closure || value instanceof Native;
}

export function isFunctionLike(value: Value): value is Member | Overload {
  return isMember(value) || value instanceof Overload;
}

export function membersOf(value: Member | Overload): readonly Member[] {
  return value instanceof Overload ? value.members : [value];
}

/** The name that a function has once an update has removed its code. */
export const GONE = "a function that is no longer in the story";

export const isGone = (value: unknown): boolean =>
  value instanceof Closure && value.template.host?.name === GONE;
